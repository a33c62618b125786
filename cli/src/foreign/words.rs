//! Cuts a file of unknown format into words and marks, without its comments, strings and code.

/// A name, a directive, `%%`, `::=`, `:=`, `(*` or one other character. A block of code is its
/// `{` alone, and a string its quote.
pub(super) struct Word<'a> {
    pub(super) text: &'a str,
    pub(super) start: usize,
}

impl Word<'_> {
    pub(super) fn is_name(&self) -> bool {
        self.text
            .starts_with(|it: char| it.is_alphabetic() || it == '_')
    }
}

/// The words before the second `%%`. Nothing is an error: what is never closed ends with the text.
pub(super) fn words(text: &str) -> Vec<Word<'_>> {
    let (mut words, mut start) = (Vec::new(), 0);
    let (mut depth, mut separators) = (0usize, 0);
    while start < text.len() && separators < 2 {
        let (shown, len) = next(&text[start..]);
        let word = &text[start..start + shown];
        if depth == 0 && !word.is_empty() {
            separators += usize::from(word == "%%");
            words.push(Word { text: word, start });
        }
        match word {
            "{" => depth += 1,
            "}" => depth = depth.saturating_sub(1),
            _ => {}
        }
        start += len;
    }
    words
}

/// How many bytes of `rest` its first word shows, and how many it takes.
fn next(rest: &str) -> (usize, usize) {
    let up_to = |close: &str| {
        rest[2..]
            .find(close)
            .map_or(rest.len(), |at| 2 + at + close.len())
    };
    let is_name = |it: char| it.is_alphanumeric() || matches!(it, '_' | '-');
    let name_from = |at: usize| {
        rest[at..]
            .find(|it| !is_name(it))
            .map_or(rest.len(), |it| at + it)
    };
    let len = match rest.as_bytes() {
        [b'/', b'/', ..] => return (0, up_to("\n")),
        [b'/', b'*', ..] => return (0, up_to("*/")),
        [b'%', b'{', ..] => return (0, up_to("%}")),
        // In C, `(*name)` is no comment.
        [b'(', b'*', b' ' | b'\t' | b'\n' | b'*', ..] => return (2, ocaml_comment(rest)),
        [quote @ (b'"' | b'\''), inside @ ..] => return (1, 1 + quoted(inside, *quote)),
        [byte, ..] if byte.is_ascii_whitespace() => return (0, 1),
        [b':', b':', b'=', ..] => 3,
        [b':', b'=', ..] | [b'%', b'%', ..] => 2,
        [b'%', ..] => name_from(1),
        _ => name_from(0).max(rest.chars().next().map_or(0, char::len_utf8)),
    };
    (len, len)
}

/// The length of the comment that `rest` begins with, or of its opening if it is no comment.
fn ocaml_comment(rest: &str) -> usize {
    let mut marks = rest.as_bytes()[2..].windows(2);
    match marks.position(|it| it == b"*)" || it == b"(*") {
        Some(at) if rest[2 + at..].starts_with("*)") => at + 4,
        _ => 2,
    }
}

/// The length of `inside` up to its closing `quote`, or 0 if the line has none, as for `'a`.
fn quoted(inside: &[u8], quote: u8) -> usize {
    const LONGEST: usize = 200;
    let mut at = 0;
    while let Some(&byte) = inside.get(at).filter(|&&it| it != b'\n' && at < LONGEST) {
        if byte == quote {
            return at + 1;
        }
        at += 1 + usize::from(byte == b'\\');
    }
    0
}
