//! Decodes a source file, which is UTF-8 unless its first lines say otherwise (PEP 263).

use regex::bytes::Regex;
use std::borrow::Cow;
use std::sync::LazyLock;

/// Families of encodings that agree with ASCII. A file in one is read if it has only ASCII.
const LIKE_ASCII: &[&str] = &[
    "ascii",
    "us-ascii",
    "iso-8859-",
    "iso8859-",
    "latin",
    "cp",
    "windows-",
    "mac",
    "koi8-",
    "euc",
    "gb",
    "big5",
    "shift-jis",
    "sjis",
];

/// The text of a file without its byte-order mark, or else a problem and the text before it.
pub fn decode(file: &[u8]) -> Result<Cow<'_, str>, (String, &[u8])> {
    let unmarked = file.strip_prefix("\u{feff}".as_bytes());
    let bytes = unmarked.unwrap_or(file);
    let fail = |problem: &str, offset| Err((problem.to_owned(), &bytes[..offset]));
    if let Some(offset) = bytes.iter().position(|&byte| byte == 0) {
        return fail("a source file cannot hold a null byte", offset);
    }
    if unmarked.is_some_and(|it| it.starts_with("\u{feff}".as_bytes())) {
        return fail("a second byte-order mark", 0);
    }
    let (name, offset) = declared(bytes).unwrap_or(("utf-8".to_owned(), 0));
    let is = |it: &str| name == it || name.starts_with(&format!("{it}-"));
    if unmarked.is_some() && !is("utf-8") {
        fail("after a byte-order mark the encoding is `utf-8`", offset)
    } else if ["latin-1", "latin1", "iso-8859-1", "iso-latin-1"]
        .into_iter()
        .any(is)
    {
        Ok(bytes.iter().copied().map(char::from).collect())
    } else if is("utf-8")
        || name == "utf8"
        || bytes.is_ascii() && LIKE_ASCII.iter().any(|it| name.starts_with(it))
    {
        let text = str::from_utf8(bytes).map(Cow::from);
        text.or_else(|error| fail("this is not UTF-8", error.valid_up_to()))
    } else {
        fail(&format!("cannot decode this file as `{name}`"), offset)
    }
}

/// The name after `coding:` or `coding=` in a comment on the first two lines, and its offset.
fn declared(bytes: &[u8]) -> Option<(String, usize)> {
    static DECLARATION: LazyLock<Regex> = LazyLock::new(|| {
        let first_line = r"[ \t\f]*(?:#.*)?(?:\r\n?|\n)";
        let comment = r"[ \t\f]*#.*?coding[:=][ \t]*([-\w.]+)";
        Regex::new(&format!(r"(?R-u)\A(?:{first_line})??{comment}")).unwrap()
    });
    let found = DECLARATION.captures(bytes)?.get(1)?;
    let name = String::from_utf8_lossy(found.as_bytes()).to_lowercase();
    Some((name.replace('_', "-"), found.start()))
}
