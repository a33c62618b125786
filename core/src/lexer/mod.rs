//! Compiles a grammar's literals and patterns to one DFA over bytes.

mod dfa;

pub use dfa::{Accept, Dfa, DfaState};

use crate::diagnostic::Site;

/// All that a grammar says about its text.
#[derive(Clone, Debug)]
pub struct Lexicon {
    /// The tokens and the `skip` patterns.
    pub definitions: Vec<Definition>,
    /// Whether to skip the white space that no token matches, as a grammar without `skip` does.
    pub skips_white_space: bool,
}

/// One literal, token pattern or `skip` pattern.
#[derive(Clone, Debug)]
pub struct Definition {
    /// The texts that it matches.
    pub pattern: Pattern,
    /// What a match is.
    pub accept: Accept,
    /// Among matches of one length, the greatest priority wins.
    pub priority: i32,
    /// Where the pattern is written.
    pub site: Site,
}

/// A set of texts.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Pattern {
    /// Just this text.
    Literal(String),
    /// This text in any mix of cases.
    Caseless(String),
    /// The matches of a regex.
    Regex(String),
}
