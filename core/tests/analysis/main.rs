//! Tables, SR-automata, searches and proofs, held against brute force.

#[path = "../support/mod.rs"]
mod support;

mod paper;
mod proofs;
mod tables;
mod tiebreaks;
mod verdicts;
