//! Removes the actions that `#[prefer]` and precedence levels settle, and no others.
//!
//! Levels work as in Bison: the reductions of an entry meet its shift one by one, in the order
//! written, until one removes it. Unlike Bison, nothing is settled by default.

use super::{Action, Settled, Settler, States};
use crate::model::grammar::{Associativity, Grammar, Prefer, TokenId};
use crate::support::{Budget, Spent};
use std::cmp::Ordering;

/// An action that loses, the action that it was weighed against, and the declaration that says so.
pub(crate) type Removal = (Action, Action, Settler);

/// Settles every entry of `states`.
pub(super) fn settle_all(
    grammar: &Grammar,
    states: &mut States,
    budget: &mut Budget,
) -> Result<Vec<Settled>, Spent> {
    let mut settled = Vec::new();
    for id in states.ids() {
        let state = &mut states[id];
        for conflict in state.conflicts(id, budget)? {
            let token = conflict.token;
            for (removed, rival, by) in settle(grammar, token, &conflict.actions) {
                state.remove(token, removed);
                settled.push(Settled {
                    state: id,
                    token,
                    removed,
                    rival,
                    by,
                });
            }
        }
    }
    Ok(settled)
}

/// What is removed from an entry for `token` that has `actions`, which are in order.
pub(crate) fn settle(grammar: &Grammar, token: TokenId, actions: &[Action]) -> Vec<Removal> {
    let prefers = |action: Action, what| match action {
        Action::Reduce(id) => (grammar.productions[id].prefer == Some(what)).then_some(id),
        Action::Shift => None,
    };
    if let Some(winner) = actions.iter().find_map(|&it| prefers(it, Prefer::Reduce)) {
        let losers = actions
            .iter()
            .filter(|&&it| prefers(it, Prefer::Reduce).is_none());
        let removal = |&loser| (loser, Action::Reduce(winner), Settler::Prefer(winner));
        return losers.map(removal).collect();
    }
    let mut removals = Vec::new();
    let [Action::Shift, reductions @ ..] = actions else {
        return removals;
    };
    let mut shift_stands = true;
    for &reduce in reductions {
        if let Some(production) = prefers(reduce, Prefer::Shift) {
            removals.push((reduce, Action::Shift, Settler::Prefer(production)));
        } else if shift_stands
            && let Action::Reduce(production) = reduce
            && let Some(token) = grammar.tokens[token].level
            && let Some(production) = grammar.level(production)
        {
            let by = Settler::Levels { token, production };
            let associativity = match production.cmp(&token) {
                Ordering::Greater => Associativity::Left,
                Ordering::Less => Associativity::Right,
                Ordering::Equal => grammar.levels[token].associativity,
            };
            if let Associativity::Left | Associativity::NonAssoc = associativity {
                removals.push((Action::Shift, reduce, by));
                shift_stands = false;
            }
            if let Associativity::Right | Associativity::NonAssoc = associativity {
                removals.push((reduce, Action::Shift, by));
            }
        }
    }
    removals
}
