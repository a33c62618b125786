//! Finds the places in the grammar that need an action which precedence removed.
//!
//! A removed shift is needed by each item of its state that goes on with the token. A removed
//! reduction is needed by each item that goes on with the token once the reduction is made.
//!
//! One such need is always met another way. If `A → α A` competes with `A → A β`, then the trees
//! `[[α A] β]` and `[α [A β]]` have the same word, and whichever is removed the other stands in for.
//! Those pairs are skipped, which leaves nothing to probe in an ordinary table of operators.

use super::routes::Routes;
use crate::grammar::{Grammar, ProductionId, RuleId, Symbol, TokenId};
use crate::lr::{Action, Item, Settled, StateId, Table};
use crate::support::{Budget, Id, IdVec, Spent};
use std::collections::{BTreeMap, BTreeSet};

/// The middle of some words: the symbols `before`, then the rest of `item`.
pub(super) struct Probe<'a> {
    /// The removed action, whose token the rest of `item` is to start with.
    pub(super) suspect: Option<&'a Settled>,
    pub(super) before: Vec<Symbol>,
    pub(super) item: Item,
    /// The state in which the production of `item` begins.
    pub(super) opening: StateId,
}

/// A state that a chain of reductions leads to.
struct Landing {
    state: StateId,
    /// The state that it is entered from.
    from: StateId,
    /// The item whose reduction leads here.
    reduced: Item,
    /// The landing that holds that item, but for the first reduction.
    previous: Option<usize>,
}

pub(super) struct Prober<'a, 'r> {
    grammar: &'a Grammar,
    table: &'a Table,
    routes: &'r Routes<'a>,
    predecessors: IdVec<StateId, Vec<StateId>>,
    /// For a state and an item of it, the transitions that its reduction can end in.
    reductions: BTreeMap<(StateId, Item), Vec<(StateId, StateId)>>,
    /// What has a probe already: LR(1) tables repeat themselves.
    seen: BTreeSet<(Action, Action, TokenId, Item)>,
    pub(super) probes: Vec<Probe<'a>>,
}

impl<'a, 'r> Prober<'a, 'r> {
    pub(super) fn new(grammar: &'a Grammar, table: &'a Table, routes: &'r Routes<'a>) -> Self {
        Self {
            grammar,
            table,
            routes,
            predecessors: table.predecessors(),
            reductions: BTreeMap::new(),
            seen: BTreeSet::new(),
            probes: Vec::new(),
        }
    }

    /// Probes every use of `production`.
    pub(super) fn production(&mut self, production: ProductionId) {
        for (id, state) in self.table.states.entries() {
            if state
                .reductions
                .iter()
                .any(|it| it.production == production)
            {
                let item = self.completed(production);
                self.probes.push(self.probe_at(id, item, None));
            }
        }
    }

    /// Probes `suspects`, which are in the table's order.
    pub(super) fn suspects(
        &mut self,
        suspects: &[&'a Settled],
        budget: &mut Budget,
    ) -> Result<(), Spent> {
        let mut reductions = BTreeMap::<_, Vec<_>>::new();
        for &suspect in suspects {
            match suspect.removed {
                Action::Shift => self.shift(suspect, budget)?,
                Action::Reduce(id) => reductions
                    .entry((suspect.state, id))
                    .or_default()
                    .push(suspect),
            }
        }
        for ((state, production), suspects) in reductions {
            self.reduction(state, production, &suspects, budget)?;
        }
        Ok(())
    }

    fn completed(&self, production: ProductionId) -> Item {
        let dot = self.grammar.productions[production].rhs.len() as u32;
        Item { production, dot }
    }

    fn probe_at(&self, state: StateId, item: Item, suspect: Option<&'a Settled>) -> Probe<'a> {
        Probe {
            suspect,
            before: self.grammar.productions[item.production].rhs[..item.dot as usize].to_vec(),
            item,
            opening: self.routes.back(state, item.dot),
        }
    }

    fn shift(&mut self, suspect: &'a Settled, budget: &mut Budget) -> Result<(), Spent> {
        let kernel = &self.table.states[suspect.state].kernel;
        budget.spend(1 + kernel.len() / 8)?;
        let operand = self.operand(suspect.rival);
        for &item in kernel {
            if !self.continues(operand, item) && self.is_new_need(suspect, item) {
                self.probes
                    .push(self.probe_at(suspect.state, item, Some(suspect)));
            }
        }
        Ok(())
    }

    /// Follows the reductions that can come after that of `production`, with no token between.
    fn reduction(
        &mut self,
        state: StateId,
        production: ProductionId,
        suspects: &[&'a Settled],
        budget: &mut Budget,
    ) -> Result<(), Spent> {
        let (grammar, table) = (self.grammar, self.table);
        let against_shifts = suspects.iter().all(|it| it.rival == Action::Shift);
        let operand = self
            .operand(Action::Reduce(production))
            .filter(|_| against_shifts);
        let mut reached = vec![false; table.states.len()];
        let mut landings = Vec::new();
        let first = (state, self.completed(production));
        self.land(first, None, &mut reached, &mut landings, budget)?;
        let mut at = 0;
        while let Some(&Landing { state, .. }) = landings.get(at) {
            let kernel = table.states[state].kernel.as_slice();
            budget.spend(1 + kernel.len() / 8)?;
            for &item in kernel {
                let rest = &grammar.productions[item.production].rhs[item.dot as usize..];
                if !rest.is_empty() && !self.continues(operand, item) {
                    budget.spend(suspects.len() / 8)?;
                    for &suspect in suspects {
                        if self.is_new_need(suspect, item) {
                            self.probes
                                .push(self.probe_after(&landings, at, item, suspect));
                        }
                    }
                }
                if rest.iter().all(|&symbol| table.facts.nullable(symbol)) {
                    self.land((state, item), Some(at), &mut reached, &mut landings, budget)?;
                }
            }
            at += 1;
        }
        Ok(())
    }

    /// Adds the landings of the reduction of an item in a state, nearest first.
    fn land(
        &mut self,
        (state, reduced): (StateId, Item),
        previous: Option<usize>,
        reached: &mut [bool],
        landings: &mut Vec<Landing>,
        budget: &mut Budget,
    ) -> Result<(), Spent> {
        let transitions = self.reductions.entry((state, reduced)).or_insert_with(|| {
            let mut openings = vec![state];
            for _ in 0..reduced.dot {
                openings = openings
                    .iter()
                    .flat_map(|&it| &self.predecessors[it])
                    .copied()
                    .collect();
                budget.charge(openings.len() / 2);
                openings.sort_unstable();
                openings.dedup();
            }
            openings.sort_by_key(|&opening| self.routes.distance(opening));
            let rule = self.grammar.productions[reduced.production].lhs;
            let transition = |from| Some((from, self.table.states[from].goto(rule)?));
            openings.into_iter().filter_map(transition).collect()
        });
        for &(from, state) in transitions.iter() {
            if !std::mem::replace(&mut reached[state.index()], true) {
                landings.push(Landing {
                    state,
                    from,
                    reduced,
                    previous,
                });
            }
        }
        budget.spend(1 + transitions.len() / 16)
    }

    fn probe_after(
        &self,
        landings: &[Landing],
        at: usize,
        item: Item,
        suspect: &'a Settled,
    ) -> Probe<'a> {
        let read = |item: Item| &self.grammar.productions[item.production].rhs[..item.dot as usize];
        let mut before = read(item).to_vec();
        for inner in std::iter::successors(Some(at), |&at| landings[at].previous) {
            before.pop();
            before.extend(read(landings[inner].reduced));
        }
        Probe {
            suspect: Some(suspect),
            before,
            item,
            opening: self.routes.back(landings[at].from, item.dot - 1),
        }
    }

    /// `A`, if `action` reduces `A → α A`.
    fn operand(&self, action: Action) -> Option<RuleId> {
        let Action::Reduce(id) = action else {
            return None;
        };
        let production = &self.grammar.productions[id];
        (production.rhs.last() == Some(&Symbol::Rule(production.lhs))).then_some(production.lhs)
    }

    /// Whether `item` is `A → A · β` for that `A`.
    #[inline(always)]
    fn continues(&self, operand: Option<RuleId>, item: Item) -> bool {
        let production = &self.grammar.productions[item.production];
        matches!((operand, item.dot, production.rhs.as_slice()), (Some(rule), 1, [Symbol::Rule(first), ..])
            if rule.0 == first.0 && rule.0 == production.lhs.0)
    }

    /// Whether `item` can go on with the suspect's token, and has no probe for it yet.
    fn is_new_need(&mut self, suspect: &Settled, item: Item) -> bool {
        let rest = &self.grammar.productions[item.production].rhs[item.dot as usize..];
        starts_at(self.table, rest, suspect.token).is_some()
            && self
                .seen
                .insert((suspect.removed, suspect.rival, suspect.token, item))
    }
}

/// The first of `symbols` that can start with `token` when all before it are empty.
pub(super) fn starts_at(table: &Table, symbols: &[Symbol], token: TokenId) -> Option<usize> {
    for (position, &symbol) in symbols.iter().enumerate() {
        match symbol {
            Symbol::Token(first) => return (first == token).then_some(position),
            Symbol::Rule(rule) if table.facts.first[rule].contains(token) => return Some(position),
            Symbol::Rule(_) if table.facts.nullable(symbol) => {}
            Symbol::Rule(_) => break,
        }
    }
    None
}
