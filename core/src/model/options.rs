//! What a grammar's attributes, or the command's flags, ask of its review.

use crate::build::lr::TableKind;
use crate::model::verdict::Bounds;

/// The language that a grammar is written in, and so the one that advice is given in.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Dialect {
    /// A `grammar!` block.
    #[default]
    Macro,
    /// A Bison file.
    Bison,
}

/// What an undecided check does.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Undecided {
    /// Nothing.
    Allow,
    /// It warns.
    #[default]
    Warn,
    /// It fails the build.
    Deny,
}

/// How a grammar is reviewed.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Options {
    /// The table to build.
    pub table: TableKind,
    /// The limits of the check. With `first_only`, no fix is tried and precedence is not audited.
    pub bounds: Bounds,
    /// What an undecided check does.
    pub undecided: Undecided,
    /// The language to give advice in.
    pub dialect: Dialect,
    /// With a baseline, whether it has each conflict of the table. Those get no message, and every
    /// other mistake gets one.
    pub known: Option<Vec<bool>>,
}

impl Default for Options {
    fn default() -> Self {
        Self {
            table: TableKind::default(),
            bounds: Bounds::DEFAULT,
            undecided: Undecided::default(),
            dialect: Dialect::default(),
            known: None,
        }
    }
}
