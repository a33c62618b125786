//! How the vectors grow that count towards the limit on memory.

use alloc::vec::Vec;

/// The room to add to a full vector of `len` items. A small one doubles. A large one grows by an
/// eighth, so that the limit can be kept without wasting half of it.
#[inline]
pub(super) fn step(len: usize) -> usize {
    len.clamp(8, 1 << 16).max(len / 8)
}

#[inline(always)]
pub(super) fn push<T>(items: &mut Vec<T>, item: T) {
    if items.len() == items.capacity() {
        items.reserve_exact(step(items.len()));
    }
    items.push(item);
}
