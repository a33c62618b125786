//! Proofs that a conflict is *harmless*: no two accepting runs on one word part at it.
//!
//! Two runs on one word always part at a conflict, so a table whose conflicts are all harmless is
//! unambiguous. Each module states its argument.
//!
//! | Module | Name in reports |
//! |---|---|
//! | `deterministic` | no conflicts |
//! | `lr1` | no conflict under LR(1) |
//! | `exhausted` | exhausted search |
//! | `noncanonical` | noncanonical test |
//! | `overlap` | no overlap |

mod deterministic;
pub(super) mod exhausted;
mod lr1;
pub(super) mod noncanonical;
mod overlap;

pub use deterministic::is_deterministic;
pub use lr1::gone_under_lr1;
pub use overlap::Overlap;
