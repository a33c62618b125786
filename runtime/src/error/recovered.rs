//! What a recovering parse tells its caller and its actions.

use super::Error;
use alloc::string::String;
use alloc::vec::Vec;
use core::convert::Infallible;
use core::fmt::{self, Display, Formatter};
use core::ops::Range;

/// All that a recovering parse found: `parse_r_recovering` returns it.
///
/// ```
/// univocal::grammar! {
///     mod script;
///     token NAME = r"[a-z]+";
///     pub script -> Vec<Option<&'input str>> { calls:call* => calls }
///     call -> Option<&'input str> {
///         name:NAME "(" ")" ";" => Some(name),
///         error ";" => None,
///     }
/// }
///
/// let parsed = script::parse_script_recovering("up(); left(; down();");
/// assert_eq!(parsed.value, Some(vec![Some("up"), None, Some("down")]));
/// assert_eq!(parsed.errors[0].to_string(), r#"1:12: expected ")", found ";""#);
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
#[must_use]
#[non_exhaustive]
pub struct Recovered<T, E = String> {
    /// The value, unless the parser found no way to finish. With errors it is a partial one.
    pub value: Option<T>,
    /// Every error, in the order of the input. There is at least one if there is no value.
    pub errors: Vec<Error<E>>,
}

/// One token that a [repair](Error::repair) inserted, deleted or replaced.
///
/// ```
/// univocal::grammar! {
///     #[recovery(repair)]
///     mod list;
///     token NUM = r"[0-9]+";
///     pub list { "[" NUM ** "," "]" }
/// }
///
/// let error = &list::parse_list_recovering("[1, 2 3]").errors[0];
/// assert_eq!(error.to_string(), "1:7: missing `,`");
/// let edit = &error.repair()[0];
/// assert_eq!((edit.span(), edit.deleted(), edit.inserted()), (5..5, None, Some(r#"",""#)));
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Edit {
    pub(crate) span: Range<usize>,
    pub(crate) deleted: Option<&'static str>,
    pub(crate) inserted: Option<&'static str>,
    /// What the message calls the inserted token: perhaps the rule that it starts.
    pub(crate) wanted: Option<&'static str>,
    /// Whether it lies before the error, so that the message gives its line and column.
    pub(crate) is_earlier: bool,
    pub(crate) place: Option<(usize, usize)>,
    /// The text of the deleted token.
    pub(crate) excerpt: String,
}

impl Edit {
    /// The bytes that it deletes. If it only inserts, they are empty and follow the token before.
    #[must_use]
    pub fn span(&self) -> Range<usize> {
        self.span.clone()
    }

    /// The token that it takes out, named as in [`Error::expected`].
    #[must_use]
    pub fn deleted(&self) -> Option<&'static str> {
        self.deleted
    }

    /// The token that it puts in, named likewise.
    #[must_use]
    pub fn inserted(&self) -> Option<&'static str> {
        self.inserted
    }
}

/// The value of `error!`: the error that it stands for, and what was skipped.
///
/// ```
/// univocal::grammar! {
///     mod script;
///     token NAME = r"[a-z]+";
///     pub calls -> Vec<Result<&str, univocal::Caught>> { call* }
///     call -> Result<&str, univocal::Caught> {
///         name:NAME "(" ")" ";" => Ok(name),
///         caught:error! ";" => Err(caught),
///     }
/// }
///
/// let calls = script::parse_calls_recovering("up(); left(x y;").value.unwrap();
/// let caught = calls[1].as_ref().unwrap_err();
/// assert_eq!(caught.error().found(), Some("NAME"));
/// assert_eq!(caught.error().expected(), [r#"")""#]);
/// assert_eq!(caught.skipped(), 6..14);
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Caught {
    pub(crate) error: Error<Infallible>,
    pub(crate) skipped: Range<usize>,
}

impl Caught {
    /// The error. What an action or a lexer failed with is left to [`Recovered::errors`].
    #[must_use]
    pub fn error(&self) -> &Error<Infallible> {
        &self.error
    }

    /// The bytes of all that was dropped or skipped.
    #[must_use]
    pub fn skipped(&self) -> Range<usize> {
        self.skipped.clone()
    }
}

impl Display for Caught {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        self.error.fmt(f)
    }
}
