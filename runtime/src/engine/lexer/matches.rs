//! Finds the longest match of every definition at one place.
//!
//! A scan that runs far past the match that wins could be repeated from every later start, which
//! is quadratic. So a long scan leaves what it found behind, and a later one that reaches the same
//! state at the same offset takes that over. This is Reps's idea ("Maximal-munch tokenization in
//! linear time", 1998). He keeps only dead ends, and at every byte. We keep matches too, since in
//! context the longest may lose, but only at every few bytes.

use alloc::vec::Vec;
use core::ops::Range;
use univocal_tables::{Definition, Guard, LexState, LexerTables, Mode};

/// What a scan found is kept at multiples of this offset.
const CHECKPOINT: usize = 32;

/// The longest match of one definition.
#[derive(Clone, Copy)]
pub(super) struct Hit {
    pub definition: Definition,
    pub end: usize,
}

/// A scan passed a checkpoint in this state.
struct Passage {
    state: LexState,
    /// All of that scan's hits.
    hits: Range<usize>,
    /// Its state at the end of the text, if it got there.
    last: Option<LexState>,
    /// One more than the position of the previous passage at this checkpoint, or 0.
    sibling: usize,
}

#[derive(Default)]
pub(super) struct Matches {
    /// The hits at the current place.
    pub hits: Vec<Hit>,
    /// No passage lies past this offset.
    pub horizon: usize,
    /// For each checkpoint, one more than the position of its last passage, or 0.
    last_passages: Vec<usize>,
    passages: Vec<Passage>,
    kept: Vec<Hit>,
    /// The state of the current scan at each checkpoint that it has passed.
    trail: Vec<LexState>,
}

impl Matches {
    /// Adds the hits of `mode` at `start`. Gives the state at the end of the text, if it got there.
    pub fn scan(
        &mut self,
        tables: &LexerTables,
        text: &str,
        start: usize,
        mode: Mode,
    ) -> Option<LexState> {
        let (mut state, mut at, first) = (mode.start(), start, self.hits.len());
        self.trail.clear();
        let last = loop {
            let Some(&byte) = text.as_bytes().get(at) else {
                break Some(state);
            };
            (state, at) = (tables.next_inline(state, byte), at + 1);
            if state == LexState::DEAD {
                break None;
            }
            for (definition, guard) in tables.matches(state) {
                if guard == Guard(0) || tables.holds(guard, text.get(at..).unwrap_or_default()) {
                    self.note(
                        first,
                        Hit {
                            definition,
                            end: at,
                        },
                    );
                }
            }
            if at % CHECKPOINT == 0 {
                if let Some(last) = self.take_over(first, state, at) {
                    break last;
                }
                self.trail.push(state);
            }
        };
        // A short scan costs less to repeat than to remember.
        if self.trail.len() > 1 {
            self.remember(first, start / CHECKPOINT + 1, last);
        }
        last
    }

    /// Notes `hit` among those of the current scan, which start at position `first`.
    #[inline]
    fn note(&mut self, first: usize, hit: Hit) {
        let mut own = self.hits[first..].iter_mut();
        match own.find(|it| it.definition == hit.definition) {
            Some(shorter) => *shorter = hit,
            None => self.hits.push(hit),
        }
    }

    /// Notes the hits past `at` of an earlier scan that was there in `state`, if there is one.
    /// Gives the state in which that ended.
    fn take_over(&mut self, first: usize, state: LexState, at: usize) -> Option<Option<LexState>> {
        let mut link = *self.last_passages.get(at / CHECKPOINT).unwrap_or(&0);
        while let Some(passage) = self.passages.get(link.wrapping_sub(1)) {
            if passage.state == state {
                let last = passage.last;
                for position in passage.hits.clone() {
                    if self.kept[position].end > at {
                        self.note(first, self.kept[position]);
                    }
                }
                return Some(last);
            }
            link = passage.sibling;
        }
        None
    }

    /// Keeps the trail, which starts at `checkpoint`.
    fn remember(&mut self, first: usize, checkpoint: usize, last: Option<LexState>) {
        let start = self.kept.len();
        self.kept.extend_from_slice(&self.hits[first..]);
        let end = checkpoint + self.trail.len();
        self.horizon = self.horizon.max((end - 1) * CHECKPOINT);
        if self.last_passages.len() < end {
            self.last_passages.resize(end, 0);
        }
        for (link, &state) in self.last_passages[checkpoint..].iter_mut().zip(&self.trail) {
            self.passages.push(Passage {
                state,
                hits: start..self.kept.len(),
                last,
                sibling: *link,
            });
            *link = self.passages.len();
        }
    }
}
