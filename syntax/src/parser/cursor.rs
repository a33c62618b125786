//! A position in one level of token trees. It never looks inside a group unasked, so that nesting
//! in an action costs no stack.

use crate::ast::{Literal, Name};
use crate::reporter::{Reported, Reporter};
use proc_macro2::{Delimiter, Group, Ident, Spacing, Span, TokenStream, TokenTree};
use univocal_core::model::diagnostic::{Diagnostic, Site};

/// The result of reading something. An error has been reported by the time it is returned.
pub type Read<T> = Result<T, Reported>;

pub struct Cursor<'r> {
    tokens: Vec<TokenTree>,
    pub at: usize,
    /// What stands before the first token: the opening delimiter.
    opening: Span,
    pub reporter: &'r mut Reporter,
}

impl<'r> Cursor<'r> {
    pub fn new(stream: TokenStream, opening: Span, reporter: &'r mut Reporter) -> Self {
        Self {
            tokens: splice(stream, is_grammar_fragment),
            at: 0,
            opening,
            reporter,
        }
    }

    /// A cursor over the inside of `group`.
    pub fn enter(&mut self, group: &Group) -> Cursor<'_> {
        Cursor::new(group.stream(), group.span_open(), self.reporter)
    }

    /// The same for an attribute, where no fragment of `macro_rules!` need stay whole.
    pub fn enter_attribute(&mut self, group: &Group) -> Cursor<'_> {
        let tokens = splice(group.stream(), |_| true).into_iter().collect();
        Cursor::new(tokens, group.span_open(), self.reporter)
    }

    pub fn is_done(&self) -> bool {
        self.at == self.tokens.len()
    }

    pub fn peek(&self, ahead: usize) -> Option<&TokenTree> {
        self.tokens.get(self.at + ahead)
    }

    /// Whether the marks of `operator` stand there. Spacing is ignored: `macro_rules!` may lose it.
    pub fn is_punct(&self, ahead: usize, operator: &str) -> bool {
        operator.chars().enumerate().all(|(offset, mark)| {
            matches!(self.peek(ahead + offset), Some(TokenTree::Punct(punct)) if punct.as_char() == mark)
        })
    }

    /// Whether the next token is a mark that touches the one after it.
    pub fn is_joint(&self) -> bool {
        matches!(self.peek(0), Some(TokenTree::Punct(punct)) if punct.spacing() == Spacing::Joint)
    }

    pub fn ident(&self, ahead: usize) -> Option<&Ident> {
        match self.peek(ahead)? {
            TokenTree::Ident(ident) => Some(ident),
            _ => None,
        }
    }

    pub fn is_word(&self, ahead: usize, word: &str) -> bool {
        self.ident(ahead).is_some_and(|ident| ident == word)
    }

    pub fn is_any_word(&self, ahead: usize, words: &[&str]) -> bool {
        let word = self.ident(ahead).map(Ident::to_string);
        word.is_some_and(|word| words.contains(&word.as_str()))
    }

    pub fn is_literal(&self, ahead: usize) -> bool {
        matches!(self.peek(ahead), Some(TokenTree::Literal(_)))
    }

    pub fn is_group(&self, ahead: usize, delimiter: Delimiter) -> bool {
        matches!(self.peek(ahead), Some(TokenTree::Group(group)) if group.delimiter() == delimiter)
    }

    pub fn advance(&mut self, count: usize) {
        self.at = self.tokens.len().min(self.at + count);
    }

    fn advance_if(&mut self, found: bool, count: usize) -> bool {
        self.advance(if found { count } else { 0 });
        found
    }

    pub fn eat_punct(&mut self, operator: &str) -> bool {
        self.advance_if(self.is_punct(0, operator), operator.len())
    }

    pub fn eat_word(&mut self, word: &str) -> bool {
        self.advance_if(self.is_word(0, word), 1)
    }

    pub fn eat_any_word(&mut self, words: &[&str]) -> bool {
        self.advance_if(self.is_any_word(0, words), 1)
    }

    pub fn eat_group(&mut self, delimiter: Delimiter) -> Option<Group> {
        let group = match self.peek(0)? {
            TokenTree::Group(group) if group.delimiter() == delimiter => group.clone(),
            _ => return None,
        };
        self.advance(1);
        Some(group)
    }

    /// Moves up to the next `operator`, or to the end.
    pub fn skip_to(&mut self, operator: &str) {
        while !self.is_done() && !self.is_punct(0, operator) {
            self.advance(1);
        }
    }

    pub fn expect_punct(&mut self, operator: &str) -> Read<()> {
        if self.eat_punct(operator) {
            return Ok(());
        }
        Err(self.fail(&format!("`{operator}`")))
    }

    pub fn expect_end(&mut self, closing: &str) -> Read<()> {
        if self.is_done() {
            return Ok(());
        }
        Err(self.fail(closing))
    }

    /// Reads `item`s to the end, with a comma after each but perhaps the last.
    pub fn separated<T>(&mut self, mut item: impl FnMut(&mut Self) -> Read<T>) -> Read<Vec<T>> {
        let mut items = Vec::new();
        while !self.is_done() {
            items.push(item(self)?);
            if !self.is_done() {
                self.expect_punct(",")?;
            }
        }
        Ok(items)
    }

    /// Calls `read`, and drops all that it reports.
    pub fn muted<T>(&mut self, read: impl FnOnce(&mut Self) -> T) -> T {
        let was_muted = std::mem::replace(&mut self.reporter.is_muted, true);
        let result = read(self);
        self.reporter.is_muted = was_muted;
        result
    }

    /// Reads an identifier. `what` says what it is for.
    pub fn name(&mut self, what: &str) -> Read<Name> {
        let Some(ident) = self.ident(0).filter(|ident| *ident != "_").cloned() else {
            return Err(self.fail(what));
        };
        let site = self.site_here();
        self.advance(1);
        let text = unraw(&ident);
        Ok(Name { ident, text, site })
    }

    /// Reads a string, which may have the suffix `i`.
    pub fn literal(&mut self, what: &str) -> Read<Literal> {
        let Some(TokenTree::Literal(token)) = self.peek(0) else {
            return Err(self.fail(what));
        };
        let (token, site) = (token.clone(), self.site_here());
        let error = match syn::Lit::new(token) {
            syn::Lit::Str(string) if matches!(string.suffix(), "" | "i") => {
                self.advance(1);
                return Ok(Literal {
                    text: string.value(),
                    caseless: string.suffix() == "i",
                    site,
                });
            }
            syn::Lit::Str(string) => {
                Diagnostic::error(site, format!("unknown suffix `{}`", string.suffix()))
                    .help("the only suffix is `i`, for any case; put a space before a symbol")
            }
            syn::Lit::Char(mark) => self.expected(what).help(format!(
                "text stands in double quotes: `{:?}`",
                mark.value().to_string()
            )),
            _ => self.expected(what),
        };
        Err(self.reporter.error(error))
    }

    /// The tokens from position `start` up to here.
    pub fn since(&self, start: usize) -> &[TokenTree] {
        &self.tokens[start..self.at]
    }

    pub fn stream_since(&self, start: usize) -> TokenStream {
        self.since(start).iter().cloned().collect()
    }

    /// The site of the tokens from position `start` up to here, or else of the one before.
    pub fn site_since(&mut self, start: usize) -> Site {
        let last = self.tokens[..self.at].last();
        let last = last.map_or(self.opening, TokenTree::span);
        let first = self.since(start).first().map_or(last, TokenTree::span);
        self.reporter.site(first, last)
    }

    /// The site of the next token, or else of the last.
    pub fn site_here(&mut self) -> Site {
        match self.peek(0).map(TokenTree::span) {
            Some(span) => self.reporter.site(span, span),
            None => self.site_since(self.at),
        }
    }

    /// The error that `what` should stand here.
    pub fn expected(&mut self, what: &str) -> Diagnostic {
        let found = match self.peek(0) {
            None => " after this".to_owned(),
            Some(TokenTree::Group(group)) => match group.delimiter() {
                Delimiter::Parenthesis => ", found `(`".to_owned(),
                Delimiter::Brace => ", found `{`".to_owned(),
                Delimiter::Bracket => ", found `[`".to_owned(),
                Delimiter::None => ", found a fragment of Rust from a macro".to_owned(),
            },
            Some(TokenTree::Punct(_)) if self.is_punct(0, "=>") => ", found `=>`".to_owned(),
            Some(token) => format!(", found `{token}`"),
        };
        Diagnostic::error(self.site_here(), format!("expected {what}{found}"))
    }

    /// Reports that `what` should stand here.
    pub fn fail(&mut self, what: &str) -> Reported {
        let error = self.expected(what);
        self.reporter.error(error)
    }

    /// Reports that `operator` is missing, at the token that it should follow.
    pub fn missing(&mut self, operator: &str) -> Reported {
        let site = self.site_since(self.at);
        self.error(site, format!("expected `{operator}` after this"))
    }

    pub fn error(&mut self, site: Site, message: impl Into<String>) -> Reported {
        self.reporter.error(Diagnostic::error(site, message))
    }
}

/// The text that `literal` stands for, if it is a string.
pub fn string_value(literal: proc_macro2::Literal) -> Option<String> {
    match syn::Lit::new(literal) {
        syn::Lit::Str(string) => Some(string.value()),
        _ => None,
    }
}

/// The text of `ident` without `r#`.
pub fn unraw(ident: &Ident) -> String {
    let text = ident.to_string();
    text.strip_prefix("r#").unwrap_or(&text).to_owned()
}

/// Whether a fragment of `macro_rules!` is ours to read: a literal, a visibility or an item.
/// Types, patterns and expressions of several tokens stay whole.
fn is_grammar_fragment(tokens: &[TokenTree]) -> bool {
    match tokens {
        [] | [_] => true,
        [TokenTree::Ident(word), ..] => word == "pub" || word == "use" || word == "type",
        _ => false,
    }
}

/// The tokens of `stream`, with each invisible group that `opens` replaced by its contents.
pub fn splice(stream: TokenStream, opens: fn(&[TokenTree]) -> bool) -> Vec<TokenTree> {
    let mut todo = Vec::from_iter(stream);
    let mut tokens = Vec::with_capacity(todo.len());
    while let Some(token) = todo.pop() {
        if let TokenTree::Group(group) = &token
            && group.delimiter() == Delimiter::None
        {
            let inside = Vec::from_iter(group.stream());
            if opens(&inside) {
                todo.extend(inside);
                continue;
            }
        }
        tokens.push(token);
    }
    tokens.reverse();
    tokens
}
