//! Containers that stay quick at opt-level 0, which is how Cargo builds a macro.

mod bit_set;
mod graph;
mod ids;

pub use bit_set::BitSet;
pub(crate) use graph::close_over;
pub(crate) use ids::define_id;
pub use ids::{Id, IdVec};
