//! The LR stack: states and spans. Values live elsewhere, on a stack for each type.

use super::tables::{State, Symbol, Tables};
use alloc::vec::Vec;
use core::ops::Range;

/// One symbol on the stack.
///
/// A symbol without tokens starts at the next token and ends at the previous one. So any run of
/// frames reaches from its first token to its last, whatever empty symbols it starts or ends with.
#[derive(Clone, Copy, Default)]
pub(super) struct Frame {
    pub state: State,
    pub start: usize,
    pub end: usize,
}

/// The span from `start` to `end`, or an empty one if they are the wrong way round.
#[inline(always)]
pub(super) fn span(start: usize, end: usize) -> Range<usize> {
    start.min(end)..end
}

/// The right side of a reduction, as its action sees it.
#[derive(Clone, Copy)]
pub struct Phrase<'stack> {
    /// The frame below the symbols, and then theirs.
    frames: &'stack [Frame],
    /// Where the next token starts.
    next: usize,
}

impl Phrase<'_> {
    /// The text of the token at `position`.
    #[inline(always)]
    #[must_use]
    pub fn text(self, input: &str, position: usize) -> &str {
        let frame = &self.frames[position + 1];
        &input[frame.start..frame.end]
    }

    /// The span of the symbols from position `from` up to `to`. It lies within that of them all.
    #[inline]
    #[must_use]
    pub fn span(self, from: usize, to: usize) -> Range<usize> {
        let (own, whole) = (span(self.start(from), self.frames[to].end), self.whole());
        own.start.max(whole.start)..own.end.max(whole.start)
    }

    /// The span of all the symbols.
    #[inline]
    pub(super) fn whole(self) -> Range<usize> {
        span(self.start(0), self.frames[self.len()].end)
    }

    #[inline(always)]
    pub(super) fn len(self) -> usize {
        self.frames.len() - 1
    }

    #[inline(always)]
    fn start(self, position: usize) -> usize {
        let frame = self.frames.get(position + 1);
        frame.map_or(self.next, |frame| frame.start)
    }
}

/// What it takes to undo a reduction.
#[derive(Clone, Copy)]
struct Undo {
    len: u32,
    overwritten: State,
}

/// The stack of a plain LR parser.
pub(super) struct Stack {
    /// Those past the depth are left in place, for [`Self::rewind`].
    frames: Vec<Frame>,
    depth: usize,
    /// The reductions since the last shift.
    undo: Vec<Undo>,
}

impl Stack {
    pub fn new(state: State) -> Self {
        let mut frames = alloc::vec![Frame::default(); 32];
        frames[0].state = state;
        Self {
            frames,
            depth: 1,
            undo: Vec::new(),
        }
    }

    /// The frames, from the bottom. The first has the initial state and no symbol.
    #[inline(always)]
    pub fn frames(&self) -> &[Frame] {
        &self.frames[..self.depth]
    }

    #[inline(always)]
    pub fn top(&self) -> Frame {
        self.frames[self.depth - 1]
    }

    #[inline(always)]
    pub fn shift(&mut self, frame: Frame) {
        self.undo.clear();
        self.push(frame);
    }

    /// The top `len` symbols, before a token that starts at `next`.
    #[inline(always)]
    pub fn phrase(&self, len: u32, next: usize) -> Phrase<'_> {
        let frames = &self.frames[self.depth - len as usize - 1..self.depth];
        Phrase { frames, next }
    }

    /// Puts `rule` in place of that phrase, and gives the new state.
    #[inline(always)]
    pub fn reduce(&mut self, tables: &Tables, rule: Symbol, len: u32, next: usize) -> State {
        let (phrase, end) = (self.phrase(len, next), self.top().end);
        let (state, start) = (tables.goto(phrase.frames[0].state, rule), phrase.start(0));
        self.depth -= len as usize;
        let overwritten = self.push(Frame { state, start, end });
        self.undo.push(Undo { len, overwritten });
        state
    }

    /// Takes the top frame off.
    pub fn pop(&mut self) -> Frame {
        self.undo.clear();
        self.depth -= 1;
        self.frames[self.depth]
    }

    /// Brings back the states that the last shift left. A token can call for reductions and still
    /// be wrong, and what else could have come shows only in the stack before them.
    pub fn rewind(&mut self) {
        while let Some(Undo { len, overwritten }) = self.undo.pop() {
            self.frames[self.depth - 1].state = overwritten;
            self.depth = self.depth - 1 + len as usize;
        }
    }

    /// Gives the state that was left in the frame's place.
    #[inline(always)]
    fn push(&mut self, frame: Frame) -> State {
        if self.depth == self.frames.len() {
            self.frames.push(frame);
        }
        self.depth += 1;
        core::mem::replace(&mut self.frames[self.depth - 1], frame).state
    }
}
