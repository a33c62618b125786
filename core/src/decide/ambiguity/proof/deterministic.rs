//! A table with no conflict.
//!
//! # The argument
//!
//! Two runs on one word start alike, so there is a first move in which they differ. Up to there
//! they have one stack and one lookahead, so that entry of the table has two actions (the paper's
//! Theorem 4.1). If no entry has, no word has two runs.

use crate::build::lr::Table;

/// Whether `table` is unambiguous by the argument above.
pub fn is_deterministic(table: &Table) -> bool {
    table.conflicts.is_empty()
}
