//! All that is done with a grammar before a parser is generated from it, for the macro and the
//! command alike: build its table, check it, and say what came of that.

pub use crate::explain::{Dialect, NoLexer, Spelled, Speller};

use crate::diagnostic::{Diagnostic, Severity};
use crate::explain::{self, Voice};
use crate::grammar::Grammar;
use crate::lr::{Table, TableKind};
use crate::verdict::{Bounds, Report, Verdict};

/// The most ambiguity errors that one grammar gets.
pub const MAX_ERRORS: usize = 10;

/// What an undecided check does.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Undecided {
    /// Nothing.
    Allow,
    /// It warns.
    #[default]
    Warn,
    /// It fails the build.
    Deny,
}

/// How a grammar is reviewed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Options {
    /// The table to build.
    pub table: TableKind,
    /// The limits of the check. With `first_only`, no fix is tried and precedence is not audited.
    pub bounds: Bounds,
    /// What an undecided check does.
    pub undecided: Undecided,
    /// The language to give advice in.
    pub dialect: Dialect,
}

impl Default for Options {
    fn default() -> Self {
        Self {
            table: TableKind::default(),
            bounds: Bounds::DEFAULT,
            undecided: Undecided::default(),
            dialect: Dialect::default(),
        }
    }
}

/// The result of a review.
#[derive(Clone, Debug)]
pub struct Review {
    /// The grammar's table.
    pub table: Table,
    /// What the check found.
    pub report: Report,
    /// What to tell the author: errors, then warnings.
    pub diagnostics: Vec<Diagnostic>,
}

/// Reviews `grammar`. This fails only if its table is too large to build.
pub fn review(grammar: &Grammar, options: &Options, speller: &dyn Speller) -> Result<Review, Diagnostic> {
    review_with(grammar, options, speller, &mut |_| {})
}

/// As [`review`], and now and then tells `progress` how many steps the check has taken.
pub fn review_with(
    grammar: &Grammar,
    options: &Options,
    speller: &dyn Speller,
    progress: &mut dyn FnMut(u64),
) -> Result<Review, Diagnostic> {
    let table = Table::build(grammar, options.table);
    let table = table.map_err(|limit| explain::too_large(grammar, limit))?;
    let report = crate::check::check_with(grammar, &table, options.bounds, progress);
    let voice = Voice {
        grammar,
        speller,
        dialect: options.dialect,
    };
    let mut diagnostics = errors(voice, &table, &report);
    if report.verdict() == Verdict::Undecided && options.undecided != Undecided::Allow {
        let mut undecided = explain::undecided(voice, &table, &report, options.bounds);
        if options.undecided == Undecided::Deny {
            undecided.severity = Severity::Error;
        }
        diagnostics.push(undecided);
    }
    Ok(Review {
        table,
        report,
        diagnostics,
    })
}

/// One error for each mistake.
fn errors(voice: Voice, table: &Table, report: &Report) -> Vec<Diagnostic> {
    let mistakes = explain::mistakes(voice.grammar, table, report);
    let shown = mistakes.iter().take(MAX_ERRORS).map(|mistake| {
        explain::ambiguous(voice, mistake).help(explain::reason(voice, &mistake.cases[0]))
    });
    let mut errors: Vec<_> = shown.collect();
    if let (Some(last), more @ 1..) = (errors.last_mut(), mistakes.len().saturating_sub(MAX_ERRORS)) {
        let note = format!("only {MAX_ERRORS} ambiguities are shown at a time; {more} more were found");
        last.notes.push(note);
    }
    errors
}
