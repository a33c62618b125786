//! Runs a table on a short word, and notes where precedence had a say.

use crate::build::lr::{Settled, StateId, Table};
use crate::build::sr::{Chart, Parses, SrAutomaton};
use crate::model::grammar::{EntryId, Grammar, TokenId};
use crate::support::{Budget, Spent};

/// What a table does with a word.
pub(super) enum Fate<'a> {
    Accepted,
    /// With the removed actions that the parser came by, each after so many tokens.
    Rejected(Vec<(usize, &'a Settled)>),
    /// The steps ran out.
    Unknown,
}

/// The most moves to follow at one token.
const MOVES_A_TOKEN: usize = 80;

const NONE: usize = usize::MAX;

/// A stack. Stacks form a trie, so that equal ones are one frame.
struct Frame {
    state: StateId,
    below: usize,
    first_above: usize,
    next_beside: usize,
    /// The last position in the word at which this stack was followed.
    followed_at: usize,
}

struct Stacks(Vec<Frame>);

impl Stacks {
    fn push(&mut self, below: usize, state: StateId) -> usize {
        let frames = self.0.as_mut_slice();
        let next_beside = if below == NONE {
            NONE
        } else {
            frames[below].first_above
        };
        let mut known = next_beside;
        while known != NONE {
            if frames[known].state.0 == state.0 {
                return known;
            }
            known = frames[known].next_beside;
        }
        let id = frames.len();
        if below != NONE {
            frames[below].first_above = id;
        }
        self.0.push(Frame {
            state,
            below,
            first_above: NONE,
            next_beside,
            followed_at: NONE,
        });
        id
    }

    /// The stack under the top `depth` states of `top`, and its own top.
    fn pop(&self, mut top: usize, mut depth: usize) -> (usize, StateId) {
        let frames = self.0.as_slice();
        while depth > 0 {
            (top, depth) = (frames[top].below, depth - 1);
        }
        (top, frames[top].state)
    }
}

pub(super) fn trace<'a>(
    grammar: &Grammar,
    table: &'a Table,
    entry: EntryId,
    word: &[TokenId],
    budget: &mut Budget,
) -> Fate<'a> {
    let room = 8 * word.len() + 8;
    let mut stacks = Stacks(Vec::with_capacity(room));
    let mut shifted = vec![stacks.push(NONE, table.initial(entry))];
    let (mut todo, mut visited, mut is_partial) = (Vec::new(), Vec::with_capacity(room), false);
    for (position, &token) in word.iter().chain(&[TokenId::END]).enumerate() {
        todo.clear();
        todo.append(&mut shifted);
        let mut moves = 0;
        while let Some(&top) = todo.get(moves) {
            moves += 1;
            let frame = &mut stacks.0[top];
            if std::mem::replace(&mut frame.followed_at, position) == position {
                continue;
            }
            visited.push((position, frame.state, token));
            budget.charge(1);
            if moves > MOVES_A_TOKEN {
                is_partial = true;
                break;
            }
            let state = &table.states[frame.state];
            if let Some(next) = state.shift(token) {
                if token == TokenId::END && SrAutomaton::new(grammar, table).is_final(next) {
                    return Fate::Accepted;
                }
                shifted.push(stacks.push(top, next));
            }
            for reduction in &state.reductions {
                if reduction.lookaheads.contains(token) {
                    let production = &grammar.productions[reduction.production];
                    let (below, opening) = stacks.pop(top, production.rhs.len());
                    let next = table.states[opening].goto(production.lhs);
                    todo.extend(next.map(|next| stacks.push(below, next)));
                }
            }
        }
    }
    // Empty rules can make the stacks endless. The chart copes with that, but is slower.
    if is_partial {
        match Chart::new(grammar, table).parse(entry, word, budget) {
            Ok(Parses::None) => {}
            Ok(_) => return Fate::Accepted,
            Err(Spent) => return Fate::Unknown,
        }
    }
    let met = visited.into_iter().flat_map(|(position, state, token)| {
        let from = table
            .settled
            .partition_point(|it| (it.state, it.token) < (state, token));
        let here = move |it: &&Settled| (it.state, it.token) == (state, token);
        let here = table.settled[from..].iter().take_while(here);
        here.map(move |settled| (position, settled))
    });
    Fate::Rejected(met.collect())
}
