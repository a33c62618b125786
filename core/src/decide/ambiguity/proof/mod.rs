//! Proofs that a conflict is *harmless*: no two accepting runs on one word part at it.
//!
//! Two runs on one word always part at a conflict (the paper's Theorem 4.1), so a table whose
//! conflicts are all harmless is unambiguous. Each module states its argument. Two more proofs come
//! from [`search::walk`](crate::decide::ambiguity::search::walk), which proves by finding nothing.

mod brackets;
mod lr1;
mod overlap;
mod regular;

pub use lr1::gone_under_lr1;
pub use overlap::Overlap;
