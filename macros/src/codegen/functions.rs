//! The public functions of each entry point.

use super::header::{Generics, Header};
use super::lints::{alone, arity, ours, quiet};
use super::stacks::Stacks;
use super::tokens;
use proc_macro2::{Ident, Span, TokenStream};
use quote::{format_ident, quote};
use univocal_core::model::grammar::{EntryId, Symbol};
use univocal_syntax::spec::{Entry, Spec};

/// What a function makes of its input.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Product {
    Value,
    Tree,
    Recovered,
}

impl Product {
    const ALL: [Self; 3] = [Self::Value, Self::Tree, Self::Recovered];

    fn suffix(self) -> &'static str {
        match self {
            Self::Value => "",
            Self::Tree => "_tree",
            Self::Recovered => "_recovering",
        }
    }

    fn summary(self, rule: &Ident) -> String {
        let rule = rule.to_string().replace("r#", "");
        let parses = format!(" Parses all of `input` as `{rule}`");
        match self {
            Self::Value => format!("{parses}."),
            Self::Tree => format!("{parses} to a concrete syntax tree. No action runs."),
            Self::Recovered => format!("{parses}, going on after each error where it can."),
        }
    }
}

/// The functions of a parser.
pub fn working(header: &Header<'_>, spec: &Spec, stacks: &Stacks<'_>) -> TokenStream {
    let wanted = |&product: &Product| product != Product::Recovered || header.interface.recovers;
    let products = Vec::from_iter(Product::ALL.into_iter().filter(wanted));
    functions(header, &products, |entry, product| {
        body(header, spec, stacks, entry, product)
    })
}

/// The functions of a grammar that failed, so that callers add no errors. They are never run.
pub fn stubs(header: &Header<'_>) -> TokenStream {
    functions(header, &Product::ALL, |_, product| {
        let state = header
            .interface
            .state
            .iter()
            .filter(|_| product != Product::Tree);
        let names = state.map(|it| &it.name);
        quote!(#(let _ = &#names;)* ::core::unreachable!())
    })
}

/// A local variable that no name of the author's can clash with.
fn local(name: &str) -> Ident {
    Ident::new(name, Span::mixed_site())
}

fn functions(
    header: &Header<'_>,
    products: &[Product],
    body: impl Fn(EntryId, Product) -> TokenStream,
) -> TokenStream {
    // A parameter may not have the name of a constant in scope. These hide any such constant.
    let mut items = quote!(
        fn input() {}
        fn limits() {}
    );
    for (id, entry) in header.interface.entries.entries() {
        for &product in products {
            items.extend(pair(header, entry, product, &body(id, product)));
        }
    }
    items
}

/// One function, and its twin that takes limits. `body` finds them in `limits`.
fn pair(header: &Header<'_>, entry: &Entry, product: Product, body: &TokenStream) -> TokenStream {
    let Header { krate, error, .. } = header;
    let (input, limits, input_type) = (local("input"), local("limits"), header.input_type());
    let (generics, state) = match product {
        Product::Tree => (&header.tree_generics, &[][..]),
        _ => (&header.generics, &header.interface.state[..]),
    };
    let Generics {
        parameters: generics,
        bounds,
        ..
    } = generics;
    let (names, types) = (
        state.iter().map(|it| &it.name),
        state.iter().map(|it| alone(&it.ty, &header.runtime)),
    );
    let parameters = quote!(#input: #input_type #(, #names: #types)*);

    let (ty, visibility) = (&entry.ty, quiet(entry.visibility.clone()));
    let fallible = |ty: TokenStream| quote!(::core::result::Result<#ty, #krate::Error<#error>>);
    let output = match product {
        Product::Value => fallible(quote!(#ty)),
        Product::Tree => fallible(quote!(#krate::Tree<'input>)),
        Product::Recovered => quote!(#krate::Recovered<#ty, #error>),
    };

    let span = ours(entry.name.span());
    let name = format_ident!("parse_{}{}", entry.name, product.suffix(), span = span);
    let twin = format_ident!("{name}_with");
    let summary = product.summary(&entry.name);
    let twin_summary = format!(" Does what `{name}` does, within other `limits` than the default.");
    let docs = (product == Product::Value).then_some(&entry.docs);
    let errors = (product != Product::Recovered).then(|| {
        quote! {
            ///
            /// # Errors
            ///
            /// Returns the first error in the input.
        }
    });
    let attributes = quote!(#errors #[inline]);
    let (arity, twin_arity) = (arity(state.len() + 1), arity(state.len() + 2));
    quote! {
        #docs
        ///
        #[doc = #summary]
        #attributes
        #arity
        #visibility fn #name #generics(#parameters) -> #output #bounds {
            let #limits = #krate::Limits::DEFAULT;
            #body
        }

        #[doc = #twin_summary]
        #attributes
        #twin_arity
        #visibility fn #twin #generics(#parameters, #limits: #krate::Limits) -> #output #bounds {
            #body
        }
    }
}

fn body(
    header: &Header<'_>,
    spec: &Spec,
    stacks: &Stacks<'_>,
    entry: EntryId,
    product: Product,
) -> TokenStream {
    let (runtime, input, limits) = (&header.runtime, local("input"), local("limits"));
    let text = match header.interface.external_token {
        Some(_) => quote!(::core::option::Option::None),
        None => quote!(::core::option::Option::Some(#input)),
    };
    let (number, recover) = (entry.0, product == Product::Recovered);
    let request = quote! {
        #runtime::Request { entry: #number, text: #text, limits: #limits, recover: #recover }
    };
    let finish = match product {
        Product::Value => quote!(into_result),
        Product::Recovered => quote!(into_recovered),
        Product::Tree => {
            let source = tokens::source(header, &input);
            return quote!(#runtime::parse_tree(__Grammar, #request, #source));
        }
    };
    let value = match stacks.of(Symbol::Rule(spec.grammar.entry_rule(entry))) {
        Some(stack) => quote!(|mut __values| #runtime::present(__values.#stack.pop())),
        None => quote!(|_| ()),
    };
    let names = Vec::from_iter(header.interface.state.iter().map(|it| &it.name));
    let state = (!names.is_empty()).then(|| quote!(, &mut (#(#names,)*)));
    let generics = &header.generics.arguments;
    quote!(<__Values #generics>::__parse(#request, #input #state).#finish(#value))
}
