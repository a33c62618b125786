//! A hash set of short integer slices. At opt-level 0 it is several times as quick as `IndexSet`.

const EMPTY: u32 = u32::MAX;

/// Numbers distinct slices from 0, in the order of their first appearance.
#[derive(Clone, Debug)]
pub(crate) struct Interner {
    /// The slices, end to end. Boxed slices are indexed without a call, unlike vectors.
    data: Box<[u32]>,
    /// Where each slice starts in `data`, and where the last one ends.
    starts: Box<[u32]>,
    /// Open addressing: the number of a slice, and its hash.
    slots: Box<[(u32, u32)]>,
    len: usize,
}

impl Interner {
    pub fn new() -> Self {
        Self {
            data: Box::new([0; 16]),
            starts: Box::new([0; 16]),
            slots: Box::new([(EMPTY, 0); 16]),
            len: 0,
        }
    }

    pub fn len(&self) -> usize {
        self.len
    }

    /// Forgets every slice, in time proportional to their number, and keeps room for as many.
    pub fn clear(&mut self) {
        let slots = (self.len * 4).next_power_of_two().max(16);
        if self.slots.len() > slots * 4 {
            self.slots = vec![(EMPTY, 0); slots].into();
        } else {
            let mut at = self.slots.len();
            while at > 0 {
                at -= 1;
                self.slots[at].0 = EMPTY;
            }
        }
        self.len = 0;
    }

    /// The slice numbered `id`.
    pub fn get(&self, id: u32) -> &[u32] {
        &self.data[self.starts[id as usize] as usize..self.starts[id as usize + 1] as usize]
    }

    /// The integer at `index` of the slice numbered `id`.
    #[inline(always)]
    pub fn field(&self, id: u32, index: usize) -> u32 {
        self.data[self.starts[id as usize] as usize + index]
    }

    /// The number of `key`, and whether it is new.
    pub fn intern(&mut self, key: &[u32]) -> (u32, bool) {
        let hash = hash(key);
        let mask = self.slots.len() - 1;
        let mut at = hash as usize & mask;
        while self.slots[at].0 != EMPTY {
            let (id, other) = self.slots[at];
            if other == hash && self.holds(id as usize, key) {
                return (id, false);
            }
            at = (at + 1) & mask;
        }
        let id = self.len as u32;
        self.slots[at] = (id, hash);
        self.append(key);
        if self.len * 2 > mask {
            self.rehash();
        }
        (id, true)
    }

    #[inline(always)]
    fn holds(&self, id: usize, key: &[u32]) -> bool {
        let (start, mut at) = (self.starts[id] as usize, key.len());
        if start + at != self.starts[id + 1] as usize {
            return false;
        }
        while at > 0 && self.data[start + at - 1] == key[at - 1] {
            at -= 1;
        }
        at == 0
    }

    #[inline(always)]
    fn append(&mut self, key: &[u32]) {
        let (start, mut at) = (self.starts[self.len] as usize, key.len());
        self.len += 1;
        reserve(&mut self.data, start + at);
        reserve(&mut self.starts, self.len + 1);
        self.starts[self.len] = (start + at) as u32;
        while at > 0 {
            at -= 1;
            self.data[start + at] = key[at];
        }
    }

    fn rehash(&mut self) {
        let mut old = self.slots.len();
        let mut slots = vec![(EMPTY, 0); old * 2].into_boxed_slice();
        let mask = slots.len() - 1;
        while old > 0 {
            old -= 1;
            let slot = self.slots[old];
            if slot.0 != EMPTY {
                let mut at = slot.1 as usize & mask;
                while slots[at].0 != EMPTY {
                    at = (at + 1) & mask;
                }
                slots[at] = slot;
            }
        }
        self.slots = slots;
    }
}

#[inline(always)]
fn reserve(buffer: &mut Box<[u32]>, len: usize) {
    if len > buffer.len() {
        let mut larger = vec![0; len * 2].into_boxed_slice();
        larger[..buffer.len()].copy_from_slice(buffer);
        *buffer = larger;
    }
}

#[inline(always)]
fn hash(key: &[u32]) -> u32 {
    let (mut hash, mut at) = (key.len() as u64, key.len());
    while at > 0 {
        at -= 1;
        hash = (hash ^ key[at] as u64).wrapping_mul(0x9e37_79b9_7f4a_7c15);
        hash ^= hash >> 29;
    }
    (hash >> 32) as u32
}
