//! LR tables, which may keep conflicts: a characteristic automaton and a lookahead function.

mod table;

pub use table::{
    Action, Conflict, ConflictCounts, Item, Reduction, Settled, Settler, State, StateId, Table,
    TableKind, TooLarge,
};
