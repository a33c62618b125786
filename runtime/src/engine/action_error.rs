//! Lets a fallible action end in a `Result` with any fitting error type, or with none in sight.
//!
//! `n.parse()` needs its error converted, while `Ok(n)` needs its error type inferred. Method
//! lookup gives both: it takes [`ActionResult`]'s own `into_target` if the error type is right or still
//! open, and [`ConvertError`]'s otherwise.

use alloc::string::{String, ToString};
use core::fmt::Display;
use core::marker::PhantomData;

/// What actions fail with in a grammar that names no error type: `?` makes one of any error.
pub struct Message(String);

impl<E: Display> From<E> for Message {
    fn from(error: E) -> Self {
        Self(error.to_string())
    }
}

impl From<Message> for String {
    fn from(message: Message) -> Self {
        message.0
    }
}

/// The result of an action, whose error `E` is to become a `Target`.
pub struct ActionResult<T, E, Target>(Result<T, E>, PhantomData<Target>);

impl<T, E, Target> ActionResult<T, E, Target> {
    /// Wraps `result`.
    #[inline(always)]
    pub fn new(result: Result<T, E>) -> Self {
        Self(result, PhantomData)
    }
}

impl<T, E> ActionResult<T, E, E> {
    /// The result as it is.
    #[inline(always)]
    pub fn into_target(self) -> Result<T, E> {
        self.0
    }
}

/// The conversion of an error whose type is another one.
pub trait ConvertError<T, E, Target> {
    /// The result with its error converted.
    fn into_target(self) -> Result<T, Target>
    where
        Target: From<E>;
}

impl<T, E, Target> ConvertError<T, E, Target> for ActionResult<T, E, Target> {
    #[inline(always)]
    fn into_target(self) -> Result<T, Target>
    where
        Target: From<E>,
    {
        self.0.map_err(Target::from)
    }
}
