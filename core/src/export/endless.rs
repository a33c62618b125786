//! Finds the reductions that could go on for ever without a shift.
//!
//! Precedence can take every conflict out of a table and leave such a chain in it. The runtime
//! treats these reductions as forks, since its graph of stacks comes to rest on any loop. So its
//! plain LR loop needs no check of its own.

use crate::build::lr::{StateId, Table};
use crate::model::grammar::{Grammar, ProductionId, RuleId, Symbol};
use crate::support::{Id, components};

/// Every endless chain has one of two kinds of reduction in it.
pub(super) struct Endless<'a> {
    grammar: &'a Grammar,
    table: &'a Table,
    /// If the stack grows, an empty one in a state on a cycle of transitions on nullable rules.
    states: Cycles,
    /// If it does not, one by `A → B β`, where `β` is nullable and `B` leads back to `A` likewise.
    rules: Cycles,
}

impl<'a> Endless<'a> {
    pub fn new(grammar: &'a Grammar, table: &'a Table) -> Self {
        let states = table.states.iter().map(|state| {
            let gotos = state.gotos.iter();
            let empty = gotos.filter(|&&(rule, _)| table.facts.nullable(Symbol::Rule(rule)));
            empty.map(|(_, target)| target.0).collect()
        });
        let rules = table.facts.useful.iter().map(|productions| {
            let renamed = |&production| renamed_rule(grammar, table, production);
            productions
                .iter()
                .filter_map(renamed)
                .map(|it| it.0)
                .collect()
        });
        Self {
            grammar,
            table,
            states: Cycles::new(&Vec::from_iter(states)),
            rules: Cycles::new(&Vec::from_iter(rules)),
        }
    }

    /// Whether reducing by `id` in `state` is of either kind.
    pub fn may_follow(&self, state: StateId, id: ProductionId) -> bool {
        let production = &self.grammar.productions[id];
        if production.rhs.is_empty() {
            return self.states.joins(state, state);
        }
        let renamed = renamed_rule(self.grammar, self.table, id);
        renamed.is_some_and(|rule| self.rules.joins(production.lhs, rule))
    }
}

/// The `B` of `A → B β`, if `β` is nullable.
fn renamed_rule(grammar: &Grammar, table: &Table, production: ProductionId) -> Option<RuleId> {
    match grammar.productions[production].rhs.split_first()? {
        (Symbol::Rule(rule), rest) if rest.iter().all(|&it| table.facts.nullable(it)) => {
            Some(*rule)
        }
        _ => None,
    }
}

/// For each node of a graph, its component if that has a cycle.
struct Cycles(Vec<Option<usize>>);

impl Cycles {
    fn new(edges: &[Vec<u32>]) -> Self {
        let mut cycles = vec![None; edges.len()];
        for (component, members) in components(edges).into_iter().enumerate() {
            if members.len() > 1 || edges[members[0] as usize].contains(&members[0]) {
                for member in members {
                    cycles[member as usize] = Some(component);
                }
            }
        }
        Self(cycles)
    }

    /// Whether some cycle passes through both.
    fn joins<I: Id>(&self, one: I, other: I) -> bool {
        self.0[one.index()].is_some() && self.0[one.index()] == self.0[other.index()]
    }
}
