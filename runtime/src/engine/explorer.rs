//! Looks ahead on states alone, for the driver: which way leads on from a conflict, and which
//! tokens could come next.

use super::context::{self, Context};
use super::graph::{self, Exhausted, Graph, NodeId};
use super::input::Lookahead;
use super::precedents::{Precedents, Question};
use super::shortcuts::{ChainEnd, Outlook, Shortcuts, Summit};
use super::stack::{Frame, Stack};
use crate::Limits;
use alloc::vec::Vec;
use core::ops::Range;
use univocal_tables::{Action, Mode, Symbol, Tables};

/// Trying a token is not counted as work if it takes no more steps than this. An error has every
/// token tried, and a large grammar should not pay for its size.
const FREE_STEPS: u64 = 256;

/// Where the stacks that part at a conflict get to.
pub(super) enum Exploration {
    /// After this many tokens one run is left. Its choices are noted.
    Settled(usize),
    /// After this many tokens no run can go on.
    Stuck(usize),
    /// Two runs accept the input, and differ in this span.
    Ambiguous(Range<usize>),
}

pub(super) struct Explorer {
    tables: &'static Tables,
    limits: Limits,
    /// The steps that the limits allow so far.
    allowed: u64,
    /// The bytes of the tokens that are read ahead.
    queued: usize,
    graph: Graph,
    pub shortcuts: Shortcuts,
    pub precedents: Precedents,
    /// How many frames have stood unchanged since recovery last asked.
    pub unchanged: usize,
    /// Whether a question of the lexer's took more work than is allowed.
    pub is_exhausted: bool,
    /// The actions for the driver to take at the next forks, the first on top.
    pub choices: Vec<Action>,
}

impl Explorer {
    pub fn new(tables: &'static Tables, limits: Limits) -> Self {
        Self {
            tables,
            limits,
            allowed: 0,
            queued: 0,
            graph: Graph::default(),
            shortcuts: Shortcuts::default(),
            precedents: Precedents::default(),
            unchanged: 0,
            is_exhausted: false,
            choices: Vec::new(),
        }
    }

    /// What to do at `frames` with `token`, which is taken from `input`, if that has a precedent.
    #[inline(never)]
    pub fn recall(
        &mut self,
        frames: &[Frame],
        token: Symbol,
        input: &mut impl Lookahead,
    ) -> Option<Action> {
        self.precedents
            .recall(frames, token, (input, 0), &mut self.choices)?;
        self.choices.pop()
    }

    /// Follows every run from `frames`, until one is left or none.
    ///
    /// Two runs that meet again are not yet an ambiguity, since the input may still turn out wrong.
    /// They are followed to its end.
    pub fn explore(
        &mut self,
        frames: &[Frame],
        input: &mut dyn Lookahead,
    ) -> Result<Exploration, Exhausted> {
        self.graph.start(self.context(frames))?;
        self.precedents.start();
        let (mut shifted, mut seen, mut is_short) = (0, frames.len() - 1, true);
        loop {
            let explorer = &mut *self;
            let cx = &mut OnGraph { explorer, frames };
            let (token, mode) = (
                input.fetch(shifted, cx).token,
                is_short.then(|| cx.only_mode()),
            );
            if let Some(mode) = mode.filter(|_| shifted > 0) {
                is_short = self.precedents.note(mode.map(Question::Token), token.0);
            }
            self.allowed = self.limits.steps(input.read());
            if shifted % 64 == 63 {
                self.queued = input.bytes();
                self.graph.tidy(self.context(frames).room);
                if self.graph.is_full(self.context(frames)) {
                    return Err(Exhausted);
                }
            }
            let (cx, heads) = (self.context(frames), self.graph.heads());
            if !self.graph.reduce(cx, heads, token, None)? {
                return Ok(Exploration::Stuck(shifted));
            }
            while is_short && seen > self.graph.lowest as usize {
                seen -= 1;
                is_short = self
                    .precedents
                    .note(Some(Question::Frame), frames[seen].state.0);
            }
            self.graph.shift();
            shifted += 1;
            if let Some(head) = self.graph.survivor() {
                self.graph.trace(head, &mut self.choices);
                self.precedents
                    .keep(frames, input.peek(0).token, shifted, &self.choices);
                if shifted >= 64 {
                    self.graph.release();
                    self.queued = 0;
                }
                return Ok(Exploration::Settled(shifted));
            }
            if token == Symbol::END {
                let span = self.graph.ambiguous_span(frames, input);
                return Ok(Exploration::Ambiguous(span));
            }
        }
    }

    /// Stands at `frames`, as if an exploration from there were stuck at once.
    pub fn stand_at(&mut self, frames: &[Frame], input: &dyn Lookahead) -> Result<(), Exhausted> {
        self.allowed = self.limits.steps(input.read());
        self.graph.start(self.context(frames))
    }

    /// The tokens that could come where the exploration is stuck.
    pub fn expected(&mut self, frames: &[Frame]) -> Result<Vec<Symbol>, Exhausted> {
        let mut expected = Vec::new();
        for token in self.tables.tokens() {
            if Some(token) != self.tables.error_token()
                && self.probe(frames, self.graph.heads(), token)?
            {
                expected.push(token);
            }
        }
        Ok(expected)
    }

    /// The same for a table with no conflict, at `frames`.
    pub fn expected_without_forks(&mut self, frames: &[Frame]) -> Vec<Symbol> {
        let mut expected = Vec::new();
        for token in self.tables.tokens() {
            if Some(token) != self.tables.error_token()
                && self.foresee(frames, token) != Action::Reject
            {
                expected.push(token);
            }
        }
        expected
    }

    /// Notes the choices of one of the stuck runs: one that can take `error`, if there is any.
    pub fn choose_run(&mut self, frames: &[Frame], error: Option<Symbol>) -> Result<(), Exhausted> {
        let mut chosen = self.graph.heads().start;
        for head in self.graph.heads() {
            if let Some(error) = error
                && self.probe(frames, head..head + 1, error)?
            {
                chosen = head;
                break;
            }
        }
        self.graph.trace(chosen, &mut self.choices);
        Ok(())
    }

    /// Forgets what was known of the frames of `stack` that have changed since.
    pub fn forget_stale(&mut self, stack: &mut Stack) {
        let unchanged = stack.take_unchanged();
        self.unchanged = self.unchanged.min(unchanged);
        self.shortcuts.keep_below(unchanged);
    }

    /// Whether some run from `stack` shifts `token`, once `read` tokens are read.
    #[inline(never)]
    pub fn can_take(&mut self, stack: &mut Stack, token: Symbol, read: u64) -> bool {
        match self.foresee_anew(stack, token) {
            Action::Fork(_) => {
                self.allowed = self.limits.steps(read);
                let answer = self.can_read(stack.frames(), &[token]);
                self.or_note_exhaustion(answer)
            }
            action => action != Action::Reject,
        }
    }

    /// The answer for a lexer, which cannot stop the parse by itself.
    pub fn or_note_exhaustion(&mut self, answer: Result<bool, Exhausted>) -> bool {
        self.is_exhausted |= answer.is_err();
        answer.unwrap_or(false)
    }

    /// Whether some run from `frames` shifts all of `tokens`.
    pub fn can_read(&mut self, frames: &[Frame], tokens: &[Symbol]) -> Result<bool, Exhausted> {
        self.graph.start(self.context(frames))?;
        for &token in tokens {
            if !self.probe(frames, self.graph.heads(), token)? {
                return Ok(false);
            }
            self.graph.shift();
        }
        Ok(true)
    }

    /// What `token` comes to from `frames`, after the reductions that it forces.
    pub fn foresee(&mut self, frames: &[Frame], token: Symbol) -> Action {
        self.chain(frames, token).action
    }

    /// The same for a `stack` that may have changed.
    pub fn foresee_anew(&mut self, stack: &mut Stack, token: Symbol) -> Action {
        self.forget_stale(stack);
        self.foresee(stack.frames(), token)
    }

    /// Where `token` is shifted after those, unless a conflict comes first.
    pub fn outlook(&mut self, frames: &[Frame], token: Symbol) -> Option<Outlook> {
        let end = self.chain(frames, token);
        matches!(end.action, Action::Shift(_)).then_some(end.outlook)
    }

    fn chain(&mut self, frames: &[Frame], token: Symbol) -> ChainEnd {
        let below = frames.len() - 1;
        let summit = Summit {
            below,
            state: frames[below].state,
        };
        self.shortcuts.follow(self.tables, frames, summit, token)
    }

    /// Whether one of `heads` can go on to shift `token`.
    fn probe(
        &mut self,
        frames: &[Frame],
        heads: Range<NodeId>,
        token: Symbol,
    ) -> Result<bool, Exhausted> {
        let (mut cx, before) = (self.context(frames), self.graph.steps);
        cx.limit = cx.limit.max(before + FREE_STEPS);
        let shortcuts = Some(&mut self.shortcuts);
        let shifts = self.graph.reduce(cx, heads, token, shortcuts)?;
        if self.graph.steps <= before + FREE_STEPS {
            self.graph.steps = before;
        }
        Ok(shifts)
    }

    fn context<'a>(&self, frames: &'a [Frame]) -> graph::Context<'a> {
        let (tables, memory) = (self.tables, self.limits.memory);
        // Without forks there is only ever one stack, and all is linear.
        let (limit, room) = match tables.has_forks() {
            // The rest is for a vector that grows between two checks.
            true => (
                self.allowed,
                (memory - memory / 8).saturating_sub(self.queued),
            ),
            false => (u64::MAX, usize::MAX),
        };
        graph::Context {
            tables,
            frames,
            limit,
            room,
        }
    }
}

/// The parser, on all the stacks of an exploration.
struct OnGraph<'a> {
    explorer: &'a mut Explorer,
    frames: &'a [Frame],
}

impl OnGraph<'_> {
    fn all_modes(&self) -> impl Iterator<Item = Mode> {
        let Explorer { tables, graph, .. } = &*self.explorer;
        let cx = self.explorer.context(self.frames);
        let states = graph.heads().map(move |head| graph.state(cx, head));
        states.map(|state| tables.lexer().mode(state))
    }
}

impl Context for OnGraph<'_> {
    fn only_mode(&self) -> Option<Mode> {
        context::agreed(self.all_modes())
    }

    fn modes(&self, modes: &mut Vec<Mode>) {
        context::add_once(modes, self.all_modes());
    }

    fn can_take(&mut self, token: Symbol) -> bool {
        let heads = self.explorer.graph.heads();
        let answer = self.explorer.probe(self.frames, heads, token);
        self.explorer.or_note_exhaustion(answer)
    }

    fn has_failed(&self) -> bool {
        self.explorer.is_exhausted
    }
}
