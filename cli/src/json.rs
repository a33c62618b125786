//! `--json`: one line for each grammar. Its keys are public, and stay.

use crate::args::table_name;
use crate::baseline::Comparison;
use crate::checked::{Checked, Status};
use crate::splice::{Splice, splices};
use serde_json::{Value, json};
use std::path::Path;
use univocal_core::model::diagnostic::{Diagnostic, Fix, Site};
use univocal_core::model::grammar::{EntryId, Grammar, TokenId};
use univocal_core::model::spelling::is_unprintable;
use univocal_core::model::verdict::Outcome;
use univocal_core::pipeline::Review;

/// The line for a file that could not be read.
pub(crate) fn unreadable(path: &Path, why: &str) -> String {
    line(&json!({
        "file": path.display().to_string(),
        "verdict": Status::BadInput.name(),
        "ambiguities": [],
        "diagnostics": [{"severity": "error", "message": why, "related": [], "notes": [], "helps": [], "fixes": []}],
    }))
}

/// The line for one grammar.
pub fn report(checked: &Checked) -> String {
    report_against(checked, None)
}

/// The same, with how it compares to a baseline.
pub(crate) fn report_against(checked: &Checked, baseline: Option<&Comparison>) -> String {
    let mut object = json!({"file": checked.source.name});
    if let Some(name) = &checked.name {
        object["module"] = json!(name);
    }
    object["verdict"] = json!(checked.status().name());
    if let Some(subject) = &checked.subject {
        let (grammar, review) = (subject.grammar(), subject.review());
        let counts = review.table.conflict_counts();
        object["table"] = json!(table_name(review.table.kind));
        object["states"] = json!(subject.states());
        object["conflicts"] =
            json!({"shift_reduce": counts.shift_reduce, "reduce_reduce": counts.reduce_reduce});
        object["ambiguities"] = ambiguities(grammar, review);
        object["outcomes"] = outcomes(grammar, review);
        let lost = review
            .losses
            .iter()
            .map(|loss| sentence(grammar, loss.entry, &loss.word));
        object["lost_words"] = lost.collect();
        object["steps"] = json!(review.report.steps);
    } else {
        object["ambiguities"] = json!([]);
    }
    if let Some(comparison) = baseline {
        object["baseline"] = comparison.json();
    }
    let diagnostics = checked.diagnostics.iter();
    object["diagnostics"] = diagnostics.map(|each| diagnostic(checked, each)).collect();
    line(&object)
}

/// JSON lets the controls from DEL on stand bare, but a terminal would obey them.
fn line(object: &Value) -> String {
    let mut line = String::new();
    for character in object.to_string().chars() {
        if is_unprintable(character) {
            line += &format!("\\u{:04x}", u32::from(character));
        } else {
            line.push(character);
        }
    }
    line + "\n"
}

fn sentence(grammar: &Grammar, entry: EntryId, word: &[TokenId]) -> Value {
    let word: Vec<_> = word
        .iter()
        .map(|&token| &grammar.tokens[token].name)
        .collect();
    json!({"word": word, "entry": grammar.rules[grammar.entry_rule(entry)].name})
}

fn ambiguities(grammar: &Grammar, review: &Review) -> Value {
    let ambiguities = review.report.ambiguities.iter();
    ambiguities
        .map(|it| sentence(grammar, it.entry, &it.word))
        .collect()
}

fn outcomes(grammar: &Grammar, review: &Review) -> Value {
    let conflicts = review.table.conflicts.iter().zip(&review.report.outcomes);
    let outcomes = conflicts.map(|(conflict, outcome)| {
        let (state, token) = (conflict.state.0, &grammar.tokens[conflict.token].name);
        match outcome {
            Outcome::Ambiguous(at) => {
                json!({"state": state, "token": token, "outcome": "ambiguous", "ambiguity": at})
            }
            Outcome::Harmless(proof) => {
                json!({"state": state, "token": token, "outcome": "harmless", "proof": proof.name()})
            }
            Outcome::Open => json!({"state": state, "token": token, "outcome": "open"}),
        }
    });
    outcomes.collect()
}

fn diagnostic(checked: &Checked, diagnostic: &Diagnostic) -> Value {
    let at = |site: Site, message: &str| {
        let (line, column) = checked.source.position(checked.sites[site].start);
        json!({"message": message, "line": line, "column": column})
    };
    let mut object = at(diagnostic.site, &diagnostic.message);
    object["severity"] = json!(if diagnostic.is_error() {
        "error"
    } else {
        "warning"
    });
    let related = diagnostic.related.iter();
    object["related"] = related.map(|(site, label)| at(*site, label)).collect();
    object["notes"] = json!(diagnostic.notes);
    object["helps"] = json!(diagnostic.helps);
    object["fixes"] = diagnostic.fixes.iter().map(|it| fix(checked, it)).collect();
    object
}

fn fix(checked: &Checked, fix: &Fix) -> Value {
    let edit =
        |Splice { bytes, text }| json!({"start": bytes.start, "end": bytes.end, "text": text});
    let edits: Value = splices(checked, fix).into_iter().map(edit).collect();
    json!({"help": fix.help, "edits": edits})
}
