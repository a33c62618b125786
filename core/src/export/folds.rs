//! Folds chains of reductions that only pass a value on, such as `sum → product → operand`.
//!
//! All of a chain happens over one state. So that state, the first rule and the lookahead tell the
//! last rule, and the parser can go there at once. It makes just the reductions that it would have
//! made one by one. The *fold* of a transition gives the last rule for each lookahead, and few
//! transitions differ in it.

use super::Input;
use super::endless::Endless;
use crate::build::lr::StateId;
use crate::model::grammar::{ProductionId, RuleId};
use crate::support::{BitSet, Interner};
use univocal_tables::Row;

/// A longer chain is folded in parts. This bounds the recursion.
const LONGEST: usize = 48;

/// Once the folds have this many cells, further chains are left as they are.
const MOST_CELLS: usize = 1 << 18;

pub(super) struct Folds<'a> {
    input: &'a Input<'a>,
    endless: &'a Endless<'a>,
    passes: BitSet<ProductionId>,
    /// For each token the last rule, or 0 if nothing is folded. The first fold has only zeros.
    folds: Interner,
    /// What a fold follows from: a state, and the folds of the rules that it passes on to.
    causes: Interner,
    results: Vec<u32>,
}

impl<'a> Folds<'a> {
    pub fn new(input: &'a Input<'a>, endless: &'a Endless<'a>) -> Self {
        let mut folds = Interner::new();
        folds.intern(&vec![0; input.grammar.tokens.len()]);
        Self {
            input,
            endless,
            passes: BitSet::of(
                input.grammar.productions.len(),
                input.passes.iter().copied(),
            ),
            folds,
            causes: Interner::new(),
            results: Vec::new(),
        }
    }

    /// The fold of each transition of `state` on a rule.
    pub fn of(&mut self, state: StateId) -> Row {
        let gotos = &self.input.table.states[state].gotos;
        let mut known = vec![None; gotos.len()];
        let folds = (0..gotos.len()).map(|at| (gotos[at].0.0, self.fold(state, at, &mut known, 0)));
        folds.filter(|&(_, fold)| fold != 0).collect()
    }

    pub fn into_rows(self) -> impl ExactSizeIterator<Item = Row> {
        (0..self.folds.len() as u32).map(move |id| {
            let cells = (0..).zip(self.folds.get(id).iter().copied());
            cells.filter(|&(_, rule)| rule != 0).collect()
        })
    }

    /// The fold of the transition at position `at` of the state `below`.
    fn fold(&mut self, below: StateId, at: usize, known: &mut [Option<u32>], depth: usize) -> u32 {
        let Input { grammar, table, .. } = *self.input;
        if known[at].is_some() || depth == LONGEST {
            return known[at].unwrap_or(0);
        }
        let top = table.states[below].gotos[at].1;
        let (mut cause, mut steps) = (vec![top.0], Vec::new());
        for reduction in &table.states[top].reductions {
            let (id, rule) = (
                reduction.production,
                grammar.productions[reduction.production].lhs,
            );
            if self.passes.contains(id)
                && !self.endless.may_follow(top, id)
                && let Some(next) = table.states[below].goto_position(rule)
            {
                cause.push(self.fold(below, next, known, depth + 1));
                steps.push((reduction, rule));
            }
        }
        let (id, is_new) = self.causes.intern(&cause);
        if is_new {
            let is_wanted =
                !steps.is_empty() && self.folds.len() * grammar.tokens.len() < MOST_CELLS;
            let mut fold = vec![0; if is_wanted { grammar.tokens.len() } else { 0 }];
            for ((reduction, RuleId(rule)), &further) in
                steps.into_iter().zip(&cause[1..]).filter(|_| is_wanted)
            {
                for token in reduction
                    .lookaheads
                    .iter()
                    .filter(|&it| table.conflict_at(top, it).is_none())
                {
                    fold[token.0 as usize] = match self.folds.field(further, token.0 as usize) {
                        0 => rule,
                        last => last,
                    };
                }
            }
            self.results.push(if is_wanted {
                self.folds.intern(&fold).0
            } else {
                0
            });
        }
        *known[at].insert(self.results[id as usize])
    }
}
