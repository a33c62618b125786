//! How the runtime reaches what was generated for one grammar.

use super::cursor::{Cursor, START};
use super::tables::Tables;

/// Leads to a grammar's tables. A generated parser has a type of its own for this, so that their
/// shape is constant in its copy of the driver.
pub trait Grammar: Copy {
    /// The tables.
    fn tables(self) -> &'static Tables;

    /// Calls `reduce` with `production`. A small grammar has a call for each, in which the length is
    /// a constant: the next action then need not wait for a chain of loads.
    #[inline(always)]
    fn specialise<R>(self, production: u32, reduce: impl FnOnce(u32) -> R) -> R {
        reduce(production)
    }

    /// Runs the lexer's DFA as far as it goes, and gives what its last state accepts.
    #[inline(always)]
    fn scan(self, cursor: &mut Cursor<'_>) -> u32 {
        self.scan_from(cursor, START)
    }

    /// Does the same from `state`, and always by the table.
    #[inline(always)]
    fn scan_from(self, cursor: &mut Cursor<'_>, state: u32) -> u32 {
        cursor.run(&self.tables().dfa, state)
    }
}

impl Grammar for &'static Tables {
    #[inline(always)]
    fn tables(self) -> &'static Tables {
        self
    }
}
