//! One parse from start to end: what generated code asks for, and what it gets back.

use super::cause::Cause;
use super::explorer::Explorer;
use super::grammar::Grammar;
use super::input::Input;
use super::parser::Parser;
use super::recovery::Recovery;
use super::source::Source;
use super::stack::{Phrase, Stack};
use super::values::Values;
use crate::error::Locator;
use crate::{Error, Limits, Recovered};
use alloc::vec::Vec;
use univocal_tables::{Production, State};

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
    pub(crate) fn map<W>(self, change: impl FnOnce(V) -> W) -> Outcome<W, E> {
        Outcome {
            values: self.values.map(change),
            errors: self.errors,
        }
    }

    /// Lets the errors give what they carry as their source.
    #[inline]
    #[must_use]
    pub fn caused(mut self, cause: Cause<E>) -> Self {
        self.errors.iter_mut().for_each(|it| it.set_cause(cause));
        self
    }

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

/// Parses the tokens of `source`. `reduce` turns the values of a phrase into that of its rule.
#[inline(always)]
pub fn parse<G: Grammar, S: Source<E>, V: Values<S::Payload>, E>(
    grammar: G,
    request: Request<'_>,
    source: S,
    values: V,
    mut reduce: impl FnMut(&mut V, Production, Phrase<'_>) -> Result<(), E>,
) -> Outcome<V, E> {
    let tables = grammar.tables();
    let mut parser = Parser {
        grammar,
        input: Input::new(source, tables),
        stack: Stack::new(State(request.entry)),
        values,
        explorer: Explorer::new(tables, request.limits),
        errors: Vec::new(),
        most_errors: request.limits.errors,
        cleared: usize::MAX,
        is_blocked: false,
        caught: None,
    };
    let ending = if const { G::NEEDS.recovery } && tables.recovers() && request.recover {
        let ending = Recovery::new(&mut parser, request.text).run(&mut reduce);
        let fits = parser.errors.len() <= parser.most_errors;
        parser.errors.truncate(parser.most_errors);
        parser.errors.sort_by_key(|error| error.span().start);
        ending.ok().filter(|()| fits)
    } else {
        parser.run(&mut reduce).ok()
    };
    let mut errors = parser.errors;
    if let Some(mut locator) = request.text.map(Locator::new) {
        errors.iter_mut().for_each(|error| locator.locate(error));
    }
    Outcome {
        values: ending.map(|()| parser.values),
        errors,
    }
}
