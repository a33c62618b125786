//! Compiles a grammar's literals and patterns to one DFA over bytes.
//!
//! A class such as `\w` takes hundreds of states to spell in UTF-8, so that is done last and once:
//! `nfa` and `subsets` work on an `alphabet` of a few classes of characters, `overlap` reports
//! there which patterns compete, and only the `minimise`d automaton is taken to `utf8`.

mod alphabet;
mod automaton;
mod dfa;
mod lexicon;
mod limits;
mod minimise;
mod nfa;
mod overlap;
mod regex;
mod speller;
mod subsets;
mod utf8;

pub use dfa::{Accept, Dfa, DfaState};
pub use lexicon::{Definition, Layout, Lexicon, Pattern, Reach};
pub use speller::Compiled;

use crate::model::diagnostic::Diagnostic;
use crate::model::grammar::Grammar;
use alphabet::Alphabet;
use limits::Work;
use nfa::Nfa;

/// Compiles `lexicon`, whose tokens are those of `grammar`, and adds to `diagnostics`.
///
/// There is no lexer if a pattern is invalid or a limit is passed. Where patterns only tie, which
/// is an error too, the first wins, so that the grammar can still be checked.
pub fn compile(
    lexicon: &Lexicon,
    grammar: &Grammar,
    diagnostics: &mut Vec<Diagnostic>,
) -> Option<Compiled> {
    let mut nfa = Nfa::new(lexicon, grammar, diagnostics);
    let white_space = lexicon
        .skips_white_space
        .then(|| nfa.set(regex::white_space()));
    let mut work = Work::default();
    let mut build = || {
        let alphabet = Alphabet::new(nfa.sets.iter(), &mut work)?;
        let subsets = subsets::determinise(&nfa, &alphabet, &mut work)?;
        let (mut automaton, mut found) = overlap::settle(subsets, lexicon, grammar, &alphabet);
        // A pattern that was left out would seem to match no text.
        found.retain(|diagnostic| nfa.is_complete || diagnostic.is_error());
        diagnostics.append(&mut found);
        if let Some(set) = white_space {
            automaton.skip_unmatched(&alphabet.members[set]);
        }
        let automaton = minimise::minimise(automaton);
        let dfa = utf8::encode(&automaton, &alphabet, &mut work)?;
        Ok(Compiled::new(dfa, automaton, alphabet.samples))
    };
    let compiled = build().map_err(|limit: limits::Passed| limit.error(lexicon, grammar));
    let compiled = compiled.map_err(|error| diagnostics.push(error)).ok();
    compiled.filter(|_| nfa.is_complete)
}
