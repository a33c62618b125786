//! All that univocal computes, as a plain library for its macro and its command.
//!
//! This crate is an implementation detail: its items change without notice. Use `univocal`.

#![doc(hidden)]

pub mod audit;
pub mod check;
pub mod compile;
pub mod diagnostic;
pub mod encode;
pub mod explain;
pub mod fix;
pub mod grammar;
pub mod lexer;
pub mod lr;
pub mod options;
pub mod proof;
pub mod review;
pub mod search;
pub mod spelling;
pub mod sr;
pub mod support;
pub mod syntax;
pub mod verdict;
