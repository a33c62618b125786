//! Reads a Bison file as Bison does, so that tables and counts come out the same.

mod directives;
mod file;
mod generated;
pub(crate) mod literal;
mod outline;
mod parse;
mod remarks;
mod resolve;
mod scan;
mod unused;

pub(crate) use remarks::Remarks;

use crate::foreign;
use crate::source::{Sites, Source};
use scan::{Kind, Lexeme, Slip};
use std::ops::Range;
use univocal_core::build::lr::TableKind;
use univocal_core::model::diagnostic::Diagnostic;
use univocal_core::model::grammar::Grammar;
use univocal_syntax::ERRORS;

/// What a Bison file says.
#[derive(Default)]
pub struct Parsed {
    /// Its grammar and the table that it asks for, unless it has errors.
    pub grammar: Option<(Grammar, TableKind)>,
    /// Whether it asks for a parser that follows every action of a conflict.
    pub is_glr: bool,
    /// What is wrong with it, errors first.
    pub diagnostics: Vec<Diagnostic>,
    /// Where its sites are.
    pub sites: Sites,
    /// The first `|` that follows an empty first alternative.
    pub(crate) leading_bar: Option<Range<usize>>,
}

/// Reads `source` as a Bison file, or says which other tool it is written for.
pub fn read_source(source: &Source) -> Parsed {
    let mut parsed = read(&source.text);
    foreign::screen(source, &mut parsed);
    parsed
}

/// Reads the Bison file `text`.
pub fn read(text: &str) -> Parsed {
    let mut parsed = Parsed::default();
    if let Err(slip) = parsed.fill(text) {
        let mut error = Diagnostic::error(parsed.sites.push(slip.span), slip.message);
        error.helps.extend(slip.help);
        parsed.diagnostics.push(error);
    }
    parsed.diagnostics.sort_by_key(|it| !it.is_error());
    parsed.diagnostics.truncate(ERRORS.most);
    parsed
}

impl Parsed {
    fn fill(&mut self, text: &str) -> Result<(), Slip> {
        let (sites, found) = (&mut self.sites, &mut self.diagnostics);
        let (lexemes, commas) = scan::scan(text)?;
        let file = parse::parse(text, &lexemes)?;
        found.extend(unused::directives(text, &file, sites)?);
        found.extend(unused::commas(&commas, &file, sites));
        let grammar = resolve::resolve(text, &file, sites, found);
        if !found.iter().any(Diagnostic::is_error) {
            found.extend(unused::rules(&grammar));
        }
        if !found.iter().any(Diagnostic::is_error) {
            self.grammar = Some((grammar, file.table.unwrap_or(TableKind::Lalr)));
        }
        let leads = |pair: &&[Lexeme]| (pair[0].kind, pair[1].kind) == (Kind::Colon, Kind::Bar);
        self.leading_bar = lexemes.windows(2).find(leads).map(|it| it[1].span.clone());
        self.is_glr = file.is_glr;
        Ok(())
    }
}
