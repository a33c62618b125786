//! The SR-automaton of a table, and its execution: the paper's Definitions 3.1 and 3.2.
//!
//! Reduce edges number states × openings × lookaheads, so they are derived on demand.

use super::Step;
use crate::build::lr::{StateId, Table};
use crate::model::grammar::{EntryId, Grammar, ProductionId, RuleId, TokenId};
use crate::support::IdVec;
use std::cell::OnceCell;

/// The label of an edge.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Label {
    /// `x`: a shift.
    Token(TokenId),
    /// `[x] : R : p`: a reduction by `p` that pops down to `R`, if `x` comes next.
    Prospective {
        /// `x`.
        token: TokenId,
        /// `R`.
        opening: StateId,
        /// `p`.
        production: ProductionId,
    },
}

/// The paper's quadruple.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Configuration {
    /// The prospective symbol of the last move, if that was a reduction.
    pub prospective: Option<TokenId>,
    /// The state-stack. It is never empty.
    pub states: Vec<StateId>,
    /// The word read so far.
    pub word: Vec<TokenId>,
    /// The production-stack.
    pub productions: Vec<ProductionId>,
}

impl Configuration {
    /// The state on top.
    pub fn top(&self) -> StateId {
        self.states[self.states.len() - 1]
    }

    /// Whether `token` may drive the next move: the premiss `h ∈ {ε, [x]}`.
    fn admits(&self, token: TokenId) -> bool {
        self.prospective.is_none_or(|promised| promised == token)
    }
}

/// The SR-automaton of a table.
pub struct SrAutomaton<'a> {
    /// The grammar.
    pub grammar: &'a Grammar,
    /// Its table.
    pub table: &'a Table,
    predecessors: OnceCell<IdVec<StateId, Vec<StateId>>>,
}

impl<'a> SrAutomaton<'a> {
    /// The automaton of `table`. Making it costs nothing.
    pub fn new(grammar: &'a Grammar, table: &'a Table) -> Self {
        Self {
            grammar,
            table,
            predecessors: OnceCell::new(),
        }
    }

    /// The states of the characteristic automaton with a transition into `state`.
    pub fn predecessors(&self, state: StateId) -> &[StateId] {
        &self.predecessors.get_or_init(|| self.table.predecessors())[state]
    }

    /// The states from which `production`, complete in `state`, spells a path to it.
    pub fn opening(&self, production: ProductionId, state: StateId) -> Vec<StateId> {
        let mut states = vec![state];
        for _ in &self.grammar.productions[production].rhs {
            let before = states.iter().flat_map(|&it| self.predecessors(it));
            states = before.copied().collect();
            states.sort_unstable();
            states.dedup();
        }
        states
    }

    /// The edges out of `state`: its shifts, then its reductions by production, opening and token.
    pub fn edges(&self, state: StateId) -> Vec<(Label, StateId)> {
        let row = &self.table.states[state];
        let shifts = row.shifts.iter().map(|&(on, to)| (Label::Token(on), to));
        let mut edges: Vec<_> = shifts.collect();
        for reduction in &row.reductions {
            let production = reduction.production;
            for opening in self.opening(production, state) {
                let target = self.after(opening, production);
                edges.extend(reduction.lookaheads.iter().map(|token| {
                    let label = Label::Prospective {
                        token,
                        opening,
                        production,
                    };
                    (label, target)
                }));
            }
        }
        edges
    }

    /// Where a reduction by `production` leads once it has popped down to `opening`.
    pub fn after(&self, opening: StateId, production: ProductionId) -> StateId {
        let next = self.table.states[opening].goto(self.grammar.productions[production].lhs);
        next.expect("the state that predicts a production has a transition on its rule")
    }

    /// Whether `state` holds an item `S' → S $ ·`.
    pub fn is_final(&self, state: StateId) -> bool {
        self.table.states[state].kernel.iter().any(|item| {
            item.dot == 2 && self.grammar.productions[item.production].lhs == RuleId::ACCEPT
        })
    }

    /// The configuration in which runs for `entry` start.
    pub fn initial(&self, entry: EntryId) -> Configuration {
        Configuration {
            prospective: None,
            states: vec![self.table.initial(entry)],
            word: Vec::new(),
            productions: Vec::new(),
        }
    }

    /// Rule (S): shifts `token`, if the premisses hold.
    pub fn shift(&self, mut at: Configuration, token: TokenId) -> Option<Configuration> {
        let next = self.table.states[at.top()].shift(token)?;
        at.admits(token).then(|| {
            at.prospective = None;
            at.states.push(next);
            at.word.push(token);
            at
        })
    }

    /// Rule (R): reduces by `production` under the prospective `token`, if the premisses hold.
    pub fn reduce(
        &self,
        mut at: Configuration,
        token: TokenId,
        production: ProductionId,
    ) -> Option<Configuration> {
        let mut called = self.table.states[at.top()].reductions_on(token);
        (at.admits(token) && called.any(|it| it == production)).then(|| {
            let len = self.grammar.productions[production].rhs.len();
            at.states.truncate(at.states.len() - len);
            at.states.push(self.after(at.top(), production));
            at.prospective = Some(token);
            at.productions.push(production);
            at
        })
    }

    /// Executes the first `moves` of `run`, if the rules allow each. Returns where that ends, and
    /// the next token.
    pub fn execute(
        &self,
        entry: EntryId,
        run: &[Step],
        moves: usize,
    ) -> Option<(Configuration, TokenId)> {
        let mut input = super::word_of(run);
        input.push(TokenId::END);
        let mut at = self.initial(entry);
        for &step in &run[..moves] {
            let next = input[at.word.len()];
            at = match step {
                Step::Shift(token) => self.shift(at, token)?,
                Step::Reduce(production) => self.reduce(at, next, production)?,
            };
        }
        let next = input[at.word.len()];
        Some((at, next))
    }

    /// Executes `run` and shifts `$`. Returns the last configuration, if that accepts.
    pub fn replay(&self, entry: EntryId, run: &[Step]) -> Option<Configuration> {
        let (at, end) = self.execute(entry, run, run.len())?;
        self.shift(at, end).filter(|at| self.is_final(at.top()))
    }
}
