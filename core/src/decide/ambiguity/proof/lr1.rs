//! Conflicts that only the coarseness of SLR(1) or LALR(1) makes.
//!
//! # The argument
//!
//! An accepting run is a tree of the grammar, so the canonical LR(1) table, with no precedence, has
//! the same run. Two runs that part at a conflict have one stack there, which spells a path to one
//! canonical state. That state has the kernel of the conflict's, and both actions on its token. The
//! minimal table only unites canonical states of one kernel, so one of its states has them too. If
//! none has, no two runs part there.

use crate::build::lr::{Conflict, Table, TableKind};
use crate::model::grammar::Grammar;
use crate::support::{Budget, Interner};

/// For each conflict of `table`, whether it is harmless by the argument above. None is if `budget`
/// does not pay for the minimal table.
pub fn gone_under_lr1(grammar: &Grammar, table: &Table, budget: &mut Budget) -> Vec<bool> {
    let Ok(finer) = Table::build_within(&grammar.without_precedence(), TableKind::Minimal, budget)
    else {
        return vec![false; table.conflicts.len()];
    };
    // The finer table's conflicts, by their token and kernel.
    let (mut places, mut remaining) = (Interner::new(), Vec::<Vec<&Conflict>>::new());
    for conflict in &finer.conflicts {
        let place = places.intern(&place(&finer, conflict)).0 as usize;
        remaining.resize(places.len(), Vec::new());
        remaining[place].push(conflict);
    }
    budget.charge(2 * (finer.conflicts.len() + table.conflicts.len()));
    let is_gone = |conflict: &Conflict| {
        let place = places.intern(&place(table, conflict)).0 as usize;
        remaining.get(place).into_iter().flatten().all(|other| {
            let in_both = other
                .actions
                .iter()
                .filter(|it| conflict.actions.contains(it));
            in_both.count() < 2
        })
    };
    table.conflicts.iter().map(is_gone).collect()
}

fn place(table: &Table, conflict: &Conflict) -> Vec<u32> {
    let mut place = vec![conflict.token.0];
    for item in &table.states[conflict.state].kernel {
        place.extend([item.production.0, item.dot]);
    }
    place
}
