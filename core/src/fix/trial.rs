//! Tries a candidate: applies it, builds the table again, and sees what became of the ambiguity.

use super::edit::{Edit, apply};
use crate::audit;
use crate::explain::{Case, Forest, Mistake};
use crate::grammar::{Grammar, ProductionId, TokenId};
use crate::lr::{Action, Settler, Table};
use crate::sr::{Chart, Parses, SrAutomaton};
use crate::support::Budget;
use crate::verdict::{Ambiguity, Bounds};
use std::collections::BTreeSet;

/// The steps for one candidate's search for lost words.
const AUDIT_STEPS: u64 = 30_000;

/// The steps for one candidate's search for ambiguous words.
const CHECK_STEPS: u64 = 60_000;

/// A candidate that passed.
pub(super) struct Fix {
    pub(super) edits: Vec<Edit>,
    /// The parse of the word shown that is left.
    pub(super) keeps: usize,
    /// Whether a new level is ever weighed against an old one.
    pub(super) place_matters: bool,
}

/// Why a candidate is not suggested.
pub(super) enum Flaw {
    /// The ambiguity stays, or something else changes.
    Unfit,
    /// It keeps this parse, and rejects this word.
    Loses(usize, Vec<TokenId>),
    /// The steps did not suffice to try it.
    Untried,
}

pub(super) fn trial(
    grammar: &Grammar,
    table: &Table,
    mistake: &Mistake,
    edits: Vec<Edit>,
    budget: &mut Budget,
) -> Result<Fix, Flaw> {
    if budget.is_spent() {
        return Err(Flaw::Untried);
    }
    let (edited, dropped) = apply(grammar, &edits);
    let settled = Table::build_within(&edited, table.kind, budget).map_err(|_| Flaw::Untried)?;
    let shown = mistake.cases[0].ambiguity;
    let automaton = SrAutomaton::new(&edited, &settled);
    let keeps = match shown
        .runs
        .each_ref()
        .map(|run| automaton.replay(shown.entry, run))
    {
        [Some(_), None] => 0,
        [None, Some(_)] => 1,
        _ => return Err(Flaw::Unfit),
    };
    if overturns(table, &settled) || has_third_parse(&edited, &settled, mistake, budget) {
        return Err(Flaw::Unfit);
    }
    let (before, after) = ((grammar, table), (&edited, &settled));
    let mut share = Budget::new(AUDIT_STEPS);
    let lost = audit::newly_lost(before, after, &dropped, &mut share);
    budget.charge(share.used() as usize);
    if let Some(word) = lost {
        return Err(Flaw::Loses(keeps, word));
    }
    if starves(table, &settled, &dropped) || remains(&edited, &settled, mistake, budget) {
        return Err(Flaw::Unfit);
    }
    let is_new = |level| edited.levels[level].site == edited.site;
    let place_matters = settled.settled.iter().any(|it| {
        matches!(it.by, Settler::Levels { token, production } if is_new(token) != is_new(production))
    });
    Ok(Fix {
        edits,
        keeps,
        place_matters,
    })
}

/// Whether the word shown still has two parses, and no other mistake accounts for that.
fn has_third_parse(
    edited: &Grammar,
    table: &Table,
    mistake: &Mistake,
    budget: &mut Budget,
) -> bool {
    let case = &mistake.cases[0];
    let Ambiguity { entry, word, .. } = case.ambiguity;
    match Chart::new(edited, table).parse(*entry, word, budget) {
        Ok(Parses::Two(runs)) => {
            mistake.is_alone || Forest::new(edited, &runs).focus_span() == case.forest.focus_span()
        }
        parses => parses.is_err(),
    }
}

/// Whether `after` reverses a decision of `before`, and so gives other words other trees.
fn overturns(before: &Table, after: &Table) -> bool {
    let decisions = before
        .settled
        .iter()
        .map(|it| (it.token, it.removed, it.rival));
    let decisions: BTreeSet<_> = decisions.collect();
    after.settled.iter().any(|it| {
        decisions.contains(&(it.token, it.rival, it.removed))
            && !decisions.contains(&(it.token, it.removed, it.rival))
    })
}

/// Whether settling has left some alternative, and so its action, with no use at all.
fn starves(before: &Table, after: &Table, dropped: &[ProductionId]) -> bool {
    let reduced = |table: &Table| {
        let reductions = table.states.iter().flat_map(|state| &state.reductions);
        let called = reductions.filter(|it| !it.lookaheads.is_empty());
        called.map(|it| it.production).collect::<BTreeSet<_>>()
    };
    dropped.is_empty() && reduced(after).len() < reduced(before).len()
}

/// Whether the edited grammar still has an ambiguity with the cause of `mistake`.
fn remains(edited: &Grammar, table: &Table, mistake: &Mistake, budget: &mut Budget) -> bool {
    let automaton = SrAutomaton::new(edited, table);
    let stands = |case: &Case| {
        let ambiguity = case.ambiguity;
        ambiguity
            .runs
            .iter()
            .all(|run| automaton.replay(ambiguity.entry, run).is_some())
    };
    if mistake.cases.iter().any(stands) {
        return true;
    }
    // Only a conflict in the rules where the trees differed can bring it back.
    let nodes = mistake
        .cases
        .iter()
        .flat_map(|case| [0, 1].map(|tree| case.forest.differing(tree)));
    let involved: BTreeSet<_> = nodes.flatten().filter_map(|node| node.production).collect();
    let sites: BTreeSet<_> = involved
        .iter()
        .map(|&id| edited.productions[id].site)
        .collect();
    let is_involved = |action: &Action| matches!(action, Action::Reduce(id) if sites.contains(&edited.productions[*id].site));
    if !table
        .conflicts
        .iter()
        .flat_map(|it| &it.actions)
        .any(is_involved)
    {
        return false;
    }
    let bounds = Bounds {
        steps: CHECK_STEPS,
        ..Bounds::DEFAULT
    };
    let report = crate::check::check(edited, table, bounds);
    budget.charge(report.steps as usize);
    let mut cases = report
        .ambiguities
        .iter()
        .map(|it| Case::new(edited, table, it));
    cases.any(|case| mistake.covers(edited, &case))
}
