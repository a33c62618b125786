//! What a parser says when it rejects its input.

mod locator;
mod message;
mod recovered;
mod render;

pub(crate) use locator::Locator;
pub use message::Flaw;
pub(crate) use message::literal;
pub use recovered::{Caught, Edit, Recovered};

use crate::engine::Cause;
use alloc::boxed::Box;
use alloc::string::String;
use alloc::vec::Vec;
use core::convert::Infallible;
use core::fmt::{self, Display, Formatter};
use core::ops::Range;

/// The mark that some editors put at the start of a UTF-8 file.
pub(crate) const BYTE_ORDER_MARK: &str = "\u{feff}";

/// Why a parse failed, and where.
///
/// `E` is what fallible actions and external lexers fail with: the grammar's `type Error`, or else
/// the text of their error.
///
/// ```
/// univocal::grammar! {
///     mod list;
///     token NUM = r"[0-9]+";
///     pub list { "[" NUM ** "," "]" }
/// }
///
/// let error = list::parse_list("[1,\n 2 3]").unwrap_err();
/// assert_eq!(error.kind(), univocal::ErrorKind::Syntax);
/// assert_eq!((error.span(), error.line(), error.column()), (7..8, 2, 4));
/// assert_eq!(error.found(), Some("NUM"));
/// assert_eq!(error.expected(), [r#"",""#, r#""]""#]);
/// assert_eq!(error.to_string(), r#"2:4: expected "," or "]", found NUM `3`"#);
/// ```
#[derive(Clone, PartialEq, Eq)]
pub struct Error<E = String>(Box<Details<E>>);

#[derive(Clone, PartialEq, Eq)]
struct Details<E> {
    kind: ErrorKind,
    span: Range<usize>,
    line: usize,
    column: usize,
    found: Option<&'static str>,
    /// The text of what was found, where its name does not tell.
    excerpt: String,
    expected: Vec<&'static str>,
    /// What the message names in place of those, if anything.
    summary: Vec<&'static str>,
    flaw: Option<Flaw>,
    repair: Vec<Edit>,
    is_incomplete: bool,
    custom: Option<E>,
    view: View<E>,
}

/// How to view the custom error as a source. It is the same for all errors of one parser.
struct View<E>(Cause<E>);

impl<E> Clone for View<E> {
    fn clone(&self) -> Self {
        Self(self.0)
    }
}

impl<E> PartialEq for View<E> {
    fn eq(&self, _: &Self) -> bool {
        true
    }
}

impl<E> Eq for View<E> {}

/// The stage of parsing that an [`Error`] comes from.
///
/// ```
/// use univocal::ErrorKind;
///
/// univocal::grammar! {
///     mod bytes;
///     token NUM = r"[0-9]+";
///     pub byte -> u8 { n:NUM =>? n.parse() }
/// }
///
/// let kind = |input| bytes::parse_byte(input).unwrap_err().kind();
/// assert_eq!(kind("x"), ErrorKind::Lexing);
/// assert_eq!(kind("1 2"), ErrorKind::Syntax);
/// assert_eq!(kind("256"), ErrorKind::Action);
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ErrorKind {
    /// No token matches the text, as when a string is not closed, or an external lexer gave an error.
    Lexing,
    /// The token cannot come next, or the input ends too early.
    Syntax,
    /// A fallible action failed. The span is that of its alternative.
    Action,
    /// The input has two parses, which differ within the span. Only a grammar whose verdict is
    /// [`Undecided`](crate::Verdict::Undecided) can give this.
    Ambiguity,
    /// The parse used up the steps or the memory of its [`Limits`](crate::Limits).
    WorkLimit,
}

impl<E> Error<E> {
    /// The stage that failed.
    #[must_use]
    pub fn kind(&self) -> ErrorKind {
        self.0.kind
    }

    /// The bytes of the input at fault. At the end of the input the range is empty.
    #[must_use]
    pub fn span(&self) -> Range<usize> {
        self.0.span.clone()
    }

    /// The line on which the span starts, counted from 1. Lines end at `\n`.
    ///
    /// With an external lexer it is 0 until [`locate`](Self::locate) is called.
    #[must_use]
    pub fn line(&self) -> usize {
        self.0.line
    }

    /// The column at which the span starts, counted in characters from 1.
    ///
    /// With an external lexer it is 0 until [`locate`](Self::locate) is called.
    #[must_use]
    pub fn column(&self) -> usize {
        self.0.column
    }

    /// The token that a syntax error is at, named as in [`expected`](Self::expected).
    #[must_use]
    pub fn found(&self) -> Option<&'static str> {
        self.0.found
    }

    /// Exactly the tokens that could have come next, for a syntax or lexing error.
    ///
    /// A token goes by its `#[display]` name, or else as the grammar spells it: `NUM`, `"+"`.
    /// The end is `end of input`, and comes last.
    #[must_use]
    pub fn expected(&self) -> &[&'static str] {
        &self.0.expected
    }

    /// What the action or the external lexer failed with.
    #[must_use]
    pub fn custom(&self) -> Option<&E> {
        self.0.custom.as_ref()
    }

    /// Takes out what the action or the external lexer failed with.
    #[must_use]
    pub fn into_custom(self) -> Option<E> {
        self.0.custom
    }

    /// Works out the line and column in `text`, for a parser that saw only its tokens.
    #[must_use]
    pub fn locate(mut self, text: &str) -> Self {
        Locator::new(text).locate(&mut self);
        self
    }

    /// Whether the input ended early, between tokens or inside one, so that more could mend it.
    ///
    /// A prompt can then ask for another line. With an external lexer, only an end between tokens
    /// counts.
    #[must_use]
    pub fn is_incomplete(&self) -> bool {
        self.0.is_incomplete
    }

    /// The edits after which a parser with `#[recovery(repair)]` went on, in the order of the input.
    #[must_use]
    pub fn repair(&self) -> &[Edit] {
        &self.0.repair
    }

    /// The error with its line of `text`, which was the input, and carets under the place.
    pub fn render<'a>(&'a self, text: &'a str) -> impl Display + 'a
    where
        E: Display,
    {
        render::Rendered { error: self, text }
    }

    /// The message without its position, to print beside a line of the source.
    pub fn message(&self) -> impl Display
    where
        E: Display,
    {
        &*self.0
    }

    pub(crate) fn new(kind: ErrorKind, span: Range<usize>, custom: Option<E>) -> Self {
        Self(Box::new(Details {
            kind,
            span,
            line: 0,
            column: 0,
            found: None,
            excerpt: String::new(),
            expected: Vec::new(),
            summary: Vec::new(),
            flaw: None,
            repair: Vec::new(),
            is_incomplete: false,
            custom,
            view: View(None),
        }))
    }

    pub(crate) fn flawed(span: Range<usize>, flaw: Flaw) -> Self {
        let mut error = Self::new(ErrorKind::Lexing, span, None);
        error.0.flaw = Some(flaw);
        error
    }

    /// Whether both come from one flaw of the text.
    pub(crate) fn has_flaw_of(&self, other: &Self) -> bool {
        self.0.flaw.is_some() && (self.0.flaw, &self.0.span) == (other.0.flaw, &other.0.span)
    }

    pub(crate) fn expecting(
        mut self,
        [expected, summary]: [Vec<&'static str>; 2],
        found: Option<&'static str>,
        is_incomplete: bool,
    ) -> Self {
        let details = &mut *self.0;
        (details.expected, details.summary) = (expected, summary);
        (details.found, details.is_incomplete) = (found, is_incomplete);
        self
    }

    pub(crate) fn set_cause(&mut self, cause: Cause<E>) {
        self.0.view = View(cause);
    }

    pub(crate) fn set_repair(&mut self, edits: Vec<Edit>) {
        self.0.repair = edits;
    }

    /// Widens an error about unrecognised text over `more` of that, if it follows at once.
    pub(crate) fn take_in(&mut self, more: Range<usize>) {
        let details = &mut *self.0;
        if details.kind == ErrorKind::Lexing
            && details.flaw.is_none()
            && (details.span.start..=details.span.end).contains(&more.start)
        {
            details.span.end = details.span.end.max(more.end);
        }
    }

    pub(crate) fn without_custom(&self) -> Error<Infallible> {
        let own = &*self.0;
        let mut copy = Error::new(own.kind, own.span.clone(), None);
        (copy.0.flaw, copy.0.repair) = (own.flaw, own.repair.clone());
        let names = [own.expected.clone(), own.summary.clone()];
        copy.expecting(names, own.found, own.is_incomplete)
    }
}

impl<E: fmt::Debug> fmt::Debug for Error<E> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        f.debug_struct("Error")
            .field("kind", &self.0.kind)
            .field("span", &self.0.span)
            .field("line", &self.0.line)
            .field("column", &self.0.column)
            .field("found", &self.0.found)
            .field("expected", &self.0.expected)
            .field("custom", &self.0.custom)
            .finish()
    }
}

/// Its `source` is what an action or a lexer failed with, if the grammar's `type Error` is an error
/// itself, or a box of one, and names no lifetime or type parameter.
impl<E: fmt::Debug + Display> core::error::Error for Error<E> {
    fn source(&self) -> Option<&(dyn core::error::Error + 'static)> {
        Some(self.0.view.0?(self.0.custom.as_ref()?))
    }
}
