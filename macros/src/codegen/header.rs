//! The pieces of signatures that follow from a grammar's header: generics, state and error type.

use super::lints::quiet;
use proc_macro2::{Ident, Span, TokenStream};
use quote::{ToTokens, quote};
use univocal_syntax::spec::{GenericKind, GenericParameter, Interface};

pub struct Header<'a> {
    pub interface: &'a Interface,
    /// The path to the crate `univocal`.
    pub krate: &'a TokenStream,
    /// The path to its private part.
    pub runtime: TokenStream,
    /// `'input`, and the header's own.
    pub generics: Generics,
    /// Those for code that runs no actions. A caller could not infer any that it does not use.
    pub tree_generics: Generics,
    /// What the parser's errors carry.
    pub error: TokenStream,
    /// The type of all the state as one tuple, if there is any state.
    state: Option<TokenStream>,
}

/// Generics in the forms that code needs.
#[derive(Clone)]
pub struct Generics {
    /// `<'input, T: Bound>`
    pub parameters: TokenStream,
    /// `<'input, T>`
    pub arguments: TokenStream,
    /// The `where` clause, if there is one.
    pub bounds: TokenStream,
    /// The types and constants among the arguments, each with a comma after it.
    pub turbofish: TokenStream,
    /// A type that uses each lifetime and each type among the parameters.
    pub phantom: TokenStream,
}

impl<'a> Header<'a> {
    pub fn new(krate: &'a TokenStream, interface: &'a Interface) -> Self {
        let runtime = quote!(#krate::__private);
        let own = &interface.generics;
        let generics = Generics::new(&own.parameters, own.predicates.as_ref());
        let shared_types = interface.external_token.iter().chain(&interface.error);
        let mut shared_names = shared_types.flat_map(|ty| ty.names());
        let is_generic = |name: &Ident| own.parameters.iter().any(|it| it.name == *name);
        let tree_generics = match shared_names.any(is_generic) {
            true => generics.clone(),
            false => Generics::new(&[], None),
        };
        let types = interface.state.iter().map(|state| &state.ty);
        let error = interface.error.as_ref();
        Self {
            interface,
            krate,
            generics,
            tree_generics,
            error: error.map_or_else(|| quote!(#runtime::String), ToTokens::to_token_stream),
            runtime,
            state: (!interface.state.is_empty()).then(|| quote!((#(#types,)*))),
        }
    }

    /// An expression for the view of the author's error as a source. A source must be `'static`,
    /// which no lookup of a method asks, so a type that may borrow gets none.
    pub fn cause(&self) -> Option<TokenStream> {
        let (error, runtime) = (self.interface.error.as_ref()?, &self.runtime);
        let own = &self.interface.generics.parameters;
        let is_generic = |name: &Ident| name == "input" || own.iter().any(|it| it.name == *name);
        (!error.names().any(is_generic)).then(|| {
            quote!({
                use #runtime::{HoldsError as _, IsError as _, IsNoError as _};
                (&&&#runtime::Probe::<#error>(::core::marker::PhantomData)).cause()
            })
        })
    }

    /// The state as a last parameter, with its comma before it.
    pub fn state_parameter(&self) -> Option<TokenStream> {
        let (name, ty) = (state_name(), self.state.as_ref()?);
        Some(quote!(, #name: &mut #ty))
    }

    /// That parameter as a last argument.
    pub fn state_argument(&self) -> Option<TokenStream> {
        let name = state_name();
        self.state.as_ref().map(|_| quote!(, #name))
    }

    /// The head of an `impl` for the type of the value stacks: of `r#trait`, or of its own methods.
    pub fn impl_for_values(&self, r#trait: Option<TokenStream>) -> TokenStream {
        let Generics {
            parameters,
            arguments,
            bounds,
            ..
        } = &self.generics;
        let r#trait = r#trait.into_iter();
        quote!(impl #parameters #(#r#trait for)* __Values #arguments #bounds)
    }

    /// The definition of that type, with `fields`.
    pub fn struct_for_values(&self, fields: &TokenStream) -> TokenStream {
        let Generics {
            parameters,
            bounds,
            phantom,
            ..
        } = &self.generics;
        // A bound that a function needs may go without saying on a struct.
        let head = quiet(quote!(#parameters #bounds));
        quote!(struct __Values #head { #fields generics: #phantom })
    }

    /// The type that a parser takes its input as.
    pub fn input_type(&self) -> TokenStream {
        let Some(token) = &self.interface.external_token else {
            return quote!(&'input ::core::primitive::str);
        };
        let runtime = &self.runtime;
        let error = match &self.interface.error {
            Some(error) => quote!(impl ::core::convert::Into<#error>),
            None => {
                quote!(impl #runtime::LexerError<dyn #runtime::Way<Is = impl ::core::marker::Sized>>)
            }
        };
        let span = quote!(::core::ops::Range<::core::primitive::usize>);
        quote!(impl ::core::iter::IntoIterator<Item = (::core::result::Result<#token, #error>, #span)>)
    }
}

/// The name of the tuple of all state.
pub fn state_name() -> Ident {
    Ident::new("__state", Span::mixed_site())
}

impl Generics {
    fn new(own: &[GenericParameter], predicates: Option<&TokenStream>) -> Self {
        let declarations = own.iter().map(|it| &it.declaration);
        let (mut lifetimes, mut turbofish, mut used) = (quote!(), quote!(), quote!());
        for GenericParameter {
            kind,
            name,
            declaration,
        } in own
        {
            if *kind == GenericKind::Lifetime {
                let is_bound =
                    |it: &_| matches!(it, proc_macro2::TokenTree::Punct(it) if it.as_char() == ':');
                let lifetime = declaration
                    .clone()
                    .into_iter()
                    .take_while(|it| !is_bound(it));
                let lifetime = TokenStream::from_iter(lifetime);
                lifetimes.extend(quote!(#lifetime,));
                used.extend(quote!(&#lifetime (),));
            } else {
                turbofish.extend(quote!(#name,));
                used.extend((*kind == GenericKind::Type).then(|| quote!(*const #name,)));
            }
        }
        let predicates = predicates.into_iter();
        Self {
            parameters: quote!(<'input #(, #declarations)*>),
            arguments: quote!(<'input, #lifetimes #turbofish>),
            bounds: quote!(#(where #predicates,)*),
            turbofish,
            phantom: quote!(::core::marker::PhantomData<(&'input (), #used)>),
        }
    }
}
