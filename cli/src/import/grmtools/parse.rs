//! Reads a grmtools `.y` file.

use crate::import::code;
use crate::import::cursor::{Comments, Cursor, Read, Span, fail};
use std::collections::{HashMap, HashSet};

#[derive(Default)]
pub(super) struct File {
    /// The comments among the declarations.
    pub(super) opening: Vec<String>,
    pub(super) start: Option<Name>,
    /// The names in `%token`.
    pub(super) declared: HashSet<String>,
    pub(super) levels: Vec<Level>,
    /// `%epp`
    pub(super) displays: HashMap<String, String>,
    /// The names in `%expect-unused`.
    pub(super) unused: HashSet<String>,
    /// An `%expect` or `%expect-rr` of more than 0.
    pub(super) expects: Option<Span>,
    /// `%parse-param` and `%parse-generics`
    pub(super) parameter: Option<String>,
    pub(super) generics: Option<String>,
    /// `%actiontype`
    pub(super) ty: Option<String>,
    /// Whether the `yacckind` is one that ignores actions.
    pub(super) ignores_actions: bool,
    /// Whether its `recoverer` is switched off.
    pub(super) never_repairs: bool,
    /// The first `%%`.
    pub(super) separator: Span,
    pub(super) rules: Vec<Rule>,
    /// The comments after the last rule.
    pub(super) closing: Vec<String>,
    /// The Rust after the second `%%`.
    pub(super) program: String,
}

/// A rule or a token, as it is written in one place.
#[derive(Clone)]
pub(super) struct Name {
    /// Without its quotes, which make no difference to a token.
    pub(super) text: String,
    pub(super) is_quoted: bool,
    pub(super) span: Span,
}

pub(super) struct Level {
    pub(super) comments: Comments,
    pub(super) keyword: &'static str,
    pub(super) names: Vec<Name>,
    pub(super) directive: Span,
    pub(super) span: Span,
}

pub(super) struct Rule {
    pub(super) comments: Comments,
    pub(super) name: Name,
    pub(super) ty: Option<String>,
    pub(super) alternatives: Vec<Alternative>,
}

#[derive(Default)]
pub(super) struct Alternative {
    pub(super) comments: Comments,
    pub(super) symbols: Vec<Name>,
    /// The token after `%prec`, and the two together.
    pub(super) prec: Option<(Name, Span)>,
    /// With its braces.
    pub(super) action: Option<(String, Span)>,
    /// Its symbols, or its `%empty`, or else the place for them.
    pub(super) span: Span,
}

impl File {
    pub(super) fn is_token(&self, name: &Name) -> bool {
        name.is_quoted || self.declared.contains(&name.text)
    }
}

/// Whether `text` has something that grmtools has and Bison has not, up to its first rule.
pub(super) fn is_grmtools(text: &str) -> bool {
    const OWN: [&str; 7] = [
        "%grmtools",
        "%epp",
        "%avoid_insert",
        "%actiontype",
        "%expect-unused",
        "%parse-generics",
        "%implicit_tokens",
    ];
    let cursor = &mut Cursor::new(text, false);
    while !cursor.eat("%%") {
        let rest = cursor.rest();
        if rest.is_empty() || OWN.iter().any(|it| cursor.is(it)) {
            return !rest.is_empty();
        }
        let end = if cursor.is("%{") { "%}" } else { "\n" };
        let line = &rest[..rest.find(end).unwrap_or(rest.len())];
        cursor.take(
            line.find("%%")
                .filter(|_| end == "\n")
                .unwrap_or(line.len()),
        );
    }
    name(cursor, "").is_ok() && cursor.is("->")
}

/// The inside of the `%grmtools{…}` that a file starts with, which may be missing.
pub(super) fn settings(cursor: &mut Cursor) -> Read<String> {
    if !cursor.eat("%grmtools") {
        return Ok(String::new());
    }
    cursor.expect("{")?;
    let settings = cursor.code("", false);
    cursor.expect("}")?;
    Ok(settings)
}

pub(super) fn parse(text: &str) -> Read<File> {
    let (cursor, mut file) = (&mut Cursor::new(text, false), File::default());
    let settings = settings(cursor)?;
    let has = |kind: &str| code::words(&settings).any(|it| it.eq_ignore_ascii_case(kind));
    file.ignores_actions = has("NoAction") || has("GenericParseTree") || has("Eco");
    file.never_repairs = has("recoverer") && has("None");
    while !cursor.is("%%") {
        declaration(cursor, &mut file)?;
    }
    file.opening.extend(cursor.leading());
    file.separator = cursor.at..cursor.at + 2;
    cursor.take(2);
    let mut positions = HashMap::new();
    while !cursor.rest().is_empty() && !cursor.is("%%") {
        let mut rule = rule(cursor)?;
        let position = positions.entry(rule.name.text.clone());
        let position = *position.or_insert(file.rules.len());
        match file.rules.get_mut(position) {
            Some(earlier) => {
                (rule.alternatives[0].comments.above).splice(..0, rule.comments.above);
                earlier.alternatives.extend(rule.alternatives);
            }
            None => file.rules.push(rule),
        }
    }
    file.closing = cursor.leading();
    if cursor.eat("%%") {
        file.program = text[cursor.end..].trim().to_owned();
    }
    match file.rules.is_empty() {
        true => fail(&file.separator, "this grammar has no rules"),
        false => Ok(file),
    }
}

fn name(cursor: &mut Cursor, what: &str) -> Read<Name> {
    let (rest, start) = (cursor.rest(), cursor.at);
    let is_quoted = rest.starts_with(['"', '\'']);
    let text = if is_quoted {
        // A name has at least one character, which may be a quote, and no escapes.
        let mut characters = rest.char_indices().take_while(|it| it.1 != '\n').skip(2);
        let Some((end, _)) = characters.find(|it| rest.starts_with(it.1)) else {
            return fail(&(start..start + 1), "this token's name is not closed");
        };
        &cursor.take(end + 1)[1..end]
    } else if rest.starts_with(|it: char| it.is_ascii_alphabetic() || it == '_') {
        let fits = |it: char| it.is_ascii_alphanumeric() || "_.".contains(it);
        cursor.take(rest.find(|it| !fits(it)).unwrap_or(rest.len()))
    } else {
        return cursor.expected(what);
    };
    Ok(Name {
        text: text.to_owned(),
        is_quoted,
        span: cursor.since(start),
    })
}

/// Reads names up to the next directive, or only those on this line.
fn names(cursor: &mut Cursor, ends_with_line: bool) -> Read<Vec<Name>> {
    let mut names = vec![name(cursor, "a token")?];
    while !cursor.rest().is_empty() && !cursor.is("%") {
        if ends_with_line && cursor.text[cursor.end..cursor.at].contains('\n') {
            break;
        }
        names.push(name(cursor, "a token")?);
    }
    Ok(names)
}

fn rest_of_line(cursor: &mut Cursor) -> String {
    let line = cursor.rest().lines().next().unwrap_or_default();
    cursor.take(code::trim_end(line).len()).to_owned()
}

fn declaration(cursor: &mut Cursor, file: &mut File) -> Read<()> {
    let (rest, start) = (cursor.rest(), cursor.at);
    let Some(after) = rest.strip_prefix('%') else {
        return cursor.expected("a declaration or `%%`");
    };
    let len = after.find(|it| !code::is_word_character(it) && it != '-');
    let word = &cursor.take(1 + len.unwrap_or(after.len()))[1..];
    let directive = cursor.since(start);
    if let Some(keyword) = ["left", "right", "nonassoc"]
        .into_iter()
        .find(|it| *it == word)
    {
        let names = names(cursor, true)?;
        file.levels.push(Level {
            span: cursor.since(start),
            comments: cursor.comments(),
            keyword,
            names,
            directive,
        });
        return Ok(());
    }
    let texts = |names: Vec<Name>| names.into_iter().map(|it| it.text);
    match word {
        "start" if file.start.is_some() => return fail(&directive, "there is a `%start` already"),
        "start" => file.start = Some(name(cursor, "a rule")?),
        "token" => file.declared.extend(texts(names(cursor, false)?)),
        "expect-unused" => file.unused.extend(texts(names(cursor, false)?)),
        // It only ranks repairs.
        "avoid_insert" => _ = names(cursor, true)?,
        "actiontype" => file.ty = Some(rest_of_line(cursor)),
        "parse-param" => file.parameter = Some(rest_of_line(cursor)),
        "parse-generics" => file.generics = Some(rest_of_line(cursor)),
        "epp" => {
            let token = name(cursor, "a token")?;
            file.displays.insert(token.text, display(cursor)?);
        }
        "expect" | "expect-rr" => {
            let digits = cursor.rest().bytes().take_while(u8::is_ascii_digit).count();
            if digits == 0 {
                return cursor.expected("a number");
            } else if cursor.take(digits).contains(|it| it != '0') {
                file.expects = Some(cursor.since(start));
            }
        }
        "implicit_tokens" => return fail(&directive, "`%implicit_tokens` is not supported"),
        _ => return fail(&directive, format!("grmtools has no `%{word}`")),
    }
    let comments = cursor.comments();
    (file.opening).extend(comments.above.into_iter().chain(comments.beside));
    Ok(())
}

/// Reads the string of an `%epp`.
fn display(cursor: &mut Cursor) -> Read<String> {
    let (rest, mut text) = (cursor.rest(), String::new());
    let mut characters = rest.char_indices().take_while(|it| it.1 != '\n');
    let quote = characters
        .next()
        .map(|it| it.1)
        .filter(|it| "'\"".contains(*it));
    while let Some((at, character)) = quote.and_then(|_| characters.next()) {
        match character {
            '\\' => text.extend(characters.next().map(|it| it.1)),
            _ if Some(character) == quote => {
                cursor.take(at + 1);
                return Ok(text);
            }
            _ => text.push(character),
        }
    }
    cursor.expected("a string")
}

fn rule(cursor: &mut Cursor) -> Read<Rule> {
    let name = name(cursor, "a rule")?;
    if name.is_quoted {
        return fail(&name.span, "a token cannot have alternatives");
    }
    let ty = cursor.eat("->").then(|| cursor.ty(":;")).transpose()?;
    let above = cursor.leading();
    cursor.expect(":")?;
    let mut alternatives = vec![alternative(cursor)?];
    while cursor.eat("|") {
        alternatives.push(alternative(cursor)?);
    }
    if !cursor.eat(";") {
        return cursor.expected("`|` or `;`");
    }
    let mut comments = cursor.comments();
    comments.above.splice(..0, above);
    Ok(Rule {
        comments,
        name,
        ty,
        alternatives,
    })
}

fn alternative(cursor: &mut Cursor) -> Read<Alternative> {
    let mut alternative = Alternative {
        span: cursor.end..cursor.end,
        ..Alternative::default()
    };
    let start = cursor.start();
    if cursor.eat("%empty") {
        alternative.span = cursor.since(start);
    }
    let is_empty = !alternative.span.is_empty();
    while !cursor.is("|") && !cursor.is(";") && !cursor.is("{") {
        let at = cursor.start();
        if cursor.eat("%prec") {
            alternative.prec = Some((name(cursor, "a token")?, cursor.since(at)));
        } else if is_empty {
            return cursor.expected("an action, `|` or `;`");
        } else {
            (alternative.symbols).push(name(cursor, "a symbol, an action, `|` or `;`")?);
            alternative.span = alternative.symbols[0].span.start..cursor.end;
        }
    }
    if cursor.is("{") {
        let (rest, at) = (cursor.rest(), cursor.at);
        let len = 1 + code::extent(&rest[1..], "", false);
        if !rest[len..].starts_with('}') {
            return fail(&(at..at + 1), "this action is not closed");
        }
        cursor.take(len + 1);
        let span = cursor.since(at);
        alternative.action = Some((code::excerpt(cursor.text, span.clone()), span));
    }
    alternative.comments = cursor.comments();
    Ok(alternative)
}
