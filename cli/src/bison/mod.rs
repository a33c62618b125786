//! Reads a Bison file as Bison does, so that tables and counts come out the same.

pub(crate) mod literal;
mod parse;
mod resolve;
mod scan;

use crate::source::Sites;
use crate::subject::{Reading, Subject};
use scan::Slip;
use univocal_core::diagnostic::Diagnostic;
use univocal_core::lr::TableKind;
use univocal_core::review::{Dialect, NoLexer, Options};

/// The grammar in `text`, and what is wrong with it.
pub fn read(text: &str) -> Reading {
    let mut reading = Reading::default();
    match subject(text, &mut reading.sites, &mut reading.diagnostics) {
        Ok(_) if reading.diagnostics.iter().any(Diagnostic::is_error) => {}
        Ok(subject) => reading.subject = Some(subject),
        Err(Slip { span, message }) => {
            let error = Diagnostic::error(reading.sites.push(span), message);
            reading.diagnostics.push(error);
        }
    }
    reading
}

fn subject(text: &str, sites: &mut Sites, found: &mut Vec<Diagnostic>) -> Result<Subject, Slip> {
    let lexemes = scan::scan(text)?;
    let file = parse::parse(text, &lexemes)?;
    let mut named = std::collections::HashSet::new();
    for (span, outcome) in &file.ignored {
        let name = &text[span.clone()];
        if named.insert(name) {
            let message = format!("`{name}` is not supported, and is ignored");
            found.push(Diagnostic::warning(sites.push(span.clone()), message).note(*outcome));
        }
    }
    Ok(Subject {
        grammar: resolve::resolve(&file, sites, found),
        options: Options {
            table: file.table.unwrap_or(TableKind::Lalr),
            dialect: Dialect::Bison,
            ..Options::default()
        },
        speller: Box::new(NoLexer),
    })
}
