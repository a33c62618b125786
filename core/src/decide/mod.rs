//! The second stage: what is true of a grammar's automata, each finding with a word to show it.

pub mod ambiguity;
pub mod dominance;
pub mod lexing;
pub mod lost_words;
