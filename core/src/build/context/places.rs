//! Searches all the stacks of a table for one that can, or cannot, take given tokens.
//!
//! A state's lookaheads do not tell: on all but canonical tables they are merged from several
//! contexts. So the search starts with just the top state, and reads. When a reduction pops past
//! the states that are known, it tries each state that may lie below. All that matters of the
//! states above is the reduction under way, so there are finitely many cases.

use crate::build::lr::{Action, StateId, Table};
use crate::model::grammar::{EntryId, Facts, Grammar, RuleId, Symbol, TokenId};
use crate::support::{BitSet, Budget, IdVec, Interner, Queue, Spent, include};
use std::cell::OnceCell;

/// A token to be avoided counts as this many.
const PENALTY: usize = 16;

/// What a stack is to do.
#[derive(Clone)]
pub struct Goal {
    tokens: Vec<TokenId>,
    is_taken: bool,
}

impl Goal {
    /// Any stack meets it.
    pub const NONE: Self = Self {
        tokens: Vec::new(),
        is_taken: true,
    };

    /// Some run shifts all of `tokens`.
    pub fn takes(tokens: &[TokenId]) -> Self {
        let (tokens, is_taken) = (tokens.to_vec(), true);
        Self { tokens, is_taken }
    }

    /// Some run fails to.
    pub fn rejects(tokens: &[TokenId]) -> Self {
        let (tokens, is_taken) = (tokens.to_vec(), false);
        Self { tokens, is_taken }
    }
}

/// How a goal stands: the tokens read, the states still to pop, and the rule to go by then.
type Progress = [u32; 3];

/// A goal that is met has nothing to pop.
const MET: Progress = [0; 3];

/// The stacks of one table.
pub struct Places<'a> {
    /// The grammar.
    pub grammar: &'a Grammar,
    /// Its table.
    pub table: &'a Table,
    /// The tokens that a word should do without, if it can.
    avoided: Vec<TokenId>,
    resting: OnceCell<Vec<StateId>>,
    tokens: IdVec<StateId, OnceCell<BitSet<TokenId>>>,
    companions: IdVec<TokenId, OnceCell<BitSet<TokenId>>>,
    ways: OnceCell<Ways>,
}

struct Ways {
    /// Those of the grammar with each avoided token repeated.
    facts: Facts,
    predecessors: IdVec<StateId, Vec<StateId>>,
    /// The least cost of a way into each state, and the state before on it.
    into: IdVec<StateId, (u64, Option<StateId>)>,
}

impl<'a> Places<'a> {
    /// The places of `table`. Nothing is computed before it is asked for.
    pub fn new(grammar: &'a Grammar, table: &'a Table, avoided: Vec<TokenId>) -> Self {
        Self {
            grammar,
            table,
            avoided,
            resting: OnceCell::new(),
            tokens: IdVec::filled(OnceCell::new(), table.states.len()),
            companions: IdVec::filled(OnceCell::new(), grammar.tokens.len()),
            ways: OnceCell::new(),
        }
    }

    /// The states that are on top when the next token is to be read.
    pub fn resting(&self) -> &[StateId] {
        self.resting.get_or_init(|| {
            let rests =
                |&id: &StateId| !matches!(self.table.states[id].symbol, Some(Symbol::Rule(_)));
            self.table.states.ids().filter(rests).collect()
        })
    }

    /// The tokens for which `state` has an action. No stack with it on top takes any other.
    pub fn tokens(&self, state: StateId) -> &BitSet<TokenId> {
        self.tokens[state].get_or_init(|| {
            let state = &self.table.states[state];
            let mut tokens = BitSet::of(
                self.grammar.tokens.len(),
                state.shifts.iter().map(|it| it.0),
            );
            for reduction in &state.reductions {
                tokens.union_with(&reduction.lookaheads);
            }
            tokens
        })
    }

    /// The tokens that some state has an action for beside one for `token`.
    pub fn companions(&self, token: TokenId) -> &BitSet<TokenId> {
        self.companions[token].get_or_init(|| {
            let mut companions = BitSet::new(self.grammar.tokens.len());
            for &state in self.resting() {
                if self.tokens(state).contains(token) {
                    companions.union_with(self.tokens(state));
                }
            }
            companions
        })
    }

    /// What the plainest phrase of `symbol` costs.
    pub fn cost(&self, symbol: Symbol) -> u64 {
        self.cost_by(&self.ways().facts, symbol)
    }

    /// Adds the plainest phrases of `symbols` to `word`.
    pub fn spell_out(
        &self,
        symbols: &[Symbol],
        word: &mut Vec<TokenId>,
        budget: &mut Budget,
    ) -> Result<(), Spent> {
        let mut todo = Vec::from_iter(symbols.iter().rev().copied());
        while let Some(symbol) = todo.pop() {
            budget.spend(1)?;
            match symbol {
                Symbol::Token(token) => word.push(token),
                Symbol::Rule(rule) => {
                    let (_, production) = self.ways().facts.shortest[rule].ok_or(Spent)?;
                    todo.extend(self.grammar.productions[production].rhs.iter().rev());
                }
            }
        }
        Ok(())
    }

    /// A plain word that leads to the stack with `states` on top, unless precedence forbids it.
    pub fn word(
        &self,
        states: &[StateId],
        budget: &mut Budget,
    ) -> Result<(EntryId, Vec<TokenId>), Spent> {
        let below = std::iter::successors(Some(states[0]), |&it| self.ways().into[it].1);
        let mut stack = Vec::from_iter(below);
        stack.reverse();
        stack.extend(&states[1..]);
        let symbols = stack.iter().filter_map(|&it| self.table.states[it].symbol);
        let mut word = Vec::new();
        self.spell_out(&Vec::from_iter(symbols), &mut word, budget)?;
        Ok((EntryId(stack[0].0), word))
    }

    /// Shows `visit` the upper states of stacks that have one of `tops` on top and meet both
    /// `goals`, the plainest first, until it is content. Says whether it was, or fails
    /// if it was not and some stacks are left untried.
    pub fn search(
        &self,
        tops: &[StateId],
        goals: &[Goal; 2],
        budget: &mut Budget,
        visit: &mut dyn FnMut(&[StateId], &mut Budget) -> bool,
    ) -> Result<bool, Spent> {
        let ways = self.ways();
        // Each case is a lowest state and the progress of the goals, with the case above it.
        let (mut cases, mut above) = (Interner::new(), Vec::<Option<u32>>::new());
        let (mut queue, mut is_cut) = (Queue::new(), false);
        for &top in tops {
            let has_hope = |goal: &Goal| match goal.tokens.first() {
                Some(&first) if goal.is_taken => self.tokens(top).contains(first),
                _ => true,
            };
            if goals.iter().all(has_hope) {
                budget.spend(1)?;
                queue.push(ways.into[top].0, (top, None));
            }
        }
        while let Some((rank, (state, parent))) = queue.pop() {
            let mut outcomes = [Vec::new(), Vec::new()];
            for (side, goal) in goals.iter().enumerate() {
                let field = |case, at| cases.field(case, 1 + 3 * side + at);
                outcomes[side] = match parent.map(|case| [0, 1, 2].map(|at| field(case, at))) {
                    None => self.read(goal, vec![state], 0, &mut is_cut, budget)?,
                    Some(MET) => vec![MET],
                    Some([read, 1, rule]) => {
                        let next = self.table.states[state].goto(RuleId(rule));
                        self.read(
                            goal,
                            [state].into_iter().chain(next).collect(),
                            read,
                            &mut is_cut,
                            budget,
                        )?
                    }
                    Some([read, left, rule]) => vec![[read, left - 1, rule]],
                };
            }
            for one in &outcomes[0] {
                for other in &outcomes[1] {
                    budget.spend(4)?;
                    let (case, is_new) = cases.intern(&[&[state.0][..], one, other].concat());
                    if !is_new {
                        continue;
                    }
                    above.push(parent);
                    if (*one, *other) == (MET, MET) {
                        let cases_up = std::iter::successors(Some(case), |&it| above[it as usize]);
                        let states = Vec::from_iter(cases_up.map(|it| StateId(cases.field(it, 0))));
                        if visit(&states, budget) {
                            return Ok(true);
                        }
                        continue;
                    }
                    let own = self.table.states[state]
                        .symbol
                        .map_or(0, |it| self.cost(it));
                    budget.spend(ways.predecessors[state].len())?;
                    for &below in &ways.predecessors[state] {
                        let rank = rank - ways.into[state].0 + own + ways.into[below].0;
                        queue.push(rank, (below, Some(case)));
                    }
                }
            }
        }
        if is_cut { Err(Spent) } else { Ok(false) }
    }

    /// Reads the tokens of `goal` after the first `read` on `stack`, as far as its states tell.
    /// Notes if a run `is_cut` short.
    fn read(
        &self,
        goal: &Goal,
        stack: Vec<StateId>,
        read: u32,
        is_cut: &mut bool,
        budget: &mut Budget,
    ) -> Result<Vec<Progress>, Spent> {
        let (mut runs, mut next, mut outcomes) = (vec![(stack, read)], 0, Vec::new());
        while let Some((stack, read)) = runs.get(next).cloned() {
            next += 1;
            budget.spend(2 + runs.len() / 4)?;
            let top = &self.table.states[stack[stack.len() - 1]];
            let token = goal.tokens.get(read as usize);
            let actions = Vec::from_iter(token.iter().flat_map(|&&token| top.actions(token)));
            if actions.is_empty() && token.is_none() == goal.is_taken {
                include(&mut outcomes, MET);
            }
            for action in actions {
                let (mut stack, mut read) = (stack.clone(), read);
                let target = match action {
                    Action::Shift => {
                        read += 1;
                        token.and_then(|&token| top.shift(token))
                    }
                    Action::Reduce(id) => {
                        let production = &self.grammar.productions[id];
                        if let Some(beyond) = production.rhs.len().checked_sub(stack.len()) {
                            include(&mut outcomes, [read, beyond as u32 + 1, production.lhs.0]);
                            continue;
                        }
                        stack.truncate(stack.len() - production.rhs.len());
                        self.table.states[stack[stack.len() - 1]].goto(production.lhs)
                    }
                };
                // Hidden left recursion piles up one state without end.
                if stack.iter().filter(|&&it| Some(it) == target).count() > read as usize + 1 {
                    *is_cut = true;
                    continue;
                }
                stack.extend(target);
                include(&mut runs, (stack, read));
            }
        }
        // Reductions that go round in a circle never take the token either.
        let is_endless = runs.iter().all(|it| (it.1 as usize) < goal.tokens.len());
        outcomes.extend((!goal.is_taken && is_endless && outcomes.is_empty()).then_some(MET));
        Ok(outcomes)
    }

    fn cost_by(&self, facts: &Facts, symbol: Symbol) -> u64 {
        match symbol {
            Symbol::Token(token) if self.avoided.contains(&token) => PENALTY as u64,
            _ => facts.min_len(symbol).into(),
        }
    }

    fn ways(&self) -> &Ways {
        self.ways.get_or_init(|| {
            let facts = self.weighted_facts();
            let mut into = IdVec::<StateId, _>::filled((0, None), self.table.states.len());
            let mut queue = Queue::new();
            for entry in self.grammar.entries.ids() {
                queue.push(0, self.table.initial(entry));
            }
            // All transitions into a state have one symbol, so the first to reach it is the best.
            while let Some((cost, state)) = queue.pop() {
                for (symbol, next) in self.table.states[state].transitions() {
                    if into[next].1.is_none() {
                        into[next] = (cost + self.cost_by(&facts, symbol), Some(state));
                        queue.push(into[next].0, next);
                    }
                }
            }
            let predecessors = self.table.predecessors();
            Ways {
                facts,
                predecessors,
                into,
            }
        })
    }

    fn weighted_facts(&self) -> Facts {
        if self.avoided.is_empty() {
            return self.table.facts.clone();
        }
        let mut grammar = self.grammar.clone();
        for production in grammar.productions.iter_mut() {
            for &token in &self.avoided {
                if production.rhs.contains(&Symbol::Token(token)) {
                    production.rhs.extend([Symbol::Token(token); PENALTY - 1]);
                }
            }
        }
        Facts::new(&grammar)
    }
}
