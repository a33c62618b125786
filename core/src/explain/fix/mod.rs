//! Checked fixes: advice that was tried on the grammar before it is given.
//!
//! A candidate is a few edits (`candidates`, `operators`). It is suggested only if the ambiguity is
//! gone from the edited grammar, and a search finds no word that the edits lose (`trial`).

mod candidates;
mod convention;
mod edit;
mod operators;
mod source;
mod trial;

pub use edit::keyword;

use crate::build::lr::Table;
use crate::explain::{self, Mistake, ORDINALS, Voice};
use crate::model::diagnostic::{self, Diagnostic};
use crate::model::grammar::TokenId;
use crate::model::options::Dialect;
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

/// Adds to `error` the fixes for `mistake`, or else says what overlaps. Says whether there is a fix.
pub(crate) fn advise(
    error: &mut Diagnostic,
    voice: Voice,
    table: &Table,
    mistake: &Mistake,
    budget: &mut Budget,
) -> bool {
    let mut trials = try_all(voice, table, mistake, budget);
    let fixes: Vec<Fix> = std::mem::take(&mut trials.fixes)
        .into_iter()
        .flatten()
        .collect();
    for fix in &fixes {
        if let [Edit::Plus(id, star)] = fix.edits[..]
            && edit::has_several_stars(voice.grammar, id)
        {
            let kept = ORDINALS[fix.keeps];
            let [old, new] = edit::operators(voice.grammar, star);
            let label = format!("with `{new}` for this `{old}`, only the {kept} parse is left");
            error.related.push((star, label));
        }
    }
    if fixes.is_empty() {
        error.notes.append(&mut setbacks(voice, &trials));
        error
            .helps
            .push(explain::reason(voice, table, &mistake.cases[0]));
    }
    for fix in &fixes {
        let (help, edits) = (help(voice, fix), fix.edits.iter());
        let edits = edits.filter_map(|edit| edit.in_source(voice)).collect();
        error.helps.push(help.clone());
        error.fixes.push(diagnostic::Fix { help, edits });
    }
    !fixes.is_empty()
}

/// Notes on why no fix is offered.
fn setbacks(voice: Voice, trials: &Trials) -> Vec<String> {
    const IF_MEANT: &str =
        "where such a loss is meant, `#[prefer]` with `#[allow(lost_words)]` says so";
    const CUT_SHORT: &str =
        "not every fix could be tried within the bounds; `univocal check --deep` tries more";
    let mut notes = Vec::new();
    for (kept, lost) in ORDINALS.iter().zip(&trials.losses) {
        let lost = match lost.as_deref() {
            None => continue,
            Some([]) => "the empty input".into(),
            Some(word) => voice.word(word),
        };
        notes.push(format!("always preferring the {kept} would reject {lost}"));
    }
    if voice.dialect == Dialect::Macro && !notes.is_empty() {
        notes.push(IF_MEANT.into());
    }
    if trials.cut_short {
        notes.push(CUT_SHORT.into());
    }
    notes
}

/// The candidates by kind, from the most natural kind to the least.
fn kinds(voice: Voice, table: &Table, mistake: &Mistake) -> [Vec<Vec<Edit>>; 5] {
    let (grammar, case) = (voice.grammar, &mistake.cases[0]);
    if explain::hides_levels(grammar, table, case).is_some() {
        // Any one level or preference for the alternative would overrule the author's own levels.
        return Default::default();
    }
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
        // An alternative that adds no word may still be wanted for its action, so look on.
        let is_enough = |fix: &Fix| !matches!(fix.edits[0], Edit::Remove(_));
        if trials.fixes.iter().flatten().any(is_enough) || trials.fixes.iter().all(Option::is_some)
        {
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
        && edits.iter().all(|edit| edit.in_source(voice).is_some())
}

fn help(voice: Voice, fix: &Fix) -> String {
    let clause = |edit: &Edit| edit.describe(voice, fix.place_matters);
    match (
        ORDINALS[fix.keeps],
        &Vec::from_iter(fix.edits.iter().map(clause))[..],
    ) {
        (kept, [clause]) => format!("to keep the {kept}, {clause}"),
        (kept, clauses) => format!("to keep the {kept}:\n- {}", clauses.join("\n- ")),
    }
}
