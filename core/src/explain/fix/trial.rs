//! Tries a candidate: applies it, builds the table again, and sees what became of the ambiguity.

use super::edit::{Edit, apply};
use super::forms::Forms;
use crate::build::lr::{Action, Settled, Settler, Table, Tiebreaks};
use crate::build::sr::{Chart, Forest, Parses, SrAutomaton, parting};
use crate::decide::lost_words;
use crate::explain::mistake::operand;
use crate::explain::{Case, Clash, Mistake};
use crate::model::grammar::{Facts, Grammar, TokenId};
use crate::model::verdict::{Ambiguity, Bounds};
use crate::support::{BitSet, Budget, Interner, include};

/// The steps for one candidate's search for lost words.
const AUDIT_STEPS: u64 = 1_000_000;

/// The steps for one candidate's search for ambiguous words.
const CHECK_STEPS: u64 = 60_000;

/// What a candidate must do, beside losing no word.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Standard {
    /// Leave one parse of the word shown, and no ambiguity with its cause.
    Cure,
    /// Settle the word shown for a mistake of operators. It may have other mistakes too.
    Block,
    /// Put the two parses in order, with tiebreaks alone.
    Order,
}

/// A candidate that passed.
pub(super) struct Fix {
    pub(super) edits: Vec<Edit>,
    /// The parse of the word shown that is left, unless a third is.
    pub(super) keeps: Option<usize>,
    /// The same for each case of the mistake.
    pub(super) kept: Vec<Option<usize>>,
    /// Whether a new level is ever weighed against an old one.
    pub(super) place_matters: bool,
}

/// Why a candidate is not suggested.
pub(super) enum Flaw {
    /// The ambiguity stays, or something else changes.
    Unfit,
    /// It keeps this parse, and rejects this word, perhaps by the levels of this clash.
    Loses(Option<usize>, Vec<TokenId>, Option<Clash>),
    /// The steps did not suffice to try it.
    Untried,
}

/// What an edit leaves of the two parses of a word.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Left {
    Both,
    One(usize),
    Neither,
}

impl Left {
    fn of(edited: &Grammar, table: &Table, tiebreaks: &Tiebreaks, case: &Case) -> Self {
        let (Ambiguity { entry, runs, .. }, automaton) =
            (case.ambiguity, SrAutomaton::new(edited, table));
        let [first, second] = parting(runs).1;
        match runs
            .each_ref()
            .map(|run| automaton.replay(*entry, run).is_some())
        {
            [true, true] if tiebreaks.order([first, second]) => {
                Self::One(tiebreaks.beats(second, first).into())
            }
            [true, true] => Self::Both,
            [false, false] => Self::Neither,
            [_, second] => Self::One(second.into()),
        }
    }

    fn parse(self) -> Option<usize> {
        match self {
            Self::One(parse) => Some(parse),
            Self::Both | Self::Neither => None,
        }
    }
}

pub(super) fn trial(
    grammar: &Grammar,
    table: &Table,
    mistake: &Mistake,
    (edits, standard): (Vec<Edit>, Standard),
    budget: &mut Budget,
) -> Result<Fix, Flaw> {
    // A tiebreak changes no action and loses no word, so it can be tried when no step is left.
    if budget.is_spent() && standard != Standard::Order {
        return Err(Flaw::Untried);
    }
    let (edited, dropped) = apply(grammar, &edits);
    let built =
        (standard != Standard::Order).then(|| Table::build_within(&edited, table.kind, budget));
    let built = built.transpose().map_err(|_| Flaw::Untried)?;
    let settled = built.as_ref().unwrap_or(table);
    let tiebreaks = Tiebreaks::new(&edited, &Facts::new(&edited));
    let left = Vec::from_iter(
        mistake
            .cases
            .iter()
            .map(|it| Left::of(&edited, settled, &tiebreaks, it)),
    );
    let keeps = left[0].parse();
    let is_settled = match standard {
        Standard::Cure => keeps.is_some() && !left.contains(&Left::Both),
        Standard::Order => keeps.is_some() && !unorders(table, &tiebreaks),
        Standard::Block => left[0] != Left::Both,
    };
    if !is_settled {
        return Err(Flaw::Unfit);
    }
    if let Some(settled) = &built {
        let (before, after) = ((grammar, table), (&edited, settled));
        if overturns(table, settled)
            || (standard == Standard::Cure && has_third_parse(&edited, settled, mistake, budget))
        {
            return Err(Flaw::Unfit);
        }
        let mut share = Budget::new(AUDIT_STEPS);
        let lost = lost_words::newly_lost(before, after, &dropped, &mut share);
        budget.charge(share.used() as usize);
        if let Some((word, blame)) = lost {
            return Err(Flaw::Loses(keeps, word, blame.and_then(clash)));
        }
        let takes_over = dropped.is_empty()
            && (sidelines(before, after) || starves(grammar, table, settled, budget));
        if takes_over
            || (standard == Standard::Cure
                && (overreaches(grammar, table, mistake, &edits)
                    || remains(&edited, settled, mistake, budget)))
        {
            return Err(Flaw::Unfit);
        }
    }
    let is_new = |level| edited.levels[level].site == edited.site;
    let place_matters = settled.settled.iter().any(|it| {
        matches!(it.by, Settler::Levels { token, production } if is_new(token) != is_new(production))
    });
    Ok(Fix {
        edits,
        keeps,
        kept: left.into_iter().map(Left::parse).collect(),
        place_matters,
    })
}

fn clash(settled: Settled) -> Option<Clash> {
    match [settled.removed, settled.rival] {
        [Action::Shift, Action::Reduce(id)] | [Action::Reduce(id), Action::Shift] => {
            Some((id, settled.token))
        }
        _ => None,
    }
}

/// Whether `after` leaves two actions with no order that had one. Fixes could then go in circles.
fn unorders(table: &Table, after: &Tiebreaks) -> bool {
    let has_lost_order = |actions: &[Action]| {
        let mut pairs = actions
            .iter()
            .flat_map(|&a| actions.iter().map(move |&b| [a, b]));
        table.tiebreaks.ordered_pairs(actions) > 0
            && pairs.any(|it| table.tiebreaks.order(it) && !after.order(it))
    };
    table.conflicts.iter().any(|it| has_lost_order(&it.actions))
}

/// Whether a `#[prefer]` for some other mistake would also decide how its alternative binds as an
/// operator, and against the usual meaning.
fn overreaches(grammar: &Grammar, table: &Table, mistake: &Mistake, edits: &[Edit]) -> bool {
    let goes_against = |edit: &Edit| {
        let &Edit::Prefer(id, way) = edit else {
            return false;
        };
        let mut forms = None;
        let mut own = table.conflicts.iter().filter(|it| {
            it.actions[0] == Action::Shift && it.actions.contains(&Action::Reduce(id))
        });
        own.any(|it| {
            operand(grammar, table, it.state, id, it.token).is_some_and(|rule| {
                forms
                    .get_or_insert_with(|| Forms::new(grammar, table, rule))
                    .usual((id, it.token))
                    != way
            })
        })
    };
    mistake.cases[0].operand.is_none() && edits.iter().any(goes_against)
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
        Ok(Parses::Two(runs)) if !table.tiebreaks.order(parting(&runs).1) => {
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
