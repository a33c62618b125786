//! How tokens reach the parser: from our lexer, or from the caller's by way of `__classify`.

use super::header::{Generics, Header};
use super::lints::alone;
use super::stacks::{StackId, Stacks};
use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};
use univocal_core::model::grammar::Symbol;
use univocal_syntax::spec::{ExternalToken, Lexer, Spec, Type};

/// An expression for the runtime's source of the tokens in `input`.
pub fn source(header: &Header<'_>, input: &Ident) -> TokenStream {
    let Header { runtime, error, .. } = header;
    if header.interface.external_token.is_none() {
        return quote!(#runtime::Lexer::new(__Grammar, #input));
    }
    let convert = match header.interface.error {
        Some(_) => quote!(::core::convert::Into::<#error>::into),
        None => quote!(#runtime::LexerError::describe),
    };
    let arguments = &header.tree_generics.turbofish;
    quote!(#runtime::External::new(__Grammar, #input, __classify::<#arguments>, #convert))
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
            None => {
                let payload = token.payload.iter();
                quote!({ #(let _ = &#payload;)* __Token::Unused })
            }
        };
        let (pattern, number) = (&token.pattern, token.token.0);
        quote!(#pattern => ::core::option::Option::Some((#number, #value)),)
    });
    let variants = Vec::from_iter(stacks.for_tokens().map(|(stack, _)| variant(stack)));
    let Generics {
        parameters, bounds, ..
    } = &header.tree_generics;
    let ty = alone(ty, &header.runtime);
    let value = value_type(stacks);
    Some(quote! {
        enum __Token<#(#variants),*> {
            Unused,
            #(#variants(#variants),)*
        }

        #[inline]
        fn __classify #parameters(
            __token: #ty,
        ) -> ::core::option::Option<(::core::primitive::u32, #value)> #bounds {
            match __token {
                #(#arms)*
                _ => ::core::option::Option::None,
            }
        }
    })
}

/// A statement that matches a token of type `ty` against each of `lines`.
pub fn typed_patterns(header: &Header<'_>, ty: &Type, lines: &[ExternalToken]) -> TokenStream {
    let runtime = &header.runtime;
    let arms = lines.iter().map(|line| {
        let (pattern, payload) = (&line.pattern, line.payload.iter());
        quote!(#pattern => { #(let _ = &#payload;)* })
    });
    quote!(match #runtime::absent::<#ty>() { #(#arms)* _ => {} })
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
