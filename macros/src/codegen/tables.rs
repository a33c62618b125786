//! `__Grammar`, the type through which the runtime reaches a grammar's tables.

use super::header::Header;
use super::scanner;
use super::stacks::Stacks;
use proc_macro2::{Literal, TokenStream};
use quote::quote;
use univocal_core::build::lexer::Dfa;
use univocal_core::build::lr::Table;
use univocal_core::export::{Errors, Input, encode};
use univocal_syntax::spec::Spec;

/// With more productions than this, a copy of the reduction for each would slow a release build.
const MOST_SPECIALISED: usize = 200;

/// The type. The tables' headers are constant, and their bytes are stored once.
pub fn grammar(
    header: &Header<'_>,
    spec: &Spec,
    dfa: Option<&Dfa>,
    table: &Table,
    stacks: &Stacks<'_>,
) -> TokenStream {
    let bytes = encode(&Input {
        grammar: &spec.grammar,
        table,
        dfa,
        display_names: &spec.display_names,
        errors: &Errors {
            valued: stacks.valued(),
            ..spec.errors.clone()
        },
    });
    let (len, bytes) = (bytes.len(), Literal::byte_string(&bytes));
    let runtime = &header.runtime;
    let scan = dfa.and_then(|dfa| scanner::method(runtime, dfa));
    let specialise = specialise(runtime, spec.grammar.productions.len());
    let extend = extend(runtime, &spec.scanning_functions);
    quote! {
        static __TABLES: [::core::primitive::u8; #len] = *#bytes;

        #[derive(::core::clone::Clone, ::core::marker::Copy)]
        struct __Grammar;

        impl #runtime::Grammar for __Grammar {
            #[inline(always)]
            fn tables(self) -> &'static #runtime::Tables {
                const { &#runtime::Tables::new(&__TABLES) }
            }

            #specialise
            #scan
            #extend
        }
    }
}

/// The method `Grammar::specialise`, for a small grammar in a release build.
fn specialise(runtime: &TokenStream, productions: usize) -> Option<TokenStream> {
    let numbers = 0..productions as u32;
    (productions <= MOST_SPECIALISED).then(|| {
        quote! {
            #[cfg(not(debug_assertions))]
            #[inline(always)]
            fn specialise<__R>(
                self,
                __production: #runtime::Production,
                __reduce: impl ::core::ops::FnOnce(#runtime::Production) -> __R,
            ) -> __R {
                match __production.0 {
                    #(#numbers => __reduce(#runtime::Production(#numbers)),)*
                    _ => ::core::unreachable!(),
                }
            }
        }
    })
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
