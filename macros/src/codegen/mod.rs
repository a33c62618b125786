//! Writes the module that `grammar!` expands to.
//!
//! It holds the public [`functions`], the [`tables`] as one byte string, and a type with the value
//! [`stacks`], whose methods are the [`actions`] and [`reductions`]. The runtime does the rest.
//!
//! Every path is absolute, and every private name starts with `__`, since the author's items are
//! in scope. The author's types, patterns and actions pass through with their own spans.
//!
//! The actions come first, whether or not the grammar has errors. To complete a name, an editor
//! expands the grammar again with a name typed in, and needs both expansions alike up to there.

mod actions;
mod functions;
mod header;
mod lints;
mod names;
mod reductions;
mod scanner;
mod stacks;
mod tables;
mod tokens;

pub use header::Header;

use lints::quiet;
use proc_macro2::TokenStream;
use quote::{format_ident, quote};
use stacks::Stacks;
use univocal_core::model::verdict::Verdict;
use univocal_syntax::Checked;
use univocal_syntax::spec::{Action, Ending, Fragments, Interface, UNKNOWN};

/// The items for a grammar that passed its checks.
pub fn parser(header: &Header<'_>, checked: &Checked) -> TokenStream {
    let (spec, table) = (&checked.spec, &checked.review.table);
    let dfa = checked.lexer.as_ref();
    let stacks = Stacks::new(header, spec);
    let functions = functions::working(header, spec, &stacks);
    let tables = tables::grammar(header, spec, dfa, table, &stacks);
    let classifier = tokens::classifier(header, spec, &stacks);
    let (payload, shift) = tokens::shift(header, &stacks);
    let definition = stacks.definition(&payload, &shift);
    let reductions = reductions::methods(header, spec, table, &stacks);
    let actions = actions::methods(header, &spec.actions);
    let methods = in_authors_scope(header, &quote!(#actions #reductions));
    let uses = lints::uses(header, spec);
    quote!(#methods #functions #tables #classifier #definition #uses)
}

/// The items for a grammar that failed: stubs for its callers, and all its Rust. `error` is the
/// first of its errors.
pub fn failed(header: &Header<'_>, fragments: &Fragments, error: &TokenStream) -> TokenStream {
    let actions = actions::methods(header, &fragments.actions);
    let paths = &fragments.scanning_functions;
    let token = header.interface.external_token.iter();
    let patterns = token.map(|ty| tokens::typed_patterns(header, ty, &fragments.external));
    let methods = quote! {
        #actions
        fn __lexer() {
            #(let _: fn(&::core::primitive::str, &::core::primitive::str) -> _ = #paths;)*
            #(#patterns)*
        }
    };
    let methods = in_authors_scope(header, &methods);
    let (stubs, values) = (
        functions::stubs(header),
        header.struct_for_values(&quote!()),
    );
    // The compiler says nothing about a type that has an error, and shows equal errors only once.
    let (unknown, runtime) = (format_ident!("{UNKNOWN}"), &header.runtime);
    let alias = has_unknowns(header.interface, fragments)
        .then(|| quote!(type #unknown = <[(); #error] as #runtime::Unknown>::Type;));
    quote!(#methods #stubs #values #alias)
}

fn has_unknowns(interface: &Interface, fragments: &Fragments) -> bool {
    let mut types = Vec::from_iter(interface.error.iter().chain(&interface.external_token));
    types.extend(interface.state.iter().map(|it| &it.ty));
    types.extend(interface.entries.iter().map(|it| &it.ty));
    for action in fragments.actions.iter() {
        types.extend(
            action
                .parameters
                .iter()
                .map(|it| &it.ty)
                .chain([&action.ty]),
        );
    }
    let is_cut_short = |action: &Action| action.ending == Ending::BeforeOperand;
    types.iter().any(|ty| ty.has_unknowns()) || fragments.actions.iter().any(is_cut_short)
}

/// An `impl` with `methods`. Imported again around it, the author's `parse_number` hides ours.
fn in_authors_scope(header: &Header<'_>, methods: &TokenStream) -> TokenStream {
    let (imports, values) = (
        quiet(header.interface.imports.clone()),
        header.impl_for_values(None),
    );
    quote! {
        const _: () = {
            use super::*;
            #imports
            #values { #methods }
        };
    }
}

/// The module around the `items` of a [`parser`], or of one that [`failed`].
pub fn module(header: &Header<'_>, verdict: Verdict, items: &TokenStream) -> TokenStream {
    let Interface {
        attributes,
        visibility,
        name,
        imports,
        ..
    } = header.interface;
    let krate = header.krate;
    let verdict = match verdict {
        Verdict::Unambiguous => quote!(Unambiguous),
        Verdict::Ambiguous | Verdict::Undecided => quote!(Undecided),
    };
    let (visibility, imports) = (quiet(visibility.clone()), quiet(imports.clone()));
    let names = names::index(&header.interface.definitions);
    quote! {
        #attributes
        ///
        /// A parser generated by `univocal::grammar!`.
        #visibility mod #name {
            use super::*;
            #imports

            #items

            /// What the check for ambiguity found.
            pub const VERDICT: #krate::Verdict = #krate::Verdict::#verdict;

            #names
        }
    }
}
