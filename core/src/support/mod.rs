//! Containers and counters that stay quick at opt-level 0, which is how Cargo builds a macro.

mod bit_set;
mod budget;
mod graph;
mod ids;
mod interner;
mod queue;
mod rng;

pub use crate::define_id;
pub use bit_set::BitSet;
pub use budget::{Budget, Spent};
pub(crate) use graph::close_over;
pub use graph::components;
pub use ids::{Id, IdVec};
pub(crate) use interner::Interner;
pub use queue::sort_by_rank;
pub(crate) use queue::{Queue, include};
pub use rng::Rng;
