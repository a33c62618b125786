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
#[derive(Clone, Copy)]
struct Product {
    /// A tree, and not the value that the actions make.
    is_tree: bool,
    recovers: bool,
}

impl Product {
    const ALL: [Self; 4] = [
        Self::new(false, false),
        Self::new(true, false),
        Self::new(false, true),
        Self::new(true, true),
    ];

    const fn new(is_tree: bool, recovers: bool) -> Self {
        Self { is_tree, recovers }
    }

    fn suffix(self) -> String {
        let suffix = |is: bool, text| if is { text } else { "" };
        [
            suffix(self.is_tree, "_tree"),
            suffix(self.recovers, "_recovering"),
        ]
        .concat()
    }

    fn summary(self, rule: &Ident) -> String {
        let mut summary = format!(" Parses all of `input` as `{rule}`").replace("r#", "");
        summary.extend(self.is_tree.then_some(" to a concrete syntax tree"));
        summary.extend(
            self.recovers
                .then_some(", going on after each error where it can"),
        );
        summary
            + if self.is_tree {
                ". No action runs."
            } else {
                "."
            }
    }
}

/// The functions of a parser.
pub fn working(header: &Header<'_>, spec: &Spec, stacks: &Stacks<'_>) -> TokenStream {
    let wanted = |&product: &Product| !product.recovers || header.interface.recovers;
    let products = Vec::from_iter(Product::ALL.into_iter().filter(wanted));
    functions(header, &products, |entry, product| {
        body(header, spec, stacks, entry, product)
    })
}

/// The functions of a grammar that failed, so that callers add no errors. They are never run.
pub fn stubs(header: &Header<'_>) -> TokenStream {
    functions(header, &Product::ALL, |_, product| {
        let state = header.interface.state.iter().filter(|_| !product.is_tree);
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
            // An entry point may be called `r_tree_recovering` beside `r`, and keeps its function.
            let own = format!("{}{}", entry.name, product.suffix()).replace("r#", "");
            let is_taken = |it: &Entry| it.name == own || it.name == format!("{own}_with");
            if !(product.is_tree
                && product.recovers
                && header.interface.entries.iter().any(is_taken))
            {
                items.extend(pair(header, entry, product, &body(id, product)));
            }
        }
    }
    items
}

/// One function, and its twin that takes limits. `body` finds them in `limits`.
fn pair(header: &Header<'_>, entry: &Entry, product: Product, body: &TokenStream) -> TokenStream {
    let Header { krate, error, .. } = header;
    let (input, limits, input_type) = (local("input"), local("limits"), header.input_type());
    let (generics, state) = match product.is_tree {
        true => (&header.tree_generics, &[][..]),
        false => (&header.generics, &header.interface.state[..]),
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
    let value = match product.is_tree {
        true => quote!(#krate::Tree<'input>),
        false => quote!(#ty),
    };
    let output = match product.recovers {
        true => quote!(#krate::Recovered<#value, #error>),
        false => quote!(::core::result::Result<#value, #krate::Error<#error>>),
    };

    let span = ours(entry.name.span());
    let name = format_ident!("parse_{}{}", entry.name, product.suffix(), span = span);
    let twin = format_ident!("{name}_with");
    let summary = product.summary(&entry.name);
    let twin_summary = format!(" Does what `{name}` does, within other `limits` than the default.");
    let docs = (!product.is_tree && !product.recovers).then_some(&entry.docs);
    let errors = (!product.recovers).then(|| {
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
    let (number, recover) = (entry.0, product.recovers);
    let request = quote! {
        #runtime::Request { entry: #number, text: #text, limits: #limits, recover: #recover }
    };
    let caused = header.cause().map(|cause| quote!(.caused(#cause)));
    let finish = match product.recovers {
        true => quote!(#caused.into_recovered),
        false => quote!(#caused.into_result),
    };
    if product.is_tree {
        let source = tokens::source(header, &input);
        return quote!(#runtime::parse_tree(__Grammar, #request, #source) #finish(|__tree| __tree));
    }
    let value = match stacks.of(Symbol::Rule(spec.grammar.entry_rule(entry))) {
        Some(stack) => quote!(|mut __values| #runtime::present(__values.#stack.pop())),
        None => quote!(|_| ()),
    };
    let names = Vec::from_iter(header.interface.state.iter().map(|it| &it.name));
    let state = (!names.is_empty()).then(|| quote!(, &mut (#(#names,)*)));
    let generics = &header.generics.arguments;
    quote!(<__Values #generics>::__parse(#request, #input #state) #finish(#value))
}
