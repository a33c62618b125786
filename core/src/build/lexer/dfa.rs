//! The finished lexer: a table over classes of bytes.

use crate::model::grammar::TokenId;
use crate::support::{Id, IdVec, define_id};

define_id! {
    /// A state of the lexer.
    pub DfaState
}

impl DfaState {
    /// No longer match is possible. All its transitions lead back to it.
    pub const DEAD: Self = Self(0);
    /// Where each match starts. It never accepts.
    pub const START: Self = Self(1);
}

/// What the text read so far is.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Accept {
    /// A token.
    Token(TokenId),
    /// Text between tokens.
    Skip,
}

/// A DFA to run for the longest match. It reads valid UTF-8, and accepts only after a whole character.
#[derive(Clone, Debug)]
pub struct Dfa {
    /// The class of each byte. Bytes of one class have the same transitions.
    pub classes: [u8; 256],
    /// How many classes there are.
    pub class_count: usize,
    /// The transitions, at `state * class_count + class`.
    pub transitions: Vec<DfaState>,
    /// What each state accepts.
    pub accepts: IdVec<DfaState, Option<Accept>>,
}

impl Dfa {
    /// The state that `byte` leads to.
    #[inline]
    pub fn next(&self, state: DfaState, byte: u8) -> DfaState {
        let class = self.classes[usize::from(byte)];
        self.transitions[state.index() * self.class_count + usize::from(class)]
    }

    /// The longest match at the start of `text`, with its length in bytes.
    pub fn longest_match(&self, text: &str) -> Option<(Accept, usize)> {
        let (mut state, mut longest) = (DfaState::START, None);
        for (at, byte) in text.bytes().enumerate() {
            state = self.next(state, byte);
            if state == DfaState::DEAD {
                break;
            }
            if let Some(accept) = self.accepts[state] {
                longest = Some((accept, at + 1));
            }
        }
        longest
    }
}
