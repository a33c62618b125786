//! Sets of ids as bits. The loops count by hand: at opt-level 0 an iterator costs a call a step.

use super::Id;
use std::marker::PhantomData;

/// A set of ids below a fixed capacity. Sets that are combined have equal capacities.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct BitSet<I> {
    words: Box<[u64]>,
    id: PhantomData<I>,
}

impl<I: Id> BitSet<I> {
    /// An empty set for ids below `capacity`.
    pub fn new(capacity: usize) -> Self {
        Self {
            words: vec![0; capacity.div_ceil(64)].into(),
            id: PhantomData,
        }
    }

    /// The set of `ids`, which are below `capacity`.
    pub fn of(capacity: usize, ids: impl IntoIterator<Item = I>) -> Self {
        let mut set = Self::new(capacity);
        for id in ids {
            set.insert(id);
        }
        set
    }

    /// Whether `id` is a member.
    #[inline(always)]
    pub fn contains(&self, id: I) -> bool {
        let index = id.index();
        self.words[index / 64] >> (index % 64) & 1 != 0
    }

    /// Adds `id`, and says whether it is new.
    #[inline(always)]
    pub fn insert(&mut self, id: I) -> bool {
        let index = id.index();
        let (word, bit) = (&mut self.words[index / 64], 1 << (index % 64));
        let new = *word & bit == 0;
        *word |= bit;
        new
    }

    /// Takes `id` out.
    pub fn remove(&mut self, id: I) {
        self.words[id.index() / 64] &= !(1 << (id.index() % 64));
    }

    /// Takes every member out.
    pub fn clear(&mut self) {
        self.words.fill(0);
    }

    /// Adds the members of `other`, and says whether any is new.
    pub fn union_with(&mut self, other: &Self) -> bool {
        let (mut at, mut new) = (self.words.len(), 0);
        while at > 0 {
            at -= 1;
            new |= other.words[at] & !self.words[at];
            self.words[at] |= other.words[at];
        }
        new != 0
    }

    /// The members of both sets.
    pub fn intersection(&self, other: &Self) -> Self {
        let mut words = self.words.clone();
        let mut at = words.len();
        while at > 0 {
            at -= 1;
            words[at] &= other.words[at];
        }
        Self { words, id: self.id }
    }

    /// Whether the sets share a member.
    pub fn intersects(&self, other: &Self) -> bool {
        let mut at = self.words.len();
        while at > 0 {
            at -= 1;
            if self.words[at] & other.words[at] != 0 {
                return true;
            }
        }
        false
    }

    /// Whether there is no member.
    pub fn is_empty(&self) -> bool {
        !self.intersects(self)
    }

    /// The members, in order.
    pub fn iter(&self) -> impl Iterator<Item = I> + use<'_, I> {
        let (mut next, mut word) = (0, 0u64);
        std::iter::from_fn(move || {
            while word == 0 {
                if next == self.words.len() {
                    return None;
                }
                word = self.words[next];
                next += 1;
            }
            let bit = word.trailing_zeros() as usize;
            word &= word - 1;
            Some(I::new((next - 1) * 64 + bit))
        })
    }
}
