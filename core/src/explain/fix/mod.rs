//! Checked fixes: advice that was tried on the grammar before it is given.
//!
//! A candidate is a few edits (`candidates`, `operators`). It is suggested only if the ambiguity is
//! gone from the edited grammar, and a search finds no word that the edits lose (`trial`). Each of
//! the two parses gets the cheapest fix that keeps it, and the `usual` one comes first.

mod advisor;
mod candidates;
mod convention;
mod edit;
mod forms;
mod operators;
mod source;
mod trial;
mod usual;

pub use edit::keyword;
pub(crate) use source::{allowance, tiebreak_for_preference};

use crate::build::lr::Table;
use crate::explain::readings::readings;
use crate::explain::{self, Case, Mistake, ORDINALS, Voice};
use crate::model::diagnostic::{self, Diagnostic};
use crate::model::options::Dialect;
use crate::support::Budget;
use advisor::{Advice, Advisor};
use convention::Rank;
use edit::Edit;
use forms::Forms;
use trial::Fix;

/// Adds to `error` the fixes for `mistake`, or else says what overlaps. Says whether there is a fix.
pub(crate) fn advise(
    error: &mut Diagnostic,
    voice: Voice,
    table: &Table,
    mistake: &Mistake,
    budget: &mut Budget,
) -> bool {
    let case = &mistake.cases[0];
    let forms = case
        .operand
        .map(|rule| Forms::new(voice.grammar, table, rule));
    let advice = Advisor::new(voice, table, mistake, forms.as_ref()).advise(budget);
    if advice.fixes.is_empty() {
        error.notes.append(&mut setbacks(voice, &advice));
    }
    if advice.fixes.is_empty() || explain::hides_levels(voice.grammar, table, case).is_some() {
        error.helps.push(explain::reason(voice, table, case));
    }
    if let (Some(forms), Some(fix)) = (&forms, advice.fixes.first()) {
        error.notes.extend(guess(voice, forms, mistake, fix));
    }
    for fix in &advice.fixes {
        if let ([Edit::Plus(id, star)], Some(kept)) = (&fix.edits[..], fix.keeps)
            && edit::has_several_stars(voice.grammar, *id)
        {
            let ([old, new], kept) = (edit::operators(voice.grammar, *star), ORDINALS[kept]);
            let label = format!("with `{new}` for this `{old}`, only the {kept} parse is left");
            error.related.push((*star, label));
        }
        for edit in &fix.edits {
            if let (&Edit::Tiebreak(id, _), Some(kept)) = (edit, fix.keeps) {
                let label = format!("a tiebreak on this repetition keeps the {}", ORDINALS[kept]);
                let sites = edit::repetitions(voice.grammar, id).into_iter();
                error
                    .related
                    .extend(sites.map(|site| (site, label.clone())));
            }
        }
        let (help, edits) = (help(voice, fix), fix.edits.iter());
        let edits = edits
            .filter_map(|edit| edit.in_source(voice))
            .flatten()
            .collect();
        error.helps.push(help.clone());
        error.fixes.push(diagnostic::Fix { help, edits });
    }
    !advice.fixes.is_empty()
}

/// Notes on why no fix is offered.
fn setbacks(voice: Voice, advice: &Advice) -> Vec<String> {
    const IF_MEANT: &str =
        "where such a loss is meant, `#[prefer]` with `#[allow(lost_words)]` says so";
    const CUT_SHORT: &str =
        "not every fix could be tried within the bounds; `univocal check --deep` tries more";
    let mut notes = Vec::new();
    for (kept, lost) in ORDINALS.iter().zip(&advice.losses) {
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
    if advice.cut_short {
        notes.push(CUT_SHORT.into());
    }
    notes
}

/// If `fix` orders two different operators, says that this is a guess, and shows it on a word.
fn guess(voice: Voice, forms: &Forms, mistake: &Mistake, fix: &Fix) -> Option<String> {
    let doubt = |(case, _): &(&Case, usize)| {
        let ranks = [
            forms.of_production(case.reduced),
            forms.of_token(case.token),
        ];
        let contested = ranks.iter().filter(|it| it.is_contested()).count();
        // Next to their neighbours in the order, operators tell the most.
        let distance = (ranks[0] as usize).abs_diff(ranks[1] as usize);
        (
            distance == 0,
            contested == 0,
            distance,
            case.ambiguity.word.len(),
        )
    };
    let kept = mistake
        .cases
        .iter()
        .zip(&fix.kept)
        .filter_map(|(case, kept)| Some((case, (*kept)?)));
    let has_two_operators = |(case, _): &(&Case, usize)| {
        let rank = forms.of_token(case.token);
        case.operand.is_some()
            && forms.takes_operand(case.reduced)
            && (forms.of_production(case.reduced) != rank
                || (rank == Rank::Unfamiliar && case.reduced != case.continued))
    };
    let adds_levels = fix
        .edits
        .iter()
        .any(|it| matches!(it, Edit::Declare(..) | Edit::Join(..)));
    let (case, kept) = kept
        .filter(has_two_operators)
        .min_by_key(doubt)
        .filter(|_| adds_levels)?;
    let word = &case.ambiguity.word;
    let reading = &readings(voice, case, &voice.spell(word))[kept];
    Some(format!(
        "the order of the operators below is a guess from common languages: {} would read as `{reading}`",
        voice.word(word)
    ))
}

fn help(voice: Voice, fix: &Fix) -> String {
    let clause = |edit: &Edit| edit.describe(voice, fix.place_matters);
    let aim = match fix.keeps {
        Some(kept) => format!("to keep the {}", ORDINALS[kept]),
        None => "to keep a third parse instead".into(),
    };
    match &Vec::from_iter(fix.edits.iter().map(clause))[..] {
        [clause] => format!("{aim}, {clause}"),
        clauses => format!("{aim}:\n- {}", clauses.join("\n- ")),
    }
}
