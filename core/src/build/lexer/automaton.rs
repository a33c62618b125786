//! A DFA over classes of characters: the lexer before it is spelled out in bytes.

use super::{Accept, DfaState};

pub const DEAD: u32 = DfaState::DEAD.0;
pub const START: u32 = DfaState::START.0;

pub struct Automaton {
    /// How many classes there are.
    pub width: usize,
    /// The transitions, at `state * width + class`.
    pub transitions: Vec<u32>,
    pub accepts: Vec<Option<Accept>>,
}

/// The shortest way to each state, and of those the most readable.
pub struct Paths {
    /// The states in the order of their paths, from the start on.
    pub order: Vec<u32>,
    /// The state and the class before each state that is reached.
    before: Vec<Option<(u32, usize)>>,
}

impl Automaton {
    pub fn row(&self, state: u32) -> &[u32] {
        let start = state as usize * self.width;
        &self.transitions[start..start + self.width]
    }

    pub fn accept(&self, state: u32) -> Option<Accept> {
        self.accepts[state as usize]
    }

    /// Makes it skip a character of `classes` wherever no token matches.
    pub fn skip_unmatched(&mut self, classes: &[usize]) {
        let blank = self.add_skipping(DEAD);
        for &class in classes {
            let target = self.row(START)[class];
            self.transitions[START as usize * self.width + class] = if target == DEAD {
                // No token starts with such characters, so a run of them is skipped at once.
                self.transitions[blank as usize * self.width + class] = blank;
                blank
            } else if self.accept(target).is_none() {
                self.add_skipping(target)
            } else {
                target
            };
        }
    }

    /// Adds a state that skips, with the transitions of `model`.
    fn add_skipping(&mut self, model: u32) -> u32 {
        let start = model as usize * self.width;
        self.transitions
            .extend_from_within(start..start + self.width);
        self.accepts.push(Some(Accept::Skip));
        self.accepts.len() as u32 - 1
    }

    pub fn paths(&self) -> Paths {
        let (mut order, mut before) = (vec![START], vec![None; self.accepts.len()]);
        let mut next = 0;
        while let Some(&state) = order.get(next) {
            for (class, &target) in self.row(state).iter().enumerate() {
                if target > START && before[target as usize].is_none() {
                    before[target as usize] = Some((state, class));
                    order.push(target);
                }
            }
            next += 1;
        }
        Paths { order, before }
    }
}

impl Paths {
    /// The text that leads to `state`, given a sample of each class.
    pub fn text(&self, state: u32, samples: &[char]) -> String {
        let first = self.before[state as usize];
        let steps = std::iter::successors(first, |&(state, _)| self.before[state as usize]);
        let letters = Vec::from_iter(steps.map(|(_, class)| samples[class]));
        letters.into_iter().rev().collect()
    }
}
