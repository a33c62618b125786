//! The errors that an external lexer may give to a grammar that names no error type.

use alloc::string::{String, ToString};
use core::fmt::Display;

/// Anything that is `Display`, or `()`, which is the default of logos. `How` only keeps the two
/// implementations apart.
#[diagnostic::on_unimplemented(
    message = "the lexer's error `{Self}` is neither `Display` nor `()`",
    note = "or give the grammar a `type Error` that it converts into"
)]
pub trait LexerError<How: ?Sized> {
    /// Its text.
    fn describe(self) -> String;
}

/// Wraps `How`. A named parameter for that would break a caller's turbofish, and Rust allows one
/// `impl Trait` inside another only as an associated type.
pub trait Way {
    /// The way.
    type Is;
}

/// The error says what it is.
pub enum Displayed {}

#[diagnostic::do_not_recommend]
impl<E: Display> LexerError<dyn Way<Is = Displayed>> for E {
    fn describe(self) -> String {
        self.to_string()
    }
}

#[diagnostic::do_not_recommend]
impl LexerError<dyn Way<Is = ()>> for () {
    fn describe(self) -> String {
        "invalid token".to_string()
    }
}
