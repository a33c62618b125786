//! What the build found out about a grammar.

/// The outcome of the check for ambiguity: each generated module has one, as `VERDICT`.
///
/// There is no `Ambiguous`, since such a grammar does not build.
///
/// ```
/// univocal::grammar! {
///     mod brackets;
///     pub nest { "(" nest ")" nest, () }
/// }
///
/// assert_eq!(brackets::VERDICT, univocal::Verdict::Unambiguous);
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Verdict {
    /// It is proved that no input has two parses.
    Unambiguous,
    /// The search found neither a proof nor a word with two parses. Should the parser meet such a
    /// word, it returns [`ErrorKind::Ambiguity`](crate::ErrorKind::Ambiguity).
    Undecided,
}
