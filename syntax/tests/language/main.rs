//! The macro's front end, without a compiler around it: its syntax, its expansion and its lexer.

mod actions;
mod expansion;
mod lexer;
mod limits;
mod misreadings;
mod scanners;
mod speller;
#[path = "../../../core/tests/support/mod.rs"]
mod support;
mod typing;

use quote::quote;
use univocal_core::build::lexer::{Accept, Dfa, DfaState};
use univocal_core::model::diagnostic::Diagnostic;
use univocal_core::model::options::Options;
use univocal_core::pipeline::review_text;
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
fn lexer(spec: &Spec) -> (Option<Dfa>, Vec<Diagnostic>) {
    let Lexer::Generated(lexicon) = &spec.lexer else {
        panic!("the lexer is external");
    };
    let mut diagnostics = Vec::new();
    let options = Options::default();
    let reviewed = review_text(
        &spec.grammar,
        lexicon,
        &options,
        &mut diagnostics,
        &mut |_| {},
    );
    (reviewed.map(|(dfa, _)| dfa), diagnostics)
}

/// The longest match at the start of `text`, with its length, in a lexer with no context.
fn longest_match(dfa: &Dfa, text: &str) -> Option<(Accept, usize)> {
    let (mut state, mut longest) = (DfaState::start(0), None);
    for (at, byte) in text.bytes().enumerate() {
        state = dfa.next(state, byte);
        if let Some(best) = dfa.label(state).and_then(|label| label.matches.first()) {
            longest = Some((dfa.patterns.definitions[best.definition].accept, at + 1));
        }
    }
    longest
}

fn errors(diagnostics: &[Diagnostic]) -> Vec<&str> {
    let errors = diagnostics.iter().filter(|it| it.is_error());
    errors.map(|error| error.message.as_str()).collect()
}
