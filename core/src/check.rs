//! Settles each conflict of a table: ambiguous with a word, harmless with a proof, or open.
//!
//! No method suits every grammar, so all take turns, in rounds whose budgets grow. An easy conflict
//! is settled early and leaves the later rounds to the hard ones.

use crate::grammar::Grammar;
use crate::lr::Table;
use crate::search::Findings;
use crate::search::walk::{Ending, Group, Plan, Terrain, walk};
use crate::sr::SrAutomaton;
use crate::support::Budget;
use crate::verdict::{Bounds, Outcome, Proof, Report};

/// Checks `table`, which is that of `grammar`.
pub fn check(grammar: &Grammar, table: &Table, bounds: Bounds) -> Report {
    check_with(grammar, table, bounds, &mut |_| {})
}

/// As [`check`], and tells `progress` now and then how many steps are spent.
pub fn check_with(
    grammar: &Grammar,
    table: &Table,
    bounds: Bounds,
    progress: &mut dyn FnMut(u64),
) -> Report {
    let automaton = SrAutomaton::new(grammar, table);
    let mut budget = Budget::new(bounds.steps);
    let mut findings = Findings::new(&automaton, bounds.max_len);
    let mut terrain = Terrain::new(&automaton);
    let mut outcomes = vec![Outcome::Open; table.conflicts.len()];
    let mut covered_len = 0;
    if let Ok(groups) = Group::all(table, &mut budget) {
        let plan = (Plan::ByLength, bounds.first_only);
        let walked = walk(&mut terrain, &mut findings, &groups, plan, &mut budget);
        outcomes.fill(Outcome::Harmless(Proof::Exhausted));
        for (group, ending) in groups.iter().zip(walked.endings) {
            if ending != Ending::Clear {
                group
                    .conflicts
                    .iter()
                    .for_each(|&it| outcomes[it] = Outcome::Open);
            }
        }
        covered_len = walked.covered_len.min(bounds.max_len);
    }
    progress(budget.used());
    let ambiguities = findings.into_words();
    for (position, ambiguity) in ambiguities.iter().enumerate() {
        outcomes[ambiguity.conflict] = Outcome::Ambiguous(position);
    }
    Report {
        outcomes,
        ambiguities,
        covered_len,
        steps: budget.used(),
    }
}
