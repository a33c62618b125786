//! Conflicts that set the same two actions against each other are walked as one.

use crate::lr::{Action, Table};
use crate::search::Findings;
use crate::support::{Budget, Spent};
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
    /// The groups for every two actions of every conflict of `table`.
    pub fn all(table: &Table, budget: &mut Budget) -> Result<Vec<Self>, Spent> {
        let mut groups = IndexMap::<_, Vec<usize>>::new();
        for (position, conflict) in table.conflicts.iter().enumerate() {
            budget.spend(conflict.actions.len().pow(2) / 2)?;
            for (later, &second) in conflict.actions.iter().enumerate() {
                for &first in &conflict.actions[..later] {
                    groups.entry([first, second]).or_default().push(position);
                }
            }
        }
        let group = |(actions, conflicts)| Self { actions, conflicts };
        Ok(groups.into_iter().map(group).collect())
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
