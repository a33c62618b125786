//! Looks ahead on states alone, for the driver: which way leads on from a conflict, and which
//! tokens could come next.

use super::graph::{Context, Exhausted, Graph, NodeId};
use super::shortcuts::{Shortcuts, Summit};
use super::source::Lookahead;
use super::stack::Frame;
use super::tables::{Action, END, Symbol, Tables};
use crate::Limits;
use alloc::vec::Vec;
use core::ops::Range;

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
    graph: Graph,
    pub shortcuts: Shortcuts,
    /// The actions for the driver to take at the next forks, the first on top.
    pub choices: Vec<Action>,
}

impl Explorer {
    pub fn new(tables: &'static Tables, limits: Limits) -> Self {
        Self {
            tables,
            limits,
            allowed: 0,
            graph: Graph::default(),
            shortcuts: Shortcuts::default(),
            choices: Vec::new(),
        }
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
        let mut shifted = 0;
        loop {
            let token = input.peek(shifted).token;
            self.allowed = self.limits.steps(input.read());
            let (cx, heads) = (self.context(frames), self.graph.heads());
            if !self.graph.reduce(cx, heads, token, None)? {
                return Ok(Exploration::Stuck(shifted));
            }
            self.graph.shift();
            shifted += 1;
            if let Some(head) = self.graph.survivor() {
                self.graph.trace(head, &mut self.choices);
                return Ok(Exploration::Settled(shifted));
            }
            if token == END {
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

    /// The names of the tokens that could come where the exploration is stuck.
    pub fn expected(&mut self, frames: &[Frame]) -> Result<Vec<&'static str>, Exhausted> {
        let mut expected = Vec::new();
        for token in (END + 1..self.tables.tokens).chain([END]) {
            if Some(token) != self.tables.error_token()
                && self.probe(frames, self.graph.heads(), token)?
            {
                expected.push(self.tables.name(token));
            }
        }
        Ok(expected)
    }

    /// Notes the choices of one of the stuck runs: one that can take `error`, if there is any.
    pub fn choose_run(&mut self, frames: &[Frame], error: Symbol) -> Result<(), Exhausted> {
        let mut chosen = self.graph.heads().start;
        for head in self.graph.heads() {
            if self.probe(frames, head..head + 1, error)? {
                chosen = head;
                break;
            }
        }
        self.graph.trace(chosen, &mut self.choices);
        Ok(())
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
        let below = frames.len() - 1;
        let summit = Summit {
            below,
            state: frames[below].state,
        };
        let end = self.shortcuts.follow(self.tables, frames, summit, token);
        end.action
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

    fn context<'a>(&self, frames: &'a [Frame]) -> Context<'a> {
        let tables = self.tables;
        Context {
            tables,
            frames,
            // Without forks there is only ever one stack, and all is linear.
            limit: if tables.has_forks() {
                self.allowed
            } else {
                u64::MAX
            },
        }
    }
}
