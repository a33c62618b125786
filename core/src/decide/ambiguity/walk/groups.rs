//! Conflicts that set the same two actions against each other are walked as one.

use crate::build::lr::{Action, Table};
use crate::decide::ambiguity::search::Findings;
use crate::support::Budget;
use indexmap::IndexMap;

/// Two actions, and some conflicts that have both.
#[derive(Clone, Debug)]
pub struct Group {
    /// The actions, in order.
    pub actions: [Action; 2],
    /// Positions in the table's conflicts, in order.
    pub conflicts: Vec<usize>,
}

impl Group {
    /// The groups for every two actions of every conflict of `table`, as far as `budget` goes.
    /// Of a very wide conflict, only the first actions are paired: enough for a word, not for a proof.
    pub fn all(table: &Table, budget: &mut Budget) -> Vec<Self> {
        const WIDEST: usize = 48;
        let mut groups = IndexMap::<_, Vec<usize>>::new();
        for (position, conflict) in table.conflicts.iter().enumerate() {
            let actions = &conflict.actions[..conflict.actions.len().min(WIDEST)];
            for (later, &second) in actions.iter().enumerate() {
                for &first in &actions[..later] {
                    groups.entry([first, second]).or_default().push(position);
                }
            }
            if budget.spend(actions.len().pow(2)).is_err() {
                break;
            }
        }
        let group = |(actions, conflicts)| Self { actions, conflicts };
        groups.into_iter().map(group).collect()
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
