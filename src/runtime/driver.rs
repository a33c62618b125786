//! The LR loop. It is compiled anew for each grammar, so all that is rare is kept out of it.

use super::explorer::{Exploration, Explorer};
use super::graph::Exhausted;
use super::recovery::Recovery;
use super::source::{Input, Lexeme, Lookahead, Source};
use super::stack::{Frame, Phrase, Stack};
use super::tables::{Action, END, Grammar};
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
pub(super) struct Parser<G, S: Source<E>, E> {
    pub grammar: G,
    pub input: Input<S, E>,
    pub stack: Stack,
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
    mut values: V,
    reduce: impl FnMut(&mut V, u32, &Phrase<'_>) -> Result<(), E>,
) -> Outcome<V, E> {
    let tables = grammar.tables();
    let recovers = tables.error_token().is_some() && request.recover;
    let mut parser = Parser {
        grammar,
        input: Input::new(source),
        stack: Stack::new(request.entry),
        explorer: Explorer::new(tables, request.limits),
        recovery: Recovery::new(),
        errors: Vec::new(),
    };
    let accepted = parser.run(recovers, &mut values, reduce).is_ok();
    let mut errors = parser.errors;
    if recovers {
        errors.sort_by_key(|error| error.span().start);
    }
    if let Some(text) = request.text {
        locate_all(&mut errors, text);
    }
    Outcome {
        values: accepted.then_some(values),
        errors,
    }
}

impl<G: Grammar, S: Source<E>, E> Parser<G, S, E> {
    #[inline(always)]
    fn run<V: Values<S::Payload>>(
        &mut self,
        recovers: bool,
        values: &mut V,
        mut reduce: impl FnMut(&mut V, u32, &Phrase<'_>) -> Result<(), E>,
    ) -> Result<(), Halt> {
        let tables = self.grammar.tables();
        loop {
            if recovers {
                self.clear_next_token(values)?;
            }
            let lexeme = self.input.next();
            let mut action = tables.action(self.stack.top().state, lexeme.token);
            loop {
                action = match action {
                    Action::Shift(_) if lexeme.token == END => return Ok(()),
                    Action::Shift(state) => {
                        let Lexeme { start, end, .. } = lexeme;
                        self.stack.shift(Frame { state, start, end });
                        break values.shift(lexeme);
                    }
                    Action::Reduce(production) => {
                        let (rule, len) = tables.production(production);
                        let phrase = self.stack.phrase(len, lexeme.start);
                        if let Err(error) = reduce(values, production, &phrase) {
                            self.fail_action(lexeme, len, error);
                            match recovers {
                                true => break self.recover_from_action(values, len)?,
                                false => return Err(Halt),
                            }
                        }
                        let state = self.stack.reduce(tables, rule, len, lexeme.start);
                        if recovers {
                            let kept = self.stack.frames().len() - 1;
                            self.forget_above(kept);
                        }
                        tables.action(state, lexeme.token)
                    }
                    Action::Fork(_) if tables.has_forks() => match self.explorer.choices.pop() {
                        Some(choice) => choice,
                        None => break self.fork(lexeme)?,
                    },
                    Action::Fork(_) | Action::Reject => {
                        self.input.put_back(lexeme);
                        return Err(self.reject(0));
                    }
                };
            }
        }
    }

    /// Finds out which choices lead on from a conflict at `lexeme`, and puts that back.
    #[cold]
    fn fork(&mut self, lexeme: Lexeme<S::Payload>) -> Result<(), Halt> {
        self.input.put_back(lexeme);
        match self.explore()? {
            Ok(_) => Ok(()),
            Err(shifted) => Err(self.reject(shifted)),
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

    /// Notes that the action for the top `len` symbols failed before `lexeme`, and puts that back.
    #[cold]
    fn fail_action(&mut self, lexeme: Lexeme<S::Payload>, len: u32, error: E) {
        let span = self.stack.phrase(len, lexeme.start).whole();
        self.input.put_back(lexeme);
        let error = Error::new(ErrorKind::Action, span, Some(error));
        self.errors.push(error);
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
