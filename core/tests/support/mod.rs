//! Small grammars for tests, and brute-force answers that share no code with the analysis.

#![allow(dead_code, reason = "each test binary uses its own part")]

pub mod brute;
pub mod grammars;
pub mod languages;

use univocal_core::build::lr::TableKind;

/// Every kind of table.
pub const KINDS: [TableKind; 4] = [
    TableKind::Slr,
    TableKind::Lalr,
    TableKind::Lr1,
    TableKind::Minimal,
];
