//! Checked fixes: advice that was tried on the grammar before it is given.
//!
//! A candidate is a few edits (`candidates`, `operators`). It is suggested only if the ambiguity is
//! gone from the edited grammar, and a search finds no word that the edits lose (`trial`).

mod candidates;
mod convention;
mod edit;
mod operators;
mod trial;

pub use edit::keyword;

use crate::diagnostic::Diagnostic;
use crate::explain::{self, Dialect, Mistake, ORDINALS, Voice};
use crate::grammar::TokenId;
use crate::lr::Table;
use crate::support::Budget;
use edit::Edit;
use trial::{Fix, Flaw};

/// A candidate of more edits than this is no longer a small change.
const MAX_EDITS: usize = 5;

/// The most candidates of one kind that are tried.
const MAX_CANDIDATES: usize = 6;

/// What came of trying the candidates for one mistake. Positions are those of the two parses.
#[derive(Default)]
struct Trials {
    fixes: [Option<Fix>; 2],
    /// A word that is lost by settling the conflict for that parse.
    losses: [Option<Vec<TokenId>>; 2],
    cut_short: bool,
}

/// Adds to `error` the fixes for `mistake`, or else says what overlaps.
pub(crate) fn advise(
    mut error: Diagnostic,
    voice: Voice,
    table: &Table,
    mistake: &Mistake,
    budget: &mut Budget,
) -> Diagnostic {
    let trials = try_all(voice, table, mistake, budget);
    let fixes: Vec<Fix> = trials.fixes.into_iter().flatten().collect();
    for fix in &fixes {
        if let [Edit::Plus(id, star)] = fix.edits[..]
            && edit::has_several_stars(voice.grammar, id)
        {
            error = error.related(
                star,
                format!(
                    "with `+` for this `*`, only the {} parse is left",
                    ORDINALS[fix.keeps]
                ),
            );
        }
    }
    if !fixes.is_empty() {
        error.helps = helps(voice, &fixes);
        return error;
    }
    for (ordinal, word) in ORDINALS.iter().zip(&trials.losses) {
        let Some(word) = word else { continue };
        let word = if word.is_empty() {
            "the empty input".into()
        } else {
            voice.word(word)
        };
        error = error.note(format!(
            "always preferring the {ordinal} would reject {word}"
        ));
    }
    if voice.dialect == Dialect::Macro && trials.losses.iter().any(Option::is_some) {
        error = error
            .note("where such a loss is meant, `#[prefer]` with `#[allow(lost_words)]` says so");
    }
    if trials.cut_short {
        error = error.note(
            "not every fix could be tried within the bounds; `univocal check --deep` tries more",
        );
    }
    error.help(explain::reason(voice, &mistake.cases[0]))
}

/// The candidates by kind, from the most natural kind to the least.
fn kinds(voice: Voice, table: &Table, mistake: &Mistake) -> [Vec<Vec<Edit>>; 5] {
    let (grammar, case) = (voice.grammar, &mistake.cases[0]);
    let levels = case
        .operand
        .map(|_| operators::candidates(grammar, table, mistake));
    let [fitted, appended] = levels.unwrap_or_default();
    let preferences = candidates::preferences(voice, table, mistake);
    // One `#[prefer]` is simpler than a marker with a level.
    let prefers_first = voice.dialect == Dialect::Macro
        && fitted
            .iter()
            .flatten()
            .any(|it| matches!(it, Edit::Prec(..)))
        && preferences.iter().any(|edits| edits.len() == 1);
    let removals = candidates::removals(grammar, case);
    let pluses = candidates::pluses(grammar, case);
    if prefers_first {
        [removals, pluses, preferences, fitted, appended]
    } else {
        [removals, pluses, fitted, appended, preferences]
    }
}

/// Tries candidates up to the end of the first kind that has one that works.
fn try_all(voice: Voice, table: &Table, mistake: &Mistake, budget: &mut Budget) -> Trials {
    let (mut trials, mut tried) = (Trials::default(), Vec::new());
    for kind in kinds(voice, table, mistake) {
        let sayable = kind.into_iter().filter(|edits| is_sayable(voice, edits));
        for edits in sayable.take(MAX_CANDIDATES) {
            if tried.contains(&edits) {
                continue;
            }
            tried.push(edits.clone());
            let settles = !matches!(edits[0], Edit::Remove(_) | Edit::Plus(..));
            match trial::trial(voice.grammar, table, mistake, edits, budget) {
                Ok(fix @ Fix { keeps, .. }) => _ = trials.fixes[keeps].get_or_insert(fix),
                Err(Flaw::Loses(keeps, word)) if settles => trials.losses[keeps] = Some(word),
                Err(Flaw::Untried) => trials.cut_short = true,
                Err(_) => {}
            }
        }
        if trials.fixes.iter().any(Option::is_some) {
            break;
        }
    }
    trials
}

fn is_block(edit: &Edit) -> bool {
    matches!(edit, Edit::Declare(_, lines) if lines.len() > 1)
}

/// Whether the edits make one sentence that the author can follow, with any block at its end.
fn is_sayable(voice: Voice, edits: &[Edit]) -> bool {
    let can_be_made = |edit: &Edit| match edit {
        Edit::Prec(id, _) | Edit::Plus(id, _) => candidates::is_written(voice.grammar, *id),
        _ => true,
    };
    (1..=MAX_EDITS).contains(&edits.len())
        && !edits[..edits.len() - 1].iter().any(is_block)
        && edits.iter().all(can_be_made)
}

fn helps(voice: Voice, fixes: &[Fix]) -> Vec<String> {
    let clauses = |fix: &Fix| -> Vec<_> {
        fix.edits
            .iter()
            .map(|edit| edit.describe(voice, fix.place_matters))
            .collect()
    };
    let is_one_line = |fix: &Fix| matches!(&fix.edits[..], [edit @ Edit::Declare(..)] if !is_block(edit) && !fix.place_matters);
    if let [first, second] = fixes
        && fixes.iter().all(is_one_line)
    {
        let [first, second] = [first, second].map(|fix| clauses(fix).concat());
        let second = second.trim_start_matches("add ");
        return vec![format!("{first} for the first, or {second} for the second")];
    }
    let help = |fix: &Fix| match (ORDINALS[fix.keeps], &clauses(fix)[..]) {
        (kept, [clause]) => format!("to keep the {kept}, {clause}"),
        (kept, clauses) => format!("to keep the {kept}:\n- {}", clauses.join("\n- ")),
    };
    fixes.iter().map(help).collect()
}
