//! What a forgetful walk remembers of the lower part of a long stack: the set of its states.

use crate::build::lr::StateId;
use crate::support::{Budget, Interner};

/// A set of states. Equal sets have equal ids.
#[derive(Clone, Copy)]
pub(super) struct GapId(pub u32);

impl GapId {
    /// Nothing is forgotten.
    pub const NONE: Self = Self(0);
    /// Even the set is forgotten: any state may be there.
    const ANY: Self = Self(1);
}

/// All the gaps of a walk, each as its states in order.
pub(super) struct Gaps {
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
