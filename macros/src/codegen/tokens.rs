//! How tokens reach the parser: from our lexer, or from the caller's by way of `__classify`.

use super::header::Header;
use super::stacks::{StackId, Stacks};
use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};
use syn::GenericParam;
use univocal_core::model::grammar::Symbol;
use univocal_syntax::spec::{Lexer, Spec};

/// An expression for the runtime's source of the tokens in `input`.
pub fn source(header: &Header<'_>, input: &Ident) -> TokenStream {
    let Header { runtime, error, .. } = header;
    if header.interface.external_token.is_none() {
        return quote!(#runtime::Lexer::new(__Grammar, #input));
    }
    let convert = match header.interface.error {
        Some(_) => quote!(::core::convert::Into::<#error>::into),
        None => quote!(#runtime::describe),
    };
    let parameters = header.tree_generics.params.iter();
    let arguments = parameters.filter_map(|parameter| match parameter {
        GenericParam::Lifetime(_) => None,
        GenericParam::Type(parameter) => Some(&parameter.ident),
        GenericParam::Const(parameter) => Some(&parameter.ident),
    });
    quote!(#runtime::External::new(__Grammar, #input, __classify::<#(#arguments),*>, #convert))
}

/// `__Token`, the value of an external token, and `__classify`, which gives its number and value.
pub fn classifier(header: &Header<'_>, spec: &Spec, stacks: &Stacks<'_>) -> Option<TokenStream> {
    let (Lexer::External(tokens), Some(ty)) = (&spec.lexer, &header.interface.external_token)
    else {
        return None;
    };
    let arms = tokens.iter().map(|token| {
        let value = match stacks.of(Symbol::Token(token.token)).map(variant) {
            Some(variant) => {
                let payload = token.payload.clone().unwrap_or_else(|| quote!(__token));
                quote!(__Token::#variant(#payload))
            }
            None => quote!(__Token::Unused),
        };
        let (pattern, number) = (&token.pattern, token.token.0);
        quote!(#pattern => ::core::option::Option::Some((#number, #value)),)
    });
    let variants = Vec::from_iter(stacks.for_tokens().map(|(stack, _)| variant(stack)));
    let (generics, _, bounds) = header.tree_generics.split_for_impl();
    let value = value_type(stacks);
    Some(quote! {
        enum __Token<#(#variants),*> {
            Unused,
            #(#variants(#variants),)*
        }

        #[inline]
        #[allow(unused_variables, clippy::match_same_arms)]
        fn __classify #generics(
            __token: #ty,
        ) -> ::core::option::Option<(::core::primitive::u32, #value)> #bounds {
            match __token {
                #(#arms)*
                #[allow(unreachable_patterns)]
                _ => ::core::option::Option::None,
            }
        }
    })
}

/// The type of a lexeme's payload, and the code that puts that of `__lexeme` on its stack.
pub fn shift(header: &Header<'_>, stacks: &Stacks<'_>) -> (TokenStream, TokenStream) {
    if header.interface.external_token.is_none() {
        return (quote!(()), quote!());
    }
    let (value, error) = (value_type(stacks), &header.error);
    let ids = stacks.for_tokens().map(|(stack, _)| stack);
    let variants = ids.clone().map(variant);
    let payload = quote!(::core::option::Option<::core::result::Result<#value, #error>>);
    let shift = quote! {
        if let ::core::option::Option::Some(::core::result::Result::Ok(__token)) = __lexeme.payload {
            match __token {
                #(__Token::#variants(__value) => self.#ids.push(__value),)*
                __Token::Unused => {}
            }
        }
    };
    (payload, shift)
}

fn value_type(stacks: &Stacks<'_>) -> TokenStream {
    let types = stacks.for_tokens().map(|(_, ty)| ty);
    quote!(__Token<#(#types),*>)
}

/// The variant of `__Token` for the values of `stack`.
fn variant(stack: StackId) -> Ident {
    format_ident!("For{}", stack.0)
}
