//! Conflicts that set the same two actions against each other are walked as one.

use crate::build::lr::{Action, Table};
use crate::decide::ambiguity::search::Findings;
use crate::support::{Budget, Spent};
use indexmap::IndexMap;
use std::ops::Range;

/// Two actions, and some conflicts that have both.
#[derive(Clone, Debug)]
pub struct Group {
    /// The actions, in order.
    pub actions: [Action; 2],
    /// Positions in the table's conflicts, in order.
    pub conflicts: Vec<usize>,
}

impl Group {
    /// The groups for every two actions of every conflict of `table` that no tiebreak orders, as far
    /// as `budget` goes, and whether that is all of them.
    pub fn all(table: &Table, budget: &mut Budget) -> (Vec<Self>, bool) {
        /// A conflict's actions past this many are paired only if the steps pay for all of them.
        const WIDE: usize = 48;
        let mut groups = IndexMap::<_, Vec<usize>>::new();
        let mut pair_up = |seconds: Range<usize>, budget: &mut Budget| {
            for (position, conflict) in table.conflicts.iter().enumerate() {
                let actions = conflict.actions.as_slice();
                for later in seconds.start..seconds.end.min(actions.len()) {
                    for &first in &actions[..later] {
                        let pair = [first, actions[later]];
                        if !table.tiebreaks.order(pair) {
                            groups.entry(pair).or_default().push(position);
                        }
                    }
                    budget.spend(2 * later + 2)?;
                }
            }
            Ok::<_, Spent>(())
        };
        let wide = table
            .conflicts
            .iter()
            .map(|it| it.actions.len())
            .filter(|&len| len > WIDE);
        let wide_steps: usize = wide
            .map(|len| len.saturating_mul(len + 1))
            .fold(0, usize::saturating_add);
        let is_complete = pair_up(1..WIDE, budget).is_ok()
            && wide_steps as u64 <= budget.left()
            && pair_up(WIDE..usize::MAX, budget).is_ok();
        let group = |(actions, mut conflicts): (_, Vec<_>)| {
            conflicts.sort_unstable();
            Self { actions, conflicts }
        };
        (groups.into_iter().map(group).collect(), is_complete)
    }

    /// The length of the shortest word that one of its conflicts has.
    pub fn shortest(&self, findings: &Findings) -> Option<u32> {
        self.conflicts
            .iter()
            .filter_map(|&it| findings.len_of(it))
            .min()
    }

    /// A group for each of its conflicts alone.
    pub fn split(&self) -> impl Iterator<Item = Self> {
        self.conflicts.iter().map(|&conflict| Self {
            actions: self.actions,
            conflicts: vec![conflict],
        })
    }
}
