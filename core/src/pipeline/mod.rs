//! Takes a grammar through the stages, for the macro and the command alike.

mod known;
mod rules;
mod text;

pub use rules::{MAX_ERRORS, Review, review, review_table};
pub use text::{places, review_text};
