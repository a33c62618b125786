//! Finishes an input that ends early, however many phrases are open.
//!
//! Trying all insertions by their number reaches only a few. This search presses on with the runs
//! that have closed the most, so the ending is short but not always the shortest.

use super::search::{Plan, Run, Search};
use alloc::collections::{BTreeSet, BinaryHeap};
use core::cmp::Reverse;
use univocal_tables::Symbol;

impl Search<'_, '_> {
    /// Tokens to insert after `origin`, which is at the end, if they are found within `steps`.
    pub fn completion(&mut self, origin: Run, steps: u64) -> Option<Plan> {
        self.limit = self.stacks.steps + steps;
        let (mut runs, mut seen) = (alloc::vec![(origin, 0)], BTreeSet::new());
        let mut open = BinaryHeap::from([Reverse((0, 0))]);
        while let Some(Reverse((_, position))) = open.pop().filter(|_| !self.is_spent()) {
            let (run, count) = runs[position];
            if self.stacks.takes(run.heads, Symbol::END) {
                return Some(self.plan(run));
            }
            for index in 0..self.tokens.len() {
                let token = self.tokens[index];
                let Some(heads) = self.stacks.shift(run.heads, token) else {
                    continue;
                };
                let (depth, floor) = self.stacks.depth(heads);
                if seen.insert((self.stacks.top_states(heads), floor)) {
                    open.push(Reverse((count + depth + 2 * floor, runs.len())));
                    runs.push((self.edited(run, heads, None, Some(token)), count + 1));
                }
            }
        }
        None
    }
}
