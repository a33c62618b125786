//! Which method works next, and for how many steps.
//!
//! No method suits every grammar, so all take turns, in rounds whose budgets grow. An easy conflict
//! is settled early and leaves the later rounds to the hard ones.

use super::walk::Plan;
use std::collections::VecDeque;

/// A way to settle conflicts.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Method {
    /// [`gone_under_lr1`](super::proof::gone_under_lr1).
    Lr1,
    /// [`walk`](super::walk::walk).
    Walk(Plan),
    /// [`Overlap`](super::proof::Overlap).
    Overlap,
    /// [`Sampler`](super::search::Sampler).
    Sample,
    /// [`Sweep`](super::search::Sweep).
    Sweep,
}

impl Method {
    /// Whether it never finds a word. Such methods go last when one word is all that is wanted.
    pub(super) fn only_proves(self) -> bool {
        matches!(
            self,
            Self::Lr1 | Self::Overlap | Self::Walk(Plan::Forgetful { .. })
        )
    }

    /// The method that takes its place once it can settle no more. A finer approximation has more
    /// pairs, so there is no use in starting one before the coarser has ended.
    fn finer(self) -> Option<Self> {
        let (depth, gap) = match self {
            Self::Walk(Plan::Forgetful { depth: 2, gap: 0 }) => (4, 0),
            Self::Walk(Plan::Forgetful { depth: 2, gap: 4 }) => (2, 24),
            _ => return None,
        };
        Some(Self::Walk(Plan::Forgetful { depth, gap }))
    }

    /// Its turn, with this share of each round.
    pub const fn with_share(self, share: u64) -> Turn {
        Turn {
            method: self,
            share,
        }
    }
}

/// A method's place in a round.
#[derive(Clone, Copy, Debug)]
pub struct Turn {
    /// The method.
    pub method: Method,
    /// How much of the round it gets, against the shares of the other turns.
    pub share: u64,
}

/// The turns of a round, in their order.
pub const TURNS: [Turn; 8] = [
    Method::Lr1.with_share(2),
    Method::Walk(Plan::ByLength).with_share(3),
    Method::Walk(Plan::BySymbols).with_share(4),
    Method::Overlap.with_share(1),
    Method::Walk(Plan::Forgetful { depth: 2, gap: 0 }).with_share(1),
    Method::Walk(Plan::Forgetful { depth: 2, gap: 4 }).with_share(1),
    Method::Sweep.with_share(1),
    // It alone goes on where it stopped, so it loses no step to the next round.
    Method::Sample.with_share(14),
];

/// The first round has at least this many steps, if there are so many.
const FIRST_ROUND: u64 = 5_000;

/// Each round has this many times the steps of the one before. A walk starts afresh in each.
const GROWTH: u64 = 6;

/// Deals out a number of steps. Its clock is the count of those that are spent.
pub(super) struct Schedule {
    /// The turns still to come in this round.
    waiting: VecDeque<Turn>,
    /// Those that are to have a place in the next.
    again: Vec<Turn>,
    /// The steps of the next round.
    next_round: u64,
    round_end: u64,
    end: u64,
}

impl Schedule {
    /// Rounds of `turns` that add up to `steps`.
    pub fn new(turns: Vec<Turn>, steps: u64) -> Self {
        let mut round = steps - steps / GROWTH;
        while round / GROWTH >= FIRST_ROUND {
            round /= GROWTH;
        }
        Self {
            waiting: VecDeque::new(),
            again: turns,
            next_round: round,
            round_end: 0,
            end: steps,
        }
    }

    /// The next turn and its steps. What a turn leaves of those goes to the ones after it.
    pub fn next(&mut self, now: u64) -> Option<(Turn, u64)> {
        if self.waiting.is_empty() {
            self.waiting = std::mem::take(&mut self.again).into();
            self.round_end = now.saturating_add(self.next_round.max(1));
            self.next_round = self.next_round.saturating_mul(GROWTH);
        }
        let shares: u64 = self.waiting.iter().map(|turn| turn.share).sum();
        let turn = self.waiting.pop_front().filter(|_| now < self.end)?;
        let left = self.round_end.min(self.end).saturating_sub(now);
        Some((turn, (left / shares * turn.share).max(1)))
    }

    /// Gives `turn` a place in the next round.
    pub fn repeat(&mut self, turn: Turn) {
        self.again.push(turn);
    }

    /// Gives the place of `turn`, which has done all that it can, to any method that follows it.
    pub fn retire(&mut self, turn: Turn) {
        if let Some(method) = turn.method.finer() {
            self.waiting.push_front(Turn { method, ..turn });
        }
    }

    /// Gives the methods that are `favoured` `factor` times their share from now on.
    pub fn favour(&mut self, favoured: fn(Method) -> bool, factor: u64) {
        for turn in self.waiting.iter_mut().chain(&mut self.again) {
            turn.share *= if favoured(turn.method) { factor } else { 1 };
        }
    }

    /// Ends at `end`, unless it ends sooner.
    pub fn end_by(&mut self, end: u64) {
        self.end = self.end.min(end);
    }
}
