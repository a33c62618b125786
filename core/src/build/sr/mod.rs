//! SR-automata, from Paola Quaglia's "Walking on SR-automata to detect grammar ambiguity".
//!
//! An SR-automaton has the states of an LR table. Shifts are its edges on tokens, and reductions
//! its edges on *prospective symbols*, so a word is spelled by one unbroken path. A *run* is a path
//! that also respects a stack, and a word is ambiguous when it has two accepting runs.

#[cfg(feature = "reference")]
mod approximation;
mod automaton;
mod census;
mod chart;
mod forest;
mod tries;

#[cfg(feature = "reference")]
pub use approximation::{Approximation, Guesses, StateSet};
pub use automaton::{Configuration, Label, SrAutomaton};
pub use census::Census;
pub use chart::{Chart, Parses};
pub use forest::{Forest, Node, NodeId};
pub use tries::{Trie, Tries};

use crate::build::lr::Action;
use crate::model::grammar::{ProductionId, TokenId};

/// One move of a run. A run's moves are its tree in postorder.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Step {
    /// The paper's rule (S).
    Shift(TokenId),
    /// The paper's rule (R).
    Reduce(ProductionId),
}

/// The tokens that `run` shifts.
pub fn word_of(run: &[Step]) -> Vec<TokenId> {
    let shifted = run.iter().filter_map(|step| match step {
        Step::Shift(token) => Some(*token),
        Step::Reduce(_) => None,
    });
    shifted.collect()
}

/// How many moves two runs on one word share, and the action that each takes next.
pub fn parting(runs: &[Vec<Step>; 2]) -> (usize, [Action; 2]) {
    let shared = runs[0]
        .iter()
        .zip(&runs[1])
        .take_while(|(a, b)| a == b)
        .count();
    let action = |run: &Vec<Step>| match run.get(shared) {
        Some(&Step::Reduce(production)) => Action::Reduce(production),
        _ => Action::Shift,
    };
    (shared, runs.each_ref().map(action))
}
