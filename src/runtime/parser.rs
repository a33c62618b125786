//! The state of one parse, and how it explores a conflict and reports an error.

use super::explorer::{Exploration, Explorer};
use super::grammar::Grammar;
use super::graph::Exhausted;
use super::source::{Input, Lookahead, Source};
use super::stack::Stack;
use crate::{Error, ErrorKind};
use alloc::vec::Vec;
use core::ops::Range;
use univocal_tables::Production;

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
}

impl<G: Grammar, S: Source<E>, V, E> Parser<G, S, V, E> {
    /// Follows all runs from here, until one is left or none.
    pub fn explore(&mut self) -> Result<Reach, Halt> {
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
        let Ok(expected) = self.expected(shifted) else {
            return Halt;
        };
        for _ in 0..shifted {
            self.input.next();
        }
        self.report_next_token(expected);
        Halt
    }

    /// The tokens that could come after the `shifted` ones that were explored.
    pub fn expected(&mut self, shifted: usize) -> Result<Vec<&'static str>, Halt> {
        let frames = self.stack.frames();
        let ready = match shifted {
            _ if self.explorer.is_exhausted => Err(Exhausted),
            0 => self.explorer.stand_at(frames, &self.input),
            _ => Ok(()),
        };
        let expected = ready.and_then(|()| self.explorer.expected(frames));
        expected.map_err(|exhausted| self.give_up(exhausted))
    }

    /// Notes that the next token is none of those `expected`.
    pub fn report_next_token(&mut self, expected: Vec<&'static str>) {
        let tables = self.grammar.tables();
        let mut lexeme = self.input.next();
        let span = lexeme.span();
        let error = if let Some((span, flaw)) = self.input.source.flaw(span.start) {
            Error::flawed(span, flaw).expecting(expected, None)
        } else if lexeme.token == tables.invalid_token() {
            let custom = S::error(core::mem::take(&mut lexeme.payload));
            Error::new(ErrorKind::Lexing, span, custom).expecting(expected, None)
        } else {
            let found = Some(tables.name(lexeme.token));
            Error::new(ErrorKind::Syntax, span, None).expecting(expected, found)
        };
        if !self.errors.last().is_some_and(|it| it.has_flaw_of(&error)) {
            self.errors.push(error);
        }
        self.input.put_back(lexeme);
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
