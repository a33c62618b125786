//! Going on after an error, by reading a bad stretch of the input as the `error` token.
//!
//! The stretch ends before the first token at which the parser can resume, and starts as late as
//! that token allows. Each recovery shifts a token or leaves a shallower stack than the one before,
//! so recovery ends.
//!
//! Values cannot be taken apart again, so here no action runs for a token that may prove wrong.

use super::context::{Context, OnStack};
use super::explorer::Explorer;
use super::grammar::Grammar;
use super::graph::Exhausted;
use super::parser::{Halt, Parser, Reach};
use super::plain::Pause;
use super::source::{Lexeme, Lookahead, Source};
use super::stack::{Frame, Phrase};
use super::values::Values;
use alloc::vec::Vec;
use univocal_tables::{Action, Mode, Production, Symbol, Tables};

/// A parse that goes on after errors.
pub(super) struct Recovery<'a, G, S: Source<E>, V, E> {
    parser: &'a mut Parser<G, S, V, E>,
    /// The `error` token.
    error: Symbol,
    /// How many of the next tokens are known to be shifted.
    cleared: usize,
    /// If the token after those is known to be wrong, what could have come in its place.
    expected: Option<Vec<&'static str>>,
    /// For each token, the depth up to which no part of the stack can resume at it.
    hopeless: Vec<usize>,
    /// The place in the input and the depth at which the parser last resumed.
    resumed: Option<(u64, usize)>,
}

impl<'a, G: Grammar, S: Source<E>, V: Values<S::Payload>, E> Recovery<'a, G, S, V, E> {
    pub fn new(parser: &'a mut Parser<G, S, V, E>, error: Symbol) -> Self {
        Self {
            parser,
            error,
            cleared: 0,
            expected: None,
            hopeless: Vec::new(),
            resumed: None,
        }
    }

    /// Parses to the end, if there is any way to.
    pub fn run(
        &mut self,
        reduce: &mut impl FnMut(&mut V, Production, &Phrase<'_>) -> Result<(), E>,
    ) -> Result<(), Halt> {
        loop {
            self.clear_next_token()?;
            match self.parser.advance(reduce, true) {
                Pause::Accepted => return Ok(()),
                Pause::Shifted => {}
                Pause::Failed(production, error) => {
                    let len = self.parser.report_action(production, error);
                    self.recover_from_action(len)?;
                }
                Pause::Rejected | Pause::Forked => unreachable!("the token was cleared"),
            }
        }
    }

    /// Makes sure that the next token will be shifted, by recovering if need be.
    fn clear_next_token(&mut self) -> Result<(), Halt> {
        while self.cleared == 0 {
            match self.expected.take() {
                None => self.look_ahead()?,
                Some(expected) => {
                    self.parser.report_next_token(expected);
                    let start = self.parser.input.peek(0).start;
                    self.resume(start, self.parser.stack.top().end)?;
                }
            }
        }
        self.cleared -= 1;
        Ok(())
    }

    /// Recovers from a failed action, which has used up the values of the top `len` symbols.
    fn recover_from_action(&mut self, len: u32) -> Result<(), Halt> {
        (self.cleared, self.expected) = (0, None);
        self.parser.explorer.choices.clear();
        let next = self.parser.input.peek(0);
        let (mut start, mut end) = (next.start, self.parser.stack.top().end);
        if next.token == self.error {
            end = self.parser.input.next().end;
        }
        for _ in 0..len {
            start = self.parser.stack.pop().start;
        }
        self.resume(start, end)
    }

    /// Finds out how many tokens can be shifted, or that the next one cannot.
    fn look_ahead(&mut self) -> Result<(), Halt> {
        let Parser {
            grammar,
            input,
            stack,
            explorer,
            ..
        } = self.parser;
        explorer.forget_stale(stack);
        let cx = &mut OnStack {
            tables: grammar.tables(),
            state: stack.top().state,
            stack,
            explorer,
            read: input.read(),
        };
        let token = input.fetch(0, cx).token;
        let frames = self.parser.stack.frames();
        let Reach { tokens, is_stuck } = match self.parser.explorer.foresee(frames, token) {
            Action::Fork(_) => self.parser.explore()?,
            Action::Shift(_) => Reach {
                tokens: 1,
                is_stuck: false,
            },
            Action::Reject | Action::Reduce(_) => Reach {
                tokens: 0,
                is_stuck: true,
            },
        };
        self.cleared = tokens;
        if is_stuck {
            self.expected = Some(self.parser.expected(tokens)?);
            let Parser {
                explorer, stack, ..
            } = self.parser;
            let chosen = explorer.choose_run(stack.frames(), self.error);
            chosen.map_err(|exhausted| self.parser.give_up(exhausted))?;
        }
        Ok(())
    }

    /// Widens the bad stretch from `start` to `end` until the parser can go on after it.
    fn resume(&mut self, start: usize, mut end: usize) -> Result<(), Halt> {
        self.refresh_hopeless();
        if self.parser.grammar.tables().lexer().in_context() {
            self.parser.input.unread();
        }
        let mut skipped = None;
        loop {
            let deepest = self.deepest_resumption();
            let mut resumption = Resumption {
                tables: self.parser.grammar.tables(),
                explorer: &mut self.parser.explorer,
                frames: &self.parser.stack.frames()[..deepest],
                error: self.error,
                hopeless: &mut self.hopeless,
            };
            let next = self.parser.input.fetch(0, &mut resumption);
            let found = match resumption.depth_for(next.token) {
                // No `error` fits. A start of the input that is complete is still worth having.
                Ok(None) if next.token == Symbol::END => {
                    let depth = resumption.find_depth(0, &[Symbol::END]);
                    depth.map(|depth| depth.map(|depth| (depth, false)))
                }
                depth => depth.map(|depth| depth.map(|depth| (depth, true))),
            };
            if let Some(skipped) = skipped {
                self.report_if_invalid(skipped, next);
            }
            match found.map_err(|exhausted| self.parser.give_up(exhausted))? {
                Some((depth, takes_error)) => {
                    let start = self.unwind(depth).unwrap_or(start);
                    if takes_error {
                        let error = Lexeme::new(self.error, start, end);
                        self.parser.input.put_back(error);
                    }
                    return Ok(());
                }
                None if next.token == Symbol::END => return Err(Halt),
                None => (end, skipped) = (self.parser.input.next().end, Some(next)),
            }
        }
    }

    /// The greatest depth to try for the next token. If an action fails before that token is
    /// shifted, the parser must not resume in the same way again.
    fn deepest_resumption(&self) -> usize {
        let depth = self.parser.stack.frames().len();
        match self.resumed {
            Some((position, last)) if position == self.parser.input.position() => {
                depth.min(last - 1)
            }
            _ => depth,
        }
    }

    /// Drops the symbols above `depth`, to resume there. Gives the start of the first, if any.
    fn unwind(&mut self, depth: usize) -> Option<usize> {
        let mut start = None;
        while self.parser.stack.frames().len() > depth {
            let frame = self.parser.stack.pop();
            let symbol = self.parser.grammar.tables().symbol(frame.state);
            self.parser.values.discard(symbol);
            start = Some(frame.start);
        }

        self.resumed = Some((self.parser.input.position(), depth));
        start
    }

    /// A lexing error among skipped tokens is reported if it is wrong in any context, unless it
    /// only continues text that no token matches.
    fn report_if_invalid(&mut self, skipped: Lexeme, next: Lexeme) {
        let tables = self.parser.grammar.tables();
        let continues = (skipped.token, skipped.end) == (tables.invalid_token(), next.start)
            && self
                .parser
                .errors
                .last()
                .is_some_and(|it| it.custom().is_none());
        if next.token == tables.invalid_token() && !continues && !tables.lexer().in_context() {
            self.parser.report_next_token(Vec::new());
        }
    }

    /// Lowers `hopeless` to the frames that still stand. That takes too long to do at every token.
    fn refresh_hopeless(&mut self) {
        let Parser {
            explorer, stack, ..
        } = self.parser;
        explorer.forget_stale(stack);
        let unchanged = core::mem::replace(&mut explorer.unchanged, stack.frames().len());
        let tokens = self.parser.grammar.tables().invalid_token().0 as usize + 1;
        self.hopeless.resize(tokens, 0);
        for depth in &mut self.hopeless {
            *depth = unchanged.min(*depth);
        }
    }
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
    /// The greatest depth from which the stack can read `error` and then `token`.
    fn depth_for(&mut self, token: Symbol) -> Result<Option<usize>, Exhausted> {
        if self.explorer.is_exhausted {
            return Err(Exhausted);
        }
        let hopeless = self.hopeless[token.0 as usize];
        let depth = self.find_depth(hopeless, &[self.error, token])?;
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
