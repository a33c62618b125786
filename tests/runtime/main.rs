//! The generated parser at run time.

mod harness;
mod random;
#[path = "../../core/tests/support/mod.rs"]
mod support;
