//! LR tables, which may keep conflicts: a characteristic automaton and a lookahead function.
//!
//! Every kind of table starts from the LR(0) automaton (`lr0`). The two LR(1) kinds then split its
//! states (`split`). Lookaheads come last (`lookaheads`), and precedence removes the actions that
//! it settles (`precedence`). Each stage follows Bison's conventions, so the counts are Bison's.

mod annotations;
mod lookaheads;
mod lr0;
mod precedence;
mod slots;
mod split;
mod table;
mod tiebreaks;
mod usable;

pub(crate) use precedence::settle;
pub use table::{
    Action, Conflict, ConflictCounts, Item, Reduction, Settled, Settler, State, StateId, Table,
    TableKind, TooLarge,
};
pub use tiebreaks::Tiebreaks;
pub(crate) use tiebreaks::circular;

use crate::model::grammar::{Facts, Grammar};
use crate::support::{Budget, IdVec, Spent};

/// The most states that a table may have.
pub const MAX_STATES: usize = 60_000;

/// The most steps that building a table may take. They bound its memory too.
pub const MAX_BUILD_STEPS: usize = 40_000_000;

/// The states of a characteristic automaton, initial ones first.
type States = IdVec<StateId, State>;

impl TooLarge {
    const STATES: Self = Self {
        what: "LR states",
        limit: MAX_STATES,
    };
}

impl From<Spent> for TooLarge {
    fn from(_: Spent) -> Self {
        Self {
            what: "steps to build the LR table",
            limit: MAX_BUILD_STEPS,
        }
    }
}

impl Table {
    /// Builds the table of `grammar`.
    pub fn build(grammar: &Grammar, kind: TableKind) -> Result<Self, TooLarge> {
        Self::build_within(grammar, kind, &mut Budget::new(MAX_BUILD_STEPS as u64))
    }

    /// Builds the table of `grammar`, if `budget` suffices.
    pub fn build_within(
        grammar: &Grammar,
        kind: TableKind,
        budget: &mut Budget,
    ) -> Result<Self, TooLarge> {
        budget.spend(grammar.rules.len() * set_cost(grammar) + grammar.productions.len())?;
        let facts = Facts::new(grammar);
        let mut states = lr0::automaton(grammar, &facts, budget)?;
        match kind {
            TableKind::Slr => lookaheads::slr(grammar, &facts, &mut states),
            TableKind::Lalr | TableKind::Minimal => {
                lookaheads::lalr(grammar, &facts, &mut states, budget)?;
            }
            TableKind::Lr1 => {}
        }
        if let TableKind::Lr1 | TableKind::Minimal = kind
            && let Some(split) = split::split(grammar, &facts, &states, kind, budget)?
        {
            states = split;
            lookaheads::lalr(grammar, &facts, &mut states, budget)?;
        }
        let mut settled = precedence::settle_all(grammar, &mut states, budget)?;
        let renamed = drop_unreachable(&mut states, grammar.entries.len());
        settled.retain_mut(|it| renamed[it.state].map(|state| it.state = state).is_some());
        Ok(Self {
            kind,
            tiebreaks: Tiebreaks::new(grammar, &facts),
            facts,
            conflicts: conflicts(&states, budget)?,
            states,
            settled,
        })
    }
}

/// The steps that making or combining one set of tokens counts for.
fn set_cost(grammar: &Grammar) -> usize {
    1 + grammar.tokens.len() / 512
}

/// The conflicts of `states`, by state and token.
fn conflicts(states: &States, budget: &mut Budget) -> Result<Vec<Conflict>, Spent> {
    let mut conflicts = Vec::new();
    for (id, state) in states.entries() {
        conflicts.append(&mut state.conflicts(id, budget)?);
    }
    Ok(conflicts)
}

/// Removes the states that no path reaches, and returns the new id of each old one.
fn drop_unreachable(states: &mut States, entries: usize) -> IdVec<StateId, Option<StateId>> {
    let mut renamed = IdVec::<StateId, _>::filled(None, states.len());
    let mut todo: Vec<StateId> = states.ids().take(entries).collect();
    for &initial in &todo {
        renamed[initial] = Some(initial);
    }
    while let Some(id) = todo.pop() {
        states[id].for_each_target(|next| {
            if renamed[next].is_none() {
                renamed[next] = Some(next);
                todo.push(next);
            }
        });
    }
    if renamed.contains(&None) {
        for (index, id) in renamed.iter_mut().flatten().enumerate() {
            *id = StateId(index as u32);
        }
        let kept = std::mem::take(states).into_iter().zip(renamed.iter());
        *states = kept.filter_map(|(state, id)| id.map(|_| state)).collect();
        for state in states.iter_mut() {
            for position in 0..state.degree() {
                let target = state.target_mut(position);
                *target = renamed[*target].expect("a reachable state leads to reachable ones");
            }
        }
    }
    renamed
}

/// The states with a transition into each of `states`, in order.
fn predecessors(states: &States) -> IdVec<StateId, Vec<StateId>> {
    let mut predecessors = IdVec::<StateId, _>::filled(Vec::new(), states.len());
    for (id, state) in states.entries() {
        state.for_each_target(|next| predecessors[next].push(id));
    }
    predecessors
}
