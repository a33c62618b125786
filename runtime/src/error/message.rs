//! The words of an error.

use super::{Details, Edit, Error, ErrorKind};
use alloc::string::String;
use core::fmt::{self, Display, Formatter};
use univocal_tables::Tables;

/// Of more than [`Tables::LISTED`] things that were expected, a message names this many.
const LISTED_OF_MANY: usize = 5;

/// A message names this many edits at most.
const EDITS_SHOWN: usize = 4;

/// A message quotes this many characters of the input at most.
const CHARACTERS_SHOWN: usize = 32;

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

impl Flaw {
    /// The name of skipped text.
    pub const COMMENT: &str = "comment";
}

/// Whether `character` would break a line, steer a terminal, or not be seen.
pub(super) fn is_unprintable(character: char) -> bool {
    character.is_control()
        || matches!(
            character,
            '\u{a0}' | '\u{ad}' | '\u{61c}' | '\u{2000}'..='\u{200b}' | '\u{200e}' | '\u{200f}'
                | '\u{2028}'..='\u{202f}' | '\u{205f}'..='\u{206f}' | '\u{feff}'
        )
}

/// The start of `text`, fit for one line of a terminal.
pub(super) fn excerpt(text: &str) -> String {
    let (mut shown, mut characters) = (String::new(), text.chars());
    for character in characters.by_ref().take(CHARACTERS_SHOWN) {
        match is_unprintable(character) {
            true => shown.extend(character.escape_default()),
            false => shown.push(character),
        }
    }
    shown.extend(characters.next().map(|_| '…'));
    shown
}

/// What stands between the quotes of `name`, if that is the name of a literal.
pub(crate) fn literal(name: &str) -> Option<&str> {
    name.strip_prefix('"')?.strip_suffix('"')
}

/// Whether `name` tells all of the text that is `shown`, in whatever case.
pub(super) fn spells(name: &str, shown: &str) -> bool {
    let plain = |text: &str| String::from_iter(text.chars().filter(|&it| it != '\\'));
    literal(name).is_some_and(|own| plain(own).eq_ignore_ascii_case(&plain(shown)))
}

/// `a string` as `string`.
fn without_article(name: &str) -> &str {
    let rest = name.strip_prefix("a ").or(name.strip_prefix("an "));
    rest.unwrap_or(name)
}

/// A literal as its text in backticks, and any other token by its name.
struct Token<'a>(&'a str);

impl Display for Token<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match literal(self.0) {
            Some(text @ (r#"\""# | r"\\")) => write!(f, "`{}`", &text[1..]),
            Some(text) => write!(f, "`{text}`"),
            None => f.write_str(self.0),
        }
    }
}

impl Edit {
    fn write(&self, follows_insertion: bool, f: &mut Formatter<'_>) -> fmt::Result {
        match (self.deleted, self.wanted) {
            (None, wanted) => {
                let lead = if follows_insertion { "" } else { "missing " };
                write!(
                    f,
                    "{lead}{}",
                    Token(without_article(wanted.unwrap_or_default()))
                )?;
            }
            (Some(name), wanted) => {
                f.write_str(wanted.map_or("unexpected ", |_| ""))?;
                match &*self.excerpt {
                    "" if wanted.is_none() => Token(without_article(name)).fmt(f)?,
                    "" => Token(name).fmt(f)?,
                    text => write!(f, "`{text}`")?,
                }
                if let Some(wanted) = wanted {
                    write!(f, " where {} belongs", Token(wanted))?;
                }
            }
        }
        match self.place {
            Some((line, column)) => write!(f, " at {line}:{column}"),
            None => Ok(()),
        }
    }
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

    fn write_repair(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let (count, mut follows_insertion) = (self.repair.len(), false);
        for (index, edit) in self.repair.iter().enumerate().take(EDITS_SHOWN) {
            f.write_str(separator(index, count, " and "))?;
            edit.write(follows_insertion, f)?;
            follows_insertion = edit.deleted.is_none();
        }
        match count.saturating_sub(EDITS_SHOWN) {
            0 => Ok(()),
            more => write!(f, " and {more} more"),
        }
    }

    fn write_mismatch(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let all = if self.summary.is_empty() {
            &self.expected
        } else {
            &self.summary
        };
        let shown = if all.len() > Tables::LISTED {
            &all[..LISTED_OF_MANY]
        } else {
            all
        };
        for (index, name) in shown.iter().enumerate() {
            let lead = if index == 0 { "expected " } else { "" };
            write!(f, "{lead}{}{name}", separator(index, all.len(), " or "))?;
        }
        if shown.len() < all.len() {
            write!(f, " or {} more", all.len() - shown.len())?;
        }
        let lead = if shown.is_empty() { "found" } else { ", found" };
        write!(f, "{lead} {}", self.found.unwrap_or("unrecognised text"))?;
        if !self.excerpt.is_empty() {
            write!(f, " `{}`", self.excerpt)?;
        }
        Ok(())
    }
}

/// What stands before the item at `index` in a list of `count`.
fn separator(index: usize, count: usize, last: &'static str) -> &'static str {
    match index {
        0 => "",
        _ if index + 1 == count => last,
        _ => ", ",
    }
}

impl<E: Display> Display for Details<E> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match (&self.custom, self.flaw, self.kind) {
            (Some(custom), ..) => custom.fmt(f),
            (_, Some(flaw), _) => self.write_flaw(flaw, f),
            (.., ErrorKind::Action) => f.write_str("an action failed"),
            (.., ErrorKind::Ambiguity) => f.write_str("ambiguous input: it has two parses"),
            (.., ErrorKind::WorkLimit) => f.write_str("the parser reached its limit on work"),
            _ if !self.repair.is_empty() => self.write_repair(f),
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
