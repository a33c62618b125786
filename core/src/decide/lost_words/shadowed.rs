//! Finds the alternatives that precedence leaves with no use.
//!
//! Such an alternative loses no word if a rival takes all its phrases, so the search for lost words
//! is silent on it. Yet its action never runs.

use crate::build::lr::{Action, Settled, Table};
use crate::model::grammar::{Grammar, ProductionId, Symbol};
use crate::support::{BitSet, Interner};

/// A production of each alternative that no state reduces, with a settlement that cuts it off.
/// An alternative that is unused only because another one is has no such settlement.
pub(super) fn shadowed(grammar: &Grammar, table: &Table) -> Vec<(ProductionId, Settled)> {
    let (mut reduced, mut passed) = (BitSet::new(grammar.productions.len()), Interner::new());
    for state in table.states.iter() {
        for reduction in &state.reductions {
            if !reduction.lookaheads.is_empty() && reduced.insert(reduction.production) {
                passed.intern(&[grammar.productions[reduction.production].site.0]);
            }
        }
    }
    let mut found = Vec::new();
    for settled in table.settled.chunk_by(|a, b| a.state == b.state) {
        let mut consider = |id: ProductionId, dot: u32| {
            let production = &grammar.productions[id];
            if reduced.contains(id) || grammar.rules[production.lhs].helper {
                return;
            }
            let cuts = |it: &&Settled| match production.rhs.get(dot as usize) {
                Some(&next) => it.removed == Action::Shift && next == Symbol::Token(it.token),
                None => it.removed == Action::Reduce(id),
            };
            if let Some(cut) = settled.iter().find(cuts)
                && passed.intern(&[production.site.0]).1
            {
                found.push((id, *cut));
            }
        };
        let state = &table.states[settled[0].state];
        for item in &state.kernel {
            consider(item.production, item.dot);
        }
        for &(rule, _) in &state.gotos {
            for &id in &table.facts.useful[rule] {
                consider(id, 0);
            }
        }
    }
    // The end of the input is shifted last, and nothing is reduced after it.
    found.retain(|(id, _)| !grammar.entries.contains(id));
    found
}
