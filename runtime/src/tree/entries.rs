//! The nodes of a tree, in chunks. Unlike one vector, these never hold twice what they need.

use alloc::vec::Vec;
use core::ops::{Index, IndexMut};
use univocal_tables::Symbol;

const CHUNK: usize = 1 << 12;

/// One node, without its children.
#[derive(Clone, Copy)]
pub(crate) struct Entry {
    pub start: usize,
    pub end: usize,
    /// How many nodes lie below it.
    pub descendants: u32,
    /// Its symbol, above the bits of its [`Mark`].
    code: u32,
}

/// What recovery did with a node.
#[derive(Clone, Copy)]
pub(crate) enum Mark {
    Missing = 1,
    Skipped = 2,
}

impl Entry {
    #[inline(always)]
    pub fn new(symbol: Symbol, start: usize, end: usize, descendants: usize) -> Self {
        Self {
            start: start.min(end),
            end,
            descendants: descendants as u32,
            code: symbol.0 << 2,
        }
    }

    pub fn symbol(self) -> Symbol {
        Symbol(self.code >> 2)
    }

    #[inline(always)]
    pub fn marked(self, mark: Mark, is: bool) -> Self {
        let code = self.code | if is { mark as u32 } else { 0 };
        Self { code, ..self }
    }

    #[inline(always)]
    pub fn is(self, mark: Mark) -> bool {
        self.code & mark as u32 != 0
    }
}

#[derive(Clone, Default)]
pub(crate) struct Entries {
    full: Vec<Vec<Entry>>,
    last: Vec<Entry>,
}

impl Entries {
    #[inline(always)]
    pub fn len(&self) -> usize {
        self.full.len() * CHUNK + self.last.len()
    }

    #[inline(always)]
    pub fn push(&mut self, entry: Entry) {
        if self.last.len() == CHUNK {
            self.add_chunk();
        }
        self.last.push(entry);
    }

    pub fn insert(&mut self, at: usize, mut entry: Entry) {
        for index in at..self.len() {
            core::mem::swap(&mut self[index], &mut entry);
        }
        self.push(entry);
    }

    pub fn truncate(&mut self, len: usize) {
        while len < self.full.len() * CHUNK {
            self.last = self.full.pop().unwrap_or_default();
        }
        self.last
            .truncate(len % CHUNK + (len / CHUNK - self.full.len()) * CHUNK);
    }

    #[cold]
    fn add_chunk(&mut self) {
        let full = core::mem::replace(&mut self.last, Vec::with_capacity(CHUNK));
        self.full.push(full);
    }
}

impl Index<usize> for Entries {
    type Output = Entry;

    #[inline(always)]
    fn index(&self, index: usize) -> &Entry {
        &self.full.get(index / CHUNK).unwrap_or(&self.last)[index % CHUNK]
    }
}

impl IndexMut<usize> for Entries {
    #[inline(always)]
    fn index_mut(&mut self, index: usize) -> &mut Entry {
        &mut self.full.get_mut(index / CHUNK).unwrap_or(&mut self.last)[index % CHUNK]
    }
}
