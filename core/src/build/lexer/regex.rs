//! Parses regexes, and refuses what a search for the longest match cannot honour.

use super::limits::{REGEX_LEN, REGEX_NESTING};
use crate::model::diagnostic::{Diagnostic, Site};
use regex_syntax::ParserBuilder;
use regex_syntax::ast::{ErrorKind, Span};
use regex_syntax::hir::{Class, ClassUnicode, ClassUnicodeRange, Hir, HirKind, Look};

/// Characters, as ordered ranges with both ends included.
pub type Ranges = Vec<(char, char)>;

/// A regex no longer than this is shown with a mark under its mistake.
const SHOWN_LEN: usize = 80;

pub fn parse(regex: &str, site: Site) -> Result<Hir, Diagnostic> {
    if regex.len() > REGEX_LEN {
        let message = format!("too many bytes in one regex: the limit is {REGEX_LEN}");
        return Err(Diagnostic::error(site, message));
    }
    let mut parser = ParserBuilder::new().nest_limit(REGEX_NESTING).build();
    let hir = parser
        .parse(regex)
        .map_err(|error| invalid(regex, &error, site))?;
    match unsupported(&hir) {
        Some((message, help)) => Err(Diagnostic::error(site, message).help(help)),
        None => Ok(hir),
    }
}

fn invalid(regex: &str, error: &regex_syntax::Error, site: Site) -> Diagnostic {
    let (reason, span) = match error {
        regex_syntax::Error::Parse(error) => (error.kind().to_string(), Some(error.span())),
        regex_syntax::Error::Translate(error) => (error.kind().to_string(), Some(error.span())),
        _ => (error.to_string(), None),
    };
    let mut diagnostic = Diagnostic::error(site, format!("invalid regex: {reason}"));
    let is_plain = regex.len() <= SHOWN_LEN && regex.bytes().all(|it| matches!(it, b' '..=b'~'));
    if let Some(Span { start, end }) = span.filter(|_| is_plain) {
        let mark = "^".repeat(end.offset.saturating_sub(start.offset).max(1));
        diagnostic = diagnostic
            .note(regex)
            .note(" ".repeat(start.offset) + &mark);
    }
    match error {
        regex_syntax::Error::Parse(error) if *error.kind() == ErrorKind::UnsupportedLookAround => {
            diagnostic.help(LONGEST_MATCH)
        }
        _ if regex.len() <= 2 && !regex.contains('\\') => diagnostic.help(format!(
            "for just this text, write the literal `{regex:?}` in the rules"
        )),
        _ => diagnostic,
    }
}

const LONGEST_MATCH: &str =
    "leave it out: the longest match wins, so `\"if\"` never matches the start of the name `iffy`";

/// The first thing in `hir` that a lexer cannot do, with advice.
fn unsupported(hir: &Hir) -> Option<(&'static str, &'static str)> {
    match hir.kind() {
        HirKind::Look(
            Look::Start | Look::End | Look::StartLF | Look::EndLF | Look::StartCRLF | Look::EndCRLF,
        ) => Some((
            "a pattern cannot have an anchor",
            r"a match starts where the last one ended; for the characters write `\^` and `\$`",
        )),
        HirKind::Look(_) => Some(("a pattern cannot have a word boundary", LONGEST_MATCH)),
        HirKind::Repetition(it) if !it.greedy && it.max != Some(it.min) => Some((
            "a pattern cannot have a lazy repetition: the longest match wins",
            r#"say what may not repeat: `"[^"]*"` for a string, `/\*([^*]|\*+[^*/])*\*+/` for a comment"#,
        )),
        kind => kind.subs().iter().find_map(unsupported),
    }
}

pub fn ranges(class: &Class) -> Ranges {
    match class {
        Class::Unicode(class) => class.iter().map(|it| (it.start(), it.end())).collect(),
        // The parser lets through only classes of ASCII bytes.
        Class::Bytes(class) => {
            let ranges = class.iter();
            ranges
                .map(|it| (it.start().into(), it.end().into()))
                .collect()
        }
    }
}

/// `letter` in every case. An ASCII letter stays in ASCII: the Kelvin sign is no `k` of a keyword.
pub fn cases(letter: char) -> Ranges {
    if letter.is_ascii() {
        let mut cases = vec![letter.to_ascii_uppercase(), letter.to_ascii_lowercase()];
        cases.dedup();
        return cases.into_iter().map(|it| (it, it)).collect();
    }
    let mut class = ClassUnicode::new([ClassUnicodeRange::new(letter, letter)]);
    class.case_fold_simple();
    ranges(&Class::Unicode(class))
}

/// The characters of Unicode's `White_Space`.
pub fn white_space() -> Ranges {
    match regex_syntax::parse(r"\s").map(Hir::into_kind) {
        Ok(HirKind::Class(class)) => ranges(&class),
        _ => unreachable!("`\\s` is a class"),
    }
}
