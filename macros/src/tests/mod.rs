//! Tests of the expansion as tokens.

mod determinism;
mod editor;
