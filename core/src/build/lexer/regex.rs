//! Parses regexes, and refuses what a search for the longest match cannot honour.

use super::limits::{LOOK_AHEADS, REGEX_LEN, REGEX_NESTING};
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
    let hir = with_look_aheads(regex, site)?;
    match unsupported(&hir) {
        Some((message, help)) => Err(Diagnostic::error(site, message).help(help)),
        None => Ok(hir),
    }
}

/// How the names of the groups start that stand for `(?=` and for `(?!`.
const WANTED: &str = "__univocal_is_";
const UNWANTED: &str = "__univocal_not_";

/// The parser knows no look-ahead, but says where one opens. Each becomes a plain group, which
/// keeps the offsets of other mistakes, and at last a group with a telling name.
fn with_look_aheads(regex: &str, site: Site) -> Result<Hir, Diagnostic> {
    let parse = |text: &str| {
        let mut parser = ParserBuilder::new().nest_limit(REGEX_NESTING).build();
        parser
            .parse(text)
            .map_err(|error| invalid(regex, &error, site))
    };
    let (mut text, mut openings) = (regex.to_owned(), Vec::new());
    let opens = |text: &str| text.starts_with("(?=") || text.starts_with("(?!");
    while (text.contains("(?=") || text.contains("(?!"))
        && let Err(error) = regex_syntax::ast::parse::Parser::new().parse(&text)
        && *error.kind() == ErrorKind::UnsupportedLookAround
        && let start = error.span().start.offset
        && opens(&text[start..])
    {
        if openings.len() == LOOK_AHEADS {
            let message = format!("too many look-aheads in one regex: the limit is {LOOK_AHEADS}");
            return Err(Diagnostic::error(site, message));
        }
        text.replace_range(start..start + 3, "(?:");
        openings.push(start);
    }
    let hir = parse(&text)?;
    for &start in openings.iter().rev() {
        let name = if regex[start..].starts_with("(?=") {
            WANTED
        } else {
            UNWANTED
        };
        text.replace_range(start..start + 3, &format!("(?P<{name}{start}>"));
    }
    if openings.is_empty() {
        Ok(hir)
    } else {
        parse(&text)
    }
}

/// If `hir` is a look-ahead, whether it wants what it names.
pub fn look_ahead(hir: &Hir) -> Option<bool> {
    let HirKind::Capture(capture) = hir.kind() else {
        return None;
    };
    let name = capture.name.as_deref()?;
    (name.starts_with(WANTED) || name.starts_with(UNWANTED)).then(|| name.starts_with(WANTED))
}

/// What `hir` matches, if that is always one character.
pub fn one_character(hir: &Hir) -> Option<Ranges> {
    match hir.kind() {
        HirKind::Class(class) => Some(ranges(class)),
        HirKind::Literal(bytes) => {
            let letter = str::from_utf8(&bytes.0).ok()?.parse().ok()?;
            Some(vec![(letter, letter)])
        }
        HirKind::Capture(capture) if look_ahead(hir).is_none() => one_character(&capture.sub),
        HirKind::Alternation(choices) => {
            let all = choices
                .iter()
                .map(one_character)
                .collect::<Option<Vec<_>>>()?;
            let all = all
                .concat()
                .into_iter()
                .map(|it| ClassUnicodeRange::new(it.0, it.1));
            Some(ranges(&Class::Unicode(ClassUnicode::new(all))))
        }
        _ => None,
    }
}

fn invalid(regex: &str, error: &regex_syntax::Error, site: Site) -> Diagnostic {
    let (reason, span) = match error {
        regex_syntax::Error::Parse(error) => (error.kind().to_string(), Some(error.span())),
        regex_syntax::Error::Translate(error) => (error.kind().to_string(), Some(error.span())),
        _ => (error.to_string(), None),
    };
    if matches!(error, regex_syntax::Error::Parse(it) if *it.kind() == ErrorKind::UnsupportedLookAround)
    {
        return Diagnostic::error(site, "a pattern cannot look behind")
            .help("to match a token only after certain others, mark it `#[contextual]`");
    }
    let mut diagnostic = Diagnostic::error(site, format!("invalid regex: {reason}"));
    let is_plain = regex.len() <= SHOWN_LEN && regex.bytes().all(|it| matches!(it, b' '..=b'~'));
    if let Some(Span { start, end }) = span.filter(|_| is_plain) {
        let mark = "^".repeat(end.offset.saturating_sub(start.offset).max(1));
        diagnostic = diagnostic
            .note(regex)
            .note(" ".repeat(start.offset) + &mark);
    }
    if regex.len() <= 2 && !regex.contains('\\') {
        let help = format!("for just this text, write the literal `{regex:?}` in the rules");
        diagnostic = diagnostic.help(help);
    }
    diagnostic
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
        HirKind::Capture(it) if look_ahead(hir).is_some() && one_character(&it.sub).is_none() => {
            Some((
                "a look-ahead must match just one character",
                r#"name a character or a class, as in `(?![0-9.])`; to see further, scan with a function: `r"…" => path`"#,
            ))
        }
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
