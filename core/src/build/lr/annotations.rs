//! Which lookaheads of which states can change how an LALR(1) conflict ends: phase 2 of IELR(1)
//! (Denny and Malloy, "The IELR(1) algorithm", Science of Computer Programming 2010).
//!
//! The paper compares only the one action that a deterministic parser would take. Our tables keep
//! every action that precedence leaves, so a [`Resolution`] also records what decides the fate of
//! the others. Entries with equal resolutions can be united without changing any action's fate.

use super::precedence::settle;
use super::slots::{Slots, Source};
use super::{Action, Conflict, Settler, StateId, States, predecessors};
use crate::model::grammar::{Grammar, Prefer, TokenId};
use crate::support::{BitSet, Budget, IdVec, Interner, Spent};

/// What a state contributes to a conflict that lies at or after it.
pub(super) struct Annotation<'a> {
    conflict: &'a Conflict,
    /// One for each of the conflict's actions.
    contributions: Vec<Contribution>,
}

/// When an action is part of the conflict's entry.
enum Contribution {
    Always,
    /// When a slot at one of these positions has the conflict's token.
    IfAny(Vec<usize>),
}

/// How an entry that is not empty ends.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Resolution {
    /// The first action that is left.
    dominant: Option<Action>,
    /// The reduction whose level removes the shift. Later reductions no longer meet the shift.
    beats_shift: Option<Action>,
    has_preferred: bool,
}

/// The annotations of each state, for the LALR(1) `conflicts` before precedence.
pub(super) fn annotate<'a>(
    grammar: &Grammar,
    states: &States,
    slots: &Slots,
    conflicts: &'a [Conflict],
    budget: &mut Budget,
) -> Result<IdVec<StateId, Vec<Annotation<'a>>>, Spent> {
    let predecessors = predecessors(states);
    let mut annotations: IdVec<StateId, _> = states.ids().map(|_| Vec::new()).collect();
    let (mut seen, mut key) = (Interner::new(), Vec::new());
    for conflict in conflicts {
        let mut todo = vec![(conflict.state, Annotation::new(grammar, slots, conflict))];
        while let Some((state, annotation)) = todo.pop() {
            budget.spend(annotation.contributions.len())?;
            if annotation.is_constant() {
                continue;
            }
            annotation.write_key(grammar, state, &mut key);
            if seen.intern(&key).1 && !annotation.is_split_stable(grammar, budget) {
                for &before in &predecessors[state] {
                    todo.push((before, annotation.before(slots, state, before)));
                }
                annotations[state].push(annotation);
            }
        }
    }
    Ok(annotations)
}

impl<'a> Annotation<'a> {
    /// The annotation of the conflict's own state.
    fn new(grammar: &Grammar, slots: &Slots, conflict: &'a Conflict) -> Self {
        let contribution = |&action| match action {
            Action::Shift => Contribution::Always,
            Action::Reduce(id) => {
                let production = &grammar.productions[id];
                let slot = (production.lhs, production.rhs.len() as u32);
                Contribution::new(conflict.token, [slots.source(conflict.state, slot)])
            }
        };
        Self {
            conflict,
            contributions: conflict.actions.iter().map(contribution).collect(),
        }
    }

    /// This annotation of `state`, as its predecessor `before` sees it.
    fn before(&self, slots: &Slots, state: StateId, before: StateId) -> Self {
        let source = |&position: &usize| slots.source_before(before, slots.of(state)[position]);
        let contribution = |contribution: &Contribution| match contribution {
            Contribution::Always => Contribution::Always,
            Contribution::IfAny(positions) => {
                Contribution::new(self.conflict.token, positions.iter().map(source))
            }
        };
        Self {
            conflict: self.conflict,
            contributions: self.contributions.iter().map(contribution).collect(),
        }
    }

    /// How many actions its conflict has.
    pub fn width(&self) -> usize {
        self.contributions.len()
    }

    /// Adds the lookaheads that matter here to `filter`, which has a set for each slot.
    pub fn mark(&self, filter: &mut [BitSet<TokenId>]) {
        for contribution in &self.contributions {
            for &position in contribution.slots() {
                filter[position].insert(self.conflict.token);
            }
        }
    }

    /// Whether the conflict ends alike for two choices of the state's lookaheads. One that leaves
    /// the entry empty goes with any other.
    pub fn is_compatible(&self, grammar: &Grammar, pair: [&[BitSet<TokenId>]; 2]) -> bool {
        let has_token = |side: usize, index: usize| {
            let mut slots = self.contributions[index].slots().iter();
            slots.any(|&slot| pair[side][slot].contains(self.conflict.token))
        };
        if (0..self.contributions.len()).all(|it| has_token(0, it) == has_token(1, it)) {
            return true;
        }
        match [0, 1].map(|side| self.resolution(grammar, |index| has_token(side, index))) {
            [Some(first), Some(second)] => first == second,
            _ => true,
        }
    }

    fn is_constant(&self) -> bool {
        self.contributions.iter().all(|it| it.slots().is_empty())
    }

    /// Whether the conflict ends alike whatever the state's lookaheads. Entries with equal
    /// resolutions have that resolution in their union, so trying each action alone is enough.
    fn is_split_stable(&self, grammar: &Grammar, budget: &mut Budget) -> bool {
        let least = self.resolution(grammar, |_| false);
        self.contributions.iter().enumerate().all(|(one, it)| {
            budget.charge(self.contributions.len());
            it.slots().is_empty() || self.resolution(grammar, |index| index == one) == least
        })
    }

    /// How the entry ends if it has the actions that it always has, and those that are `chosen`.
    fn resolution(&self, grammar: &Grammar, chosen: impl Fn(usize) -> bool) -> Option<Resolution> {
        let mut actions = Vec::new();
        for (index, &action) in self.conflict.actions.iter().enumerate() {
            if matches!(self.contributions[index], Contribution::Always) || chosen(index) {
                actions.push(action);
            }
        }
        let removals = settle(grammar, self.conflict.token, &actions);
        let stays = |action: &Action| removals.iter().all(|removal| removal.0 != *action);
        let beats_shift = removals.iter().find_map(|removal| match removal {
            (Action::Shift, rival, Settler::Levels { .. }) => Some(*rival),
            _ => None,
        });
        let is_preferred = |action: &Action| {
            matches!(*action, Action::Reduce(id)
                if grammar.productions[id].prefer == Some(Prefer::Reduce))
        };
        (!actions.is_empty()).then(|| Resolution {
            dominant: actions.iter().copied().find(stays),
            beats_shift,
            has_preferred: actions.iter().any(is_preferred),
        })
    }

    /// Annotations with equal keys tell the same lookaheads apart. Of a production, only what
    /// precedence sees is in the key, so operators of one level share their annotations.
    fn write_key(&self, grammar: &Grammar, state: StateId, key: &mut Vec<u32>) {
        key.clear();
        key.extend([state.0, self.conflict.token.0]);
        for (action, contribution) in self.conflict.actions.iter().zip(&self.contributions) {
            let (prefer, level) = match *action {
                Action::Shift => (0, None),
                Action::Reduce(id) => match grammar.productions[id].prefer {
                    None => (1, grammar.level(id)),
                    Some(Prefer::Shift) => (2, None),
                    Some(Prefer::Reduce) => (3, None),
                },
            };
            let len = match contribution {
                Contribution::Always => u32::MAX,
                Contribution::IfAny(slots) => slots.len() as u32,
            };
            key.extend([prefer, level.map_or(u32::MAX, |level| level.0), len]);
            key.extend(contribution.slots().iter().map(|&slot| slot as u32));
        }
    }
}

impl Contribution {
    /// The condition under which one of `sources` has `token`.
    fn new<'a>(token: TokenId, sources: impl IntoIterator<Item = Source<'a>>) -> Self {
        let mut slots = Vec::new();
        for source in sources {
            match source {
                Source::Slot(slot) => slots.push(slot),
                Source::Predicted(always, _) if always.contains(token) => return Self::Always,
                Source::Predicted(_, inherited) => slots.extend(inherited.iter()),
            }
        }
        slots.sort_unstable();
        slots.dedup();
        Self::IfAny(slots)
    }

    fn slots(&self) -> &[usize] {
        match self {
            Self::Always => &[],
            Self::IfAny(slots) => slots,
        }
    }
}
