//! Takes a grammar through the stages, for the macro and the command alike.

mod rules;

pub use rules::{MAX_ERRORS, Review, review, review_table};
