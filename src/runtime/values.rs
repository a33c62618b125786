//! What the driver asks of a parser's values, and what generated code does with them.

use super::source::Lexeme;
use alloc::vec::Vec;

/// The values of the symbols on the stack, for tokens that come with a `P`.
pub trait Values<P> {
    /// Takes in a token.
    fn shift(&mut self, lexeme: Lexeme<P>);

    /// Drops the value of the topmost symbol, which has this column of the table.
    fn discard(&mut self, symbol: u32);
}

/// Takes a value off the stack for its type.
#[inline(always)]
pub fn pop<T>(stack: &mut Vec<T>) -> T {
    stack.pop().expect("each symbol on the stack has a value")
}

/// `list` with `item` at its end.
#[inline(always)]
pub fn append<T>(mut list: Vec<T>, item: T) -> Vec<T> {
    list.push(item);
    list
}
