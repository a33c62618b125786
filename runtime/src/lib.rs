//! What generated parsers run on, and what they give their callers.
//!
//! Use `univocal`, which has all the public items. They are in a crate of their own so that Cargo
//! can compile them beside the macro, and not after it.

#![no_std]

extern crate alloc;

mod engine;
mod error;
mod limits;
mod tree;
mod verdict;

pub use error::{Caught, Edit, Error, ErrorKind, Recovered};
pub use limits::Limits;
pub use tree::{Node, Tree};
pub use verdict::Verdict;

/// What generated code names. It changes without notice.
#[doc(hidden)]
pub mod __private {
    pub use crate::Caught;
    pub use crate::engine::*;
    pub use crate::tree::parse_tree;
    pub use alloc::string::String;
    pub use alloc::vec::Vec;
}
