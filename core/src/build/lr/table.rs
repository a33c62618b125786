//! The finished table, and the questions that later stages put to it.

use super::Tiebreaks;
use crate::model::grammar::{EntryId, Facts, LevelId, ProductionId, RuleId, Symbol, TokenId};
use crate::support::{BitSet, Budget, Id, IdVec, Queue, Spent, define_id};

define_id! {
    /// A state of the characteristic automaton.
    pub StateId
}

/// How a table is built.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum TableKind {
    /// SLR(1).
    Slr,
    /// LALR(1).
    Lalr,
    /// Canonical LR(1).
    Lr1,
    /// IELR(1): the runs of canonical LR(1), at about the size of LALR(1).
    #[default]
    Minimal,
}

/// A limit that building the table would pass.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct TooLarge {
    /// What there would be too many of, in the plural: `LR states`.
    pub what: &'static str,
    /// How many there may be.
    pub limit: usize,
}

/// A production with a dot in it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Item {
    /// The production.
    pub production: ProductionId,
    /// How many of its symbols stand before the dot.
    pub dot: u32,
}

/// A reduction, and the tokens that call for it.
#[derive(Clone, Debug)]
pub struct Reduction {
    /// The production.
    pub production: ProductionId,
    /// Its lookaheads in this state.
    pub lookaheads: BitSet<TokenId>,
}

/// One state, without the actions that precedence removed.
#[derive(Clone, Debug)]
pub struct State {
    /// The symbol on every transition into it. An initial state has none.
    pub symbol: Option<Symbol>,
    /// Its kernel items, in order.
    pub kernel: Vec<Item>,
    /// Its transitions on tokens, in order. The one on `$` leads to a final state.
    pub shifts: Vec<(TokenId, StateId)>,
    /// Its transitions on rules, in order.
    pub gotos: Vec<(RuleId, StateId)>,
    /// Its reductions, in order. An entry point's own production is never reduced.
    pub reductions: Vec<Reduction>,
}

/// One directive in an entry of the table.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Action {
    /// Shift the lookahead.
    Shift,
    /// Reduce by a production.
    Reduce(ProductionId),
}

/// An entry of the table with more than one action.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Conflict {
    /// Its state.
    pub state: StateId,
    /// Its lookahead.
    pub token: TokenId,
    /// Its actions, in order: a shift comes first.
    pub actions: Vec<Action>,
}

/// The conflicts of a table, counted as Bison counts them.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct ConflictCounts {
    /// Entries with a shift and a reduction.
    pub shift_reduce: usize,
    /// Reductions beyond the first of their entry.
    pub reduce_reduce: usize,
}

/// An action that precedence removed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Settled {
    /// The entry's state.
    pub state: StateId,
    /// The entry's lookahead.
    pub token: TokenId,
    /// The action that is gone.
    pub removed: Action,
    /// The action that it was weighed against. Under `nonassoc` that one is gone too.
    pub rival: Action,
    /// What removed it.
    pub by: Settler,
}

/// A declaration that settles a conflict.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Settler {
    /// The levels of the lookahead and of the reduction, which may be one.
    Levels {
        /// The lookahead's.
        token: LevelId,
        /// The reduction's.
        production: LevelId,
    },
    /// `#[prefer]` on a production.
    Prefer(ProductionId),
}

/// A parsing table. It holds only useful productions, and only states that can be reached.
#[derive(Clone, Debug)]
pub struct Table {
    /// How it was built.
    pub kind: TableKind,
    /// The facts of its grammar.
    pub facts: Facts,
    /// The states. The initial ones come first, in the order of their entry points.
    pub states: IdVec<StateId, State>,
    /// The conflicts that remain, by state and token.
    pub conflicts: Vec<Conflict>,
    /// What precedence removed, by state and token.
    pub settled: Vec<Settled>,
    /// Which run wins where two part at a conflict.
    pub tiebreaks: Tiebreaks,
}

impl State {
    /// Where shifting `token` leads.
    pub fn shift(&self, token: TokenId) -> Option<StateId> {
        let shifts = self.shifts.as_slice();
        Some(shifts[position(shifts, token)?].1)
    }

    /// Where the transition on `rule` leads.
    pub fn goto(&self, rule: RuleId) -> Option<StateId> {
        let gotos = self.gotos.as_slice();
        Some(gotos[position(gotos, rule)?].1)
    }

    /// The position among `gotos` of the transition on `rule`.
    pub fn goto_position(&self, rule: RuleId) -> Option<usize> {
        position(self.gotos.as_slice(), rule)
    }

    /// Where the transition on `symbol` leads.
    pub fn next(&self, symbol: Symbol) -> Option<StateId> {
        match symbol {
            Symbol::Token(token) => self.shift(token),
            Symbol::Rule(rule) => self.goto(rule),
        }
    }

    /// Every transition, tokens first.
    pub fn transitions(&self) -> impl Iterator<Item = (Symbol, StateId)> {
        let shifts = self.shifts.iter().map(|&(on, to)| (Symbol::Token(on), to));
        shifts.chain(self.gotos.iter().map(|&(on, to)| (Symbol::Rule(on), to)))
    }

    /// The productions that `token` calls to reduce.
    pub fn reductions_on(&self, token: TokenId) -> impl Iterator<Item = ProductionId> {
        let called = move |reduction: &&Reduction| reduction.lookaheads.contains(token);
        let reductions = self.reductions.iter().filter(called);
        reductions.map(|reduction| reduction.production)
    }

    /// The entry for `token`, in order.
    pub fn actions(&self, token: TokenId) -> impl Iterator<Item = Action> {
        let shift = self.shift(token).map(|_| Action::Shift).into_iter();
        shift.chain(self.reductions_on(token).map(Action::Reduce))
    }

    /// Takes `action` out of the entry for `token`, which has it.
    pub fn remove(&mut self, token: TokenId, action: Action) {
        match action {
            Action::Shift => {
                let position = self.shifts.partition_point(|&(on, _)| on < token);
                self.shifts.remove(position);
            }
            Action::Reduce(production) => {
                let position = self
                    .reductions
                    .partition_point(|it| it.production < production);
                self.reductions[position].lookaheads.remove(token);
            }
        }
    }

    /// The entries of this state, which is `id`, that have several actions.
    pub(super) fn conflicts(
        &self,
        id: StateId,
        budget: &mut Budget,
    ) -> Result<Vec<Conflict>, Spent> {
        let Some((first, others)) = self.reductions.split_first() else {
            return Ok(Vec::new());
        };
        let mut seen = first.lookaheads.clone();
        let mut contested = seen.clone();
        contested.clear();
        for reduction in others {
            contested.union_with(&seen.intersection(&reduction.lookaheads));
            seen.union_with(&reduction.lookaheads);
        }
        let mut tokens: Vec<TokenId> = contested.iter().collect();
        let shifted = self.shifts.iter().map(|&(token, _)| token);
        tokens.extend(shifted.filter(|&token| seen.contains(token)));
        tokens.sort_unstable();
        tokens.dedup();
        budget.spend(tokens.len() * (self.reductions.len() + 1) * 4)?;
        let conflict = |token| Conflict {
            state: id,
            token,
            actions: self.actions(token).collect(),
        };
        Ok(tokens.into_iter().map(conflict).collect())
    }

    /// The number of its transitions.
    pub(super) fn degree(&self) -> usize {
        self.shifts.len() + self.gotos.len()
    }

    /// Where the transition at `position` leads, tokens first.
    pub(super) fn target_mut(&mut self, position: usize) -> &mut StateId {
        match position.checked_sub(self.shifts.len()) {
            None => &mut self.shifts[position].1,
            Some(position) => &mut self.gotos[position].1,
        }
    }

    /// Visits where each transition leads, tokens first.
    #[inline(always)]
    pub(super) fn for_each_target(&self, mut visit: impl FnMut(StateId)) {
        let (mut shifts, mut gotos) = (self.shifts.as_slice(), self.gotos.as_slice());
        while let [(_, target), rest @ ..] = shifts {
            visit(*target);
            shifts = rest;
        }
        while let [(_, target), rest @ ..] = gotos {
            visit(*target);
            gotos = rest;
        }
    }
}

/// Binary search, written out because the standard one is slow at opt-level 0.
#[inline(always)]
fn position<I: Id>(edges: &[(I, StateId)], label: I) -> Option<usize> {
    let (mut low, mut high, label) = (0, edges.len(), label.index());
    while low < high {
        let middle = (low + high) / 2;
        let found = edges[middle].0.index();
        if found == label {
            return Some(middle);
        } else if found < label {
            low = middle + 1;
        } else {
            high = middle;
        }
    }
    None
}

impl Table {
    /// The initial state of `entry`.
    pub fn initial(&self, entry: EntryId) -> StateId {
        StateId(entry.0)
    }

    /// The position among the conflicts of the entry for `state` and `token`, if it is one.
    pub fn conflict_at(&self, state: StateId, token: TokenId) -> Option<usize> {
        let place = |conflict: &Conflict| (conflict.state, conflict.token);
        self.conflicts
            .binary_search_by_key(&(state, token), place)
            .ok()
    }

    /// Counts the conflicts.
    pub fn conflict_counts(&self) -> ConflictCounts {
        let mut counts = ConflictCounts::default();
        for conflict in &self.conflicts {
            let shifts = usize::from(conflict.actions[0] == Action::Shift);
            counts.shift_reduce += shifts;
            counts.reduce_reduce += conflict.actions.len() - shifts - 1;
        }
        counts
    }

    /// The fewest tokens that are read on a way into each state, and the state before on that way.
    pub fn ways_in(&self) -> IdVec<StateId, (u32, Option<StateId>)> {
        let mut ways = IdVec::<StateId, _>::filled((u32::MAX, None), self.states.len());
        let mut queue = Queue::new();
        for (id, _) in self.states.entries().take_while(|it| it.1.symbol.is_none()) {
            ways[id].0 = 0;
            queue.push(0, id);
        }
        // All transitions into a state have one symbol, so the first to reach it is the best.
        while let Some((_, id)) = queue.pop() {
            self.states[id].for_each_target(|next| {
                if let (None, Some(symbol)) = (ways[next].1, self.states[next].symbol) {
                    ways[next] = (
                        ways[id].0.saturating_add(self.facts.min_len(symbol)),
                        Some(id),
                    );
                    queue.push(ways[next].0.into(), next);
                }
            });
        }
        ways
    }

    /// The states with a transition into each state, in order.
    pub fn predecessors(&self) -> IdVec<StateId, Vec<StateId>> {
        super::predecessors(&self.states)
    }
}
