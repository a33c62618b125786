//! Tries a candidate: applies it, builds the table again, and sees what became of the ambiguity.

use super::edit::{Edit, apply};
use crate::build::lr::{Action, Settler, Table};
use crate::build::sr::{Chart, Forest, Parses, SrAutomaton};
use crate::decide::lost_words;
use crate::explain::{Case, Mistake};
use crate::model::grammar::{Grammar, TokenId};
use crate::model::verdict::{Ambiguity, Bounds};
use crate::support::{BitSet, Budget, Interner, include};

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
    let lost = lost_words::newly_lost(before, after, &dropped, &mut share);
    budget.charge(share.used() as usize);
    if let Some(word) = lost {
        return Err(Flaw::Loses(keeps, word));
    }
    if (dropped.is_empty()
        && (sidelines(before, after) || starves(grammar, table, &settled, budget)))
        || remains(&edited, &settled, mistake, budget)
    {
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
    let mut decisions = Interner::new();
    for settled in &before.settled {
        decisions.intern(&lost_words::decision(settled));
    }
    let old = decisions.len() as u32;
    let mut is_old = |decision: [u32; 3]| decisions.intern(&decision).0 < old;
    after.settled.iter().any(|settled| {
        let [token, removed, rival] = lost_words::decision(settled);
        is_old([token, rival, removed]) && !is_old([token, removed, rival])
    })
}

/// Whether settling has left some alternative, and so its action, with no use at all.
fn starves(grammar: &Grammar, before: &Table, after: &Table, budget: &mut Budget) -> bool {
    let mut usable = after.usable(grammar, budget);
    usable.union_with(&before.usable(grammar, budget))
}

/// Whether a level that decided something is left with nothing to decide.
fn sidelines(before: (&Grammar, &Table), after: (&Grammar, &Table)) -> bool {
    let deciding = |(grammar, table): (&Grammar, &Table)| {
        let mut sites = Vec::new();
        for settled in &table.settled {
            if let Settler::Levels { token, production } = settled.by {
                include(&mut sites, grammar.levels[token].site);
                include(&mut sites, grammar.levels[production].site);
            }
        }
        sites
    };
    let still = deciding(after);
    deciding(before).iter().any(|site| !still.contains(site))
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
    let mut involved = BitSet::new(edited.rules.len());
    for case in &mistake.cases {
        for node in [case.forest.differing(0), case.forest.differing(1)].concat() {
            if let Some(id) = node.production {
                involved.insert(edited.productions[id].lhs);
            }
        }
    }
    let is_involved = |action: &Action| matches!(*action, Action::Reduce(id) if involved.contains(edited.productions[id].lhs));
    if !table
        .conflicts
        .iter()
        .any(|it| it.actions.iter().any(is_involved))
    {
        return false;
    }
    let bounds = Bounds {
        steps: CHECK_STEPS,
        ..Bounds::DEFAULT
    };
    let report = crate::decide::ambiguity::check(edited, table, bounds);
    budget.charge(report.steps as usize);
    let mut cases = report
        .ambiguities
        .iter()
        .map(|it| Case::new(edited, table, it));
    cases.any(|case| mistake.covers(edited, &case))
}
