//! The finished lexer: a table over classes of bytes.

use super::{Automaton, DefinitionId, Label, Modes, Patterns};
use crate::model::grammar::TokenId;
use crate::support::{Id, define_id};
use univocal_tables::{LexState, Mode, Outcome, Symbol};

define_id! {
    /// A state of the lexer.
    pub DfaState
}

impl DfaState {
    /// No longer match is possible. All its transitions lead back to it.
    pub const DEAD: Self = Self(LexState::DEAD.0);

    /// Where the matches of the mode at this position start. It never accepts.
    pub const fn start(mode: usize) -> Self {
        Self(Mode(mode as u32).start().0)
    }
}

/// A DFA to run for the longest match. It reads valid UTF-8, and accepts only after a whole character.
#[derive(Clone)]
pub struct Dfa {
    /// The class of each byte. Bytes of one class have the same transitions.
    pub classes: [u8; 256],
    /// How many classes there are.
    pub class_count: usize,
    /// The transitions, at `state * class_count + class`.
    pub transitions: Vec<DfaState>,
    /// The same over characters. Its states are the first of this one, and the others lie within
    /// characters. Each label has its best match first.
    pub automaton: Automaton,
    /// For each of its states that awaits a closing part: whose, and whether most text may come first.
    pub insides: Vec<Option<(DefinitionId, bool)>>,
    /// For each of its states: whether the best match holds if a scan ends there.
    pub(super) is_sure: Vec<bool>,
    /// The code points at which each guard starts and stops holding.
    pub guards: Vec<Vec<u32>>,
    /// What it was made from.
    pub patterns: Patterns,
    /// Which start serves which state of the parser.
    pub modes: Modes,
}

impl Dfa {
    /// The state that `byte` leads to.
    #[inline]
    pub fn next(&self, state: DfaState, byte: u8) -> DfaState {
        let class = self.classes[usize::from(byte)];
        self.transitions[state.index() * self.class_count + usize::from(class)]
    }

    /// How many states there are.
    pub fn state_count(&self) -> usize {
        self.transitions.len() / self.class_count
    }

    /// What matches in `state`, unless that lies within a character.
    pub fn label(&self, state: DfaState) -> Option<&Label> {
        (state.index() < self.automaton.len()).then(|| self.automaton.label(state.0))
    }

    /// What a scan that ends in `state` has found.
    pub fn outcome(&self, state: DfaState) -> Outcome {
        let definitions = &self.patterns.definitions;
        let Some((label, [best, others @ ..])) = self.label(state).map(|it| (it, &it.matches[..]))
        else {
            return Outcome::Open;
        };
        let definition = &definitions[best.definition];
        let ties = self.modes.may_meet_ties
            && others
                .iter()
                .any(|it| definitions[it.definition].ties_with(definition));
        match definition.token() {
            _ if !self.is_sure[state.index()] || definition.function.is_some() || ties => {
                Outcome::Open
            }
            None => Outcome::Skip,
            Some(TokenId(token)) if label.is_contested => Outcome::Contested(Symbol(token)),
            Some(TokenId(token)) => Outcome::Token(Symbol(token)),
        }
    }
}
