//! Going on after an error, by reading a bad stretch of the input as the `error` token.
//!
//! The stretch ends before the first token at which the parser can resume, and starts as late as
//! that token allows. Each recovery shifts a token or leaves a shallower stack than the one before,
//! so recovery ends.
//!
//! Values cannot be taken apart again, so here no action runs for a token that may prove wrong.

use super::driver::{Halt, Parser};
use super::source::{Lexeme, Lookahead, Source};
use super::tables::{Action, END, Grammar, Symbol, Tables};
use super::values::Values;
use alloc::vec::Vec;

/// What a recovering parse remembers.
pub(super) struct Recovery {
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

impl Recovery {
    pub const fn new() -> Self {
        Self {
            cleared: 0,
            expected: None,
            hopeless: Vec::new(),
            unchanged: 0,
            resumed: None,
        }
    }

    fn refresh(&mut self, tables: &Tables, depth: usize) {
        self.hopeless.resize(tables.invalid_token() as usize + 1, 0);
        for hopeless in &mut self.hopeless {
            *hopeless = self.unchanged.min(*hopeless);
        }
        self.unchanged = depth;
    }
}

impl<G: Grammar, S: Source<E>, V: Values<S::Payload>, E> Parser<G, S, V, E> {
    /// Makes sure that the next token will be shifted, by recovering if need be.
    pub(super) fn clear_next_token(&mut self) -> Result<(), Halt> {
        while self.recovery.cleared == 0 {
            match self.recovery.expected.take() {
                None => self.look_ahead()?,
                Some(expected) => {
                    self.report_next_token(expected);
                    let (start, end) = (self.input.peek(0).start, self.stack.top().end);
                    self.resume(start, end)?;
                }
            }
        }
        self.recovery.cleared -= 1;
        Ok(())
    }

    /// Recovers from a failed action, which has used up the values of the top `len` symbols.
    pub(super) fn recover_from_action(&mut self, len: u32) -> Result<(), Halt> {
        (self.recovery.cleared, self.recovery.expected) = (0, None);
        self.explorer.choices.clear();
        let next = self.input.peek(0);
        let (mut start, mut end) = (next.start, self.stack.top().end);
        if next.token == self.error_token() {
            end = self.input.next().end;
        }
        for _ in 0..len {
            start = self.stack.pop().start;
        }
        self.forget_stale();
        self.resume(start, end)
    }

    /// Forgets what was known of frames that have changed since.
    fn forget_stale(&mut self) {
        let unchanged = self.stack.take_unchanged();
        self.recovery.unchanged = self.recovery.unchanged.min(unchanged);
        self.explorer.shortcuts.keep_below(unchanged);
    }

    /// Finds out how many tokens can be shifted, or that the next one cannot.
    fn look_ahead(&mut self) -> Result<(), Halt> {
        self.forget_stale();
        let token = self.input.peek(0).token;
        let reach = match self.explorer.foresee(self.stack.frames(), token) {
            Action::Shift(_) => Ok(1),
            Action::Fork(_) => self.explore()?,
            Action::Reject | Action::Reduce(_) => Err(0),
        };
        let (Ok(cleared) | Err(cleared)) = reach;
        self.recovery.cleared = cleared;
        if reach.is_err() {
            self.recovery.expected = Some(self.expected(cleared)?);
            let error = self.error_token();
            let chosen = self.explorer.choose_run(self.stack.frames(), error);
            chosen.map_err(|exhausted| self.give_up(exhausted))?;
        }
        Ok(())
    }

    /// Widens the bad stretch from `start` to `end` until the parser can go on after it.
    fn resume(&mut self, start: usize, mut end: usize) -> Result<(), Halt> {
        let (tables, error) = (self.grammar.tables(), self.error_token());
        self.recovery.refresh(tables, self.stack.frames().len());
        loop {
            let (token, deepest) = (self.input.peek(0).token, self.deepest_resumption());
            let hopeless = self.recovery.hopeless[token as usize];
            if let Some(depth) = self.find_depth(hopeless, deepest, &[error, token])? {
                let start = self.unwind(depth).unwrap_or(start);
                self.input.put_back(Lexeme::new(error, start, end));
                return Ok(());
            }
            self.recovery.hopeless[token as usize] = hopeless.max(deepest);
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
        let depth = self.stack.frames().len();
        match self.recovery.resumed {
            Some((position, last)) if position == self.input.position() => depth.min(last - 1),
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
            match self
                .explorer
                .can_read(&self.stack.frames()[..depth], tokens)
            {
                Ok(true) => return Ok(Some(depth)),
                Ok(false) => {}
                Err(exhausted) => return Err(self.give_up(exhausted)),
            }
        }
        Ok(None)
    }

    /// Drops the symbols above `depth`, to resume there. Gives the start of the first, if any.
    fn unwind(&mut self, depth: usize) -> Option<usize> {
        let mut start = None;
        while self.stack.frames().len() > depth {
            let frame = self.stack.pop();
            self.values
                .discard(self.grammar.tables().symbol(frame.state));
            start = Some(frame.start);
        }

        self.recovery.resumed = Some((self.input.position(), depth));
        start
    }

    /// Drops the next token and gives its end. A lexing error after it is wrong in any context, so
    /// it is reported, unless it only continues text that no token matches.
    fn skip_token(&mut self) -> usize {
        let invalid = self.grammar.tables().invalid_token();
        let (skipped, next) = (self.input.next(), self.input.peek(0));
        let continues = (skipped.token, skipped.end) == (invalid, next.start)
            && self.errors.last().is_some_and(|it| it.custom().is_none());
        if next.token == invalid && !continues {
            self.report_next_token(Vec::new());
        }
        skipped.end
    }

    fn error_token(&self) -> Symbol {
        self.grammar.tables().error_token().unwrap_or(END)
    }
}
