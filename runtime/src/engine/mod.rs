//! What generated parsers call. None of it is public API.
//!
//! The [`driver`] runs the [`plain`] LR loop over the tables, fed by a [`source`] of tokens such
//! as the [`lexer`]. At a conflict the [`explorer`] finds which way leads on. It follows all ways on
//! a [`graph`] of states, and never touches a value. So actions run once, and in order.

mod action_error;
mod cause;
mod context;
mod driver;
mod expectation;
mod explorer;
mod grammar;
mod graph;
mod growth;
mod input;
mod lexer;
mod lexer_error;
mod parser;
mod placeholders;
mod plain;
mod plan;
mod precedents;
mod recovery;
mod shortcuts;
mod source;
mod stack;
mod state;
mod values;

pub use action_error::{ActionResult, ConvertError, Message};
pub use cause::{Cause, HoldsError, IsError, IsNoError, Probe};
pub use driver::{Outcome, Request, parse};
pub use grammar::{Grammar, Needs};
pub use lexer::{Cursor, Lexer};
pub use lexer_error::{LexerError, Way};
pub use placeholders::{Same, Unknown, Used, absent};
pub use source::{External, Lexeme, Source};
pub use stack::Phrase;
pub use state::lend;
pub use univocal_tables::{Function, Keywords, LexState, Mode, Production, State, Symbol, Tables};
pub use values::{Lists, Values, present, push};
