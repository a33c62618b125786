//! Settles the conditions of `#[cfg]` and `#[cfg_attr]` before a grammar is read.
//!
//! Only the caller can know whether one holds: the macro asks the compiler, and the command its
//! flags. Each becomes `true` or `false` in place, so the parser sees the source's own layout.

use crate::limits::NESTING;
use crate::parser::splice;
use crate::types::with_stream;
use proc_macro2::{Delimiter, Ident, TokenStream, TokenTree};

/// The inside of a `grammar!`, with each condition replaced by whether it `holds`.
pub fn configure(tokens: TokenStream, holds: &mut dyn FnMut(&[TokenTree]) -> bool) -> TokenStream {
    let mut configurer = Configurer {
        holds,
        is_past_header: true,
    };
    configurer.list(tokens.clone(), true).unwrap_or(tokens)
}

struct Configurer<'a> {
    holds: &'a mut dyn FnMut(&[TokenTree]) -> bool,
    /// A `#[cfg]` on the `mod` line goes to the module as it is.
    is_past_header: bool,
}

/// Each method gives `None` for tokens that have no condition.
impl Configurer<'_> {
    /// Configures the items, or else the alternatives or lines in the braces of one.
    fn list(&mut self, tokens: TokenStream, has_items: bool) -> Option<TokenStream> {
        let mut tokens = Vec::from_iter(tokens);
        if has_items {
            let mut first_item = tokens.iter().take_while(|it| !is_mark(it, ';'));
            self.is_past_header = !first_item.any(is_mod);
        }
        let (mut is_changed, mut follows_hash) = (false, false);
        for token in &mut tokens {
            self.is_past_header |= is_mod(token);
            if let TokenTree::Group(group) = &token {
                let inside = match group.delimiter() {
                    Delimiter::Bracket if follows_hash => self.attribute(group.stream(), 0),
                    Delimiter::Brace if has_items => self.list(group.stream(), false),
                    _ => None,
                };
                if let Some(inside) = inside {
                    (*token, is_changed) = (with_stream(group, inside), true);
                }
            }
            follows_hash = is_mark(token, '#');
        }
        is_changed.then(|| tokens.into_iter().collect())
    }

    fn attribute(&mut self, tokens: TokenStream, depth: usize) -> Option<TokenStream> {
        let [TokenTree::Ident(name), TokenTree::Group(list)] = &splice(tokens, |_| true)[..] else {
            return None;
        };
        let is_ours = name == "cfg_attr" || (name == "cfg" && self.is_past_header);
        if !is_ours || depth > NESTING.most {
            return None;
        }
        let arguments = splice(list.stream(), |_| true);
        let mut parts = arguments.split_inclusive(|token| is_mark(token, ','));
        let (condition, comma) = without_comma(parts.next()?);
        let span = condition.first()?.span();
        let truth = Ident::new(&(self.holds)(condition).to_string(), span);
        let mut inside = TokenStream::from_iter([truth.into()].into_iter().chain(comma));
        for (part, comma) in parts.map(without_comma) {
            let part = TokenStream::from_iter(part.iter().cloned());
            inside.extend(self.attribute(part.clone(), depth + 1).unwrap_or(part));
            inside.extend(comma);
        }
        Some(TokenStream::from_iter([
            name.clone().into(),
            with_stream(list, inside),
        ]))
    }
}

fn without_comma(part: &[TokenTree]) -> (&[TokenTree], Option<TokenTree>) {
    match part {
        [rest @ .., last] if is_mark(last, ',') => (rest, Some(last.clone())),
        _ => (part, None),
    }
}

fn is_mod(token: &TokenTree) -> bool {
    matches!(token, TokenTree::Ident(word) if word == "mod")
}

fn is_mark(token: &TokenTree, mark: char) -> bool {
    matches!(token, TokenTree::Punct(punct) if punct.as_char() == mark)
}
