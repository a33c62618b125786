//! How messages speak of words and alternatives: as the author would type them, and briefly.

use crate::model::grammar::{Grammar, Production, ProductionId, Symbol, TokenId, rules_in};
use crate::model::options::Dialect;
use crate::model::spelling::{Spelled, Speller, printable};

/// What the two parses of a word are called.
pub(crate) const ORDINALS: [&str; 2] = ["first", "second"];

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
    pub fn word(&self, word: &[TokenId]) -> String {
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
