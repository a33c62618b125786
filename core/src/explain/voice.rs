//! How messages speak of words and alternatives: as the author would type them, and briefly.

use crate::grammar::{Grammar, Production, ProductionId, Symbol, TokenId, rules_in};
use std::ops::Range;

/// What the two parses of a word are called.
pub(crate) const ORDINALS: [&str; 2] = ["first", "second"];

/// A word of more characters than this is shortened.
const LONGEST_WORD: usize = 200;

/// The language that a grammar is written in, and so the one that advice is given in.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Dialect {
    /// A `grammar!` block.
    #[default]
    Macro,
    /// A Bison file.
    Bison,
}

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

/// All that it takes to speak of one grammar.
#[derive(Clone, Copy)]
pub struct Voice<'a> {
    /// The grammar.
    pub grammar: &'a Grammar,
    /// Its lexer.
    pub speller: &'a dyn Speller,
    /// Its language.
    pub dialect: Dialect,
}

impl Voice<'_> {
    /// `word` as text, or else as the names of its tokens.
    pub fn spell(&self, word: &[TokenId]) -> Spelled {
        self.speller.spell(word).unwrap_or_else(|| {
            let mut spelled = Spelled::default();
            for &token in word {
                if !spelled.tokens.is_empty() {
                    spelled.text.push(' ');
                }
                let start = spelled.text.len();
                spelled.text += &self.grammar.tokens[token].name;
                spelled.tokens.push(start..spelled.text.len());
            }
            spelled
        })
    }

    /// `word` in backticks.
    pub(crate) fn word(&self, word: &[TokenId]) -> String {
        format!("`{}`", self.spell(word).headline(0..word.len()))
    }

    /// The name of `token` in backticks.
    pub(crate) fn token(&self, token: TokenId) -> String {
        match token {
            TokenId::END => "the end of input".into(),
            _ => format!("`{}`", printable(&self.grammar.tokens[token].name)),
        }
    }

    /// The name of `symbol` in backticks, unless the front end made that name up.
    pub(crate) fn symbol(&self, symbol: Symbol) -> String {
        match (symbol, self.dialect) {
            (Symbol::Token(token), _) => self.token(token),
            (Symbol::Rule(rule), _) if !self.grammar.rules[rule].helper => {
                format!("`{}`", printable(&self.grammar.rules[rule].name))
            }
            (Symbol::Rule(_), Dialect::Macro) => "a repetition or group".into(),
            (Symbol::Rule(_), Dialect::Bison) => "a mid-rule action".into(),
        }
    }

    /// Names the alternative that `id` comes from: by its symbols where those are just what the
    /// author wrote and tell it apart, or else by its number.
    pub fn alternative(&self, id: ProductionId) -> String {
        let grammar = self.grammar;
        let production = &grammar.productions[id];
        let rule = self.symbol(Symbol::Rule(production.lhs));
        if grammar.rules[production.lhs].helper {
            return rule;
        }
        let written = grammar.name(Symbol::Rule(production.lhs));
        if without_arguments(written) != written {
            let number = alternative_number(grammar, id);
            return format!("alternative {number} of `{}`", without_arguments(written));
        }
        let is_alike = |other: &&Production| {
            other.lhs == production.lhs
                && (other.site == production.site || other.rhs == production.rhs)
        };
        let is_as_written = grammar.productions.iter().filter(is_alike).count() == 1
            && !rules_in(&production.rhs).any(|rule| grammar.rules[rule].helper);
        let names: Vec<_> = production.rhs.iter().map(|&it| grammar.name(it)).collect();
        let text = printable(&names.join(" "));
        match names.len() {
            _ if !is_as_written || text.len() > 48 => {
                format!("alternative {} of {rule}", alternative_number(grammar, id))
            }
            0 => format!("the empty alternative of {rule}"),
            1 => format!("the alternative `{text}` in {rule}"),
            _ => format!("`{text}` in {rule}"),
        }
    }
}

/// `list` for `list<expr, ",">`.
pub(crate) fn without_arguments(rule: &str) -> &str {
    rule.split('<').next().unwrap_or(rule)
}

/// Which of its rule's alternatives `id` comes from, counted from 1.
pub(super) fn alternative_number(grammar: &Grammar, id: ProductionId) -> usize {
    let production = &grammar.productions[id];
    let siblings = grammar
        .productions
        .iter()
        .filter(|it| it.lhs == production.lhs);
    let mut before: Vec<_> = siblings
        .map(|it| it.site)
        .take_while(|&it| it != production.site)
        .collect();
    before.dedup();
    before.len() + 1
}

/// Whether `character` would break a line, steer a terminal, or turn the text around it.
pub fn is_unprintable(character: char) -> bool {
    let is_unseen = matches!(
        character,
        '\u{200b}' | '\u{200e}' | '\u{200f}' | '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}' | '\u{feff}'
    );
    character.is_control() || is_unseen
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

/// `1 conflict`, `2 conflicts`.
pub fn count(number: usize, noun: &str) -> String {
    format!("{number} {noun}{}", if number == 1 { "" } else { "s" })
}

/// `a, b and c`, or `a, b and 7 more` if there are over `most`.
pub(crate) fn listing(mut items: Vec<String>, most: usize) -> String {
    if items.len() > most {
        let more = items.split_off(most - 1).len();
        items.push(format!("{more} more"));
    }
    match items.split_last() {
        Some((last, others @ [_, ..])) => format!("{} and {last}", others.join(", ")),
        _ => items.concat(),
    }
}
