//! Keeps lints off generated code without `#[allow]`, which is an error where a crate forbids one.
//!
//! Lints pass over what another crate's macro wrote. So where we put the author's tokens to a use
//! that the author did not choose, we mark them as ours. They keep their place in the source.

use super::actions;
use super::header::{Generics, Header};
use proc_macro2::{Group, Ident, Span, TokenStream, TokenTree};
use quote::{ToTokens, quote};
use univocal_syntax::spec::{Spec, Type};

/// With this many names, a type can be too complex for clippy.
const COMPLEX: usize = 4;

/// The place of `span`, as ours.
pub fn ours(span: Span) -> Span {
    Span::call_site().located_at(span)
}

/// `tokens` as ours. They must name no local variable.
pub fn quiet(tokens: TokenStream) -> TokenStream {
    let (mut outer, mut todo, mut done) = (Vec::new(), tokens.into_iter(), Vec::new());
    loop {
        match todo.next() {
            Some(TokenTree::Group(group)) => {
                let rest = std::mem::replace(&mut todo, group.stream().into_iter());
                outer.push((group, rest, std::mem::take(&mut done)));
            }
            // Its span is all that says which crate it means.
            Some(TokenTree::Ident(name)) if name == "$crate" => done.push(name.into()),
            // As ours it is of our edition, where it is a keyword.
            Some(TokenTree::Ident(name)) if name == "gen" => {
                done.push(Ident::new_raw("gen", ours(name.span())).into());
            }
            Some(mut token) => {
                token.set_span(ours(token.span()));
                done.push(token);
            }
            None => {
                let stream = TokenStream::from_iter(done);
                let Some((group, rest, before)) = outer.pop() else {
                    return stream;
                };
                let mut copy = Group::new(group.delimiter(), stream);
                copy.set_span(ours(group.span()));
                (todo, done) = (rest, before);
                done.push(copy.into());
            }
        }
    }
}

/// `ty` where it would stand alone in a signature. A simple one stays bare, so that errors can
/// point at it.
pub fn alone(ty: &Type, runtime: &TokenStream) -> TokenStream {
    match ty.names().count() < COMPLEX {
        true => ty.to_token_stream(),
        false => quote!(#runtime::Same<#ty>),
    }
}

/// Keeps all that the grammar names from being dead code, even while nothing calls its parser.
pub fn uses(header: &Header<'_>, spec: &Spec) -> Option<TokenStream> {
    let Header {
        runtime,
        interface,
        error,
        ..
    } = header;
    let mut names = interface.state.iter().flat_map(|it| it.ty.names());
    if names.any(|name| name == "impl") {
        // Only a caller can say what that type is.
        return None;
    }
    let input = match &interface.external_token {
        Some(token) => quote!(::core::iter::empty::<(::core::result::Result<#token, #error>, _)>()),
        None => quote!(""),
    };
    let Generics {
        parameters,
        arguments,
        bounds,
        ..
    } = &header.generics;
    let (state, argument) = (header.state_parameter(), header.state_argument());
    let (head, actions) = (
        header.impl_for_values(None),
        spec.actions.ids().map(actions::name),
    );
    Some(quote! {
        // As a parameter, the state brings the bounds that its type implies.
        #head {
            #[inline]
            fn __uses((): () #state) {
                let _ = Self::__parse(#runtime::absent(), #input #argument);
                #(let _ = Self::#actions;)*
            }
        }

        impl #parameters #runtime::Used<__Values #arguments> for () #bounds {
            #[inline]
            fn uses() {
                let _ = <__Values #arguments>::__uses;
            }
        }
    })
}

/// The one exception: nothing else keeps clippy from counting a function's `parameters`.
pub fn arity(parameters: usize) -> Option<TokenStream> {
    (parameters > 7).then(|| quote!(#[allow(clippy::too_many_arguments)]))
}
