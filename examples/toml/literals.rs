//! The values of tokens, whose form the lexer has checked.

use crate::value::{Date, Offset, Text, Time, Value};

type Checked<T> = Result<T, &'static str>;

pub fn integer(text: &str) -> Checked<i64> {
    let (radix, digits) = match text.split_at_checked(2) {
        Some(("0x", digits)) => (16, digits),
        Some(("0o", digits)) => (8, digits),
        Some(("0b", digits)) => (2, digits),
        _ => (10, text),
    };
    i64::from_str_radix(&digits.replace('_', ""), radix).or(Err("this does not fit in 64 bits"))
}

fn number(digits: &str) -> u32 {
    let digits = digits.bytes().map(|digit| u32::from(digit - b'0'));
    digits.fold(0, |sum, digit| 10 * sum + digit)
}

pub fn date(text: &str) -> Checked<Date> {
    let [year, month, day] = [0..4, 5..7, 8..10].map(|it| number(&text[it]));
    let is_leap = year % 4 == 0 && (year % 100 != 0 || year % 400 == 0);
    let days = match month {
        2 => 28 + u32::from(is_leap),
        4 | 6 | 9 | 11 => 30,
        1..=12 => 31,
        _ => return Err("there is no such month"),
    };
    match (1..=days).contains(&day) {
        true => Ok(Date { year, month, day }),
        false => Err("the month has no such day"),
    }
}

/// Digits past the nanoseconds are cut off. Second 60 is a leap second.
pub fn time(text: &str) -> Checked<Time> {
    let [hour, minute, second] = [0..2, 3..5, 6..8].map(|it| number(&text[it]));
    if hour > 23 || minute > 59 || second > 60 {
        return Err("there is no such time");
    }
    let nanosecond = number(&format!("{:0<9.9}", text.get(9..).unwrap_or("")));
    Ok(Time {
        hour,
        minute,
        second,
        nanosecond,
    })
}

fn offset(text: &str) -> Checked<Option<Offset>> {
    let sign = match text.bytes().next() {
        None => return Ok(None),
        Some(b'+') => 1,
        Some(b'-') => -1,
        Some(_) => return Ok(Some(Offset { minutes: 0 })),
    };
    match [1..3, 4..6].map(|it| number(&text[it]) as i32) {
        [hours @ ..24, minutes @ ..60] => Ok(Some(Offset {
            minutes: sign * (60 * hours + minutes),
        })),
        _ => Err("there is no such offset"),
    }
}

pub fn date_time<'a>(text: &str) -> Checked<Value<'a>> {
    let rest = &text[11..];
    let (clock, zone) = rest.split_at(rest.find(['Z', 'z', '+', '-']).unwrap_or(rest.len()));
    Ok(Value::DateTime(date(text)?, time(clock)?, offset(zone)?))
}

/// The text between so many `quotes`, with `\n` for each line break but one at its start.
pub fn inside(token: &str, quotes: usize) -> Text<'_> {
    let text = &token[quotes..token.len() - quotes];
    let text = text
        .strip_prefix("\r\n")
        .or(text.strip_prefix('\n'))
        .unwrap_or(text);
    match text.contains('\r') {
        true => text.replace("\r\n", "\n").into(),
        false => text.into(),
    }
}

pub fn unescape(text: Text<'_>) -> Checked<Text<'_>> {
    if !text.contains('\\') {
        return Ok(text);
    }
    let (mut decoded, mut rest) = (String::new(), text.as_ref());
    while let Some((plain, escape)) = rest.split_once('\\') {
        decoded += plain;
        let scalar = |len: usize| {
            let code = u32::from_str_radix(&escape[1..len], 16).ok();
            let found = code.and_then(char::from_u32).map(|it| (it, len));
            found.ok_or("an escape is not a Unicode scalar value")
        };
        let (letter, len) = match escape.as_bytes()[0] {
            b'u' => scalar(5)?,
            b'U' => scalar(9)?,
            b'b' => ('\x08', 1),
            b'f' => ('\x0c', 1),
            b'n' => ('\n', 1),
            b'r' => ('\r', 1),
            b't' => ('\t', 1),
            quoted @ (b'"' | b'\\') => (quoted.into(), 1),
            // At the end of a line it hides all white space that follows.
            _ => {
                rest = escape.trim_ascii_start();
                continue;
            }
        };
        decoded.push(letter);
        rest = &escape[len..];
    }
    Ok((decoded + rest).into())
}
