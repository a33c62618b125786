//! A parser generator whose builds fail on ambiguity.

#![no_std]

extern crate alloc;

mod error;
mod limits;
mod runtime;
mod tree;
mod verdict;

pub use error::{Error, ErrorKind, Recovered};
pub use limits::Limits;
pub use tree::{Node, Tree};
pub use verdict::Verdict;

/// What generated code names. It changes without notice.
#[doc(hidden)]
pub mod __private {
    pub use crate::runtime::*;
    pub use alloc::string::String;
    pub use alloc::vec::Vec;
}
