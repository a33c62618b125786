//! Long brackets, which no regex matches, and the values of strings.

use bumpalo::Bump;
use bumpalo::collections::Vec;

/// How much of `rest` belongs to a string or a comment that opens with `[==[`.
pub fn long_bracket(opening: &str, rest: &str) -> Option<usize> {
    let closing = format!("]{}]", opening.trim_matches(['-', '[']));
    Some(rest.find(&closing)? + closing.len())
}

/// What follows the line break that `bytes` start with, if they do.
fn after_line_break(bytes: &[u8]) -> Option<&[u8]> {
    match bytes {
        [b'\r', b'\n', rest @ ..] | [b'\n', b'\r', rest @ ..] => Some(rest),
        [b'\r' | b'\n', rest @ ..] => Some(rest),
        _ => None,
    }
}

/// A token that a repair makes up has no text, and so no quotes.
fn without_quotes(token: &[u8], len: usize) -> &[u8] {
    let inside = token.get(len..token.len().saturating_sub(len));
    inside.unwrap_or_default()
}

pub fn long_string<'a>(token: &'a [u8], arena: &'a Bump) -> &'a [u8] {
    let bracket = 2 + token.iter().skip(1).take_while(|&&it| it == b'=').count();
    let inside = without_quotes(token, bracket);
    let mut rest = after_line_break(inside).unwrap_or(inside);
    if !rest.contains(&b'\r') {
        return rest;
    }
    let mut bytes = Vec::with_capacity_in(rest.len(), arena);
    while let [first, after @ ..] = rest {
        let next_line = after_line_break(rest);
        bytes.push(next_line.map_or(*first, |_| b'\n'));
        rest = next_line.unwrap_or(after);
    }
    bytes.into_bump_slice()
}

pub fn string<'a>(token: &'a [u8], arena: &'a Bump) -> Result<&'a [u8], &'static str> {
    let mut rest = without_quotes(token, 1);
    if !rest.contains(&b'\\') {
        return Ok(rest);
    }
    let mut bytes = Vec::with_capacity_in(rest.len(), arena);
    while let Some(at) = rest.iter().position(|&it| it == b'\\') {
        bytes.extend_from_slice_copy(&rest[..at]);
        rest = escape(&rest[at + 1..], &mut bytes).ok_or("an escape is too large")?;
    }
    bytes.extend_from_slice_copy(rest);
    Ok(bytes.into_bump_slice())
}

/// Adds the value of the escape that `text` starts with after its backslash, and gives the rest.
/// The lexer has checked its form.
fn escape<'a>(text: &'a [u8], bytes: &mut Vec<'_, u8>) -> Option<&'a [u8]> {
    let (byte, len) = match text[0] {
        b'\r' | b'\n' => (b'\n', text.len() - after_line_break(text)?.len()),
        b'x' => (value(&text[1..3], 16)?.try_into().ok()?, 3),
        b'0'..=b'9' => {
            let len = text
                .iter()
                .take(3)
                .take_while(|it| it.is_ascii_digit())
                .count();
            (value(&text[..len], 10)?.try_into().ok()?, len)
        }
        b'u' => {
            let end = text.iter().position(|&it| it == b'}')?;
            bytes.extend(utf8(value(&text[2..end], 16).filter(|&it| it < 1 << 31)?));
            return Some(&text[end + 1..]);
        }
        b'z' => {
            let spaces = text[1..]
                .iter()
                .take_while(|it| matches!(it, b' ' | b'\t'..=b'\r'));
            return Some(&text[1 + spaces.count()..]);
        }
        letter => match b"abtnvfr".iter().position(|&it| it == letter) {
            Some(position) => (7 + position as u8, 1),
            None => (letter, 1),
        },
    };
    bytes.push(byte);
    Some(&text[len..])
}

fn value(digits: &[u8], radix: u32) -> Option<u32> {
    u32::from_str_radix(str::from_utf8(digits).ok()?, radix).ok()
}

/// UTF-8 in its first form, which takes up to six bytes for 31 bits.
fn utf8(code: u32) -> impl Iterator<Item = u8> {
    let limits = [0x80, 0x800, 0x1_0000, 0x20_0000, 0x400_0000];
    let following = limits.iter().filter(|&&limit| code >= limit).count();
    let mark = if following == 0 {
        0
    } else {
        0xff80 >> following
    };
    let rest = (0..following)
        .rev()
        .map(move |at| 0x80 | (code >> (6 * at)) & 0x3f);
    let first = mark | code >> (6 * following);
    [first].into_iter().chain(rest).map(|byte| byte as u8)
}
