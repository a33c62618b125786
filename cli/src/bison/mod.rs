//! Reads a Bison file as Bison does, so that tables and counts come out the same.

pub(crate) mod literal;
mod outline;
mod parse;
mod resolve;
mod scan;

use crate::source::Sites;
use scan::Slip;
use std::collections::HashSet;
use univocal_core::build::lr::TableKind;
use univocal_core::model::diagnostic::Diagnostic;
use univocal_core::model::grammar::Grammar;
use univocal_syntax::ERRORS;

/// What a Bison file says.
#[derive(Default)]
pub struct Parsed {
    /// Its grammar and the table that it asks for, unless it has errors.
    pub grammar: Option<(Grammar, TableKind)>,
    /// What is wrong with it.
    pub diagnostics: Vec<Diagnostic>,
    /// Where its sites are.
    pub sites: Sites,
}

/// Reads the Bison file `text`.
pub fn read(text: &str) -> Parsed {
    let mut parsed = Parsed::default();
    match grammar(text, &mut parsed.sites, &mut parsed.diagnostics) {
        Ok(_) if parsed.diagnostics.iter().any(Diagnostic::is_error) => {}
        Ok(grammar) => parsed.grammar = Some(grammar),
        Err(Slip { span, message }) => {
            let error = Diagnostic::error(parsed.sites.push(span), message);
            parsed.diagnostics.push(error);
        }
    }
    parsed.diagnostics.sort_by_key(|it| !it.is_error());
    parsed.diagnostics.truncate(ERRORS.most);
    parsed
}

fn grammar(
    text: &str,
    sites: &mut Sites,
    found: &mut Vec<Diagnostic>,
) -> Result<(Grammar, TableKind), Slip> {
    let lexemes = scan::scan(text)?;
    let file = parse::parse(text, &lexemes)?;
    let mut named = HashSet::new();
    for (span, outcome) in &file.ignored {
        let name = &text[span.clone()];
        if named.insert(name) {
            let message = format!("`{name}` is not supported, and is ignored");
            found.push(Diagnostic::warning(sites.push(span.clone()), message).note(*outcome));
        }
    }
    let grammar = resolve::resolve(text, &file, sites, found);
    Ok((grammar, file.table.unwrap_or(TableKind::Lalr)))
}
