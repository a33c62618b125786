//! An exhausted walk on an approximation that forgets the order of states deep in a stack.
//!
//! # The argument
//!
//! One run may lag ever further behind the other, as along a right-recursive list, and then the
//! walk has no end. A forgetful walk keeps only the top few states of a long stack. Of the rest,
//! its *gap*, it remembers at most which states occur, but not in what order or how often. Popping
//! into a gap tries every predecessor that is in it, and at the frame's opening state also tries
//! that the gap ends there. The true stack is always among these, so every path in the argument of
//! `exhausted` is still a path, and the stacks still meet: a stack of two states has no gap. But
//! the pairs are now finitely many. This is the idea of Schmitz's test (2007), on states instead of
//! items, and exact while stacks are short.

use crate::build::lr::StateId;
use crate::support::{Budget, Interner};

/// A set of states. Equal sets have equal ids.
#[derive(Clone, Copy)]
pub struct GapId(pub u32);

impl GapId {
    /// Nothing is forgotten.
    pub const NONE: Self = Self(0);
    /// Even the set is forgotten: any state may be there.
    const ANY: Self = Self(1);
}

/// All the gaps of a walk, each as its states in order.
pub struct Gaps {
    sets: Interner,
    /// The most states that a set may have. Subsets of many states would be too many.
    limit: usize,
}

impl Gaps {
    pub fn new(limit: usize) -> Self {
        let mut sets = Interner::new();
        sets.intern(&[]);
        sets.intern(&[u32::MAX]);
        Self { sets, limit }
    }

    /// The union of two gaps and of `states`.
    pub fn widen(
        &mut self,
        first: GapId,
        second: GapId,
        states: impl Iterator<Item = StateId>,
        budget: &mut Budget,
    ) -> GapId {
        if self.limit == 0 || first.0 == GapId::ANY.0 || second.0 == GapId::ANY.0 {
            return GapId::ANY;
        }
        let mut union = [self.sets.get(first.0), self.sets.get(second.0)].concat();
        union.extend(states.map(|state| state.0));
        budget.charge(3 + union.len() / 2);
        union.sort_unstable();
        union.dedup();
        if union.len() > self.limit {
            return GapId::ANY;
        }
        GapId(self.sets.intern(&union).0)
    }

    /// The members of `gap` that are among `states`, which are in order.
    pub fn among(&self, gap: GapId, states: &[StateId], budget: &mut Budget) -> Vec<StateId> {
        if gap.0 == GapId::ANY.0 {
            return states.to_vec();
        }
        let members = self.sets.get(gap.0);
        budget.charge(1 + members.len());
        let members = members.iter().map(|&state| StateId(state));
        members
            .filter(|state| states.binary_search(state).is_ok())
            .collect()
    }
}
