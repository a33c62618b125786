//! The state of one parse, and how it explores a conflict and reports an error.

use super::expectation::Expectation;
use super::explorer::{Exploration, Explorer};
use super::grammar::Grammar;
use super::graph::Exhausted;
use super::input::{Input, Lookahead};
use super::source::Source;
use super::stack::Stack;
use crate::error::Flaw;
use crate::{Caught, Error, ErrorKind};
use alloc::vec::Vec;
use core::ops::Range;
use univocal_tables::{Production, Symbol};

/// The parse is over, and its errors say why.
pub(super) struct Halt;

/// How far the parser can get from where it is.
#[derive(Clone, Copy)]
pub(super) struct Reach {
    /// How many tokens it is known to shift.
    pub tokens: usize,
    /// Whether the one after those is wrong.
    pub is_stuck: bool,
}

pub(super) struct Parser<G, S: Source<E>, V, E> {
    pub grammar: G,
    pub input: Input<S, E>,
    pub stack: Stack,
    pub values: V,
    pub explorer: Explorer,
    pub errors: Vec<Error<E>>,
    /// How many errors the caller wants at most.
    pub most_errors: usize,
    /// How many of the next tokens may be taken untried: all, unless the parse is to recover.
    pub cleared: usize,
    /// Whether the token after those is known to be wrong.
    pub is_blocked: bool,
    /// The value of the `error` that is to be shifted next.
    pub caught: Option<Caught>,
}

impl<G: Grammar, S: Source<E>, V, E> Parser<G, S, V, E> {
    /// Follows all runs from here, until one is left or none.
    pub fn explore(&mut self) -> Result<Reach, Halt> {
        let Explorer {
            precedents,
            choices,
            ..
        } = &mut self.explorer;
        let (frames, token) = (self.stack.frames(), self.input.peek(0).token);
        if let Some(tokens) = precedents.recall(frames, token, (&mut self.input, 1), choices) {
            return Ok(Reach {
                tokens,
                is_stuck: false,
            });
        }
        self.explorer.forget_stale(&mut self.stack);
        let (tokens, is_stuck) = match self.explorer.explore(self.stack.frames(), &mut self.input) {
            Ok(Exploration::Settled(tokens)) => (tokens, false),
            Ok(Exploration::Stuck(tokens)) => (tokens, true),
            Ok(Exploration::Ambiguous(span)) => return Err(self.halt(ErrorKind::Ambiguity, span)),
            Err(exhausted) => return Err(self.give_up(exhausted)),
        };
        Ok(Reach { tokens, is_stuck })
    }

    /// Stops at the token after `shifted` others, where no run can go on.
    #[cold]
    pub fn reject(&mut self, shifted: usize) -> Halt {
        if shifted == 0 {
            self.stack.rewind();
            self.explorer.forget_stale(&mut self.stack);
        }
        if let Ok(expected) = self.expected(shifted) {
            self.report_token(shifted, expected);
        }
        Halt
    }

    /// What could come after the `shifted` tokens that were explored.
    pub fn expected(&mut self, shifted: usize) -> Result<Expectation, Halt> {
        let (tables, frames) = (self.grammar.tables(), self.stack.frames());
        let tokens = match shifted {
            // This spares such a parser all the code of the graph.
            _ if const { !G::NEEDS.forks } || !tables.has_forks() => {
                Ok(self.explorer.expected_without_forks(frames))
            }
            _ if self.explorer.is_exhausted => Err(Exhausted),
            0 => self
                .explorer
                .stand_at(frames, &self.input)
                .and_then(|()| self.explorer.expected(frames)),
            _ => self.explorer.expected(frames),
        };
        let tokens = match tokens {
            Ok(tokens) => tokens,
            Err(exhausted) => return Err(self.give_up(exhausted)),
        };
        let summary = Vec::new();
        let mut expected = Expectation { tokens, summary };
        if Expectation::may_be_summed_up(tables) && shifted == 0 {
            expected.sum_up(tables, &mut |token| self.explorer.outlook(frames, token));
        }
        Ok(expected)
    }

    /// Notes that the token after `index` others is none of those `expected`. Says whether that is
    /// a new error, and not one more sign of a flaw that is reported.
    pub fn report_token(&mut self, index: usize, expected: Expectation) -> bool {
        let (tables, lexeme) = (self.grammar.tables(), self.input.peek(index));
        let names = Vec::from_iter(expected.tokens.iter().map(|&it| tables.name(it)));
        let (span, flaw) = (lexeme.span(), self.input.source.flaw(lexeme.start));
        let is_incomplete = match &flaw {
            Some((own, Flaw::Unclosed { name, at_end })) => {
                *at_end
                    && (own.start < span.start || *name == Flaw::COMMENT || names.contains(name))
            }
            Some(_) => false,
            None => {
                let goes_on = lexeme.token == Symbol::END
                    || self.input.source.may_go_on(span.start, &expected.tokens);
                goes_on && !names.is_empty()
            }
        };
        let (error, found) = match flaw {
            Some((span, flaw)) => (Error::flawed(span, flaw), None),
            None if lexeme.token == tables.invalid_token() => {
                let custom = S::error(self.input.take_payload(index));
                (Error::new(ErrorKind::Lexing, span, custom), None)
            }
            None => (
                Error::new(ErrorKind::Syntax, span, None),
                Some(tables.name(lexeme.token)),
            ),
        };
        let is_new = !self.errors.last().is_some_and(|it| it.has_flaw_of(&error));
        if is_new {
            self.errors
                .push(error.expecting([names, expected.summary], found, is_incomplete));
        }
        is_new
    }

    /// Notes that the action of `production` failed, and gives the length of that.
    pub fn report_action(&mut self, production: Production, error: E) -> u32 {
        let (_, len) = self.grammar.tables().production(production);
        let span = self.stack.phrase(len, self.input.peek(0).start).whole();
        let error = Error::new(ErrorKind::Action, span, Some(error));
        self.errors.push(error);
        len
    }

    pub fn give_up(&mut self, _: Exhausted) -> Halt {
        self.halt(ErrorKind::WorkLimit, self.input.peek(0).span())
    }

    fn halt(&mut self, kind: ErrorKind, span: Range<usize>) -> Halt {
        self.errors.push(Error::new(kind, span, None));
        Halt
    }
}
