//! The SR-automaton without its stack: the paper's Definition 4.2, and `guess`.
//!
//! Any reduce edge may be taken, whatever its opening. So the approximation spells every word that
//! the automaton does, and more.

use super::{Label, SrAutomaton};
use crate::build::lr::StateId;
use crate::model::grammar::TokenId;
use crate::support::{Budget, IdVec, Spent};
use std::collections::BTreeSet;

/// A set of states.
pub type StateSet = BTreeSet<StateId>;

/// The words that `guess` returns.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Guesses {
    /// Shortest first.
    pub words: Vec<Vec<TokenId>>,
    /// Whether no greater bound would give more.
    pub complete: bool,
}

/// The approximation of an SR-automaton, with all its edges.
pub struct Approximation {
    tokens: Vec<TokenId>,
    edges: IdVec<StateId, Vec<(Label, StateId)>>,
}

impl Approximation {
    /// Derives every edge of `automaton`.
    pub fn new(automaton: &SrAutomaton) -> Self {
        Self {
            tokens: automaton.grammar.tokens.ids().collect(),
            edges: automaton
                .table
                .states
                .ids()
                .map(|it| automaton.edges(it))
                .collect(),
        }
    }

    /// The states that `from` reaches by any number of edges on the prospective symbol `[x]`.
    pub fn prospect(&self, from: &StateSet, x: TokenId) -> StateSet {
        let (mut reached, mut todo) = (from.clone(), Vec::from_iter(from.iter().copied()));
        while let Some(state) = todo.pop() {
            for &(label, next) in &self.edges[state] {
                if matches!(label, Label::Prospective { token, .. } if token == x)
                    && reached.insert(next)
                {
                    todo.push(next);
                }
            }
        }
        reached
    }

    /// The states `Q` with `P ⇒w Q`, for some `P` in `from`.
    pub fn read(&self, from: &StateSet, word: &[TokenId]) -> StateSet {
        word.iter().fold(from.clone(), |states, &x| {
            let edges = self
                .prospect(&states, x)
                .into_iter()
                .flat_map(|it| &self.edges[it]);
            edges
                .filter(|edge| edge.0 == Label::Token(x))
                .map(|edge| edge.1)
                .collect()
        })
    }

    /// The words `w` shorter than `bound` with `from ⇒w to`.
    pub fn guess(
        &self,
        from: StateId,
        to: StateId,
        bound: usize,
        budget: &mut Budget,
    ) -> Result<Guesses, Spent> {
        let leads_there = self.leading_to(to, budget)?;
        let (mut words, mut frontier) = (Vec::new(), vec![(Vec::new(), StateSet::from([from]))]);
        for _ in 0..bound {
            let mut longer = Vec::new();
            for (word, states) in frontier {
                budget.spend(self.tokens.len() * self.edges.len())?;
                for &x in &self.tokens {
                    let next = self.read(&states, &[x]);
                    if !next.is_disjoint(&leads_there) {
                        longer.push(([&word[..], &[x]].concat(), next));
                    }
                }
                if states.contains(&to) {
                    words.push(word);
                }
            }
            frontier = longer;
        }
        let complete = frontier.is_empty();
        Ok(Guesses { words, complete })
    }

    /// The states `P` with `P ⇒w to` for some word `w`.
    fn leading_to(&self, to: StateId, budget: &mut Budget) -> Result<StateSet, Spent> {
        let mut sources = IdVec::<StateId, _>::filled(Vec::new(), self.edges.len());
        for state in self.edges.ids() {
            budget.spend(self.tokens.len())?;
            for &x in &self.tokens {
                for next in self.read(&[state].into(), &[x]) {
                    sources[next].push(state);
                }
            }
        }
        let (mut leading, mut todo) = (StateSet::from([to]), vec![to]);
        while let Some(state) = todo.pop() {
            todo.extend(sources[state].iter().filter(|&&it| leading.insert(it)));
        }
        Ok(leading)
    }
}
