//! Which productions a table can still reduce, once precedence has removed actions.
//!
//! A state that transitions lead to may yet be out of reach: a transition on a rule is never taken
//! if every phrase of that rule needs a shift that is gone.

use super::{StateId, Table};
use crate::model::grammar::{Grammar, ProductionId, RuleId, Symbol};
use crate::support::{BitSet, Budget, IdVec};

/// A production that was predicted in `origin` and has got to `state`.
#[derive(Clone, Copy)]
struct Progress {
    origin: StateId,
    production: ProductionId,
    dot: usize,
    state: StateId,
}

/// What is known of one transition on a rule.
#[derive(Clone)]
enum Goto {
    Unasked,
    /// These productions go on once it turns out that it can be taken.
    Awaited(Vec<Progress>),
    Taken,
}

impl Table {
    /// The productions that some run can reduce, on some lookahead.
    pub fn usable(&self, grammar: &Grammar, budget: &mut Budget) -> BitSet<ProductionId> {
        let start = |origin, production| Progress {
            origin,
            production,
            dot: 0,
            state: origin,
        };
        let entries = grammar.entries.entries();
        let mut todo = Vec::from_iter(entries.map(|(entry, &id)| start(self.initial(entry), id)));
        // The productions that are yet to be tried for the transition at a position in a state.
        let mut predicted: Vec<(StateId, usize, &[ProductionId])> = Vec::new();
        let unasked = self
            .states
            .iter()
            .map(|it| vec![Goto::Unasked; it.gotos.len()]);
        let mut gotos: IdVec<StateId, _> = unasked.collect();
        let mut usable = BitSet::new(grammar.productions.len());
        // Usable productions that have no rule in them. Hundreds of states may predict one list of
        // keywords, and following it again tells nothing once its transition is taken.
        let mut spent = usable.clone();
        loop {
            budget.charge(1);
            let Some(at) = todo.pop() else {
                let Some((origin, position, mut ids)) = predicted.pop() else {
                    return usable;
                };
                if let Goto::Taken = gotos[origin][position] {
                    while let [id, rest @ ..] = ids
                        && spent.contains(*id)
                    {
                        ids = rest;
                    }
                }
                if let [id, rest @ ..] = ids {
                    predicted.push((origin, position, rest));
                    todo.push(start(origin, *id));
                }
                continue;
            };
            let (production, state) = (&grammar.productions[at.production], &self.states[at.state]);
            let Some(&symbol) = production.rhs.get(at.dot) else {
                let mut reductions = state.reductions.iter();
                if production.lhs != RuleId::ACCEPT
                    && reductions
                        .any(|it| it.production == at.production && !it.lookaheads.is_empty())
                    && let Some(position) = self.states[at.origin].goto_position(production.lhs)
                {
                    if usable.insert(at.production)
                        && (production.rhs.iter()).all(|it| matches!(it, Symbol::Token(_)))
                    {
                        spent.insert(at.production);
                    }
                    let known = std::mem::replace(&mut gotos[at.origin][position], Goto::Taken);
                    if let Goto::Awaited(mut waiting) = known {
                        todo.append(&mut waiting);
                    }
                }
                continue;
            };
            let Some(next) = state.next(symbol) else {
                continue;
            };
            let after = Progress {
                dot: at.dot + 1,
                state: next,
                ..at
            };
            if let Symbol::Rule(rule) = symbol
                && let Some(position) = state.goto_position(rule)
            {
                match &mut gotos[at.state][position] {
                    Goto::Taken => todo.push(after),
                    Goto::Awaited(waiting) => waiting.push(after),
                    unasked => {
                        *unasked = Goto::Awaited(vec![after]);
                        predicted.push((at.state, position, &self.facts.useful[rule]));
                    }
                }
            } else {
                todo.push(after);
            }
        }
    }
}
