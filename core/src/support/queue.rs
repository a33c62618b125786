//! Ordering by a number. Every sort, heap and B-tree of a new type adds thousands of lines to each
//! user's build, so these share one heap, whatever they hold.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

/// A priority queue: the least rank first, and among equals the oldest.
pub(crate) struct Queue<T> {
    heap: BinaryHeap<Reverse<(u64, usize)>>,
    items: Vec<Option<T>>,
}

impl<T> Queue<T> {
    pub fn new() -> Self {
        Self {
            heap: BinaryHeap::new(),
            items: Vec::new(),
        }
    }

    pub fn push(&mut self, rank: u64, item: T) {
        self.heap.push(Reverse((rank, self.items.len())));
        self.items.push(Some(item));
    }

    pub fn pop(&mut self) -> Option<(u64, T)> {
        let Reverse((rank, position)) = self.heap.pop()?;
        Some((rank, self.items[position].take()?))
    }
}

/// Sorts `items` by `rank`, and keeps the order of equals.
pub fn sort_by_rank<T>(items: &mut Vec<T>, rank: &dyn Fn(&T) -> u64) {
    let mut queue = Queue::new();
    for item in std::mem::take(items) {
        queue.push(rank(&item), item);
    }
    while let Some((_, item)) = queue.pop() {
        items.push(item);
    }
}

/// Appends `item` unless it is there, and returns its position. This is for short lists.
pub(crate) fn include<T: PartialEq>(items: &mut Vec<T>, item: T) -> usize {
    let mut position = 0;
    while position < items.len() && items[position] != item {
        position += 1;
    }
    if position == items.len() {
        items.push(item);
    }
    position
}
