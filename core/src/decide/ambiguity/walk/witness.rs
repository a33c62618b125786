//! Turns a path of the walk whose stacks have met into two runs on a word.

use super::{GroupId, NodeId, Origin, Plan, Walk};
use crate::build::lr::StateId;
use crate::build::sr::{Step, word_of};
use crate::model::grammar::{ProductionId, RuleId, Symbol, TokenId};
use crate::support::{Budget, Id, Spent};

/// One piece of a path.
#[derive(Clone, Copy)]
enum Event {
    Reduce([Option<ProductionId>; 2]),
    /// Any phrase of a symbol under the conflict.
    Before(Symbol),
    /// The empty phrase of a rule.
    Empty(RuleId),
    /// A phrase of a symbol that starts with one of this node's lookaheads.
    Shift(Symbol, NodeId),
}

impl Walk<'_, '_> {
    /// Deals with two runs that have reduced one phrase to `rule` in `base`. Says whether there is
    /// no need to go on from them.
    ///
    /// Precedence may forbid the word that comes of it. Then the runs go on as one, and so try the
    /// phrase in ever wider contexts.
    pub(super) fn meet(&mut self, id: NodeId, group: GroupId, place: (StateId, RuleId)) -> bool {
        let node = self.nodes[id];
        if let Plan::Forgetful { .. } = self.plan {
            self.spoil(node.pair.frame);
            return true;
        }
        let automaton = self.terrain.automaton;
        let attempts = if automaton.table.settled.is_empty() {
            1
        } else {
            3
        };
        let share = (64 * u64::from(self.findings.max_len) + 20_000).min(self.budget.left());
        for choices in 0..attempts {
            let mut budget = Budget::new(share);
            let found = self.offer(id, place, choices, &mut budget);
            self.budget.charge(budget.used() as usize);
            if let Ok(Some(conflict)) = found
                && self.groups[group.index()]
                    .conflicts
                    .binary_search(&conflict)
                    .is_ok()
            {
                let len = self
                    .findings
                    .len_of(conflict)
                    .filter(|_| self.plan == Plan::ByLength);
                self.bound(group, len.unwrap_or(0));
                return true;
            }
        }
        self.given_up = self.given_up.min(node.cost);
        let states = &automaton.table.states;
        let accepts = states[self.stacks.top(node.pair.sides[0].stack)].shift(TokenId::END);
        if accepts.is_some_and(|it| automaton.is_final(it))
            && self
                .terrain
                .set(node.pair.lookaheads)
                .contains(TokenId::END)
        {
            self.spoil(node.pair.frame);
        }
        false
    }

    /// Hands in the runs that lead to `id`, with `choices` random productions in each shared part.
    fn offer(
        &mut self,
        id: NodeId,
        place: (StateId, RuleId),
        choices: usize,
        budget: &mut Budget,
    ) -> Result<Option<usize>, Spent> {
        let phrases = self.findings.phrases;
        let mut runs = [Vec::new(), Vec::new()];
        for event in self.path(id, budget)? {
            let mut shared = Vec::new();
            match event {
                Event::Reduce(reductions) => {
                    for (run, reduction) in runs.iter_mut().zip(reductions) {
                        run.extend(reduction.map(Step::Reduce));
                    }
                }
                Event::Empty(rule) => {
                    phrases.shortest(&[Symbol::Rule(rule)], &mut shared, budget)?
                }
                Event::Before(symbol) | Event::Shift(symbol @ Symbol::Token(_), _) => {
                    phrases.random(&[symbol], choices, &mut self.rng, &mut shared, budget)?;
                }
                Event::Shift(symbol @ Symbol::Rule(rule), from) => {
                    let tokens = self.terrain.set(self.nodes[from].pair.lookaheads);
                    phrases.random(&[symbol], choices, &mut self.rng, &mut shared, budget)?;
                    if word_of(&shared)
                        .first()
                        .is_none_or(|&it| !tokens.contains(it))
                    {
                        shared.clear();
                        phrases.starting_with(rule, tokens, &mut shared, budget)?;
                    }
                }
            }
            runs.iter_mut().for_each(|run| run.extend(&shared));
        }
        let runs = [runs[0].as_slice(), &runs[1]];
        self.findings
            .offer_phrase(place, runs, (choices, &mut self.rng), budget)
    }

    /// The events from the bottom of the shared stack to `id`.
    fn path(&self, id: NodeId, budget: &mut Budget) -> Result<Vec<Event>, Spent> {
        let (mut before, mut backwards, mut todo) = (Vec::new(), Vec::new(), vec![id]);
        while let Some(id) = todo.pop() {
            budget.spend(1)?;
            let (event, earlier) = match self.nodes[id].origin {
                Origin::Start(reductions) => (Event::Reduce(reductions), None),
                Origin::Reduced(from, reductions) => (Event::Reduce(reductions), Some(from)),
                Origin::ShiftedEmpty(from, rule) => (Event::Empty(rule), Some(from)),
                Origin::Shifting(from, symbol) => (Event::Shift(symbol, from), Some(from)),
                Origin::Uncovered(from, symbol) => {
                    before.push(Event::Before(symbol));
                    todo.push(from);
                    continue;
                }
                Origin::Returned { caller, exit } => {
                    todo.extend([caller, exit]);
                    continue;
                }
            };
            backwards.push(event);
            todo.extend(earlier);
        }
        before.extend(backwards.into_iter().rev());
        Ok(before)
    }
}
