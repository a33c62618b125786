//! How far the check has got with one conflict.

use crate::build::lr::{Conflict, Tiebreaks};
use crate::model::verdict::{Outcome, Proof};

/// What is known of a conflict, beside its word, which [`Findings`](super::Findings) keeps.
#[derive(Clone, Copy)]
pub(super) struct Standing {
    /// How many pairs of its actions have no proof yet.
    unproved_pairs: usize,
    /// The strongest proof used on the others.
    proof: Proof,
    /// Whether its word is known to be a shortest one.
    pub has_shortest_word: bool,
}

impl Standing {
    /// Nothing is known of `conflict`, but that the pairs which `tiebreaks` order need no proof.
    pub fn new(conflict: &Conflict, tiebreaks: &Tiebreaks) -> Self {
        let actions = conflict.actions.len();
        Self {
            unproved_pairs: actions * (actions - 1) / 2
                - tiebreaks.ordered_pairs(&conflict.actions),
            proof: Proof::Tiebreak,
            has_shortest_word: false,
        }
    }

    pub fn is_proved(&self) -> bool {
        self.unproved_pairs == 0
    }

    /// Whether there is no more to learn of it.
    pub fn is_final(&self) -> bool {
        self.is_proved() || self.has_shortest_word
    }

    /// Notes that `proof` holds for one more pair of its actions.
    pub fn prove_pair(&mut self, proof: Proof) {
        self.unproved_pairs -= 1;
        self.proof = self.proof.max(proof);
    }

    /// Notes that `proof` holds for all of them.
    pub fn prove(&mut self, proof: Proof) {
        (self.unproved_pairs, self.proof) = (0, proof);
    }

    /// Its outcome, if it has no word.
    pub fn outcome(&self) -> Outcome {
        match self.is_proved() {
            true => Outcome::Harmless(self.proof),
            false => Outcome::Open,
        }
    }
}
