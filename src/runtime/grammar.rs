//! How the runtime reaches what was generated for one grammar.

use super::lexer::Cursor;
use univocal_tables::{Function, LexState, Mode, Tables};

/// Leads to a grammar's tables. A generated parser has a type of its own for this, so that their
/// shape is constant in its copy of the driver.
pub trait Grammar: Copy {
    /// The tables.
    fn tables(self) -> &'static Tables;

    /// Runs the lexer's DFA as far as it goes, and gives the number of its last state's outcome.
    #[inline(always)]
    fn scan(self, cursor: &mut Cursor<'_>, mode: Mode) -> u32 {
        cursor.run(self.tables().lexer(), mode.start())
    }

    /// Does the same from `state`, and always by the table.
    #[inline(never)]
    fn scan_from(self, cursor: &mut Cursor<'_>, state: LexState) -> u32 {
        cursor.run(self.tables().lexer(), state)
    }

    /// Calls one of the author's scanning functions.
    fn extend(self, _: Function, _matched: &str, _rest: &str) -> Option<usize> {
        None
    }
}

impl Grammar for &'static Tables {
    #[inline(always)]
    fn tables(self) -> &'static Tables {
        self
    }
}
