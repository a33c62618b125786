//! A priority queue for small integer priorities: a binary heap is slow at opt-level 0.

/// Greater priorities count as this one.
const LAST: u32 = 1 << 14;

/// The least priority leaves first, and among equals the oldest item.
pub(super) struct Buckets<T> {
    /// The items of each priority, and how many of them have left.
    buckets: Vec<(Vec<T>, usize)>,
    /// No bucket before this one has an item.
    least: usize,
}

impl<T: Copy> Buckets<T> {
    pub fn new() -> Self {
        Self {
            buckets: Vec::new(),
            least: 0,
        }
    }

    pub fn push(&mut self, priority: u32, item: T) {
        let at = if priority < LAST { priority } else { LAST } as usize;
        if at >= self.buckets.len() {
            self.buckets.resize(at + 1, (Vec::new(), 0));
        }
        if at < self.least {
            self.least = at;
        }
        self.buckets.as_mut_slice()[at].0.push(item);
    }

    /// The next item, with its priority, if that is below `bound`.
    pub fn pop_below(&mut self, bound: u32) -> Option<(u32, T)> {
        let buckets = self.buckets.as_mut_slice();
        while self.least < buckets.len() && self.least < bound as usize {
            let (items, gone) = &mut buckets[self.least];
            if *gone < items.len() {
                *gone += 1;
                return Some((self.least as u32, items.as_slice()[*gone - 1]));
            }
            self.least += 1;
        }
        None
    }
}
