//! The SR-automaton without its stack: the paper's Definition 4.2, and `guess`.
//!
//! Any reduce edge may be taken, whatever its opening. So the approximation spells every word that
//! the automaton does, and more.

use super::SrAutomaton;
use crate::build::lr::{StateId, Table};
use crate::model::grammar::{Symbol, TokenId};
use crate::support::{BitSet, Budget, IdVec, Spent};
use std::collections::{BTreeMap, BTreeSet};

/// What keeping one more word costs beside its length, so that steps bound memory too.
const STEPS_TO_KEEP: usize = 16;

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

/// For each state, the other end of each reduce edge, and the tokens that call for that edge.
type Edges<'a> = IdVec<StateId, Vec<(&'a BitSet<TokenId>, StateId)>>;

/// The approximation of an SR-automaton, with all its edges.
pub struct Approximation<'a> {
    automaton: &'a SrAutomaton<'a>,
    forwards: Edges<'a>,
    backwards: Edges<'a>,
    /// What `leading_to` has given for each state.
    leading: BTreeMap<StateId, StateSet>,
}

impl<'a> Approximation<'a> {
    /// Derives every edge of `automaton`.
    pub fn new(automaton: &'a SrAutomaton<'a>, budget: &mut Budget) -> Result<Self, Spent> {
        let states = &automaton.table.states;
        let mut forwards = Edges::filled(Vec::new(), states.len());
        let mut backwards = forwards.clone();
        for (id, state) in states.entries() {
            for reduction in &state.reductions {
                let openings = automaton.opening(reduction.production, id);
                let len = automaton.grammar.productions[reduction.production]
                    .rhs
                    .len();
                budget.spend(openings.len() + len)?;
                let after = |&opening| automaton.after(opening, reduction.production);
                for target in StateSet::from_iter(openings.iter().map(after)) {
                    forwards[id].push((&reduction.lookaheads, target));
                    backwards[target].push((&reduction.lookaheads, id));
                }
            }
        }
        Ok(Self {
            automaton,
            forwards,
            backwards,
            leading: BTreeMap::new(),
        })
    }

    /// The states that reach `to` by any number of edges on the prospective symbol `[x]`.
    pub fn prospecting(
        &self,
        to: StateSet,
        x: TokenId,
        budget: &mut Budget,
    ) -> Result<StateSet, Spent> {
        close(&self.backwards, to, x, budget)
    }

    /// The states `Q` with `P ⇒w Q`, for some `P` in `from`.
    pub fn read(
        &self,
        from: &StateSet,
        word: &[TokenId],
        budget: &mut Budget,
    ) -> Result<StateSet, Spent> {
        let Table { states, .. } = self.automaton.table;
        word.iter().try_fold(from.clone(), |from, &x| {
            let reduced = close(&self.forwards, from, x, budget)?.into_iter();
            Ok(reduced.filter_map(|it| states[it].shift(x)).collect())
        })
    }

    /// The words `w` shorter than `bound` with `from ⇒w to`.
    pub fn guess(
        &mut self,
        from: StateId,
        to: StateId,
        bound: usize,
        budget: &mut Budget,
    ) -> Result<Guesses, Spent> {
        if !self.leading.contains_key(&to) {
            let leading = self.leading_to(to, budget)?;
            self.leading.insert(to, leading);
        }
        let (mut words, mut frontier) = (Vec::new(), vec![(Vec::new(), StateSet::from([from]))]);
        for len in 0..bound {
            let mut longer = Vec::new();
            for (word, states) in frontier {
                for x in self.automaton.grammar.tokens.ids() {
                    // Of words too long to be guessed, one shows that there are more.
                    if len + 1 == bound && !longer.is_empty() {
                        break;
                    }
                    let next = self.read(&states, &[x], budget)?;
                    if next.iter().any(|it| self.leading[&to].contains(it)) {
                        budget.spend(len + STEPS_TO_KEEP)?;
                        longer.push(([&word[..], &[x]].concat(), next));
                    }
                }
                if states.contains(&to) {
                    words.push(word);
                }
            }
            frontier = longer;
            if frontier.is_empty() {
                break;
            }
        }
        let complete = frontier.is_empty();
        Ok(Guesses { words, complete })
    }

    /// The states `P` with `P ⇒w to` for some word `w`.
    fn leading_to(&self, to: StateId, budget: &mut Budget) -> Result<StateSet, Spent> {
        let (mut leading, mut todo) = (StateSet::from([to]), vec![to]);
        let Table { states, .. } = self.automaton.table;
        while let Some(state) = todo.pop() {
            if let Some(Symbol::Token(x)) = states[state].symbol {
                let shifting = self.automaton.predecessors(state).iter().copied().collect();
                let sources = self.prospecting(shifting, x, budget)?.into_iter();
                todo.extend(sources.filter(|&it| leading.insert(it)));
            }
        }
        Ok(leading)
    }
}

/// `reached`, with all that `edges` on `[x]` lead to.
fn close(
    edges: &Edges,
    mut reached: StateSet,
    x: TokenId,
    budget: &mut Budget,
) -> Result<StateSet, Spent> {
    let mut todo = Vec::from_iter(reached.iter().copied());
    while let Some(state) = todo.pop() {
        budget.spend(1 + edges[state].len())?;
        let taken = edges[state].iter().filter(|edge| edge.0.contains(x));
        todo.extend(taken.map(|edge| edge.1).filter(|&it| reached.insert(it)));
    }
    Ok(reached)
}
