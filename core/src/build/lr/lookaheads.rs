//! The lookahead function: SLR(1)'s FOLLOW sets, or LALR(1)'s as DeRemer and Pennello compute them
//! ("Efficient Computation of LALR(1) Look-Ahead Sets", TOPLAS 1982).
//!
//! Their method asks only that the automaton be a characteristic one. On split states it gives
//! the lookaheads of LR(1).

use super::{StateId, States, set_cost};
use crate::model::grammar::{Facts, Grammar, ProductionId, RuleId, Symbol, TokenId};
use crate::support::{BitSet, Budget, IdVec, Spent, close_over};

/// Gives each reduction the FOLLOW set of its rule.
pub(super) fn slr(grammar: &Grammar, facts: &Facts, states: &mut States) {
    let empty = BitSet::new(grammar.tokens.len());
    let mut follow = IdVec::<RuleId, _>::filled(empty.clone(), grammar.rules.len());
    let mut ends = vec![Vec::new(); grammar.rules.len()];
    for &id in facts.useful.iter().flatten() {
        let production = &grammar.productions[id];
        let (mut after, mut at_end) = (empty.clone(), true);
        for &symbol in production.rhs.iter().rev() {
            if let Symbol::Rule(rule) = symbol {
                follow[rule].union_with(&after);
                if at_end {
                    ends[rule.0 as usize].push(production.lhs.0);
                }
            }
            if !facts.nullable(symbol) {
                (after, at_end) = (empty.clone(), false);
            }
            facts.add_first(&[symbol], &mut after);
        }
    }
    close_over(&ends, &mut follow);
    for reduction in states.iter_mut().flat_map(|state| &mut state.reductions) {
        reduction.lookaheads = follow[grammar.productions[reduction.production].lhs].clone();
    }
}

/// Gives each reduction the tokens that can follow it on some path to its state.
pub(super) fn lalr(
    grammar: &Grammar,
    facts: &Facts,
    states: &mut States,
    budget: &mut Budget,
) -> Result<(), Spent> {
    let read = reads(grammar, facts, states);
    let mut relations = Relations::new(grammar, facts, states);
    let mut follow = Vec::new();
    for (id, state) in states.entries() {
        follow.extend(state.gotos.iter().map(|&(_, target)| read[target].clone()));
        relations.add(id, budget)?;
    }
    close_over(&relations.includes, &mut follow);
    let (lookback, follow) = (relations.lookback, follow.as_slice());
    for (state, lookback) in states.iter_mut().zip(lookback) {
        for (reduction, gotos) in state.reductions.iter_mut().zip(lookback) {
            reduction.lookaheads = BitSet::new(grammar.tokens.len());
            for goto in gotos {
                reduction.lookaheads.union_with(&follow[goto as usize]);
            }
        }
    }
    Ok(())
}

/// The tokens that each state can shift, at once or past empty phrases. For a transition on a
/// rule, the paper's `Read` is this set of its target.
pub(super) fn reads(
    grammar: &Grammar,
    facts: &Facts,
    states: &States,
) -> IdVec<StateId, BitSet<TokenId>> {
    let (mut sets, mut edges) = (IdVec::default(), Vec::new());
    for state in states.iter() {
        let mut direct = BitSet::new(grammar.tokens.len());
        let mut past_empty = Vec::new();
        // Only the targets of transitions on rules are ever asked for.
        if let Some(Symbol::Rule(_)) = state.symbol {
            for &(token, _) in &state.shifts {
                direct.insert(token);
            }
            let empty = |&&(rule, _): &&(RuleId, StateId)| facts.nullable(Symbol::Rule(rule));
            past_empty.extend(state.gotos.iter().filter(empty).map(|&(_, next)| next.0));
        }
        sets.push(direct);
        edges.push(past_empty);
    }
    close_over(&edges, &mut sets);
    sets
}

/// The relations `includes` and `lookback`, over transitions on rules numbered state by state.
struct Relations<'a> {
    grammar: &'a Grammar,
    facts: &'a Facts,
    states: &'a States,
    first_goto: IdVec<StateId, u32>,
    /// For each production, the first position after which all symbols are nullable.
    tail: IdVec<ProductionId, usize>,
    /// Where each token leads from the state in hand.
    shifts: IdVec<TokenId, StateId>,
    includes: Vec<Vec<u32>>,
    /// By state and reduction.
    lookback: IdVec<StateId, Box<[Vec<u32>]>>,
}

impl<'a> Relations<'a> {
    fn new(grammar: &'a Grammar, facts: &'a Facts, states: &'a States) -> Self {
        let (mut first_goto, mut lookback, mut gotos) = (IdVec::default(), IdVec::default(), 0);
        for state in states.iter() {
            first_goto.push(gotos as u32);
            gotos += state.gotos.len();
            lookback.push(vec![Vec::new(); state.reductions.len()].into());
        }
        let tail = grammar.productions.iter().map(|production| {
            let solid = production.rhs.iter().rposition(|&it| !facts.nullable(it));
            solid.unwrap_or(0)
        });
        Self {
            grammar,
            facts,
            states,
            first_goto,
            tail: tail.collect(),
            shifts: IdVec::filled(StateId(0), grammar.tokens.len()),
            includes: vec![Vec::new(); gotos],
            lookback,
        }
    }

    /// Follows every production that `origin` predicts to the state that reduces it.
    fn add(&mut self, origin: StateId, budget: &mut Budget) -> Result<(), Spent> {
        let state = &self.states[origin];
        if state.gotos.is_empty() {
            return Ok(());
        }
        for &(token, next) in &state.shifts {
            self.shifts[token] = next;
        }
        let set_cost = set_cost(self.grammar);
        for (goto, &(rule, _)) in (self.first_goto[origin]..).zip(&state.gotos) {
            let mut steps = 0;
            for &production in &self.facts.useful[rule] {
                steps += set_cost + self.follow(origin, goto, production);
            }
            budget.spend(steps)?;
        }
        Ok(())
    }

    /// Returns the length of `production`.
    fn follow(&mut self, origin: StateId, goto: u32, production: ProductionId) -> usize {
        const PATH: &str = "a predicted production spells a path";
        let rhs = self.grammar.productions[production].rhs.as_slice();
        let (mut here, mut dot) = (origin, 0);
        while dot < rhs.len() {
            here = match rhs[dot] {
                Symbol::Token(token) if dot == 0 => self.shifts[token],
                Symbol::Token(token) => self.states[here].shift(token).expect(PATH),
                Symbol::Rule(rule) => {
                    let position = self.states[here].goto_position(rule).expect(PATH);
                    if dot >= self.tail[production] {
                        self.includes[self.first_goto[here] as usize + position].push(goto);
                    }
                    self.states[here].gotos[position].1
                }
            };
            dot += 1;
        }
        let position = match self.states[here].reductions.as_slice() {
            [_] => 0,
            several => several.partition_point(|it| it.production < production),
        };
        self.lookback[here][position].push(goto);
        rhs.len()
    }
}
