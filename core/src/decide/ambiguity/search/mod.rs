//! Searches for a word with two runs.

mod contexts;
mod findings;
mod phrases;
#[cfg(feature = "reference")]
pub mod reference;
mod sample;
mod shrink;
mod sweep;
mod typable;

pub use contexts::{Context, Contexts};
pub use findings::Findings;
pub use phrases::{Phrases, Spine};
pub use sample::Sampler;
pub use sweep::Sweep;
pub use typable::offer_typable;
