//! What a lexer makes of a grammar's words.
//!
//! `reader` reads a text as a generated parser would, and all else rests on it: `speller` and
//! `search` write a word as text, `contests` finds the definitions that tie or never win, and
//! `misreadings` tries the `clashes` between neighbouring tokens in words of the grammar.

mod clashes;
mod contests;
mod misreadings;
mod reader;
mod search;
mod speller;

pub use contests::{Contests, Loser, Tie, contests};
pub use misreadings::{Harm, Misreading, misreadings};
pub use reader::{Reader, Reading};
pub use speller::Writer;
