//! A JSON reader: `cargo run --example json -- FILE` prints the file's value on one line.

use std::borrow::Cow;
use std::fmt::{self, Display, Formatter, Write};
use std::process::ExitCode;

/// Dropping and printing a value recurse, so its depth has a limit. Parsing needs none.
const MAX_DEPTH: usize = 256;

#[derive(Debug, PartialEq)]
enum Value<'a> {
    Null,
    Bool(bool),
    Number(f64),
    String(Cow<'a, str>),
    Array(Vec<Value<'a>>),
    Object(Vec<(Cow<'a, str>, Value<'a>)>),
}

univocal::grammar! {
    /// JSON, as in RFC 8259.
    mod json(depth: &mut usize);

    skip r"[ \t\r\n]+";

    #[display("a number")]
    token NUMBER = r"-?(0|[1-9][0-9]*)(\.[0-9]+)?([eE][+-]?[0-9]+)?";
    #[display("a string")]
    token STRING = r#""([^"\\\x00-\x1f]|\\["\\/bfnrt]|\\u[0-9a-fA-F]{4})*""#;

    pub value -> Value<'input> {
        "null" => Value::Null,
        "true" => Value::Bool(true),
        "false" => Value::Bool(false),
        text:NUMBER =>? number(text).map(Value::Number),
        text:string => Value::String(text),
        items:nested<"[", value, "]"> => Value::Array(items),
        members:nested<"{", (string ":" value), "}"> => Value::Object(members),
    }

    string -> Cow<'input, str> {
        text:STRING =>? unescape(&text[1..text.len() - 1]),
    }

    nested<Open, Item, Close> -> Vec<Item> {
        deeper<Open> items:Item ** "," Close => {
            *depth -= 1;
            items
        }
    }

    deeper<Open> {
        Open =>? {
            *depth += 1;
            if *depth > MAX_DEPTH { Err("the value is nested too deeply") } else { Ok(()) }
        }
    }
}

fn number(text: &str) -> Result<f64, &'static str> {
    let number = text.parse().ok().filter(|number: &f64| number.is_finite());
    number.ok_or("the number is out of range")
}

/// Decodes the inside of a string, whose escapes the lexer has found well formed.
fn unescape(text: &str) -> Result<Cow<'_, str>, &'static str> {
    if !text.contains('\\') {
        return Ok(Cow::Borrowed(text));
    }
    // An escape gives one unit of UTF-16, which may be half a character.
    let (mut units, mut rest) = (Vec::new(), text);
    while let Some((plain, escape)) = rest.split_once('\\') {
        let (unit, len) = match escape.as_bytes()[0] {
            b'u' => (
                u16::from_str_radix(&escape[1..5], 16).map_err(|_| "bad escape")?,
                5,
            ),
            b'b' => (0x08, 1),
            b't' => (0x09, 1),
            b'n' => (0x0a, 1),
            b'f' => (0x0c, 1),
            b'r' => (0x0d, 1),
            itself => (itself.into(), 1),
        };
        units.extend(plain.encode_utf16().chain([unit]));
        rest = &escape[len..];
    }
    units.extend(rest.encode_utf16());
    let decoded = String::from_utf16(&units).map(Cow::Owned);
    decoded.map_err(|_| "the string has half a surrogate pair")
}

impl Display for Value<'_> {
    fn fmt(&self, out: &mut Formatter<'_>) -> fmt::Result {
        let comma = |position| if position == 0 { "" } else { "," };
        match self {
            Self::Null => out.write_str("null"),
            Self::Bool(value) => value.fmt(out),
            Self::Number(value) => value.fmt(out),
            Self::String(text) => Quoted(text).fmt(out),
            Self::Array(items) => {
                out.write_char('[')?;
                for (position, item) in items.iter().enumerate() {
                    write!(out, "{}{item}", comma(position))?;
                }
                out.write_char(']')
            }
            Self::Object(members) => {
                out.write_char('{')?;
                for (position, (key, value)) in members.iter().enumerate() {
                    write!(out, "{}{}:{value}", comma(position), Quoted(key))?;
                }
                out.write_char('}')
            }
        }
    }
}

struct Quoted<'a>(&'a str);

impl Display for Quoted<'_> {
    fn fmt(&self, out: &mut Formatter<'_>) -> fmt::Result {
        out.write_char('"')?;
        for letter in self.0.chars() {
            match letter {
                '"' | '\\' => write!(out, "\\{letter}")?,
                ..' ' => write!(out, "\\u{:04x}", u32::from(letter))?,
                _ => out.write_char(letter)?,
            }
        }
        out.write_char('"')
    }
}

fn run(path: &str) -> Result<(), String> {
    use std::io::{ErrorKind, Write};
    let text = std::fs::read_to_string(path).map_err(|error| format!("{path}: {error}"))?;
    let value = json::parse_value(&text, &mut 0).map_err(|error| format!("{path}:{error}"))?;
    match writeln!(std::io::stdout(), "{value}") {
        Err(error) if error.kind() != ErrorKind::BrokenPipe => Err(error.to_string()),
        _ => Ok(()),
    }
}

fn main() -> ExitCode {
    let path = std::env::args().nth(1).ok_or("usage: json FILE".to_owned());
    match path.and_then(|path| run(&path)) {
        Ok(()) => ExitCode::SUCCESS,
        Err(message) => {
            eprintln!("{message}");
            ExitCode::FAILURE
        }
    }
}

#[cfg(test)]
mod tests {
    use super::json;
    use serde_json::Value;
    use std::process::Command;

    /// Checks that both readers refuse `text`, or that both find the same value in it.
    fn agree(text: &str) -> bool {
        let ours = json::parse_value(text, &mut 0).ok();
        let ours = ours.map(|value| serde_json::from_str(&value.to_string()).unwrap());
        let theirs = serde_json::from_str::<Value>(text).ok();
        assert_eq!(ours, theirs, "{text}");
        ours.is_some()
    }

    #[test]
    fn cargo_metadata_is_read_as_serde_json_reads_it() {
        let mut cargo = Command::new(env!("CARGO"));
        cargo.args(["metadata", "--format-version=1", "--no-deps", "--offline"]);
        let output = cargo.current_dir(env!("CARGO_MANIFEST_DIR")).output();
        let text = String::from_utf8(output.unwrap().stdout).unwrap();
        assert!(agree(&text));
        for end in (0..text.len() - 2).step_by(97) {
            assert!(!text.get(..end).is_some_and(agree));
        }
    }

    #[test]
    fn corner_cases_are_too() {
        let escapes = r#""\"\\\/\b\f\n\r\t\u00e9\ud83e\udd80 é""#;
        for text in [
            escapes,
            "[[], {}, -0.5, 2.5e-1, null]",
            r#" {"": {"a": true}} "#,
        ] {
            assert!(agree(text));
        }
        let deep = "[".repeat(100_000) + &"]".repeat(100_000);
        for text in [
            "",
            "[1,]",
            "01",
            "1.",
            "1e999",
            "{1:2}",
            "\"\n\"",
            r#""\ud83e""#,
            "\u{a0}1",
            &deep,
        ] {
            assert!(!agree(text));
        }
    }
}
