//! The macro's front end, without a compiler around it: its syntax, its expansion and its lexer.

mod actions;
mod expansion;
mod lexer;
mod limits;
mod speller;
#[path = "../../../core/tests/support/mod.rs"]
mod support;
mod typing;

use quote::quote;
use univocal_core::build::lexer::Compiled;
use univocal_core::model::diagnostic::Diagnostic;
use univocal_syntax::spec::{Lexer, Spec};
use univocal_syntax::{self as syntax, Parsed};

/// Reads `items` as a grammar, after a header.
fn parse(items: &str) -> Parsed {
    let tokens = format!("mod parser; {items}").parse().unwrap();
    syntax::parse(tokens, &quote!(univocal))
}

/// The grammar of `items`, which have no mistake.
fn spec(items: &str) -> Spec {
    let parsed = parse(items);
    assert_eq!(errors(&parsed.diagnostics), [""; 0], "{items}");
    parsed.spec
}

/// The lexer of `spec`, and what is said of it.
fn lexer(spec: &Spec) -> (Option<Compiled>, Vec<Diagnostic>) {
    let Lexer::Generated(lexicon) = &spec.lexer else {
        panic!("the lexer is external");
    };
    let mut diagnostics = Vec::new();
    let lexer = univocal_core::build::lexer::compile(lexicon, &spec.grammar, &mut diagnostics);
    (lexer, diagnostics)
}

fn errors(diagnostics: &[Diagnostic]) -> Vec<&str> {
    let errors = diagnostics.iter().filter(|it| it.is_error());
    errors.map(|error| error.message.as_str()).collect()
}
