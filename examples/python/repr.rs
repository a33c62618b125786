//! Writes constants as Python's `repr` does.

use crate::parser::ast::Value;
use num_bigint::BigUint;
use regex::Regex;
use std::fmt::{Display, Formatter, Result, Write};
use std::sync::LazyLock;

pub struct Repr<'a>(pub Value<'a>);

impl Display for Repr<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> Result {
        match self.0 {
            Value::None => f.write_str("None"),
            Value::Ellipsis => f.write_str("Ellipsis"),
            Value::Bool(true) => f.write_str("True"),
            Value::Bool(false) => f.write_str("False"),
            Value::Int(value) => write!(f, "{value}"),
            Value::BigInt { radix, digits } => {
                let value = BigUint::parse_bytes(digits.as_bytes(), radix);
                write!(f, "{}", value.expect("the lexer has checked the digits"))
            }
            Value::Float(value) => f.write_str(&float(value)),
            Value::Imaginary(value) => write!(f, "{}j", float(value).trim_end_matches(".0")),
            Value::Str { text, .. } => quoted(f, text, code_points(text), is_printable),
            Value::Bytes(bytes) => {
                f.write_char('b')?;
                let codes = bytes.iter().map(|&byte| byte.into());
                quoted(f, bytes, codes, |it| matches!(it, ' '..='~'))
            }
        }
    }
}

/// Rust's `Debug` picks the same digits, and the same cases for an exponent.
fn float(value: f64) -> String {
    let text = format!("{value:?}");
    match text.split_once('e').map(|(a, b)| (a, b.parse::<i32>())) {
        Some((digits, Ok(exponent))) => format!("{digits}e{exponent:+03}"),
        _ => text,
    }
}

/// Decodes UTF-8 that may hold surrogates.
fn code_points(text: &[u8]) -> impl Iterator<Item = u32> {
    text.chunk_by(|_, next| next & 0xc0 == 0x80).map(|bytes| {
        let first = u32::from(bytes[0] & (0x7f >> bytes[0].leading_ones()));
        let rest = bytes[1..].iter();
        rest.fold(first, |code, byte| code << 6 | u32::from(byte & 0x3f))
    })
}

/// Python 3.13 knows Unicode 15.1.
fn is_printable(it: char) -> bool {
    static PRINTABLE: LazyLock<Regex> =
        LazyLock::new(|| Regex::new(r"[\p{Age=15.1}--\p{Other}--\p{Separator}]").unwrap());
    match it.is_ascii() {
        true => !it.is_ascii_control(),
        false => PRINTABLE.is_match(it.encode_utf8(&mut [0; 4])),
    }
}

fn quoted(
    f: &mut Formatter<'_>,
    text: &[u8],
    codes: impl Iterator<Item = u32>,
    is_printable: fn(char) -> bool,
) -> Result {
    let prefers_double = text.contains(&b'\'') && !text.contains(&b'"');
    let quote = if prefers_double { '"' } else { '\'' };
    f.write_char(quote)?;
    for code in codes {
        match char::from_u32(code) {
            Some(it) if it == quote || it == '\\' => write!(f, "\\{it}"),
            Some(it @ ('\t' | '\n' | '\r')) => write!(f, "{}", it.escape_default()),
            Some(it) if is_printable(it) => f.write_char(it),
            _ if code <= 0xff => write!(f, "\\x{code:02x}"),
            _ if code <= 0xffff => write!(f, "\\u{code:04x}"),
            _ => write!(f, "\\U{code:08x}"),
        }?;
    }
    f.write_char(quote)
}
