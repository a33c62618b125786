//! Cuts text into longest matches, in linear time.
//!
//! A scan that runs far past its last match and backs up could be repeated from every later start,
//! which is quadratic. So such a scan leaves its dead ends behind, and later ones stop at them
//! (Reps, "Maximal-munch tokenization in linear time", 1998). Unlike Reps we keep them only at
//! every few bytes, and look for them only where one has been.

use super::cursor::{Cursor, DEAD, START};
use super::grammar::Grammar;
use super::source::{Lexeme, Source};
use super::tables::{Dfa, END, Tables};
use crate::error::BYTE_ORDER_MARK;
use alloc::collections::BTreeSet;
use alloc::vec::Vec;

/// What a state accepts. Tokens are counted on from the last of these.
const NOTHING: u32 = 0;
const SKIP: u32 = 1;
const TOKENS: u32 = 2;

/// What a first byte tells, unless it is a whole token: scan from here, pass this byte, or scan
/// from before the bytes that were passed.
const SCAN: u32 = 0;
const SPACE: u32 = 1;
const SCAN_WITH_SPACES: u32 = 2;

/// Dead ends are kept at multiples of this offset.
const CHECKPOINT: usize = 32;

/// The lexer of a grammar that defines its tokens.
pub struct Lexer<'input, G> {
    grammar: G,
    text: &'input str,
    /// The part of it still to read.
    rest: &'input [u8],
    dead_ends: DeadEnds,
}

impl<'input, G: Grammar> Lexer<'input, G> {
    /// Starts on `text`, after its byte-order mark if it has one.
    pub fn new(grammar: G, text: &'input str) -> Self {
        let rest = text.strip_prefix(BYTE_ORDER_MARK).unwrap_or(text);
        Self {
            grammar,
            text,
            rest: rest.as_bytes(),
            dead_ends: DeadEnds::default(),
        }
    }

    #[inline(always)]
    fn offset(&self, rest: &[u8]) -> usize {
        self.text.len() - rest.len()
    }

    /// The next token, unless its scan ends in a state that does not accept. That is rare, and so
    /// this one need not note the matches that it passes.
    #[inline(always)]
    fn next_without_backing_up(&mut self) -> Option<Lexeme> {
        let first_bytes = &self.grammar.tables().dfa.first_bytes;
        let mut rest = self.rest;
        loop {
            let (&byte, after) = rest.split_first()?;
            let accept = match first_bytes.get(usize::from(byte)) {
                SPACE => {
                    rest = after;
                    continue;
                }
                way @ (SCAN | SCAN_WITH_SPACES) => {
                    if way == SCAN_WITH_SPACES {
                        rest = self.rest;
                    }
                    if self.offset(rest) < self.dead_ends.horizon {
                        return None;
                    }
                    let mut cursor = Cursor { rest };
                    let accept = self.grammar.scan(&mut cursor);
                    if accept == NOTHING {
                        return None;
                    }
                    self.rest = cursor.rest;
                    accept
                }
                token => {
                    self.rest = after;
                    token
                }
            };
            if accept != SKIP {
                let (start, end) = (self.offset(rest), self.offset(self.rest));
                return Some(Lexeme::new(accept - TOKENS, start, end));
            }
            rest = self.rest;
        }
    }
}

impl<G: Grammar, E> Source<E> for Lexer<'_, G> {
    type Payload = ();

    #[inline(always)]
    fn next(&mut self) -> Lexeme {
        if let Some(lexeme) = self.next_without_backing_up() {
            return lexeme;
        }
        let (tables, start) = (self.grammar.tables(), self.offset(self.rest));
        let lexeme = self.dead_ends.token(tables, self.text, start);
        self.rest = &self.text.as_bytes()[lexeme.end..];
        lexeme
    }

    fn error((): ()) -> Option<E> {
        None
    }
}

/// The offsets and states from which no match is reached.
#[derive(Default)]
struct DeadEnds {
    known: BTreeSet<(usize, u32)>,
    /// None lies past this offset.
    horizon: usize,
    /// The checkpoints that the current scan has passed since its last match.
    trail: Vec<(usize, u32)>,
}

impl DeadEnds {
    /// The next token from `start` on, for a scan that may have to back up.
    #[cold]
    fn token(&mut self, tables: &Tables, text: &str, mut start: usize) -> Lexeme {
        while let Some(first) = text[start..].chars().next() {
            match self.longest_match(&tables.dfa, text, start) {
                Some((SKIP, end)) => start = end,
                Some((accept, end)) => return Lexeme::new(accept - TOKENS, start, end),
                None => {
                    return Lexeme::new(tables.invalid_token(), start, start + first.len_utf8());
                }
            }
        }
        Lexeme::new(END, start, start)
    }

    /// What the longest match at `start` is, and where it ends.
    fn longest_match(&mut self, dfa: &Dfa, text: &str, start: usize) -> Option<(u32, usize)> {
        while self.known.first().is_some_and(|&(at, _)| at <= start) {
            self.known.pop_first();
        }
        let (mut state, mut longest) = (START, None);
        for (at, &byte) in (start + 1..).zip(&text.as_bytes()[start..]) {
            state = dfa.next(state, byte);
            if state == DEAD {
                break;
            }
            let accept = dfa.accepts.get(state as usize);
            if accept != NOTHING {
                longest = Some((accept, at));
                self.trail.clear();
            } else if at % CHECKPOINT == 0 {
                if self.known.contains(&(at, state)) {
                    break;
                }
                self.trail.push((at, state));
            }
        }
        // A short way back costs less to repeat than to remember.
        if let [_, .., (last, _)] = self.trail[..] {
            self.horizon = self.horizon.max(last);
            self.known.extend(&self.trail);
        }
        self.trail.clear();
        longest
    }
}
