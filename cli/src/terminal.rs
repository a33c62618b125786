//! Output for people: diagnostics with their source lines, in colour where a terminal takes it.

use crate::baseline::Comparison;
use crate::checked::{Checked, Status, Subject};
use crate::source::{Sites, Source};
use annotate_snippets::{AnnotationKind, Group, Level, Renderer, Snippet};
use std::io::{self, Write};
use univocal_core::explain::{count, open_conflicts};
use univocal_core::model::diagnostic::Diagnostic;
use univocal_core::model::spelling::{is_unprintable, printable};
use univocal_core::model::verdict::{Outcome, Proof};

/// Standard output. When its reader has gone, the command ends quietly, with its usual exit code.
#[derive(Default)]
pub(crate) struct Output {
    error: Option<io::ErrorKind>,
}

impl Output {
    pub(crate) fn print(&mut self, text: &str) {
        if self.error.is_none()
            && let Err(error) = anstream::stdout().write_all(text.as_bytes())
        {
            self.error = Some(error.kind());
            if self.failed() {
                complain(&format!("cannot write the output: {error}"));
            }
        }
    }

    pub(crate) fn failed(&self) -> bool {
        self.error
            .is_some_and(|kind| kind != io::ErrorKind::BrokenPipe)
    }
}

/// Writes to standard error, whose own failure nobody could be told of.
pub(crate) fn print_aside(text: &str) {
    _ = anstream::stderr().write_all(text.as_bytes());
}

/// Reports an error that has no place in a file.
pub(crate) fn complain(message: &str) {
    let title = Level::ERROR.primary_title(printable(message));
    print_aside(&(Renderer::styled().render(&[Group::with_title(title)]) + "\n"));
}

/// A grammar's diagnostics, then a line that sums its check up, and how it compares to a `baseline`.
pub(crate) fn report(checked: &Checked, baseline: Option<&Comparison>) -> String {
    let mut text = diagnostics(checked.source, &checked.sites, &checked.diagnostics);
    // An undecided grammar has a warning that names its open conflicts, and so does a comparison.
    if let (Some(subject), Status::Ambiguous, None) = (&checked.subject, checked.status(), baseline)
    {
        const MOST: usize = 25;
        let review = subject.review();
        for line in open_conflicts(subject.voice(), &review.table, &review.report, MOST) {
            text += &format!("{}\n", printable(&line));
        }
    }
    let colour = match checked.status() {
        Status::Unambiguous => anstyle::AnsiColor::BrightGreen,
        Status::Undecided => anstyle::AnsiColor::Yellow,
        Status::Ambiguous | Status::BadInput => anstyle::AnsiColor::BrightRed,
    };
    let style = colour.on_default().bold();
    let (title, verdict) = (printable(&checked.title()), checked.status().name());
    text += &format!("{title}: {style}{verdict}{style:#}");
    if let Some(subject) = &checked.subject {
        text += &format!(" ({})", summary(subject));
    }
    text + "\n" + &baseline.map(Comparison::text).unwrap_or_default()
}

/// The size of the table, and what became of its conflicts.
pub(crate) fn summary(subject: &Subject) -> String {
    let (states, outcomes) = (
        count(subject.states(), "state"),
        &subject.review().report.outcomes,
    );
    if outcomes.is_empty() {
        return format!("{states}, no conflicts");
    }
    let mut proofs: Vec<Proof> = Vec::new();
    let (mut ambiguous, mut open) = (0, 0);
    for outcome in outcomes {
        match outcome {
            Outcome::Ambiguous(_) => ambiguous += 1,
            Outcome::Harmless(proof) => proofs.push(*proof),
            Outcome::Open => open += 1,
        }
    }
    proofs.sort();
    let mut parts = vec![
        (ambiguous, "ambiguous".to_owned()),
        (open, "open".to_owned()),
    ];
    let harmless = |same: &[Proof]| (same.len(), format!("harmless [{}]", same[0].name()));
    parts.extend(proofs.chunk_by(Proof::eq).map(harmless));
    parts.retain(|(number, _)| *number > 0);
    let parts: Vec<_> = parts
        .iter()
        .map(|(number, what)| format!("{number} {what}"))
        .collect();
    let conflicts = count(outcomes.len(), "conflict");
    format!("{states}, {conflicts}: {}", parts.join(", "))
}

/// The diagnostics, each with an empty line after it.
pub(crate) fn diagnostics(source: &Source, sites: &Sites, all: &[Diagnostic]) -> String {
    const MOST: usize = 50;
    if all.is_empty() {
        return String::new();
    }
    // The renderer shows ASCII's controls. The others get a stand-in of their length in bytes.
    let stand_in = |character: char| match character.len_utf8() {
        2 if is_unprintable(character) => '¤',
        3 if is_unprintable(character) => char::REPLACEMENT_CHARACTER,
        _ => character,
    };
    let shown: String = source.text.chars().map(stand_in).collect();
    let mut text = String::new();
    for diagnostic in all.iter().take(MOST) {
        let snippet = Snippet::source(&shown).path(printable(&source.name));
        text += &Renderer::styled().render(&[group(diagnostic, snippet, sites)]);
        text += "\n\n";
    }
    if let Some(more @ 1..) = all.len().checked_sub(MOST) {
        text += &format!("{more} more are not shown\n\n");
    }
    text
}

fn group<'a>(
    diagnostic: &Diagnostic,
    snippet: Snippet<'a, annotate_snippets::Annotation<'a>>,
    sites: &Sites,
) -> Group<'a> {
    let span = |site| sites[site].clone();
    let lines = |text: &String| text.lines().map(printable).collect::<Vec<_>>().join("\n");
    let related = diagnostic.related.iter();
    let snippet = snippet
        .annotation(AnnotationKind::Primary.span(span(diagnostic.site)))
        .annotations(related.map(|(site, label)| {
            AnnotationKind::Context
                .span(span(*site))
                .label(printable(label))
        }));
    let level = if diagnostic.is_error() {
        Level::ERROR
    } else {
        Level::WARNING
    };
    let (notes, helps) = (diagnostic.notes.iter(), diagnostic.helps.iter());
    level
        .primary_title(printable(&diagnostic.message))
        .element(snippet)
        .elements(notes.map(|note| Level::NOTE.message(lines(note))))
        .elements(helps.map(|help| Level::HELP.message(lines(help))))
}
