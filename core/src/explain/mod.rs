//! Puts what the check found into the author's terms: words, readings and alternatives.
//!
//! A report has one ambiguity for each conflict. An author has made far fewer mistakes than that,
//! so ambiguities are first grouped into [`Mistake`]s, and each of those is one error.

pub mod fix;
pub(crate) mod lexing;
mod messages;
mod mistake;
mod readings;
mod reason;
mod voice;

pub use messages::open_conflicts;
pub(crate) use messages::{ambiguous, too_large, undecided};
pub(crate) use mistake::Clash;
pub use mistake::{Case, Mistake, mistakes};
pub(crate) use reason::{hides_levels, is_nesting, reason};
pub(crate) use voice::{ORDINALS, listing, without_arguments};
pub use voice::{Voice, count};
