//! `--html`: one page that needs no script and no other file.

mod escape;
mod tree;

use crate::checked::{Checked, Subject};
use crate::terminal;
use escape::escape;
use univocal_core::build::lr::Action;
use univocal_core::explain::{Case, count, mistakes};
use univocal_core::model::verdict::Outcome;

/// The most words of one grammar whose trees are drawn, beyond the first of each mistake.
const MAX_FURTHER_TREES: usize = 200;

/// The page around the `sections` of all grammars.
pub(crate) fn page(sections: &str) -> String {
    format!(
        "<!doctype html>\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\">\n\
         <meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n\
         <title>univocal check</title>\n<style>\n{}</style>\n</head>\n<body>\n{sections}</body>\n</html>\n",
        include_str!("style.css")
    )
}

/// All that the page says of one grammar.
pub fn section(checked: &Checked) -> String {
    let (title, verdict) = (escape(&checked.title()), checked.status().name());
    let mut html =
        format!("<section>\n<h1>{title}: <span class=\"{verdict}\">{verdict}</span></h1>\n");
    if let Some(subject) = &checked.subject {
        html += &format!("<p>{}</p>\n", escape(&terminal::summary(subject)));
        html += &words(checked, subject);
    }
    if !checked.diagnostics.is_empty() {
        let styled = terminal::diagnostics(checked.source, &checked.sites, &checked.diagnostics);
        let plain = anstream::adapter::strip_str(&styled).to_string();
        let lines: Vec<_> = plain.trim_end().lines().map(escape).collect();
        html += &format!("<h2>Messages</h2>\n<pre>{}</pre>\n", lines.join("\n"));
    }
    html.extend(checked.subject.as_ref().map(conflicts));
    html + "</section>\n"
}

/// Each ambiguous word with its trees. Words that repeat a mistake are folded away.
fn words(checked: &Checked, subject: &Subject) -> String {
    let review = subject.review();
    let mistakes = mistakes(subject.grammar(), &review.table, &review.report);
    if mistakes.is_empty() {
        return String::new();
    }
    let (mut html, mut room) = (
        String::from("<h2>Words with two parses</h2>\n"),
        MAX_FURTHER_TREES,
    );
    for mistake in mistakes {
        html += &word(checked, subject, &mistake.cases[0]);
        let others = &mistake.cases[1..mistake.cases.len().min(1 + room)];
        room -= others.len();
        if !others.is_empty() {
            let more = count(others.len(), "more word");
            html += &format!("<details>\n<summary>{more} with the same cause</summary>\n");
            html.extend(others.iter().map(|case| word(checked, subject, case)));
            html += "</details>\n";
        }
    }
    html
}

fn word(checked: &Checked, subject: &Subject, case: &Case) -> String {
    let (grammar, forest) = (subject.grammar(), &case.forest);
    let spelled = subject.voice().spell(&case.ambiguity.word);
    let focus = forest.focus_span();
    let parts = [
        0..focus.start,
        focus.clone(),
        focus.end..spelled.tokens.len(),
    ];
    let [before, inside, after] = parts.map(|part| escape(spelled.slice(part)));
    let mut html = match spelled.tokens.len() {
        0 => "<h3>The empty input</h3>\n".to_owned(),
        _ => format!("<h3><code>{before} <mark>{inside}</mark> {after}</code></h3>\n"),
    };
    html += "<div class=\"trees\">\n";
    for (tree, ordinal) in ["First", "Second"].into_iter().enumerate() {
        let top = case.competing[tree];
        let (line, _) = checked
            .source
            .position(checked.sites[grammar.productions[top].site].start);
        let alternative = code(&subject.voice().alternative(top));
        let svg = tree::draw(grammar, forest, tree, &spelled);
        html += &format!(
            "<figure><figcaption>{ordinal}: {alternative}, line {line}</figcaption>\n{svg}</figure>\n"
        );
    }
    html + "</div>\n"
}

/// A message's text, with what stands in backticks set as code.
fn code(text: &str) -> String {
    let parts: Vec<_> = text.split('`').map(escape).collect();
    if parts.len() % 2 == 0 {
        return escape(text);
    }
    let pairs = parts.chunks(2).map(|pair| match pair {
        [plain, code] => format!("{plain}<code>{code}</code>"),
        _ => pair.concat(),
    });
    pairs.collect()
}

fn conflicts(subject: &Subject) -> String {
    let (voice, review) = (subject.voice(), subject.review());
    if review.table.conflicts.is_empty() {
        return String::new();
    }
    let mut html = String::from(
        "<h2>Conflicts</h2>\n<table>\n\
         <tr><th>No.</th><th>State</th><th>Next</th><th>The parser can</th><th>Verdict</th></tr>\n",
    );
    let conflicts = review.table.conflicts.iter().zip(&review.report.outcomes);
    for (number, (conflict, outcome)) in (1..).zip(conflicts) {
        let actions = conflict.actions.iter().map(|action| match action {
            Action::Shift => "read on".to_owned(),
            Action::Reduce(id) => format!("end {}", code(&voice.alternative(*id))),
        });
        let actions = actions.collect::<Vec<_>>().join("<br>");
        let (verdict, evidence) = match *outcome {
            Outcome::Ambiguous(at) => {
                let word = voice.spell(&review.report.ambiguities[at].word);
                ("ambiguous", format!("<code>{}</code>", escape(&word.text)))
            }
            Outcome::Harmless(proof) => ("harmless", escape(proof.name())),
            Outcome::Open => ("open", "no word and no proof within the bounds".to_owned()),
        };
        let (state, token) = (
            conflict.state.0,
            escape(&voice.grammar.tokens[conflict.token].name),
        );
        html += &format!(
            "<tr><td>{number}</td><td>{state}</td><td><code>{token}</code></td><td>{actions}</td>\
             <td><span class=\"{verdict}\">{verdict}</span>: {evidence}</td></tr>\n"
        );
    }
    html + "</table>\n"
}
