//! The LR stack: states and spans. Values live elsewhere, on a stack for each type.

use alloc::vec::Vec;
use core::ops::Range;
use univocal_tables::{State, Tables};

/// One symbol on the stack.
///
/// A symbol without tokens starts at the next token and ends at the previous one. So any run of
/// frames reaches from its first token to its last, whatever empty symbols it starts or ends with.
#[derive(Clone, Copy, Default)]
pub(super) struct Frame {
    pub state: State,
    /// The state that was here at the last shift, for [`Stack::rewind`].
    shifted: State,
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
    /// The frame under the symbols, and theirs.
    frames: &'stack [Frame],
    next: usize,
    len: usize,
}

impl Phrase<'_> {
    /// The text of the token at `position`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    #[must_use]
    pub fn text(self, input: &str, position: usize) -> &str {
        /// A token of the layout may end before it starts.
        #[cold]
        #[inline(never)]
        fn no_text() -> &'static str {
            ""
        }
        let frame = self.frame(position + 1);
        match input.get(frame.start..frame.end) {
            Some(text) => text,
            None => no_text(),
        }
    }

    /// The same for a literal, which has its `own` text even where a repair has inserted it.
    #[inline]
    #[must_use]
    pub fn literal<'input>(
        self,
        input: &'input str,
        position: usize,
        own: &'input str,
    ) -> &'input str {
        match self.text(input, position) {
            "" => own,
            text => text,
        }
    }

    /// The span of the symbols from position `from` up to `to`. It lies within that of them all.
    #[cfg_attr(not(debug_assertions), inline(always))]
    #[must_use]
    pub fn span(self, from: usize, to: usize) -> Range<usize> {
        if from == 0 && to == self.len {
            return self.whole();
        }
        let (own, whole) = (span(self.start(from), self.frame(to).end), self.whole());
        own.start.max(whole.start)..own.end.max(whole.start)
    }

    /// The span of all the symbols.
    #[inline]
    pub(crate) fn whole(self) -> Range<usize> {
        span(self.start(0), self.frames[self.len].end)
    }

    #[inline]
    fn start(self, position: usize) -> usize {
        match position < self.len {
            true => self.frame(position + 1).start,
            false => self.next,
        }
    }

    /// The frame after `count` of the symbols.
    #[inline(always)]
    fn frame(&self, count: usize) -> &Frame {
        &self.frames[count]
    }
}

/// The stack of a plain LR parser.
pub(super) struct Stack {
    /// Those over the top are spare.
    frames: Vec<Frame>,
    top: usize,
    /// The top at the last shift, and where that token ended.
    shifted_top: usize,
    end: usize,
    /// Reductions change only the top frame, unless an empty one buries it. This is the lowest
    /// frame that was buried since the last shift.
    buried: Option<usize>,
    /// How many frames have stood since [`Self::take_unchanged`]. Only some parsers keep it.
    unchanged: usize,
}

impl Stack {
    pub fn new(state: State) -> Self {
        let mut frames = alloc::vec![Frame::default(); 32];
        (frames[0].state, frames[0].shifted) = (state, state);
        Self {
            frames,
            top: 0,
            shifted_top: 0,
            end: 0,
            buried: None,
            unchanged: 0,
        }
    }

    /// The frames, from the bottom. The first has the initial state and no symbol.
    #[inline]
    pub fn frames(&self) -> &[Frame] {
        &self.frames[..=self.top]
    }

    #[inline]
    pub fn top(&self) -> Frame {
        self.frames[self.top]
    }

    #[inline(always)]
    pub fn shift(&mut self, state: State, start: usize, end: usize) {
        if self.buried.is_some() {
            self.note_buried();
        }
        let at = self.top;
        let (under, frame) = loop {
            match &mut self.frames[at..] {
                [under, frame, ..] => break (under, frame),
                _ => self.grow(),
            }
        };
        under.shifted = under.state;
        *frame = Frame {
            state,
            shifted: state,
            start,
            end,
        };
        (self.top, self.shifted_top, self.end) = (at + 1, at + 1, end);
    }

    /// The top `len` symbols, before a token that starts at `next`.
    #[inline(always)]
    pub fn phrase(&self, len: u32, next: usize) -> Phrase<'_> {
        let len = len as usize;
        let frames = &self.frames[self.top - len..][..len + 1];
        Phrase { frames, next, len }
    }

    /// The state under the top `len` symbols.
    #[inline(always)]
    pub fn under(&self, len: u32) -> State {
        self.frames[self.top - len as usize].state
    }

    /// Puts a rule that leads to `state` in their place, before a token that starts at `next`.
    #[inline(always)]
    pub fn reduce(&mut self, tables: &Tables, len: u32, state: State, next: usize) {
        if len == 0 {
            self.open_empty(next);
        }
        self.top = self.top + 1 - len as usize;
        let frame = &mut self.frames[self.top];
        (frame.state, frame.end) = (state, self.end);
        if tables.recovers() || tables.lexer().asks_parser() {
            self.unchanged = self.unchanged.min(self.top);
        }
    }

    /// Takes the top frame off.
    pub fn pop(&mut self) -> Frame {
        let frame = self.top();
        self.unchanged = self.unchanged.min(self.top);
        self.top -= 1;
        self.end = self.top().end;
        frame
    }

    /// How many frames, from the bottom, are as they were at the last call.
    pub fn take_unchanged(&mut self) -> usize {
        core::mem::replace(&mut self.unchanged, self.top + 1)
    }

    /// Brings back the states that the last shift left. A token can call for reductions and still
    /// be wrong, and what else could have come shows only in the stack before them.
    pub fn rewind(&mut self) {
        (self.top, self.unchanged) = (self.shifted_top, 0);
        for frame in &mut self.frames[..=self.top] {
            frame.state = frame.shifted;
        }
    }

    /// Readies the frame over the top for an empty symbol.
    #[inline(never)]
    fn open_empty(&mut self, start: usize) {
        self.buried = Some(self.buried.map_or(self.top, |it| it.min(self.top)));
        if self.top + 1 == self.frames.len() {
            self.grow();
        }
        self.frames[self.top + 1].start = start;
    }

    #[cold]
    fn note_buried(&mut self) {
        let lowest = self.buried.take().unwrap_or(self.top);
        for frame in self.frames[..self.top].iter_mut().skip(lowest) {
            frame.shifted = frame.state;
        }
    }

    #[cold]
    fn grow(&mut self) {
        self.frames.extend([Frame::default(); 32]);
    }
}
