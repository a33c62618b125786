//! The shortest way into each state, and the shortest way on from there to the end of a word.

use crate::build::lr::{Item, StateId, Table};
use crate::model::grammar::{Grammar, RuleId};
use crate::support::{Budget, IdVec, Queue};

/// How to go on once a rule is reduced: by which item, and with how many tokens in all.
type Exit = (u64, Item);

pub(super) struct Routes<'a> {
    grammar: &'a Grammar,
    table: &'a Table,
    ways_in: IdVec<StateId, (u32, Option<StateId>)>,
    /// For each state that was asked about, an exit for each of its transitions on rules.
    exits: IdVec<StateId, Option<Vec<Exit>>>,
}

impl<'a> Routes<'a> {
    pub(super) fn new(grammar: &'a Grammar, table: &'a Table) -> Self {
        Self {
            grammar,
            table,
            ways_in: table.ways_in(),
            exits: IdVec::filled(None, table.states.len()),
        }
    }

    pub(super) fn distance(&self, state: StateId) -> u64 {
        self.ways_in[state].0.into()
    }

    /// The state `steps` before `state` on the shortest way in.
    pub(super) fn back(&self, state: StateId, steps: u32) -> StateId {
        (0..steps).fold(state, |state, _| self.ways_in[state].1.unwrap_or(state))
    }

    /// The item that ends the word soonest once `rule` is reduced in `state`. Its dot is after `rule`.
    pub(super) fn exit(
        &mut self,
        state: StateId,
        rule: RuleId,
        budget: &mut Budget,
    ) -> Option<Item> {
        let mut unsolved = Vec::new();
        let mut next = state;
        while self.exits[next].is_none() && unsolved.last() != Some(&next) {
            unsolved.push(next);
            next = self.back(next, 1);
        }
        for &state in unsolved.iter().rev() {
            self.solve(state, budget);
        }
        Some(self.known(state, rule)?.1)
    }

    fn known(&self, state: StateId, rule: RuleId) -> Option<Exit> {
        let position = self.table.states[state].goto_position(rule)?;
        let exit = self.exits[state].as_ref()?[position];
        (exit.0 != u64::MAX).then_some(exit)
    }

    /// Finds the exits of `state`, given those of the states before it.
    fn solve(&mut self, state: StateId, budget: &mut Budget) {
        let (grammar, table) = (self.grammar, self.table);
        let here = &table.states[state];
        // An item that begins in this state waits for the exit of its own rule.
        let mut waiting = vec![Vec::new(); here.gotos.len()];
        let mut todo = Queue::new();
        for (position, &(_, next)) in here.gotos.iter().enumerate() {
            budget.charge(table.states[next].kernel.len());
            for &item in &table.states[next].kernel {
                let production = &grammar.productions[item.production];
                let len = u64::from(table.facts.min_len_of(&production.rhs[item.dot as usize..]));
                if production.lhs == RuleId::ACCEPT {
                    todo.push(len, (position, item));
                } else if item.dot == 1 {
                    let own = here.goto_position(production.lhs);
                    own.inspect(|&own| waiting[own].push((len, position, item)));
                } else if let Some(exit) =
                    self.known(self.back(state, item.dot - 1), production.lhs)
                {
                    todo.push(len + exit.0, (position, item));
                }
            }
        }
        let mut exits = vec![(u64::MAX, here.kernel[0]); here.gotos.len()];
        while let Some((len, (position, item))) = todo.pop() {
            if exits[position].0 == u64::MAX {
                exits[position] = (len, item);
                for &(own, position, item) in &waiting[position] {
                    todo.push(len + own, (position, item));
                }
            }
        }
        self.exits[state] = Some(exits);
    }
}
