//! How the runtime reaches what was generated for one grammar.

use super::lexer::Cursor;
use univocal_tables::{Function, LexState, Mode, Tables};

/// The parts of the runtime that a grammar may need. A branch on one of these constants keeps the
/// compiler from generating the part, even in a debug build.
pub struct Needs {
    pub(super) forks: bool,
    pub(super) recovery: bool,
    pub(super) context: bool,
    pub(super) layout: bool,
}

impl Needs {
    /// Those of `tables`.
    #[must_use]
    pub const fn of(tables: &Tables) -> Self {
        Self {
            forks: tables.has_forks(),
            recovery: tables.recovers(),
            context: tables.lexer().in_context(),
            layout: tables.lexer().has_layout(),
        }
    }
}

/// Leads to a grammar's tables. A generated parser has a type of its own for this, so that their
/// shape is constant in its copy of the driver.
pub trait Grammar: Copy {
    /// What it needs at most.
    const NEEDS: Needs = Needs {
        forks: true,
        recovery: true,
        context: true,
        layout: true,
    };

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
