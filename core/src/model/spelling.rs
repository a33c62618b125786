//! Words as text: what a lexer supplies, and messages show.

use crate::model::grammar::TokenId;
use std::ops::Range;

/// A word of more characters than this is shortened.
const LONGEST_WORD: usize = 200;

/// A word as text.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Spelled {
    /// The text.
    pub text: String,
    /// The bytes of each token.
    pub tokens: Vec<Range<usize>>,
}

impl Spelled {
    /// The text of the tokens at `positions`, with what separates them.
    pub fn slice(&self, positions: Range<usize>) -> &str {
        match &self.tokens[positions] {
            [] => "",
            tokens => &self.text[tokens[0].start..tokens[tokens.len() - 1].end],
        }
    }

    /// The same for a message. A long stretch loses its middle.
    pub fn excerpt(&self, positions: Range<usize>, width: usize) -> String {
        let whole = self.slice(positions.clone());
        if whole.chars().nth(width).is_none() {
            return printable(whole);
        }
        let (start, end) = (positions.start, positions.end);
        let fits = |part: Range<usize>| self.slice(part).len() <= width / 2;
        let head = (start + 1..end).take_while(|&at| fits(start..at)).last();
        let tail = (start + 1..end)
            .rev()
            .take_while(|&at| fits(at..end))
            .last();
        match (head, tail.unwrap_or(end)) {
            (Some(head), tail) => {
                let parts = [self.slice(start..head), self.slice(tail.max(head)..end)];
                printable(parts.join(" … ").trim_end())
            }
            _ => printable(&whole.chars().take(width).collect::<String>()) + "…",
        }
    }

    /// Whether [`Self::headline`] shortens the word.
    pub(crate) fn is_long(&self) -> bool {
        self.text.chars().nth(LONGEST_WORD).is_some()
    }

    /// The word for the first line of a message. Of a long one, the part at `focus` stays longest.
    pub(crate) fn headline(&self, focus: Range<usize>) -> String {
        if !self.is_long() {
            return printable(&self.text);
        }
        let mut parts = vec![
            self.excerpt(0..focus.start, 32),
            self.excerpt(focus.clone(), 64),
            self.excerpt(focus.end..self.tokens.len(), 24),
        ];
        parts.retain(|part| !part.is_empty());
        parts.join(" ")
    }
}

/// Writes words as a grammar's own lexer would read them.
pub trait Speller {
    /// A text that the lexer reads as `word`, if there is one.
    fn spell(&self, word: &[TokenId]) -> Option<Spelled>;
}

/// For grammars whose lexer is out of sight: their words are shown as the names of tokens.
pub struct NoLexer;

impl Speller for NoLexer {
    fn spell(&self, _: &[TokenId]) -> Option<Spelled> {
        None
    }
}

/// `text` with an escape for each character that is not printable.
pub fn printable(text: &str) -> String {
    let mut shown = String::with_capacity(text.len());
    for character in text.chars() {
        if is_unprintable(character) {
            shown.extend(character.escape_default());
        } else {
            shown.push(character);
        }
    }
    shown
}

/// Whether `character` would break a line, steer a terminal, or turn the text around it.
pub fn is_unprintable(character: char) -> bool {
    let is_unseen = matches!(
        character,
        '\u{200b}' | '\u{200e}' | '\u{200f}' | '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}' | '\u{feff}'
    );
    character.is_control() || is_unseen
}
