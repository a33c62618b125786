//! What every walk on one table needs, in the form that is quickest to ask: sets of tokens as ids,
//! with their intersections remembered.

use crate::build::lr::StateId;
use crate::build::sr::SrAutomaton;
use crate::decide::ambiguity::search::Phrases;
use crate::model::grammar::{ProductionId, RuleId, Symbol, TokenId};
use crate::support::{BitSet, IdVec, Interner, components};
use indexmap::IndexSet;

/// A set of tokens.
#[derive(Clone, Copy)]
pub(super) struct SetId(pub u32);

impl SetId {
    const NONE: Self = Self(0);
    pub const ALL: Self = Self(1);
}

/// One thing that a state can do: a reduction or, with `None`, a shift. And on which tokens.
pub(super) type Choice = (Option<ProductionId>, SetId);

/// The table, made ready for walking.
pub struct Terrain<'a> {
    pub(super) automaton: &'a SrAutomaton<'a>,
    /// The length of each rule's shortest phrase that is not empty.
    pub(super) nonempty_len: IdVec<RuleId, u32>,
    /// The fewest tokens before each state.
    pub(super) distance: IdVec<StateId, u32>,
    /// A rule ranks above those that it can consist of.
    pub(super) rank: IdVec<RuleId, usize>,
    /// Made on demand.
    choices: IdVec<StateId, Option<Box<[Choice]>>>,
    sets: IndexSet<BitSet<TokenId>>,
    meetings: Interner,
    meets: Vec<SetId>,
}

impl<'a> Terrain<'a> {
    /// Prepares `automaton`, in time linear in its size.
    pub fn new(automaton: &'a SrAutomaton<'a>) -> Self {
        let (grammar, facts) = (automaton.grammar, &automaton.table.facts);
        let mut units = vec![Vec::new(); grammar.rules.len()];
        for production in grammar.productions.iter() {
            if let [Symbol::Rule(rule), rest @ ..] = production.rhs.as_slice()
                && facts.min_len_of(rest) == 0
            {
                units[production.lhs.0 as usize].push(rule.0);
            }
        }
        let mut rank = IdVec::filled(0, grammar.rules.len());
        for (position, &rule) in components(&units).iter().flatten().enumerate() {
            rank[RuleId(rule)] = position;
        }
        let tokens = grammar.tokens.len();
        Self {
            automaton,
            nonempty_len: Phrases::new(grammar, facts).nonempty_lengths(),
            distance: automaton.table.ways_in().iter().map(|way| way.0).collect(),
            rank,
            choices: IdVec::filled(None, automaton.table.states.len()),
            sets: [
                BitSet::new(tokens),
                BitSet::of(tokens, grammar.tokens.ids()),
            ]
            .into(),
            meetings: Interner::new(),
            meets: Vec::new(),
        }
    }

    pub(super) fn set(&self, id: SetId) -> &BitSet<TokenId> {
        &self.sets[id.0 as usize]
    }

    pub(super) fn set_of(&mut self, tokens: impl IntoIterator<Item = TokenId>) -> SetId {
        self.intern(BitSet::of(self.automaton.grammar.tokens.len(), tokens))
    }

    fn intern(&mut self, set: BitSet<TokenId>) -> SetId {
        SetId(self.sets.insert_full(set).0 as u32)
    }

    /// The intersection, unless it is empty.
    #[inline(always)]
    pub(super) fn meet(&mut self, first: SetId, second: SetId) -> Option<SetId> {
        let met = if first.0 == SetId::ALL.0 || first.0 == second.0 {
            second
        } else {
            let (id, is_new) = self.meetings.intern(&[first.0, second.0]);
            if is_new {
                let met = self.intern(self.set(first).intersection(self.set(second)));
                self.meets.push(met);
            }
            self.meets.as_slice()[id as usize]
        };
        if met.0 == SetId::NONE.0 {
            None
        } else {
            Some(met)
        }
    }

    /// The choice of `state` at `position`, if it has that many.
    #[inline(always)]
    pub(super) fn choice(&mut self, state: StateId, position: usize) -> Option<Choice> {
        loop {
            match &self.choices[state] {
                Some(choices) if position < choices.len() => return Some(choices[position]),
                Some(_) => return None,
                None => self.choices[state] = Some(self.choices_of(state)),
            }
        }
    }

    fn choices_of(&mut self, state: StateId) -> Box<[Choice]> {
        let row = &self.automaton.table.states[state];
        let mut choices = vec![(None, self.set_of(row.shifts.iter().map(|edge| edge.0)))];
        for reduction in &row.reductions {
            let lookaheads = self.intern(reduction.lookaheads.clone());
            choices.push((Some(reduction.production), lookaheads));
        }
        choices.retain(|choice| choice.1.0 != SetId::NONE.0);
        choices.into()
    }
}
