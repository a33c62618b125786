//! The macro's grammar language: from its tokens to plain productions and typed actions.

pub mod spec;
