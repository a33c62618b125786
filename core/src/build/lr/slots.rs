//! How LR(1) lookaheads flow through the LR(0) automaton.
//!
//! Kernel items of one state that have the same rule and the same dot were predicted together, so
//! they always have the same lookaheads. They share one *slot*.

use super::{StateId, States, lookaheads, set_cost};
use crate::model::grammar::{Facts, Grammar, RuleId, Symbol, TokenId};
use crate::support::{BitSet, Budget, IdVec, Spent, close_over};
use std::cell::OnceCell;

/// A rule, and how many symbols of its productions have been read.
pub(super) type Slot = (RuleId, u32);

/// Where some items of a state get their lookaheads.
pub(super) enum Source<'a> {
    /// Kernel items: from the slot at this position.
    Slot(usize),
    /// Predicted items: these tokens on every path, and those of the slots at these positions.
    Predicted(&'a BitSet<TokenId>, &'a BitSet<usize>),
}

/// The slots of every state.
pub(super) struct Slots<'a> {
    grammar: &'a Grammar,
    facts: &'a Facts,
    states: &'a States,
    read: IdVec<StateId, BitSet<TokenId>>,
    /// For each rule, the rules that can be a whole phrase of it but for empty ones after them.
    heads: IdVec<RuleId, Vec<RuleId>>,
    slots: IdVec<StateId, Vec<Slot>>,
    /// Made on demand: most states are never asked about.
    predictions: IdVec<StateId, OnceCell<Predictions>>,
}

/// The two parts of [`Source::Predicted`], for each transition on a rule. Denny and Malloy call
/// them `always_follows` and `follow_kernel_items`.
#[derive(Clone)]
struct Predictions {
    always: Vec<BitSet<TokenId>>,
    inherited: Vec<BitSet<usize>>,
}

impl<'a> Slots<'a> {
    pub fn new(
        grammar: &'a Grammar,
        facts: &'a Facts,
        states: &'a States,
        budget: &mut Budget,
    ) -> Result<Self, Spent> {
        let mut slots = IdVec::default();
        for state in states.iter() {
            let items = state.kernel.iter();
            let slot = |item: &super::Item| (grammar.productions[item.production].lhs, item.dot);
            let mut distinct: Vec<Slot> = items.map(slot).collect();
            distinct.sort_unstable();
            distinct.dedup();
            budget.spend(state.gotos.len() * (set_cost(grammar) + distinct.len() / 512))?;
            slots.push(distinct);
        }
        let heads = facts.useful.iter().map(|productions| {
            let head = |&id| head(facts, &grammar.productions[id].rhs);
            productions.iter().filter_map(head).collect()
        });
        Ok(Self {
            grammar,
            facts,
            states,
            read: lookaheads::reads(grammar, facts, states),
            heads: heads.collect(),
            slots,
            predictions: IdVec::filled(OnceCell::new(), states.len()),
        })
    }

    /// The slots of `state`, in order.
    pub fn of(&self, state: StateId) -> &[Slot] {
        &self.slots[state]
    }

    /// Where the items of `rule` with the dot at `dot` get their lookaheads in `state`.
    pub fn source(&self, state: StateId, (rule, dot): Slot) -> Source<'_> {
        if dot > 0 || rule == RuleId::ACCEPT {
            return Source::Slot(self.position(state, (rule, dot)));
        }
        let predictions = self.predictions[state].get_or_init(|| self.predict(state));
        let goto = self.goto(state, rule);
        Source::Predicted(&predictions.always[goto], &predictions.inherited[goto])
    }

    /// Where `slot`, of a successor of `state`, gets its lookaheads in `state`.
    pub fn source_before(&self, state: StateId, (rule, dot): Slot) -> Source<'_> {
        self.source(state, (rule, dot - 1))
    }

    fn position(&self, state: StateId, slot: Slot) -> usize {
        self.slots[state].partition_point(|&other| other < slot)
    }

    fn goto(&self, state: StateId, rule: RuleId) -> usize {
        let position = self.states[state].goto_position(rule);
        position.expect("a predicted rule has a transition")
    }

    fn predict(&self, id: StateId) -> Predictions {
        let state = &self.states[id];
        let read = |&(_, target): &(RuleId, StateId)| self.read[target].clone();
        let mut always: Vec<_> = state.gotos.iter().map(read).collect();
        let mut inherited = vec![BitSet::new(self.slots[id].len()); state.gotos.len()];
        for item in &state.kernel {
            let production = &self.grammar.productions[item.production];
            if let Some(rule) = head(self.facts, &production.rhs[item.dot as usize..]) {
                let slot = self.position(id, (production.lhs, item.dot));
                inherited[self.goto(id, rule)].insert(slot);
            }
        }
        let mut includes = vec![Vec::new(); state.gotos.len()];
        for (outer, &(rule, _)) in state.gotos.iter().enumerate() {
            for &inner in &self.heads[rule] {
                includes[self.goto(id, inner)].push(outer as u32);
            }
        }
        close_over(&includes, &mut always);
        close_over(&includes, &mut inherited);
        Predictions { always, inherited }
    }
}

/// The rule that `symbols` start with, if all after it are nullable.
fn head(facts: &Facts, symbols: &[Symbol]) -> Option<RuleId> {
    match symbols {
        [Symbol::Rule(rule), rest @ ..] if rest.iter().all(|&it| facts.nullable(it)) => Some(*rule),
        _ => None,
    }
}
