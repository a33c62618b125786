//! Finds the places in the grammar that need an action which precedence removed.
//!
//! A removed shift is needed by each item of its state that goes on with the token. A removed
//! reduction is needed by each item that goes on with the token once the reduction is made.
//!
//! One such need is always met another way. If `A → α A` competes with `A → A β`, then the trees
//! `[[α A] β]` and `[α [A β]]` have the same word, and whichever is removed the other stands in for.
//! Those pairs are skipped in a state that has no other item, which leaves nothing to probe in an
//! ordinary table of operators.

use super::routes::Routes;
use crate::build::lr::{Action, Item, Settled, StateId, Table};
use crate::model::grammar::{Grammar, ProductionId, RuleId, Symbol, TokenId};
use crate::support::{Budget, Id, IdVec, Interner, Spent, sort_by_rank};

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
    /// Numbers the pairs of a state and an item of it whose reduction was followed.
    reduced: Interner,
    /// For each of those, the transitions that it can end in.
    transitions: Vec<Vec<(StateId, StateId)>>,
    /// The decisions and items that have a probe already: LR(1) tables repeat themselves.
    seen: Interner,
    pub(super) probes: Vec<Probe<'a>>,
}

impl<'a, 'r> Prober<'a, 'r> {
    pub(super) fn new(grammar: &'a Grammar, table: &'a Table, routes: &'r Routes<'a>) -> Self {
        Self {
            grammar,
            table,
            routes,
            predecessors: table.predecessors(),
            reduced: Interner::new(),
            transitions: Vec::new(),
            seen: Interner::new(),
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
        for in_state in suspects.chunk_by(|a, b| a.state == b.state) {
            let state = in_state[0].state;
            let removing =
                |action| Vec::from_iter(in_state.iter().copied().filter(|it| it.removed == action));
            for suspect in removing(Action::Shift) {
                self.shift(suspect, budget)?;
            }
            for reduction in &self.table.states[state].reductions {
                let suspects = removing(Action::Reduce(reduction.production));
                if !suspects.is_empty() {
                    self.reduction(state, reduction.production, &suspects, budget)?;
                }
            }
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
        let operand = self.operand(suspect.state, suspect.rival);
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
            .operand(state, Action::Reduce(production))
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
        let (known, is_new) = self
            .reduced
            .intern(&[state.0, reduced.production.0, reduced.dot]);
        if is_new {
            self.transitions
                .push(self.transitions_after(state, reduced, budget));
        }
        let transitions = &self.transitions[known as usize];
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

    fn transitions_after(
        &self,
        state: StateId,
        reduced: Item,
        budget: &mut Budget,
    ) -> Vec<(StateId, StateId)> {
        let mut openings = vec![state];
        for _ in 0..reduced.dot {
            // One symbol leads into all of these states, so no two have a predecessor in common.
            for state in std::mem::take(&mut openings) {
                openings.extend_from_slice(&self.predecessors[state]);
            }
            budget.charge(openings.len() / 2);
        }
        sort_by_rank(&mut openings, &|&opening| self.routes.distance(opening));
        let rule = self.grammar.productions[reduced.production].lhs;
        let transition = |from| Some((from, self.table.states[from].goto(rule)?));
        openings.into_iter().filter_map(transition).collect()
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

    /// `A`, if `action` reduces `A → α A`, and all else in `state` takes that `A` as a left operand.
    fn operand(&self, state: StateId, action: Action) -> Option<RuleId> {
        let Action::Reduce(id) = action else {
            return None;
        };
        let production = &self.grammar.productions[id];
        let operand = (production.rhs.last() == Some(&Symbol::Rule(production.lhs)))
            .then_some(production.lhs);
        let mut kernel = self.table.states[state].kernel.iter();
        operand.filter(|_| {
            kernel.all(|&item| item == self.completed(id) || self.continues(operand, item))
        })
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
        let [token, removed, rival] = decision(suspect);
        starts_at(self.table, rest, suspect.token).is_some()
            && self
                .seen
                .intern(&[token, removed, rival, item.production.0, item.dot])
                .1
    }
}

/// What `settled` decides, whatever the state: its token, what lost, and what won.
pub(crate) fn decision(settled: &Settled) -> [u32; 3] {
    let number = |action| match action {
        Action::Shift => u32::MAX,
        Action::Reduce(production) => production.0,
    };
    [
        settled.token.0,
        number(settled.removed),
        number(settled.rival),
    ]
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
