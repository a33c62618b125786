//! The generated parser at run time.

mod contexts;
mod depth;
mod errors;
mod generalised;
mod growth;
mod harness;
mod large_tables;
mod lexing;
mod random;
mod recovery;
mod repair;
mod shortcuts;
#[path = "../../core/tests/support/mod.rs"]
mod support;
mod ties;
mod trees;
