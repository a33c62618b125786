//! A DFA over classes of characters: the lexer before it is spelled out in bytes.

use super::subsets::Guards;
use super::{DefinitionId, DfaState};
use crate::support::define_id;
use indexmap::IndexSet;

/// The state from which no match goes on.
pub const DEAD: u32 = DfaState::DEAD.0;
/// The first start.
pub const START: u32 = DfaState::start(0).0;

define_id! {
    /// A set of the classes that may follow a match.
    pub GuardId
}

impl GuardId {
    /// All classes, and the end of the text.
    pub const ANY: Self = Self(0);
}

/// A definition that matches if the next character fits.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Match {
    /// The definition.
    pub definition: DefinitionId,
    /// What may follow.
    pub guard: GuardId,
}

/// What the text read so far is.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Label {
    /// All that match it.
    pub matches: Vec<Match>,
    /// Whether a contextual or verbatim token matches it, or a start of it.
    pub is_contested: bool,
}

/// A DFA. After the dead state come its starts, to which no transition leads.
#[derive(Clone)]
pub struct Automaton {
    /// How many classes there are.
    pub width: usize,
    /// How many starts there are.
    pub starts: usize,
    /// The transitions, at `state * width + class`.
    pub transitions: Vec<u32>,
    /// The position of each state's label.
    pub label_ids: Vec<u32>,
    /// The labels, each once.
    pub labels: IndexSet<Label>,
}

/// The shortest way to each state, and of those the most readable.
pub struct Paths {
    /// The states in the order of their paths, from the start on.
    pub order: Vec<u32>,
    /// The state and the class before each state that is reached.
    before: Vec<Option<(u32, usize)>>,
}

impl Automaton {
    /// Where each class leads from `state`.
    pub fn row(&self, state: u32) -> &[u32] {
        let start = state as usize * self.width;
        &self.transitions[start..start + self.width]
    }

    /// What matches in `state`.
    pub fn label(&self, state: u32) -> &Label {
        &self.labels[self.label_ids[state as usize] as usize]
    }

    /// How many states there are.
    pub(crate) fn len(&self) -> usize {
        self.label_ids.len()
    }

    /// The states with a transition to each state.
    pub fn predecessors(&self) -> Vec<Vec<u32>> {
        let mut predecessors = vec![Vec::new(); self.len()];
        for state in START..self.len() as u32 {
            let (row, mut class) = (self.row(state), 0);
            while class < row.len() {
                if row[class] != DEAD && predecessors[row[class] as usize].last() != Some(&state) {
                    predecessors[row[class] as usize].push(state);
                }
                class += 1;
            }
        }
        predecessors
    }

    /// For each state, whether its best match holds if a scan ends there. A scan ends only before a
    /// class that leads nowhere, or at the end of the text, so the guard need allow just these.
    pub(super) fn sure_states(&self, guards: &Guards) -> Vec<bool> {
        let holds = |state: u32, guard: GuardId| {
            let mut targets = self.row(state).iter().chain([&DEAD]);
            let mut allowed = guards[guard.0 as usize].iter();
            guard == GuardId::ANY || allowed.all(|&it| targets.next() != Some(&DEAD) || it)
        };
        let best = |state| self.label(state).matches.first();
        let states = 0..self.len() as u32;
        Vec::from_iter(states.map(|state| best(state).is_some_and(|it| holds(state, it.guard))))
    }

    pub(super) fn relabel(&mut self, change: &dyn Fn(&Label) -> Label) {
        let old = std::mem::take(&mut self.labels);
        let ids = Vec::from_iter(old.iter().map(|it| self.labels.insert_full(change(it)).0));
        for id in &mut self.label_ids {
            *id = ids[*id as usize] as u32;
        }
    }

    /// The ways from the first start.
    pub(super) fn paths(&self) -> Paths {
        let (mut order, mut before) = (vec![START], vec![None; self.len()]);
        let mut next = 0;
        while let Some(&state) = order.get(next) {
            let (row, mut class) = (self.row(state), 0);
            while class < row.len() {
                if row[class] != DEAD && before[row[class] as usize].is_none() {
                    before[row[class] as usize] = Some((state, class));
                    order.push(row[class]);
                }
                class += 1;
            }
            next += 1;
        }
        Paths { order, before }
    }
}

impl Paths {
    /// The text that leads to `state`, given a sample of each class.
    pub(super) fn text(&self, state: u32, samples: &[char]) -> String {
        let first = self.before[state as usize];
        let steps = std::iter::successors(first, |&(state, _)| self.before[state as usize]);
        let letters = Vec::from_iter(steps.map(|(_, class)| samples[class]));
        letters.into_iter().rev().collect()
    }
}
