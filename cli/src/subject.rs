//! What both readers give, so that the commands need not know a file's language.

use crate::bison;
use crate::source::{Sites, Source};
use univocal_core::diagnostic::Diagnostic;
use univocal_core::grammar::Grammar;
use univocal_core::review::{Options, Speller};

/// A grammar that is ready for its check.
pub struct Subject {
    /// The grammar.
    pub grammar: Grammar,
    /// The options that its file sets.
    pub options: Options,
    /// Its lexer.
    pub speller: Box<dyn Speller>,
}

/// One grammar of a file, as far as it could be read.
#[derive(Default)]
pub struct Reading {
    /// The name of a `grammar!` block's module.
    pub name: Option<String>,
    /// The grammar, unless it has errors.
    pub subject: Option<Subject>,
    /// What is wrong with it.
    pub diagnostics: Vec<Diagnostic>,
    /// Where its sites are.
    pub sites: Sites,
}

/// The grammars of `source`: at least one, if only to carry an error.
pub fn read(source: &Source) -> Vec<Reading> {
    let mut readings = vec![bison::read(&source.text)];
    for reading in &mut readings {
        refuse_guessed_tokens(source, reading);
    }
    readings
}

/// A comment may be in any code page, but a token's text must not rest on a guess.
fn refuse_guessed_tokens(source: &Source, reading: &mut Reading) {
    let Some(subject) = &reading.subject else {
        return;
    };
    let guessed = subject.grammar.tokens.iter().find(|token| {
        let span = &reading.sites[token.site];
        let next = source.guessed.partition_point(|&at| at < span.start);
        source.guessed.get(next).is_some_and(|at| span.contains(at))
    });
    if let Some(token) = guessed {
        let error = Diagnostic::error(token.site, "this token is not valid UTF-8");
        reading
            .diagnostics
            .push(error.help("save the file as UTF-8"));
        reading.subject = None;
    }
}
