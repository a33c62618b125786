//! What the driver asks of a parser's values, and what generated code does with them.
//!
//! Every reduction calls these functions, so inlining them would slow a debug build.

use super::source::Lexeme;
use crate::Caught;
use alloc::vec::Vec;
use univocal_tables::Symbol;

/// The values of the symbols on the stack, for tokens that come with a `P`.
pub trait Values<P> {
    /// Whether it must hear of the reductions that only pass a value on.
    const SEES_PASSES: bool = false;

    /// Takes in a token.
    fn shift(&mut self, lexeme: Lexeme<P>);

    /// Drops the value of the topmost symbol, which is `symbol`.
    fn discard(&mut self, symbol: Symbol);

    /// Takes in the value of the `error` that is being shifted.
    fn catch(&mut self, _: Caught) {}

    /// Notes that a token of the input is left out.
    fn skip(&mut self, _: Lexeme) {}

    /// Notes that a token without a value is taken from under so many symbols.
    fn skip_below(&mut self, _above: usize) {}

    /// Notes that one is put there.
    fn insert_below(&mut self, _above: usize, _: Lexeme) {}
}

/// A value that was popped.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn present<T>(value: Option<T>) -> T {
    value.expect("each symbol on the stack has a value")
}

/// Pushes `value`. A plain `push` would first build it in memory, to drop it should growing fail,
/// and copying it from there stalls the processor.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn push<T>(stack: &mut Vec<T>, value: T) {
    #[cold]
    #[inline(never)]
    fn grow_by<T>(stack: &mut Vec<T>, values: [T; 1]) {
        stack.extend(values);
    }
    if stack.len() == stack.capacity() {
        grow_by(stack, [value]);
    } else {
        stack.push(value);
    }
}

/// A list that is the only one, and has more items than this, is moved and not copied.
const LONG: usize = 1024;

/// A stack of the lists that repetitions are building, each a `List`.
///
/// Their items stand end to end, so that a list is allocated only once, when its size is known.
#[derive(Default)]
pub struct Lists<List> {
    items: List,
    starts: Vec<usize>,
}

impl<T> Lists<Vec<T>> {
    /// Starts a new list on top.
    #[inline]
    pub fn open(&mut self) {
        self.starts.push(self.items.len());
    }

    /// Adds to the top list.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn append(&mut self, item: T) {
        push(&mut self.items, item);
    }

    /// Takes the top list off.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn pop(&mut self) -> Option<Vec<T>> {
        Some(match self.starts.pop()? {
            0 if self.items.len() > LONG => core::mem::take(&mut self.items),
            start => self.items.split_off(start),
        })
    }
}
