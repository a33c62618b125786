//! Goes on after an error by reading a bad stretch of the input as the `error` token.
//!
//! The stretch ends before the first token at which the parser can resume, and starts as late as
//! that token allows.

use super::{Fault, Strategy};
use crate::engine::context::Context;
use crate::engine::expectation::Expectation;
use crate::engine::explorer::Explorer;
use crate::engine::grammar::Grammar;
use crate::engine::graph::Exhausted;
use crate::engine::input::Lookahead;
use crate::engine::parser::{Halt, Parser};
use crate::engine::source::{Lexeme, Source};
use crate::engine::stack::{Frame, span};
use crate::engine::values::Values;
use crate::error::{Caught, Locator};
use alloc::vec::Vec;
use univocal_tables::{Mode, Symbol, Tables};

pub(super) struct Rules<'a> {
    locator: Option<Locator<'a>>,
    /// For each token, the depth up to which no part of the stack can resume at it.
    hopeless: Vec<usize>,
}

impl<G: Grammar, S: Source<E>, V: Values<S::Payload>, E> Strategy<Parser<G, S, V, E>>
    for Rules<'_>
{
    fn resume(&mut self, parser: &mut Parser<G, S, V, E>, fault: &mut Fault) -> Result<bool, Halt> {
        let (tables, height) = (parser.grammar.tables(), parser.stack.frames().len());
        let Some(error) = tables.error_token() else {
            return Ok(false);
        };
        // `hopeless` holds only for the frames that still stand.
        let unchanged = core::mem::replace(&mut parser.explorer.unchanged, height);
        self.hopeless
            .resize(tables.invalid_token().0 as usize + 1, 0);
        self.hopeless
            .iter_mut()
            .for_each(|depth| *depth = unchanged.min(*depth));
        let mut deepest = fault.deepest(height);
        if tables.repairs() {
            // With no such rule open, skipping saves more of the input.
            let (mut resumption, _) = self.resumption(parser, deepest);
            let depth = resumption.depth_for(error);
            if depth
                .map_err(|exhausted| parser.give_up(exhausted))?
                .is_none()
            {
                return Ok(false);
            }
        }
        fault.report(parser);
        let (cause, mut end, mut skipped) = (parser.errors.len() - 1, fault.end, None);
        if tables.lexer().in_context() {
            parser.input.unread();
        }
        while parser.errors.len() <= parser.most_errors {
            let (mut resumption, input) = self.resumption(parser, deepest);
            let next = input.fetch(0, &mut resumption);
            let found = match resumption.depth_for(next.token) {
                // No `error` fits. A start of the input that is complete is still worth having.
                Ok(None) if next.token == Symbol::END => {
                    let depth = resumption.find_depth(0, &[Symbol::END]);
                    depth.map(|depth| depth.map(|depth| (depth, false)))
                }
                depth => depth.map(|depth| depth.map(|depth| (depth, true))),
            };
            if skipped.is_some_and(|skipped| is_new_error(parser, skipped, next)) {
                parser.report_token(0, Expectation::default());
            }
            match found.map_err(|exhausted| parser.give_up(exhausted))? {
                Some((depth, takes_error)) => {
                    let start = parser.unwind(depth).unwrap_or(fault.start);
                    if takes_error {
                        self.put_error(parser, cause, Lexeme::new(error, start, end));
                    }
                    return Ok(true);
                }
                None if next.token == Symbol::END => break,
                None => parser.skip_token(0),
            }
            (end, skipped, deepest) = (next.end, Some(next), height);
        }
        Err(Halt)
    }
}

impl<'a> Rules<'a> {
    pub fn new(locator: Option<Locator<'a>>) -> Self {
        let hopeless = Vec::new();
        Self { locator, hopeless }
    }

    fn resumption<'p, G: Grammar, S: Source<E>, V, E>(
        &'p mut self,
        parser: &'p mut Parser<G, S, V, E>,
        deepest: usize,
    ) -> (Resumption<'p>, &'p mut dyn Lookahead) {
        let tables = parser.grammar.tables();
        let resumption = Resumption {
            tables,
            explorer: &mut parser.explorer,
            frames: &parser.stack.frames()[..deepest],
            error: tables.error_token().unwrap_or_default(),
            hopeless: &mut self.hopeless,
        };
        (resumption, &mut parser.input)
    }

    /// Makes `lexeme` the next token. It stands for the error at position `cause`.
    fn put_error<G: Grammar, S: Source<E>, V: Values<S::Payload>, E>(
        &mut self,
        parser: &mut Parser<G, S, V, E>,
        cause: usize,
        mut lexeme: Lexeme<S::Payload>,
    ) {
        if !parser.grammar.tables().is_loose(lexeme.token) {
            let mut error = parser.errors[cause].without_custom();
            self.locator.iter_mut().for_each(|it| it.locate(&mut error));
            let skipped = span(lexeme.start, lexeme.end);
            parser.caught = Some(Caught { error, skipped });
        }
        lexeme.is_inserted = true;
        parser.input.put_back(lexeme);
    }
}

/// A lexing error among skipped tokens is reported if it is wrong in any context, unless it only
/// continues text that no token matches. A repairing parser reports a bad stretch just once.
fn is_new_error<G: Grammar, S: Source<E>, V, E>(
    parser: &Parser<G, S, V, E>,
    skipped: Lexeme,
    next: Lexeme,
) -> bool {
    let tables = parser.grammar.tables();
    let continues = (skipped.token, skipped.end) == (tables.invalid_token(), next.start)
        && parser.errors.last().is_some_and(|it| it.custom().is_none());
    next.token == tables.invalid_token()
        && !continues
        && !tables.lexer().in_context()
        && !tables.repairs()
}

/// The parser within a bad stretch: it can take the tokens at which it can resume.
struct Resumption<'a> {
    tables: &'static Tables,
    explorer: &'a mut Explorer,
    /// The part of the stack on which it may resume.
    frames: &'a [Frame],
    error: Symbol,
    hopeless: &'a mut [usize],
}

impl Resumption<'_> {
    /// The greatest depth from which the stack can read `error` and then `token`, if that is another.
    fn depth_for(&mut self, token: Symbol) -> Result<Option<usize>, Exhausted> {
        if self.explorer.is_exhausted {
            return Err(Exhausted);
        }
        let hopeless = self.hopeless[token.0 as usize];
        let tokens = &[self.error, token][usize::from(token == self.error)..];
        let depth = self.find_depth(hopeless, tokens)?;
        if depth.is_none() {
            self.hopeless[token.0 as usize] = hopeless.max(self.frames.len());
        }
        Ok(depth)
    }

    /// The greatest depth over `floor` from which the stack can read `tokens`.
    fn find_depth(&mut self, floor: usize, tokens: &[Symbol]) -> Result<Option<usize>, Exhausted> {
        for depth in (floor + 1..=self.frames.len()).rev() {
            if self.explorer.can_read(&self.frames[..depth], tokens)? {
                return Ok(Some(depth));
            }
        }
        Ok(None)
    }
}

impl Context for Resumption<'_> {
    fn only_mode(&self) -> Option<Mode> {
        None
    }

    fn modes(&self, modes: &mut Vec<Mode>) {
        modes.extend(self.tables.lexer().modes());
    }

    fn can_take(&mut self, token: Symbol) -> bool {
        let answer = self.depth_for(token).map(|depth| depth.is_some());
        self.explorer.or_note_exhaustion(answer)
    }

    fn has_failed(&self) -> bool {
        self.explorer.is_exhausted
    }
}
