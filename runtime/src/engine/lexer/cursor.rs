//! The moves of a lexer's DFA over the text, by its table or by code generated for it.

use univocal_tables::{Keywords, LexState, LexerTables};

/// A word with 1 in each byte, and one with the top bit of each.
const ONES: u64 = u64::MAX / 0xff;
const TOPS: u64 = ONES * 0x80;

/// A place in the text.
pub struct Cursor<'input> {
    /// The text still to read.
    pub(super) rest: &'input [u8],
}

impl Cursor<'_> {
    /// The next byte, or 256 at the end.
    #[inline]
    #[must_use]
    pub fn peek(&self) -> u32 {
        match self.rest {
            [byte, ..] => *byte as u32,
            [] => 256,
        }
    }

    /// Passes the next byte.
    #[inline]
    pub fn bump(&mut self) {
        if let [_, rest @ ..] = self.rest {
            self.rest = rest;
        }
    }

    /// Passes all bytes in `ranges`. These are disjoint, and within ASCII or else all bytes beyond it.
    ///
    /// It tests eight bytes at once, which spares the branch that is mispredicted at the end of
    /// most names, numbers and strings.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn pass<const N: usize>(&mut self, ranges: &[(u8, u8); N]) {
        while let Some((bytes, rest)) = self.rest.split_first_chunk() {
            let word = u64::from_le_bytes(*bytes);
            // The top bit of each byte says whether its low bits are at least `bound`.
            let at_least = |bound: u8| (word & !TOPS) + ONES * u64::from(0x80 - bound);
            // A byte is in a range if it has reached an odd number of the ranges' bounds.
            let (mut ascii, mut beyond) = (0, 0);
            for &(low, high) in ranges {
                match high {
                    0x80.. => beyond = word,
                    _ => ascii ^= at_least(low) ^ at_least(high + 1),
                }
            }
            let outside = !(ascii & !word | beyond) & TOPS;
            if outside != 0 {
                self.rest = &self.rest[outside.trailing_zeros() as usize / 8..];
                return;
            }
            self.rest = rest;
        }
        self.rest = pass_slowly(self.rest, ranges);
    }

    /// Passes a word of the bytes in `ranges`, and gives the number of its outcome: that among the
    /// `keywords`, or else `name`. Where only the DFA can tell, it passes nothing.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn word<const N: usize>(
        &mut self,
        ranges: &[(u8, u8); N],
        keywords: &Keywords,
        name: u32,
    ) -> Option<u32> {
        let (start, &bytes) = (self.rest, self.rest.first_chunk()?);
        self.pass(ranges);
        let key = Keywords::key_at(bytes, start.len() - self.rest.len());
        let slot = Keywords::slot(key, keywords.multiplier, keywords.slots.len());
        let (known, outcome) = keywords.entries[keywords.slots[slot] as usize];
        let outcome = if known == key { outcome } else { name };
        if outcome == Keywords::SCAN_AGAIN || matches!(self.rest, [0x80..=0xff, ..]) {
            self.rest = start;
            return None;
        }
        Some(outcome)
    }

    /// Runs `dfa` from `state` as far as it goes, and gives the number of its last state's outcome.
    #[inline(always)]
    pub(crate) fn run(&mut self, dfa: &LexerTables, mut state: LexState) -> u32 {
        while let [byte, rest @ ..] = self.rest {
            let next = dfa.next_inline(state, *byte);
            if next == LexState::DEAD {
                break;
            }
            (state, self.rest) = (next, rest);
        }
        dfa.outcome(state)
    }
}

#[cold]
fn pass_slowly<'input>(text: &'input [u8], ranges: &[(u8, u8)]) -> &'input [u8] {
    let is_inside = |byte: &&u8| ranges.iter().any(|(low, high)| (low..=high).contains(byte));
    &text[text.iter().take_while(is_inside).count()..]
}
