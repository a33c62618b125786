//! The parser's actions, and its transitions on rules.

use super::endless::Endless;
use super::folds::Folds;
use super::{Input, Numbering};
use crate::build::lr::{Action, StateId};
use crate::model::grammar::ProductionId;
use indexmap::IndexMap;
use univocal_tables::{self as run, Cells, Fork, Packed, Parts, Row};

/// The cells of a table.
struct Writer<'a> {
    cells: Cells,
    numbering: &'a Numbering,
    forks: Vec<u32>,
    /// The cell of each list among the forks.
    known: IndexMap<Vec<u32>, u32>,
}

impl Writer<'_> {
    fn reduce(&self, production: ProductionId) -> u32 {
        let production = run::Production(production.0);
        self.cells.encode(run::Action::Reduce(production))
    }

    fn shift(&self, target: StateId) -> u32 {
        let target = run::State(self.numbering.numbers[target]);
        self.cells.encode(run::Action::Shift(target))
    }

    fn fork(&mut self, actions: Vec<u32>) -> u32 {
        *self.known.entry(actions).or_insert_with_key(|actions| {
            let fork = Fork(self.forks.len() as u32);
            self.forks.extend(actions);
            self.forks.push(self.cells.encode(run::Action::Reject));
            self.cells.encode(run::Action::Fork(fork))
        })
    }
}

pub(super) fn write(input: &Input<'_>, numbering: &Numbering, parts: &mut Parts) {
    let Input { grammar, table, .. } = *input;
    let endless = Endless::new(grammar, table);
    let mut cells = Writer {
        cells: Cells {
            productions: grammar.productions.len() as u32,
            states: table.states.len() as u32,
        },
        numbering,
        forks: Vec::new(),
        known: IndexMap::new(),
    };
    let mut rows = numbering.order.iter().map(|&id| {
        let state = &table.states[id];
        let mut row: Row = state
            .shifts
            .iter()
            .map(|it| (it.0.0, cells.shift(it.1)))
            .collect();
        for reduction in &state.reductions {
            let mut cell = cells.reduce(reduction.production);
            if endless.may_follow(id, reduction.production) {
                cell = cells.fork(vec![cell]);
            }
            row.extend(reduction.lookaheads.iter().map(|token| (token.0, cell)));
        }
        let conflicts = &table.conflicts[table.conflicts.partition_point(|it| it.state < id)..];
        for conflict in conflicts.iter().take_while(|it| it.state == id) {
            let actions = conflict.actions.iter().filter_map(|action| match *action {
                Action::Shift => state.shift(conflict.token).map(|it| cells.shift(it)),
                Action::Reduce(production) => Some(cells.reduce(production)),
            });
            row.push((conflict.token.0, cells.fork(actions.collect())));
        }
        row
    });
    let columns = run::Symbol::of_rule(0, grammar.tokens.len() as u32).0 as usize;
    parts.actions = Packed::matrix(columns, &mut rows);
    parts.forks = cells.forks.into_iter().collect();

    let openers = &numbering.order[..numbering.with_gotos];
    let mut gotos = openers.iter().map(|&id| {
        let gotos = table.states[id].gotos.iter();
        gotos
            .map(|&(rule, target)| (rule.0, numbering.numbers[target]))
            .collect()
    });
    parts.gotos = Packed::matrix(grammar.rules.len(), &mut gotos);
    parts.goto_rows = (openers.len() as u32).into();
    if !input.passes.is_empty() {
        let mut folds = Folds::new(input, &endless);
        parts.chains = Packed::matrix(
            grammar.rules.len(),
            &mut openers.iter().map(|&it| folds.of(it)),
        );
        parts.folds = Packed::matrix(columns, &mut folds.into_rows());
    }
}
