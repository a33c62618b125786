//! The first stage: a grammar's automata. Nothing here judges the grammar's words.

pub mod context;
pub mod lexer;
pub mod lr;
pub mod sr;
