//! Compiles a grammar's literals and patterns: first to [`Patterns`], which the analysis reads, and
//! then, for the [`Modes`] of a table, to the [`Dfa`] over bytes that a parser runs.
//!
//! A class such as `\w` takes hundreds of states to spell in UTF-8, so that is done last and once:
//! `nfa` and `subsets` work on an `alphabet` of a few classes of characters, and only the
//! `minimise`d automaton is taken to `utf8`.

mod alphabet;
mod automaton;
mod dfa;
mod insides;
mod lexicon;
mod limits;
mod minimise;
mod modes;
mod nfa;
mod patterns;
mod regex;
mod subsets;
mod utf8;

pub use automaton::{Automaton, DEAD, GuardId, Label, Match, Paths, START};
pub use dfa::{Dfa, DfaState};
pub use lexicon::{Accept, Definition, DefinitionId, Layout, Lexicon, Pattern};
pub use modes::Modes;
pub use patterns::Patterns;
pub use univocal_tables::Reach;
