//! Reads the items of a LALRPOP file.

use super::ast::{Conversion, Entry, External, File, Header, Terminal, Use};
use super::parse_rules::{attributes, conditions, rule};
use crate::import::code;
use crate::import::cursor::{Cursor, Read, fail};

/// Reads up to the end of the `grammar` line.
pub(super) fn opening(cursor: &mut Cursor) -> Read<File> {
    let mut file = File::default();
    while cursor.is("#![") || cursor.is("use") {
        if file.attributes.is_empty() && file.uses.is_empty() {
            file.opening = cursor.leading();
        }
        if cursor.eat("#![") {
            file.attributes.push(cursor.code("", false));
            cursor.expect("]")?;
        } else {
            file.uses.push(import(cursor)?);
        }
    }
    file.header = header(cursor)?;
    Ok(file)
}

pub(super) fn parse(text: &str) -> Read<File> {
    let cursor = &mut Cursor::new(text, true);
    let mut file = opening(cursor)?;
    while !cursor.rest().is_empty() {
        if cursor.is("use") {
            file.uses.push(import(cursor)?);
        } else if cursor.is("match") {
            tiers(cursor, &mut file)?;
        } else if cursor.is("extern") {
            external(cursor, &mut file)?;
        } else {
            file.rules.push(rule(cursor)?);
        }
    }
    file.closing = cursor.leading();
    match &file.external {
        Some(external) if !file.tiers.is_empty() => fail(
            &external.span,
            "a grammar with a `match` block cannot have external tokens",
        ),
        _ => Ok(file),
    }
}

/// Reads what `one` reads, with commas between and perhaps after, and then `closing`.
pub(super) fn list<T>(
    cursor: &mut Cursor,
    closing: &str,
    mut one: impl FnMut(&mut Cursor) -> Read<T>,
) -> Read<Vec<T>> {
    let mut all = Vec::new();
    while !cursor.eat(closing) {
        all.push(one(cursor)?);
        separator(cursor, closing)?;
    }
    Ok(all)
}

pub(super) fn separator(cursor: &mut Cursor, closing: &str) -> Read<()> {
    match cursor.eat(",") || cursor.is(closing) {
        true => Ok(()),
        false => cursor.expected(&format!("`,` or `{closing}`")),
    }
}

pub(super) fn name(cursor: &mut Cursor, what: &str) -> Read<String> {
    let rest = cursor.rest();
    if let Some(len) = rest.strip_prefix('`').and_then(|it| it.find('`')) {
        return Ok(cursor.take(len + 2)[1..=len].to_owned());
    }
    if let Some(raw) = rest.strip_prefix("r#") {
        return Ok(cursor.take(2 + code::word_len(raw)).to_owned());
    }
    match cursor.word() {
        Some(word) => Ok(word.to_owned()),
        None => cursor.expected(what),
    }
}

/// Reads a string or a regex, if one is next.
pub(super) fn literal(cursor: &mut Cursor) -> Read<Option<Terminal>> {
    let (rest, start) = (cursor.rest(), cursor.at);
    let Some((len, inside)) = code::string(rest) else {
        return Ok(None);
    };
    let Some(inside) = inside else {
        return fail(&(start..start + 1), "this literal is not closed");
    };
    if cursor.take(len).starts_with('r') {
        return Ok(Some(Terminal::Regex(rest[inside].to_owned())));
    }
    let token = rest[..len].parse().ok();
    match token.and_then(univocal_syntax::string_value) {
        Some(text) => Ok(Some(Terminal::Quoted(text))),
        None => fail(&cursor.since(start), "this literal has an unknown escape"),
    }
}

fn terminal(cursor: &mut Cursor) -> Read<Terminal> {
    match literal(cursor)? {
        Some(terminal) => Ok(terminal),
        None => name(cursor, "a terminal").map(Terminal::Bare),
    }
}

fn import(cursor: &mut Cursor) -> Read<Use> {
    let start = cursor.start();
    cursor.expect("use")?;
    let tree = cursor.code(";", false);
    cursor.expect(";")?;
    Ok(Use {
        span: cursor.since(start),
        comments: cursor.comments(),
        tree,
    })
}

fn header(cursor: &mut Cursor) -> Read<Header> {
    // These choose LALRPOP's table and the form of its code.
    attributes(cursor, 0)?;
    let (start, mut header) = (cursor.start(), Header::default());
    cursor.expect("grammar")?;
    header.span = cursor.since(start);
    if cursor.eat("<") {
        header.generics = list(cursor, ">", |cursor| cursor.ty(","))?;
    }
    if cursor.eat("(") {
        header.parameters = list(cursor, ")", |cursor| {
            let name = name(cursor, "the name of a parameter")?;
            cursor.expect(":")?;
            Ok((name, cursor.ty(",")?))
        })?;
    }
    if cursor.eat("where") {
        header.predicates = Some(cursor.code(";", true)).filter(|it| !it.is_empty());
    }
    cursor.expect(";")?;
    header.comments = cursor.comments();
    Ok(header)
}

fn tiers(cursor: &mut Cursor, file: &mut File) -> Read<()> {
    let start = cursor.start();
    file.on_tokens.extend(cursor.leading());
    cursor.expect("match")?;
    if !file.tiers.is_empty() {
        return fail(&cursor.since(start), "a grammar has only one `match`");
    }
    while file.tiers.is_empty() || cursor.eat("else") {
        cursor.expect("{")?;
        let mut entries = Vec::new();
        while !cursor.eat("}") {
            entries.push(entry(cursor)?);
        }
        file.tiers.push(entries);
    }
    let comments = cursor.comments();
    (file.on_tokens).extend(comments.above.into_iter().chain(comments.beside));
    Ok(())
}

fn entry(cursor: &mut Cursor) -> Read<Entry> {
    let start = cursor.start();
    let pattern = literal(cursor)?;
    if pattern.is_none() && !cursor.eat("_") {
        return cursor.expected("a literal, a regex or `_`");
    }
    let span = cursor.since(start);
    let name = if pattern.is_none() || !cursor.eat("=>") {
        pattern.clone()
    } else if cursor.eat("{") {
        cursor.expect("}")?;
        None
    } else {
        Some(terminal(cursor)?)
    };
    separator(cursor, "}")?;
    Ok(Entry {
        comments: cursor.comments(),
        pattern,
        name,
        span,
    })
}

fn external(cursor: &mut Cursor, file: &mut File) -> Read<()> {
    cursor.expect("extern")?;
    cursor.expect("{")?;
    while !cursor.eat("}") {
        file.on_tokens.extend(cursor.leading());
        let start = cursor.start();
        if cursor.eat("type") {
            let slot = match () {
                () if cursor.eat("Location") => &mut file.location,
                () if cursor.eat("Error") => &mut file.error,
                () => return cursor.expected("`Location` or `Error`"),
            };
            cursor.expect("=")?;
            *slot = Some((cursor.ty(";")?, cursor.since(start)));
            cursor.expect(";")?;
        } else if file.external.is_none() && cursor.eat("enum") {
            let (ty, span) = (cursor.ty("{")?, cursor.since(start));
            cursor.expect("{")?;
            let mut conversions = Vec::new();
            while !cursor.eat("}") {
                // Of two lines for one terminal, the later counts.
                let new = conversion(cursor)?;
                conversions.retain(|old: &Conversion| {
                    (&old.terminal, &old.cfg) != (&new.terminal, &new.cfg)
                });
                conversions.push(new);
            }
            file.external = Some(External {
                ty,
                conversions,
                span,
            });
        } else {
            return cursor.expected("`type`, one `enum`, or `}`");
        }
    }
    let comments = cursor.comments();
    (file.on_tokens).extend(comments.above.into_iter().chain(comments.beside));
    Ok(())
}

fn conversion(cursor: &mut Cursor) -> Read<Conversion> {
    let cfg = conditions(&attributes(cursor, 0)?);
    let start = cursor.start();
    let (terminal, span) = (terminal(cursor)?, cursor.since(start));
    cursor.expect("=>")?;
    let whole = cursor.code(",", true);
    let (mut pattern, mut payload, mut rest) = (Vec::new(), Vec::new(), whole.as_str());
    while let Some((at, _)) = code::pieces(rest).find(|&(_, piece)| piece == "<") {
        let (before, inside) = (&rest[..at], &rest[at + 1..]);
        let (ty, after) = inside.split_at(code::extent(inside, "", true));
        let Some(after) = after.strip_prefix('>') else {
            return fail(&span, "a `<` in this token's pattern is not closed");
        };
        pattern.push(before.to_owned());
        payload.push(ty.trim().to_owned());
        rest = after;
    }
    pattern.push(rest.to_owned());
    separator(cursor, "}")?;
    Ok(Conversion {
        comments: cursor.comments(),
        cfg,
        terminal,
        pattern,
        payload,
        span,
    })
}
