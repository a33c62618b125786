//! The values of number and string tokens.

use super::ast::Value;
use super::checks::{self, Checked};
use bumpalo::Bump;
use std::borrow::Cow;

fn without_underscores(digits: &str) -> Cow<'_, str> {
    match digits.contains('_') {
        true => digits.replace('_', "").into(),
        false => digits.into(),
    }
}

pub fn integer(text: &str) -> Value<'_> {
    let (radix, digits) = match text.as_bytes() {
        [b'0', b'b' | b'B', ..] => (2, &text[2..]),
        [b'0', b'o' | b'O', ..] => (8, &text[2..]),
        [b'0', b'x' | b'X', ..] => (16, &text[2..]),
        _ => (10, text),
    };
    u64::from_str_radix(&without_underscores(digits), radix)
        .map_or(Value::BigInt { radix, digits }, Value::Int)
}

pub fn float(text: &str) -> f64 {
    let digits = without_underscores(text.trim_end_matches(['j', 'J']));
    // Only a token that a repair makes up has no digits.
    digits.parse().unwrap_or_default()
}

/// How to read the text between a literal's quotes.
#[derive(Clone, Copy)]
pub struct Flavour {
    pub is_raw: bool,
    pub is_bytes: bool,
}

pub fn string<'a>(arena: &'a Bump, token: &'a str) -> Checked<Value<'a>> {
    let letters = token.bytes().take_while(u8::is_ascii_alphabetic).count();
    let (prefix, quoted) = token.split_at(letters);
    let has = |letter| prefix.bytes().any(|it| it.to_ascii_lowercase() == letter);
    let (is_raw, is_bytes) = (has(b'r'), has(b'b'));
    let quotes = match quoted.as_bytes() {
        [first, second, _, ..] if first == second => 3,
        _ => 1,
    };
    let inside = quoted.get(quotes..quoted.len().saturating_sub(quotes));
    let inside = inside.unwrap_or_default();
    let text = unescape(arena, inside, Flavour { is_raw, is_bytes })?;
    if is_bytes {
        return checks::ascii(inside).map(|()| Value::Bytes(text));
    }
    let has_u_prefix = prefix == "u";
    Ok(Value::Str { text, has_u_prefix })
}

/// What `text` stands for, with `\n` for each kind of line break. Most often that is `text` itself.
pub fn unescape<'a>(arena: &'a Bump, text: &'a str, flavour: Flavour) -> Checked<&'a [u8]> {
    let has_escapes = !flavour.is_raw && text.contains('\\');
    let text = match text.contains('\r') {
        true => arena.alloc_str(&text.replace("\r\n", "\n").replace('\r', "\n")),
        false => text,
    };
    if !has_escapes {
        return Ok(text.as_bytes());
    }
    let mut bytes = bumpalo::collections::Vec::with_capacity_in(text.len(), arena);
    let mut rest = text;
    while let Some((plain, after)) = rest.split_once('\\') {
        bytes.extend_from_slice_copy(plain.as_bytes());
        if let Some(next_line) = after.strip_prefix('\n') {
            rest = next_line;
            continue;
        }
        let (code, len) = escape(after, flavour.is_bytes)?;
        rest = &after[len..];
        match char::from_u32(code) {
            _ if flavour.is_bytes => bytes.push(code as u8),
            Some(it) => bytes.extend_from_slice_copy(it.encode_utf8(&mut [0; 4]).as_bytes()),
            // A surrogate, in the form that UTF-8 would give it.
            None => bytes.extend([
                0xed,
                0x80 | (code >> 6) as u8 & 0x3f,
                0x80 | code as u8 & 0x3f,
            ]),
        }
    }
    bytes.extend_from_slice_copy(rest.as_bytes());
    Ok(bytes.into_bump_slice())
}

/// The code of the escape that `text` starts with after its backslash, and its length there.
fn escape(text: &str, is_bytes: bool) -> Checked<(u32, usize)> {
    let hex = |len: usize| {
        let digits = text.get(1..=len).filter(|it| !it.starts_with('+'));
        match digits.and_then(|it| u32::from_str_radix(it, 16).ok()) {
            Some(code @ ..=0x10_ffff) => Ok((code, 1 + len)),
            Some(_) => Err("an escape is past the last character of Unicode"),
            None => Err("an escape has too few hexadecimal digits"),
        }
    };
    let code = match text.bytes().next() {
        Some(quoted @ (b'\\' | b'\'' | b'"')) => quoted,
        Some(b'a') => 0x07,
        Some(b'b') => 0x08,
        Some(b'f') => 0x0c,
        Some(b'n') => b'\n',
        Some(b'r') => b'\r',
        Some(b't') => b'\t',
        Some(b'v') => 0x0b,
        Some(b'0'..=b'7') => {
            let digits = text.chars().take(3).map_while(|it| it.to_digit(8));
            return Ok(digits.fold((0, 0), |(code, len), digit| (8 * code + digit, len + 1)));
        }
        Some(b'x') => return hex(2),
        Some(b'u') if !is_bytes => return hex(4),
        Some(b'U') if !is_bytes => return hex(8),
        Some(b'N') if !is_bytes => return named(text).ok_or("`\\N` names no character"),
        // Any other backslash stands for itself.
        _ => return Ok(('\\'.into(), 0)),
    };
    Ok((code.into(), 1))
}

fn named(text: &str) -> Option<(u32, usize)> {
    let (name, _) = text.strip_prefix("N{")?.split_once('}')?;
    // The crate overlooks what stands between the words, and Python does not.
    let is_tidy = name
        .split(' ')
        .all(|it| !it.is_empty() && !it.contains('_'));
    let found = unicode_names2::character(name).filter(|_| is_tidy)?;
    Some((found.into(), name.len() + 3))
}
