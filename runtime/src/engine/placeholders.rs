//! Stand-ins that keep the compiler and its lints quiet about generated code.

/// Nothing implements it, so an editor knows nothing of its type.
pub trait Unknown {
    /// What stands for a type that a mistake in the grammar has left unknown.
    type Type;
}

/// The compiler takes an implementation for `()` to be in use, and so all that it names.
pub trait Used<T> {
    /// Is never called.
    fn uses();
}

/// `T`, under a name at which clippy does not weigh it.
pub type Same<T> = T;

/// A value for a branch that is never taken. Unlike a panic, it leaves later code reachable.
pub fn absent<T>() -> T {
    unreachable!()
}
