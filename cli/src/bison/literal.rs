//! C's escapes: one character has many spellings, and Bison prints it in just one.

use std::ops::RangeInclusive;

const NAMED: [(u8, u8); 9] = [
    (b'a', 0x07),
    (b'b', 0x08),
    (b't', b'\t'),
    (b'n', b'\n'),
    (b'v', 0x0b),
    (b'f', 0x0c),
    (b'r', b'\r'),
    (b'\\', b'\\'),
    (b'\'', b'\''),
];

/// The bytes that the inside of a literal stands for, if its escapes are sound.
pub(crate) fn unescape(inside: &str) -> Option<Vec<u8>> {
    let (mut rest, mut bytes) = (inside.as_bytes(), Vec::new());
    while !rest.is_empty() {
        let (byte, after) = match rest {
            [b'\\', b'0'..=b'7', ..] => number(&rest[1..], 8, 1..=3)?,
            [b'\\', b'x', digits @ ..] => number(digits, 16, 1..=usize::MAX)?,
            [b'\\', b'u', digits @ ..] => number(digits, 16, 4..=4)?,
            [b'\\', b'U', digits @ ..] => number(digits, 16, 8..=8)?,
            [b'\\', byte @ (b'"' | b'?'), after @ ..] => (*byte, after),
            [b'\\', letter, after @ ..] => (NAMED.iter().find(|pair| pair.0 == *letter)?.1, after),
            _ => (rest[0], &rest[1..]),
        };
        bytes.push(byte);
        rest = after;
    }
    Some(bytes)
}

/// The byte that the leading digits of `text` spell, and the text after them.
fn number(text: &[u8], radix: u32, len: RangeInclusive<usize>) -> Option<(u8, &[u8])> {
    let is_digit = |byte: &&u8| char::from(**byte).is_digit(radix);
    let digits = text.iter().take(*len.end()).take_while(is_digit);
    let (digits, after) = text.split_at(digits.count());
    let byte = u8::from_str_radix(str::from_utf8(digits).ok()?, radix).ok()?;
    len.contains(&digits.len()).then_some((byte, after))
}

/// A character token as Bison prints it.
pub(super) fn char_name(code: u8) -> String {
    match NAMED.iter().find(|pair| pair.1 == code) {
        Some(&(letter, _)) => format!("'\\{}'", char::from(letter)),
        None if (b' '..=b'~').contains(&code) => format!("'{}'", char::from(code)),
        None => format!("'\\{code:03o}'"),
    }
}
