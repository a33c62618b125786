//! The pieces of signatures that follow from a grammar's header: generics, state and error type.

use proc_macro2::{Span, TokenStream, TokenTree};
use quote::{ToTokens, quote};
use syn::{GenericParam, Generics, Lifetime, LifetimeParam, Type};
use univocal_syntax::spec::Interface;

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
    /// The state as parameters of an action, each with a comma before it.
    pub state: TokenStream,
    /// The state as arguments, likewise.
    pub state_arguments: TokenStream,
}

impl<'a> Header<'a> {
    pub fn new(krate: &'a TokenStream, interface: &'a Interface) -> Self {
        let runtime = quote!(#krate::__private);
        let generics = with_input(interface.generics.clone());
        let mut shared_types = interface.external_token.iter().chain(&interface.error);
        let tree_generics = match shared_types.any(|ty| mentions(ty, &interface.generics)) {
            true => generics.clone(),
            false => with_input(Generics::default()),
        };
        let names = Vec::from_iter(interface.state.iter().map(|state| &state.name));
        let types = interface.state.iter().map(|state| reborrowed(&state.ty));
        Self {
            interface,
            krate,
            generics,
            tree_generics,
            error: (interface.error.clone()).unwrap_or_else(|| quote!(#runtime::String)),
            runtime,
            state: quote!(#(, #[allow(unused_variables)] #names: #types)*),
            state_arguments: quote!(#(, #names)*),
        }
    }

    /// The head of an `impl` for the type of the value stacks: of `r#trait`, or of its own methods.
    pub fn impl_for_values(&self, r#trait: Option<TokenStream>) -> TokenStream {
        let (parameters, arguments, bounds) = self.generics.split_for_impl();
        let r#trait = r#trait.into_iter();
        quote!(impl #parameters #(#r#trait for)* __Values #arguments #bounds)
    }

    /// The type that a parser takes its input as.
    pub fn input_type(&self) -> TokenStream {
        let Some(token) = &self.interface.external_token else {
            return quote!(&'input ::core::primitive::str);
        };
        let error = match &self.interface.error {
            Some(error) => quote!(impl ::core::convert::Into<#error>),
            None => quote!(impl ::core::fmt::Display),
        };
        let span = quote!(::core::ops::Range<::core::primitive::usize>);
        quote!(impl ::core::iter::IntoIterator<Item = (::core::result::Result<#token, #error>, #span)>)
    }
}

fn with_input(mut generics: Generics) -> Generics {
    let input = LifetimeParam::new(Lifetime::new("'input", Span::call_site()));
    generics.params.insert(0, GenericParam::Lifetime(input));
    generics
}

/// Whether `tokens` have the name of one of `generics` in them.
fn mentions(tokens: &TokenStream, generics: &Generics) -> bool {
    let mut todo = Vec::from_iter(tokens.clone());
    while let Some(tree) = todo.pop() {
        let is_named = |parameter: &GenericParam| {
            let name = match parameter {
                GenericParam::Lifetime(parameter) => &parameter.lifetime.ident,
                GenericParam::Type(parameter) => &parameter.ident,
                GenericParam::Const(parameter) => &parameter.ident,
            };
            matches!(&tree, TokenTree::Ident(ident) if ident == name)
        };
        if generics.params.iter().any(is_named) {
            return true;
        }
        if let TokenTree::Group(group) = tree {
            todo.extend(group.stream());
        }
    }
    false
}

/// `&'a mut T` as `&mut T`: each action borrows it only for its own call. Other state is copied.
fn reborrowed(tokens: &TokenStream) -> TokenStream {
    let mut parsed = syn::parse2(tokens.clone());
    while let Ok(Type::Group(group)) = parsed {
        parsed = Ok(*group.elem);
    }
    match parsed {
        Ok(Type::Reference(mut reference)) if reference.mutability.is_some() => {
            reference.lifetime = None;
            reference.into_token_stream()
        }
        _ => tokens.clone(),
    }
}
