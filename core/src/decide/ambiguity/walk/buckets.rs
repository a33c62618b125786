//! A priority queue for small integer priorities: a binary heap is slow at opt-level 0.

/// Greater priorities count as this one.
const LAST: u32 = 1 << 14;

/// The least priority leaves first, and among equals the newest item, so that one path is
/// followed to its end before the next.
pub(super) struct Buckets<T> {
    buckets: Vec<Vec<T>>,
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
            self.buckets.resize(at + 1, Vec::new());
        }
        if at < self.least {
            self.least = at;
        }
        self.buckets.as_mut_slice()[at].push(item);
    }

    /// The next item, with its priority, if that is below `bound`.
    pub fn pop_below(&mut self, bound: u32) -> Option<(u32, T)> {
        let buckets = self.buckets.as_mut_slice();
        while self.least < buckets.len() && self.least < bound as usize {
            if let Some(item) = buckets[self.least].pop() {
                return Some((self.least as u32, item));
            }
            self.least += 1;
        }
        None
    }
}
