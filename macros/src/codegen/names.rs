//! Lets editors find the names of rules and tokens.
//!
//! Each is a variant of an enum, spanned at its definition, and each use is a path to it, spanned
//! at that use. They stand in a block of their own, so they meet no name of the author's.

use super::lints::ours;
use indexmap::IndexMap;
use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};
use univocal_syntax::spec::{Definition, Namespace};

/// The names that cannot be raw, and so cannot be variants.
const RESERVED: &[&str] = &["self", "Self", "super", "crate", "$crate"];

pub fn index(definitions: &[Definition]) -> TokenStream {
    let mut enums = IndexMap::<Namespace, (Vec<TokenStream>, Vec<Ident>)>::new();
    for definition in definitions {
        let (text, summary) = (definition.name.to_string(), &definition.summary);
        let text = text.strip_prefix("r#").unwrap_or(&text);
        if !RESERVED.contains(&text) {
            // To find references, rust-analyzer needs a name spelled as in the source.
            let spell = if definition.is_raw {
                Ident::new_raw
            } else {
                Ident::new
            };
            let (variants, uses) = enums.entry(definition.namespace).or_default();
            let name = spell(text, ours(definition.name.span()));
            variants.push(quote!(#[doc = #summary] #name));
            uses.extend(definition.uses.iter().map(|it| spell(text, it.span())));
        }
    }
    let blocks = enums.iter().map(|(namespace, (variants, uses))| {
        let kind = match namespace {
            Namespace::Rule => format_ident!("Rule"),
            Namespace::Token => format_ident!("Token"),
            Namespace::Parameter(_) => format_ident!("Parameter"),
        };
        quote! {
            const _: () = {
                enum #kind { #(#variants),* }
                let _: &[#kind] = &[#(#kind::#uses),*];
            };
        }
    });
    blocks.collect()
}
