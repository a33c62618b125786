//! The sizes past which a lexer is refused, so that no pattern exhausts memory or time.

use super::{Definition, DefinitionId};
use crate::model::diagnostic::Diagnostic;
use crate::model::grammar::Grammar;

/// The bytes of one regex.
pub const REGEX_LEN: usize = 20_000;
/// The groups, classes and repetitions around any part of a regex.
pub const REGEX_NESTING: u32 = 64;
/// The look-aheads in one regex.
pub const LOOK_AHEADS: usize = 32;
/// The positions in all patterns, once counted repetitions are written out.
pub const POSITIONS: usize = 200_000;
/// The states of the DFA.
const STATES: usize = 30_000;
/// The steps to build it. Each is a few machine operations, and at most one word of memory.
const STEPS: usize = 20_000_000;

/// A limit that was passed.
pub struct Passed {
    what: &'static str,
    limit: usize,
    /// The definition that is most to blame, if one stands out.
    pub culprit: Option<DefinitionId>,
}

impl Passed {
    pub fn error(self, definitions: &[Definition], grammar: &Grammar) -> Diagnostic {
        let Self { what, limit, .. } = self;
        let message = format!("too many {what}: the limit is {limit}");
        match self.culprit {
            None => Diagnostic::error(grammar.site, message),
            Some(culprit) => Diagnostic::error(definitions[culprit.0 as usize].site, message)
                .help("match a simpler pattern, and check its text in an action with `=>?`"),
        }
    }
}

/// The steps taken so far.
#[derive(Default)]
pub struct Work(usize);

impl Work {
    pub fn spend(&mut self, steps: usize) -> Result<(), Passed> {
        self.0 += steps;
        at_most(self.0, STEPS, "steps to build the lexer")
    }
}

pub fn check_states(count: usize) -> Result<(), Passed> {
    at_most(count, STATES, "lexer states")
}

pub fn at_most(count: usize, limit: usize, what: &'static str) -> Result<(), Passed> {
    if count > limit {
        let culprit = None;
        return Err(Passed {
            what,
            limit,
            culprit,
        });
    }
    Ok(())
}
