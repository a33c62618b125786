//! Asks the compiler which conditions of a grammar's `#[cfg]` and `#[cfg_attr]` hold.
//!
//! A macro cannot evaluate one, but an attribute macro gets its item with `#[cfg_attr]` resolved.
//! So a grammar with conditions first expands to such an item. All are settled in that one step.

use indexmap::IndexMap;
use proc_macro2::{Delimiter, TokenStream, TokenTree};
use quote::quote;
use univocal_syntax::configure;

/// The item that brings `grammar` back with the answers, unless it has no conditions.
pub fn ask(krate: &TokenStream, grammar: &TokenStream) -> Option<TokenStream> {
    let mut conditions = Conditions::default();
    configure(grammar.clone(), &mut |it| conditions.number(it) > 0);
    let numbers = (0..conditions.0.len()).map(|number| number.to_string());
    let conditions = Vec::from_iter(conditions.0.values());
    (!conditions.is_empty()).then(|| {
        quote! {
            #[#krate::__private::configured]
            #(#[cfg_attr(#conditions, doc = #numbers)])*
            const _: () = grammar! { (#krate) #grammar };
        }
    })
}

/// The macro's input in such an `item`, with its conditions settled.
pub fn answer(item: TokenStream) -> Option<(TokenStream, TokenStream)> {
    let (mut holding, mut input) = (Vec::new(), None);
    for token in item {
        match token {
            TokenTree::Group(group) if group.delimiter() == Delimiter::Bracket => {
                let text = group.stream().into_iter().last()?.to_string();
                holding.extend(text.trim_matches('"').parse::<usize>());
            }
            TokenTree::Group(group) => input = Some(group.stream()),
            _ => {}
        }
    }
    let (krate, grammar) = super::split(input?)?;
    let mut conditions = Conditions::default();
    let holds = &mut |it: &_| holding.contains(&conditions.number(it));
    Some((krate, configure(grammar, holds)))
}

/// The distinct conditions by their text, in the order met.
#[derive(Default)]
struct Conditions(IndexMap<String, TokenStream>);

impl Conditions {
    fn number(&mut self, condition: &[TokenTree]) -> usize {
        let condition = TokenStream::from_iter(condition.iter().cloned());
        let entry = self.0.entry(condition.to_string());
        let number = entry.index();
        entry.or_insert(condition);
        number
    }
}
