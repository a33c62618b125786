//! All that univocal computes from a grammar, as a plain library for its macro and its command.
//!
//! A grammar passes through four stages, and [`pipeline`] takes it through the first three:
//!
//! 1. [`build`] makes its automata.
//! 2. [`decide`] finds out what is true of them.
//! 3. [`explain`] puts that into words, with fixes.
//! 4. [`export`] writes the tables that a parser runs on.
//!
//! All share the types of [`model`] and the containers of [`support`].
//!
//! This crate is an implementation detail: its items change without notice. Use `univocal`.

#![doc(hidden)]

pub mod build;
pub mod decide;
pub mod explain;
pub mod export;
pub mod model;
pub mod pipeline;
pub mod support;
