//! Conflicts that the author knows of, and wants to hear no more about.
//!
//! The check shares its steps among all conflicts, and spends few once it has one word. So the other
//! conflicts that it leaves open get a check of their own, in which known words take no steps.

use crate::build::lr::Table;
use crate::decide::ambiguity::check_with;
use crate::explain::count;
use crate::model::diagnostic::Diagnostic;
use crate::model::grammar::Grammar;
use crate::model::verdict::{Ambiguity, Bounds, Outcome, Proof, Report};
use crate::support::sort_by_rank;

/// Checks the open conflicts that are not `known` again, and adds what comes of that to `report`.
pub(super) fn recheck(
    grammar: &Grammar,
    table: &Table,
    known: &[bool],
    bounds: Bounds,
    report: &mut Report,
    progress: &mut dyn FnMut(u64),
) {
    let is_wanted =
        |&at: &usize| known.get(at) != Some(&true) && report.outcomes[at] == Outcome::Open;
    let wanted = Vec::from_iter((0..report.outcomes.len()).filter(is_wanted));
    if wanted.is_empty() || !known.contains(&true) {
        return;
    }
    // Runs follow the states, which keep every action. The list only says where they are to part.
    let mut narrow = table.clone();
    narrow.conflicts = wanted
        .iter()
        .map(|&at| table.conflicts[at].clone())
        .collect();
    let second = check_with(grammar, &narrow, bounds, progress);
    for (&at, &outcome) in wanted.iter().zip(&second.outcomes) {
        report.outcomes[at] = outcome;
    }
    let found = second.ambiguities.into_iter().map(|it| Ambiguity {
        conflict: wanted[it.conflict],
        ..it
    });
    report.ambiguities.extend(found);
    report.steps += second.steps;
    sort_by_rank(&mut report.ambiguities, &|it| {
        grammar.word_rank(&it.word).into()
    });
    renumber(report);
}

/// `report` as if the author had settled each `known` conflict, as a tiebreak would.
pub(super) fn without(report: &Report, known: &[bool]) -> Report {
    let mut rest = report.clone();
    rest.ambiguities
        .retain(|it| known.get(it.conflict) != Some(&true));
    for (outcome, _) in rest.outcomes.iter_mut().zip(known).filter(|it| *it.1) {
        *outcome = Outcome::Harmless(Proof::Tiebreak);
    }
    renumber(&mut rest);
    rest
}

/// Takes from the warning on the open conflicts of `rest` what it says of the grammar as a whole:
/// its first line, and its last note.
pub(super) fn qualify(undecided: &mut Diagnostic, rest: &Report) {
    let open = rest.outcomes.iter().filter(|&&it| it == Outcome::Open);
    let open = count(open.count(), "open conflict");
    undecided.message = format!("undecided grammar: the baseline lacks {open}");
    undecided.notes.pop();
}

fn renumber(report: &mut Report) {
    for (position, ambiguity) in report.ambiguities.iter().enumerate() {
        report.outcomes[ambiguity.conflict] = Outcome::Ambiguous(position);
    }
}
