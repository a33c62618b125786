//! One parse from start to end: runs the plain LR loop, and sees to whatever makes it pause.

use super::explorer::{Exploration, Explorer};
use super::graph::Exhausted;
use super::plain::Pause;
use super::recovery::Recovery;
use super::source::{Input, Lookahead, Source};
use super::stack::{Phrase, Stack};
use super::tables::Grammar;
use super::values::Values;
use crate::error::locate_all;
use crate::{Error, ErrorKind, Limits, Recovered};
use alloc::vec::Vec;
use core::ops::Range;

/// What a caller asks of a parser.
#[derive(Clone, Copy)]
pub struct Request<'input> {
    /// The number of the entry point.
    pub entry: u32,
    /// The input, unless an external lexer reads it.
    pub text: Option<&'input str>,
    /// The bound on work.
    pub limits: Limits,
    /// Whether to go on after an error.
    pub recover: bool,
}

/// How a parse ended.
pub struct Outcome<V, E> {
    /// If the parser got to the end, the values: just that of the entry point is left.
    values: Option<V>,
    errors: Vec<Error<E>>,
}

impl<V, E> Outcome<V, E> {
    /// The result of a parse without recovery.
    #[inline]
    pub fn into_result<T>(mut self, value: impl FnOnce(V) -> T) -> Result<T, Error<E>> {
        let values = self.values.ok_or_else(|| self.errors.swap_remove(0));
        values.map(value)
    }

    /// The result of a parse with recovery.
    #[inline]
    pub fn into_recovered<T>(self, value: impl FnOnce(V) -> T) -> Recovered<T, E> {
        Recovered {
            value: self.values.map(value),
            errors: self.errors,
        }
    }
}

/// The parse is over, and its errors say why.
pub(super) struct Halt;

/// All of a parse but its values.
pub(super) struct Parser<G, S: Source<E>, V, E> {
    pub grammar: G,
    pub input: Input<S, E>,
    pub stack: Stack,
    pub values: V,
    pub explorer: Explorer,
    pub recovery: Recovery,
    pub errors: Vec<Error<E>>,
}

/// Parses the tokens of `source`. `reduce` turns the values of a phrase into that of its rule.
#[inline(always)]
pub fn parse<G: Grammar, S: Source<E>, V: Values<S::Payload>, E>(
    grammar: G,
    request: Request<'_>,
    source: S,
    values: V,
    reduce: impl FnMut(&mut V, u32, &Phrase<'_>) -> Result<(), E>,
) -> Outcome<V, E> {
    let tables = grammar.tables();

    let mut parser = Parser {
        grammar,
        input: Input::new(source),
        stack: Stack::new(request.entry),
        values,
        explorer: Explorer::new(tables, request.limits),
        recovery: Recovery::new(),
        errors: Vec::new(),
    };
    let accepted = parser.run(request.recover, reduce).is_ok();
    let mut errors = parser.errors;
    if tables.error_token().is_some() {
        errors.sort_by_key(|error| error.span().start);
    }
    if let Some(text) = request.text {
        locate_all(&mut errors, text);
    }
    Outcome {
        values: accepted.then_some(parser.values),
        errors,
    }
}

impl<G: Grammar, S: Source<E>, V: Values<S::Payload>, E> Parser<G, S, V, E> {
    fn run(
        &mut self,
        recover: bool,
        mut reduce: impl FnMut(&mut V, u32, &Phrase<'_>) -> Result<(), E>,
    ) -> Result<(), Halt> {
        let recovers = recover && self.grammar.tables().error_token().is_some();
        loop {
            if recovers {
                self.clear_next_token()?;
            }
            match self.advance(&mut reduce, recovers) {
                Pause::Accepted => return Ok(()),
                Pause::Shifted => {}
                Pause::Rejected => return Err(self.reject(0)),
                Pause::Forked => _ = self.explore()?.map_err(|shifted| self.reject(shifted))?,
                Pause::Failed(production, error) => {
                    let (_, len) = self.grammar.tables().production(production);
                    let span = self.stack.phrase(len, self.input.peek(0).start).whole();
                    let error = Error::new(ErrorKind::Action, span, Some(error));
                    self.errors.push(error);
                    if !recovers {
                        return Err(Halt);
                    }
                    self.recover_from_action(len)?;
                }
            }
        }
    }

    /// Gives the number of tokens after which one run is left, or as an error none.
    pub fn explore(&mut self) -> Result<Result<usize, usize>, Halt> {
        match self.explorer.explore(self.stack.frames(), &mut self.input) {
            Ok(Exploration::Settled(shifted)) => Ok(Ok(shifted)),
            Ok(Exploration::Stuck(shifted)) => Ok(Err(shifted)),
            Ok(Exploration::Ambiguous(span)) => Err(self.halt(ErrorKind::Ambiguity, span)),
            Err(exhausted) => Err(self.give_up(exhausted)),
        }
    }

    /// Stops at the token after `shifted` others, where no run can go on.
    #[cold]
    fn reject(&mut self, shifted: usize) -> Halt {
        if shifted == 0 {
            self.stack.rewind();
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
        let span = lexeme.start..lexeme.end;
        self.errors.push(if lexeme.token == tables.invalid_token() {
            let custom = S::error(core::mem::take(&mut lexeme.payload));
            Error::new(ErrorKind::Lexing, span, custom).expecting(expected, None)
        } else {
            let found = Some(tables.name(lexeme.token));
            Error::new(ErrorKind::Syntax, span, None).expecting(expected, found)
        });
        self.input.put_back(lexeme);
    }

    pub fn give_up(&mut self, _: Exhausted) -> Halt {
        let lexeme = self.input.peek(0);
        self.halt(ErrorKind::WorkLimit, lexeme.start..lexeme.end)
    }

    fn halt(&mut self, kind: ErrorKind, span: Range<usize>) -> Halt {
        self.errors.push(Error::new(kind, span, None));
        Halt
    }
}
