//! Cuts text into longest matches, in linear time.
//!
//! A scan that runs far past its last match and backs up could be repeated from every later start,
//! which is quadratic. So such a scan leaves its dead ends behind, and later ones stop at them
//! (Reps, "Maximal-munch tokenization in linear time", 1998). Unlike Reps we keep them only at
//! every few bytes, and look for them only where one has been.

use super::source::{Lexeme, Source};
use super::tables::{Dfa, END, Grammar};
use crate::error::BYTE_ORDER_MARK;
use alloc::collections::BTreeSet;
use alloc::vec::Vec;

/// The state from which no match goes on.
const DEAD: u32 = 0;
/// The state in which each match starts.
const START: u32 = 1;

/// What a state accepts, unless it is a token.
const NOTHING: u32 = 0;
const SKIP: u32 = 1;

/// Dead ends are kept at multiples of this offset.
const CHECKPOINT: usize = 32;

impl Dfa {
    #[inline(always)]
    fn next(&self, state: u32, byte: u8) -> u32 {
        self.transitions
            .get(state, self.classes.get(usize::from(byte)))
    }

    /// Runs from `at` as far as it can. Gives what the last state accepts, and where it stopped.
    #[inline(always)]
    fn run(&self, text: &[u8], mut at: usize) -> (u32, usize) {
        let mut state = START;
        while let Some(&byte) = text.get(at) {
            let next = self.next(state, byte);
            if next == DEAD {
                break;
            }
            state = next;
            at += 1;
        }
        (self.accepts.get(state as usize), at)
    }
}

/// The lexer of a grammar that defines its tokens.
pub struct Lexer<'input, G> {
    grammar: G,
    text: &'input str,
    at: usize,
    dead_ends: DeadEnds,
}

impl<'input, G> Lexer<'input, G> {
    /// Starts on `text`, after its byte-order mark if it has one.
    pub fn new(grammar: G, text: &'input str) -> Self {
        let marked = text.starts_with(BYTE_ORDER_MARK);
        Self {
            grammar,
            text,
            at: if marked { BYTE_ORDER_MARK.len() } else { 0 },
            dead_ends: DeadEnds::default(),
        }
    }
}

impl<G: Grammar, E> Source<E> for Lexer<'_, G> {
    type Payload = ();

    #[inline(always)]
    fn next(&mut self) -> Lexeme {
        let tables = self.grammar.tables();
        loop {
            let start = self.at;
            let (mut accept, mut end) = (NOTHING, start);
            if start >= self.dead_ends.horizon {
                (accept, end) = tables.dfa.run(self.text.as_bytes(), start);
            }
            if accept == NOTHING {
                if start == self.text.len() {
                    return Lexeme::new(END, start, start);
                }
                let found = self.dead_ends.longest_match(&tables.dfa, self.text, start);
                (accept, end) = found.unwrap_or_else(|end| (tables.invalid_token() + 1, end));
            }
            self.at = end;
            if accept != SKIP {
                return Lexeme::new(accept - 1, start, end);
            }
        }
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
    /// What the longest match at `start` is and where it ends, or else where the character ends.
    #[cold]
    fn longest_match(
        &mut self,
        dfa: &Dfa,
        text: &str,
        start: usize,
    ) -> Result<(u32, usize), usize> {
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
        longest.ok_or_else(|| start + text[start..].chars().next().map_or(0, char::len_utf8))
    }
}
