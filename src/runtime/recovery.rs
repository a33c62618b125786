//! Going on after an error, by reading a bad stretch of the input as the `error` token.
//!
//! The stretch ends before the first token at which the parser can resume, and starts as late as
//! that token allows. Each recovery shifts a token or leaves a shallower stack than the one before,
//! so recovery ends.
//!
//! Values cannot be taken apart again, so here no action runs for a token that may prove wrong.

use super::grammar::Grammar;
use super::parser::{Halt, Parser, Reach};
use super::plain::Pause;
use super::source::{Lexeme, Lookahead, Source};
use super::stack::Phrase;
use super::tables::{Action, END, Symbol};
use super::values::Values;
use alloc::vec::Vec;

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
    /// How many frames have stood unchanged since `hopeless` was brought up to date.
    unchanged: usize,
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
            unchanged: 0,
            resumed: None,
        }
    }

    /// Parses to the end, if there is any way to.
    pub fn run(
        &mut self,
        reduce: &mut impl FnMut(&mut V, u32, &Phrase<'_>) -> Result<(), E>,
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

    /// Forgets what was known of frames that have changed since.
    fn forget_stale(&mut self) {
        let unchanged = self.parser.stack.take_unchanged();
        self.unchanged = self.unchanged.min(unchanged);
        self.parser.explorer.shortcuts.keep_below(unchanged);
    }

    /// Finds out how many tokens can be shifted, or that the next one cannot.
    fn look_ahead(&mut self) -> Result<(), Halt> {
        self.forget_stale();
        let token = self.parser.input.peek(0).token;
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
        let error = self.error;
        self.refresh_hopeless();
        loop {
            let (token, deepest) = (self.parser.input.peek(0).token, self.deepest_resumption());
            let hopeless = self.hopeless[token as usize];
            if let Some(depth) = self.find_depth(hopeless, deepest, &[error, token])? {
                let start = self.unwind(depth).unwrap_or(start);
                self.parser.input.put_back(Lexeme::new(error, start, end));
                return Ok(());
            }
            self.hopeless[token as usize] = hopeless.max(deepest);
            if token == END {
                // No `error` fits. A start of the input that is complete is still worth having.
                let depth = self.find_depth(0, deepest, &[END])?.ok_or(Halt)?;
                self.unwind(depth);
                return Ok(());
            }
            end = self.skip_token();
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

    /// The greatest depth over `floor` and up to `ceiling` from which the stack can read `tokens`.
    fn find_depth(
        &mut self,
        floor: usize,
        ceiling: usize,
        tokens: &[Symbol],
    ) -> Result<Option<usize>, Halt> {
        for depth in (floor + 1..=ceiling).rev() {
            let frames = &self.parser.stack.frames()[..depth];
            match self.parser.explorer.can_read(frames, tokens) {
                Ok(true) => return Ok(Some(depth)),
                Ok(false) => {}
                Err(exhausted) => return Err(self.parser.give_up(exhausted)),
            }
        }
        Ok(None)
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

    /// Drops the next token and gives its end. A lexing error after it is wrong in any context, so
    /// it is reported, unless it only continues text that no token matches.
    fn skip_token(&mut self) -> usize {
        let invalid = self.parser.grammar.tables().invalid_token();
        let (skipped, next) = (self.parser.input.next(), self.parser.input.peek(0));
        let continues = (skipped.token, skipped.end) == (invalid, next.start)
            && self
                .parser
                .errors
                .last()
                .is_some_and(|it| it.custom().is_none());
        if next.token == invalid && !continues {
            self.parser.report_next_token(Vec::new());
        }
        skipped.end
    }

    /// Lowers `hopeless` to the frames that still stand. That takes too long to do at every token.
    fn refresh_hopeless(&mut self) {
        self.forget_stale();
        let tokens = self.parser.grammar.tables().invalid_token() as usize + 1;
        self.hopeless.resize(tokens, 0);
        for depth in &mut self.hopeless {
            *depth = self.unchanged.min(*depth);
        }
        self.unchanged = self.parser.stack.frames().len();
    }
}
