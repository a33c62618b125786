//! Cuts text into tokens, in linear time.
//!
//! Nearly always one run of the DFA tells the token. Where it does not, [`matches`] finds all that
//! match, and [`choice`] weighs them by what the parser can take. [`layout`] makes tokens of lines,
//! and [`flaws`] says what is wrong with text that is no token.

mod choice;
mod cursor;
mod flaws;
mod layout;
mod matches;

pub use cursor::Cursor;

use super::context::Context;
use super::grammar::Grammar;
use super::source::{Lexeme, Source};
use crate::error::{BYTE_ORDER_MARK, Flaw};
use choice::Chooser;
use core::ops::Range;
use flaws::Scan;
use layout::{Blocks, Lines};
use univocal_tables::{FirstByte, Mode, Outcome, Symbol};

/// The lexer of a grammar that defines its tokens.
pub struct Lexer<'input, G> {
    grammar: G,
    text: &'input str,
    /// The part of it still to read.
    rest: &'input [u8],
    lines: Lines,
    blocks: Blocks,
    chooser: Chooser,
}

/// A place between tokens, to which a lexer can go back.
#[derive(Clone, Copy, Default)]
pub struct Mark {
    offset: usize,
    lines: Lines,
}

impl Mark {
    /// The offset at which the next match starts.
    pub(super) fn offset(&self) -> usize {
        self.offset
    }
}

impl<'input, G: Grammar> Lexer<'input, G> {
    /// Starts on `text`, after its byte-order mark if it has one.
    pub fn new(grammar: G, text: &'input str) -> Self {
        let rest = text.strip_prefix(BYTE_ORDER_MARK).unwrap_or(text);
        Self {
            grammar,
            text,
            rest: rest.as_bytes(),
            lines: Lines::new(text.len() - rest.len()),
            blocks: Blocks::default(),
            chooser: Chooser::default(),
        }
    }

    #[inline(always)]
    fn offset(&self, rest: &[u8]) -> usize {
        self.text.len() - rest.len()
    }

    #[inline(always)]
    fn go_to(&mut self, offset: usize) {
        self.rest = &self.text.as_bytes()[offset..];
    }

    /// The next token that a definition matches.
    #[inline(always)]
    fn next_match(&mut self, cx: &mut impl Context) -> Lexeme {
        if let Some(lexeme) = self.next_plain_match(cx) {
            return lexeme;
        }
        let start = self.offset(self.rest);
        let lexeme = match const { G::NEEDS.context } {
            true => cx.lend(|cx| self.chooser.token(self.grammar, self.text, start, Some(cx))),
            false => self.chooser.token(self.grammar, self.text, start, None),
        };
        self.go_to(lexeme.end);
        lexeme.rebuilt()
    }

    /// The same, if the state in which its scan ends tells it. That scan need not note the matches
    /// that it passes: the best of all matches wins in any context that can take it.
    #[inline(always)]
    fn next_plain_match(&mut self, cx: &mut impl Context) -> Option<Lexeme> {
        let tables = self.grammar.tables().lexer();
        let in_context = tables.in_context();
        let mode = if in_context { cx.only_mode()? } else { Mode(0) };
        let is_verbatim = tables.is_verbatim(mode);
        let mut rest = self.rest;
        let (token, after) = loop {
            let [byte, after @ ..] = rest else {
                return None;
            };
            match tables.first_byte(*byte) {
                _ if is_verbatim => {}
                FirstByte::Space => {
                    rest = after;
                    continue;
                }
                FirstByte::Token(token) => break (token, after),
                FirstByte::Scan => {}
                FirstByte::ScanWithSpaces => rest = self.rest,
            }
            if self.offset(rest) < self.chooser.horizon() {
                return None;
            }
            let mut cursor = Cursor { rest };
            match Outcome::decode(self.grammar.scan(&mut cursor, mode), in_context) {
                Outcome::Skip if !is_verbatim => (rest, self.rest) = (cursor.rest, cursor.rest),
                Outcome::Token(token) if !is_verbatim => break (token, cursor.rest),
                Outcome::Token(token) | Outcome::Contested(token)
                    if const { G::NEEDS.context } && cx.can_take(token) =>
                {
                    break (token, cursor.rest);
                }
                _ => return None,
            }
        };
        self.rest = after;
        Some(Lexeme::new(token, self.offset(rest), self.offset(after)))
    }
}

impl<G: Grammar, E> Source<E> for Lexer<'_, G> {
    type Payload = ();

    #[inline(always)]
    fn next(&mut self, cx: &mut impl Context) -> Lexeme {
        match self.grammar.tables().lexer().newline() {
            Some(newline) if const { G::NEEDS.layout } => self.next_in_lines(newline, cx),
            _ => self.next_match(cx),
        }
    }

    fn error((): ()) -> Option<E> {
        None
    }

    fn flaw(&self, offset: usize) -> Option<(Range<usize>, Flaw)> {
        self.chooser.flaws.at(offset)
    }

    fn may_go_on(&mut self, offset: usize, expected: &[Symbol]) -> bool {
        let scan = Scan {
            tables: self.grammar.tables(),
            text: self.text,
            start: offset,
        };
        offset == self.text.len() || self.chooser.may_go_on(scan, expected)
    }

    fn mark(&self) -> Mark {
        Mark {
            offset: self.offset(self.rest),
            lines: self.lines,
        }
    }

    fn reset(&mut self, mark: Mark) {
        self.go_to(mark.offset);
        self.lines = mark.lines;
    }
}
