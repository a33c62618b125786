//! All that is done with a grammar before a parser is generated from it, for the macro and the
//! command alike: build its table, check it, and say what came of that.

use super::known;
use crate::build::lr::Table;
use crate::decide::lost_words::{self, Loss};
use crate::explain::fix;
use crate::explain::{self, Voice};
use crate::model::diagnostic::{Diagnostic, Severity};
use crate::model::grammar::Grammar;
use crate::model::options::{Options, Undecided};
use crate::model::spelling::Speller;
use crate::model::verdict::{Bounds, Report, Verdict};
use crate::support::Budget;

/// The most ambiguity errors that one grammar gets.
pub const MAX_ERRORS: usize = 10;

/// The steps for trying all of a grammar's fixes, building their tables included.
const FIX_STEPS: u64 = 6_000_000;

/// The steps of the precedence audit: so many, and more for each state of the table.
const AUDIT_STEPS: (u64, u64) = (1_000_000, 100);

/// The result of a review.
#[derive(Clone, Debug)]
pub struct Review {
    /// The grammar's table.
    pub table: Table,
    /// What the check found.
    pub report: Report,
    /// What the precedence audit found.
    pub losses: Vec<Loss>,
    /// What to tell the author: errors, then warnings.
    pub diagnostics: Vec<Diagnostic>,
}

/// Reviews `grammar`, and now and then tells `progress` how many steps the check has taken.
/// This fails only if its table is too large to build.
pub fn review(
    grammar: &Grammar,
    options: &Options,
    speller: &dyn Speller,
    progress: &mut dyn FnMut(u64),
) -> Result<Review, Diagnostic> {
    let table = Table::build(grammar, options.table);
    let table = table.map_err(|limit| explain::too_large(grammar, limit))?;
    Ok(review_table(grammar, table, options, speller, progress))
}

/// Does the same for a grammar whose `table` is built.
pub fn review_table(
    grammar: &Grammar,
    table: Table,
    options: &Options,
    speller: &dyn Speller,
    progress: &mut dyn FnMut(u64),
) -> Review {
    let mut report =
        crate::decide::ambiguity::check_with(grammar, &table, options.bounds, progress);
    let voice = Voice {
        grammar,
        speller,
        dialect: options.dialect,
    };
    let news = options.known.as_ref().map(|known| {
        known::recheck(
            grammar,
            &table,
            known,
            options.bounds,
            &mut report,
            progress,
        );
        known::without(&report, known)
    });
    let told = news.as_ref().unwrap_or(&report);
    let mut diagnostics = errors(voice, &table, told, options);
    if told.verdict() == Verdict::Undecided && options.undecided != Undecided::Allow {
        let mut undecided = explain::undecided(voice, &table, told, options.bounds);
        if told.outcomes != report.outcomes {
            known::qualify(&mut undecided, told);
        }
        if options.undecided == Undecided::Deny {
            undecided.severity = Severity::Error;
        }
        diagnostics.push(undecided);
    }
    let mut losses = Vec::new();
    if !options.bounds.first_only {
        let steps = AUDIT_STEPS.0 + AUDIT_STEPS.1 * table.states.len() as u64;
        losses = lost_words::losses(grammar, &table, &mut allowance(steps, options.bounds));
        diagnostics.extend(lost_words::warnings(voice, &table, &report, &losses));
    }
    Review {
        table,
        report,
        losses,
        diagnostics,
    }
}

/// Fixes and the audit have bounds of their own, which grow a little with those of the check.
fn allowance(steps: u64, bounds: Bounds) -> Budget {
    Budget::new(steps * (bounds.steps / Bounds::DEFAULT.steps).clamp(1, 8))
}

/// One error for each mistake.
fn errors(voice: Voice, table: &Table, report: &Report, options: &Options) -> Vec<Diagnostic> {
    let bounds = options.bounds;
    let mistakes = explain::mistakes(voice.grammar, table, report);
    let mut budget = allowance(FIX_STEPS, bounds);
    let (mut errors, mut cures) = (Vec::<Diagnostic>::new(), Vec::new());
    for (done, mistake) in mistakes.iter().enumerate() {
        if done == MAX_ERRORS && options.known.is_none() {
            let more = mistakes.len() - done;
            let note = format!(
                "at most {MAX_ERRORS} ambiguities are shown at a time; {more} more were found"
            );
            let last = errors.len() - 1;
            errors[last].notes.push(note);
            break;
        }
        let mut error = explain::ambiguous(voice, table, mistake);
        error.conflict = Some(mistake.cases[0].ambiguity.conflict);
        if !bounds.first_only && fix::advise(&mut error, voice, table, mistake, &mut budget) {
            // What one edit cures is one mistake, as when two rules share an operator.
            if cures.contains(&error.helps) {
                continue;
            }
            cures.push(error.helps.clone());
        }
        errors.push(error);
    }
    errors
}
