//! Lets [`Error::source`](core::error::Error::source) give a grammar's own error, if that is one.
//!
//! `Error<E>` is an error for any `E` that prints, so its `impl` cannot ask for more. Generated code
//! knows the type, and method lookup on `&&&Probe` takes the first of these traits that fits.

use core::error::Error;
use core::marker::PhantomData;
use core::ops::Deref;

/// Views an `E` as an error.
pub type Cause<E> = Option<for<'a> fn(&'a E) -> &'a (dyn Error + 'static)>;

/// Stands for the type `E`.
pub struct Probe<E>(pub PhantomData<E>);

/// For a type that is an error.
pub trait IsError<E> {
    /// The view.
    fn cause(&self) -> Cause<E>;
}

impl<E: Error + 'static> IsError<E> for &&Probe<E> {
    fn cause(&self) -> Cause<E> {
        Some(|error| error)
    }
}

/// The errors that a box can hold.
pub trait Erased: 'static {
    /// The error, without its marker traits.
    fn erased(&self) -> &(dyn Error + 'static);
}

impl Erased for dyn Error {
    fn erased(&self) -> &(dyn Error + 'static) {
        self
    }
}

impl Erased for dyn Error + Send + Sync {
    fn erased(&self) -> &(dyn Error + 'static) {
        self
    }
}

/// For a type that holds an error, as a box or anyhow's does.
pub trait HoldsError<E> {
    /// The view.
    fn cause(&self) -> Cause<E>;
}

impl<E: Deref<Target: Erased>> HoldsError<E> for &Probe<E> {
    fn cause(&self) -> Cause<E> {
        Some(|error| (**error).erased())
    }
}

/// For any other type.
pub trait IsNoError<E> {
    /// No view.
    fn cause(&self) -> Cause<E> {
        None
    }
}

impl<E> IsNoError<E> for Probe<E> {}
