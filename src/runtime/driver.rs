//! One parse from start to end: what generated code asks for, and what it gets back.

use super::explorer::Explorer;
use super::grammar::Grammar;
use super::parser::Parser;
use super::recovery::Recovery;
use super::source::{Input, Source};
use super::stack::{Phrase, Stack};
use super::values::Values;
use crate::error::locate_all;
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
    mut reduce: impl FnMut(&mut V, Production, &Phrase<'_>) -> Result<(), E>,
) -> Outcome<V, E> {
    let tables = grammar.tables();
    let mut parser = Parser {
        grammar,
        input: Input::new(source),
        stack: Stack::new(State(request.entry)),
        values,
        explorer: Explorer::new(tables, request.limits),
        errors: Vec::new(),
    };
    let ending = match tables.error_token() {
        Some(error) if request.recover => {
            let ending = Recovery::new(&mut parser, error).run(&mut reduce);
            parser.errors.sort_by_key(|error| error.span().start);
            ending
        }
        _ => parser.run(&mut reduce),
    };
    let mut errors = parser.errors;
    if let Some(text) = request.text {
        locate_all(&mut errors, text);
    }
    Outcome {
        values: ending.is_ok().then_some(parser.values),
        errors,
    }
}
