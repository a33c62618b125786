//! What a parser says when it rejects its input.

use alloc::boxed::Box;
use alloc::string::String;
use alloc::vec::Vec;
use core::fmt::{self, Display, Formatter};
use core::ops::Range;

/// The mark that some editors put at the start of a UTF-8 file.
pub(crate) const BYTE_ORDER_MARK: &str = "\u{feff}";

/// A message names this many expected tokens at most.
const TOKENS_SHOWN: usize = 20;

/// A message quotes this many characters of the input at most.
const CHARACTERS_SHOWN: usize = 32;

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
    flaw: Option<Flaw>,
    custom: Option<E>,
}

/// Why some text is no token. A name is that of the token which it was to be.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Flaw {
    Unclosed {
        name: &'static str,
        /// Whether it is open up to the end of the input.
        at_end: bool,
    },
    BadEscape(&'static str),
    BadCharacter(&'static str),
    /// A scanning function gave a length past the input, or inside a character.
    BadLength(&'static str),
    /// The stacks of an open conflict can take two tokens that tie.
    Tie([&'static str; 2]),
    /// A line is indented to no level of the blocks around it.
    Dedent,
    /// A line's indentation depends on the width of a tab.
    Tabs,
}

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
    /// The parse used up its [`Limits`](crate::Limits).
    WorkLimit,
}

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
        locate_all(core::slice::from_mut(&mut self), text);
        self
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
            flaw: None,
            custom,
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
        expected: Vec<&'static str>,
        found: Option<&'static str>,
    ) -> Self {
        (self.0.expected, self.0.found) = (expected, found);
        self
    }
}

/// Fills in what `text` tells about `errors`, which are in its order, in one pass over it.
pub(crate) fn locate_all<E>(errors: &mut [Error<E>], text: &str) {
    let mut at = text.len() - text.strip_prefix(BYTE_ORDER_MARK).unwrap_or(text).len();
    let (mut line, mut column) = (1, 1);
    for Error(details) in errors {
        let start = details.span.start.clamp(at, text.len());
        for &byte in &text.as_bytes()[at..start] {
            match byte {
                b'\n' => (line, column) = (line + 1, 1),
                0x80..0xc0 => {} // The rest of a character.
                _ => column += 1,
            }
        }
        at = start;
        (details.line, details.column) = (line, column);
        let is_literal = |name: &str| name.starts_with('"');
        if details.kind == ErrorKind::Lexing || details.found.is_some_and(|name| !is_literal(name))
        {
            details.excerpt = excerpt(text.get(details.span.clone()).unwrap_or_default());
        }
    }
}

/// The start of `text`, fit for one line of a terminal.
fn excerpt(text: &str) -> String {
    let (mut shown, mut characters) = (String::new(), text.chars());
    for character in characters.by_ref().take(CHARACTERS_SHOWN) {
        match character {
            '"' | '\'' | '\\' => shown.push(character),
            _ => shown.extend(character.escape_debug()),
        }
    }
    shown.extend(characters.next().map(|_| '…'));
    shown
}

/// `a string` as `string`.
fn without_article(name: &str) -> &str {
    let rest = name.strip_prefix("a ").or(name.strip_prefix("an "));
    rest.unwrap_or(name)
}

impl<E> Details<E> {
    fn write_flaw(&self, flaw: Flaw, f: &mut Formatter<'_>) -> fmt::Result {
        let text = &self.excerpt;
        match flaw {
            Flaw::Unclosed { name, .. } => write!(f, "unclosed {}", without_article(name)),
            Flaw::BadEscape(name) => write!(f, "bad escape `{text}` in {name}"),
            Flaw::BadCharacter(name) => write!(f, "bad character `{text}` in {name}"),
            Flaw::BadLength(name) => write!(f, "the function that scans {name} gave a bad length"),
            Flaw::Tie([one, other]) => write!(f, "`{text}` could be {one} or {other}"),
            Flaw::Dedent => f.write_str("the indentation matches that of no outer block"),
            Flaw::Tabs => f.write_str("the indentation mixes tabs and spaces inconsistently"),
        }
    }

    fn write_mismatch(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let shown = &self.expected[..self.expected.len().min(TOKENS_SHOWN)];
        for (index, name) in shown.iter().enumerate() {
            let lead = match index {
                0 => "expected ",
                _ if index + 1 == self.expected.len() => " or ",
                _ => ", ",
            };
            write!(f, "{lead}{name}")?;
        }
        if shown.len() < self.expected.len() {
            write!(f, " or {} more", self.expected.len() - shown.len())?;
        }
        let lead = if shown.is_empty() { "found" } else { ", found" };
        write!(f, "{lead} {}", self.found.unwrap_or("unrecognised text"))?;
        if !self.excerpt.is_empty() {
            write!(f, " `{}`", self.excerpt)?;
        }
        Ok(())
    }
}

impl<E: Display> Display for Details<E> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        if let Some(flaw) = self.flaw {
            return self.write_flaw(flaw, f);
        }
        match (&self.custom, self.kind) {
            (Some(custom), _) => custom.fmt(f),
            (_, ErrorKind::Ambiguity) => f.write_str("ambiguous input: it has two parses"),
            (_, ErrorKind::WorkLimit) => f.write_str("the parser reached its limit on work"),
            _ => self.write_mismatch(f),
        }
    }
}

impl<E: Display> Display for Error<E> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match self.line() {
            0 => write!(f, "byte {}: {}", self.0.span.start, self.0),
            line => write!(f, "{line}:{}: {}", self.column(), self.0),
        }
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

impl<E: fmt::Debug + Display> core::error::Error for Error<E> {}
