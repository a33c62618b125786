//! The bound on a generalised parser's work, so that untrusted input cannot stall it.

/// How much work one parse may spend on following several stacks at once.
///
/// Only a grammar whose table keeps conflicts ever spends any. A step is one move on one of the
/// stacks. It takes some tens of nanoseconds, and at most about 70 bytes until the stacks are one
/// again. Past the limit, the parse ends with [`ErrorKind::WorkLimit`](crate::ErrorKind::WorkLimit).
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
}

impl Limits {
    /// Ten million steps, and 256 more for each token read.
    pub const DEFAULT: Self = Self::work(10_000_000, 256);

    /// No bound. The time is then at worst cubic in the length of the input.
    pub const NONE: Self = Self::work(u64::MAX, 0);

    /// Allows `base` steps, and `per_token` more for each token read.
    #[must_use]
    pub const fn work(base: u64, per_token: u64) -> Self {
        Self { base, per_token }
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
