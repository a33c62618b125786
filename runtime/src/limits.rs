//! The bounds on a parse, so that untrusted input can neither stall it nor exhaust memory.

/// How much one parse may spend on following several stacks at once, and on errors.
///
/// Only a grammar whose table keeps conflicts ever follows several. A step is one move on one of
/// them, and takes some tens of nanoseconds. Past the limit on steps or on memory,
/// the parse ends with [`ErrorKind::WorkLimit`](crate::ErrorKind::WorkLimit).
///
/// ```
/// use univocal::{ErrorKind, Limits};
///
/// univocal::grammar! {
///     mod palindromes;
///     pub even { "a" even "a", "b" even "b", () }
/// }
///
/// let input = "a".repeat(200);
/// assert!(palindromes::parse_even(&input).is_ok());
///
/// let error = palindromes::parse_even_with(&input, Limits::work(1_000, 10)).unwrap_err();
/// assert_eq!(error.kind(), ErrorKind::WorkLimit);
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Limits {
    base: u64,
    per_token: u64,
    pub(crate) memory: usize,
    pub(crate) errors: usize,
}

impl Limits {
    /// Ten million steps, 256 more for each token read, a gigabyte, and any number of errors.
    pub const DEFAULT: Self = Self::work(10_000_000, 256);

    /// No bound. The time is then at worst cubic in the length of the input.
    pub const NONE: Self = Self::work(u64::MAX, 0).with_memory(usize::MAX);

    /// Allows `base` steps, and `per_token` more for each token read. The rest is the default.
    #[must_use]
    pub const fn work(base: u64, per_token: u64) -> Self {
        Self {
            base,
            per_token,
            memory: 1_000_000_000,
            errors: usize::MAX,
        }
    }

    /// Allows so many `bytes` for the stacks of an open conflict and the tokens read past it.
    #[must_use]
    pub const fn with_memory(self, bytes: usize) -> Self {
        Self {
            memory: bytes,
            ..self
        }
    }

    /// Lets a recovering parse report so many `errors`, at least one. At the next it ends, with no value.
    #[must_use]
    pub const fn with_errors(self, errors: usize) -> Self {
        let errors = if errors == 0 { 1 } else { errors };
        Self { errors, ..self }
    }

    /// The steps allowed once `tokens` have been read.
    pub(crate) fn steps(self, tokens: u64) -> u64 {
        self.per_token
            .saturating_mul(tokens)
            .saturating_add(self.base)
    }
}

impl Default for Limits {
    fn default() -> Self {
        Self::DEFAULT
    }
}
