//! `__Grammar`, the type through which the runtime reaches a grammar's tables.

use super::header::Header;
use super::scanner;
use super::stacks::Stacks;
use proc_macro2::{Literal, TokenStream};
use quote::quote;
use univocal_core::export::{Errors, Input, encode};
use univocal_core::model::grammar::ProductionId;
use univocal_syntax::Checked;

/// The type. The tables' headers are constant, and their bytes are stored once.
pub fn grammar(
    header: &Header<'_>,
    checked: &Checked,
    stacks: &Stacks<'_>,
    passes: &[ProductionId],
) -> TokenStream {
    let (spec, table, dfa) = (&checked.spec, &checked.review.table, checked.lexer.as_ref());
    let bytes = encode(&Input {
        grammar: &spec.grammar,
        table,
        dfa,
        passes,
        display_names: &spec.display_names,
        errors: &Errors {
            valued: stacks.valued(),
            ..spec.errors.clone()
        },
    });
    let (len, bytes) = (bytes.len(), Literal::byte_string(&bytes));
    let runtime = &header.runtime;
    let scan = dfa.map(|dfa| scanner::method(runtime, dfa));
    let extend = extend(runtime, &spec.scanning_functions);
    quote! {
        static __TABLES: [::core::primitive::u8; #len] = *#bytes;

        #[derive(::core::clone::Clone, ::core::marker::Copy)]
        struct __Grammar;

        impl #runtime::Grammar for __Grammar {
            const NEEDS: #runtime::Needs = #runtime::Needs::of(&#runtime::Tables::new(&__TABLES));

            #[inline(always)]
            fn tables(self) -> &'static #runtime::Tables {
                const { &#runtime::Tables::new(&__TABLES) }
            }

            #scan
            #extend
        }
    }
}

/// The method `Grammar::extend`, if there are scanning `functions`.
fn extend(runtime: &TokenStream, functions: &[TokenStream]) -> Option<TokenStream> {
    let (text, numbers) = (quote!(&::core::primitive::str), 0..functions.len() as u32);
    let length = quote!(::core::option::Option<::core::primitive::usize>);
    (!functions.is_empty()).then(|| {
        quote! {
            fn extend(self, __function: #runtime::Function, __matched: #text, __rest: #text) -> #length {
                let __scan: fn(#text, #text) -> #length = match __function.0 {
                    #(#numbers => #functions,)*
                    _ => ::core::unreachable!(),
                };
                __scan(__matched, __rest)
            }
        }
    })
}
