//! Rust code as text. Actions are edited as text, so that they keep their comments and layout.

use std::ops::Range;

pub(super) fn is_word_character(character: char) -> bool {
    character.is_alphanumeric() || character == '_'
}

/// The length of the word that `text` starts with, which may be 0.
pub(super) fn word_len(text: &str) -> usize {
    text.find(|it| !is_word_character(it)).unwrap_or(text.len())
}

/// The length of the comment that `text` starts with. One that is not closed takes all the rest.
pub(super) fn comment_len(text: &str) -> Option<usize> {
    if text.starts_with("//") {
        return Some(text.find('\n').unwrap_or(text.len()));
    }
    text.strip_prefix("/*")?;
    let (mut depth, mut at) = (1, 2);
    while depth > 0 {
        (depth, at) = match text.as_bytes().get(at..at + 2) {
            None => return Some(text.len()),
            Some(b"/*") => (depth + 1, at + 2),
            Some(b"*/") => (depth - 1, at + 2),
            Some(_) => (depth, at + 1),
        };
    }
    Some(at)
}

/// The length of the string that `text` starts with, and where its contents are if it is closed.
pub(super) fn string(text: &str) -> Option<(usize, Option<Range<usize>>)> {
    if let Some(rest) = text.strip_prefix('r') {
        let hashes = &rest[..rest.len() - rest.trim_start_matches('#').len()];
        let inside = rest[hashes.len()..].strip_prefix('"')?;
        let start = text.len() - inside.len();
        return Some(match inside.find(&format!("\"{hashes}")) {
            Some(len) => (start + len + 1 + hashes.len(), Some(start..start + len)),
            None => (text.len(), None),
        });
    }
    let mut characters = text.strip_prefix('"')?.char_indices();
    while let Some((at, character)) = characters.next() {
        match character {
            '"' => return Some((at + 2, Some(1..at + 1))),
            '\\' => _ = characters.next(),
            _ => {}
        }
    }
    Some((text.len(), None))
}

fn character_len(text: &str) -> Option<usize> {
    let rest = text.strip_prefix('\'')?;
    match rest.chars().next()? {
        '\\' => Some(rest.bytes().skip(2).take(9).position(|it| it == b'\'')? + 4),
        only => (rest[only.len_utf8()..].starts_with('\'')).then_some(only.len_utf8() + 2),
    }
}

/// The comments, literals, words and single characters of `code`, each with its offset.
pub(super) fn pieces(code: &str) -> impl Iterator<Item = (usize, &str)> {
    let mut at = 0;
    std::iter::from_fn(move || {
        let rest = &code[at..];
        let first = rest.chars().next()?;
        let prefix = usize::from(matches!(first, 'b' | 'c'));
        let len = comment_len(rest)
            .or_else(|| Some(prefix + string(&rest[prefix..])?.0))
            .or_else(|| character_len(rest))
            .unwrap_or_else(|| word_len(rest).max(first.len_utf8()));
        at += len;
        Some((at - len, &rest[..len]))
    })
}

/// Whether a piece is white space or a comment.
pub(super) fn is_blank(piece: &str) -> bool {
    piece.trim().is_empty() || comment_len(piece).is_some()
}

/// Where `code` has one of `stops` outside brackets, or closes a bracket that it did not open.
/// In a type, angle brackets count too.
pub(super) fn extent(code: &str, stops: &str, is_type: bool) -> usize {
    let mut depth = 0;
    for (at, piece) in pieces(code) {
        let is_arrow = piece == ">" && code[..at].ends_with('-');
        let is_path = piece == ":" && (code[..at].ends_with(':') || code[at..].starts_with("::"));
        match piece {
            _ if is_arrow || is_path => {}
            _ if depth == 0 && piece.len() == 1 && stops.contains(piece) => return at,
            "<" | ">" if !is_type => {}
            "(" | "[" | "{" | "<" => depth += 1,
            ")" | "]" | "}" | ">" if depth == 0 => return at,
            ")" | "]" | "}" | ">" => depth -= 1,
            _ => {}
        }
    }
    code.len()
}

/// `code` without the white space and the comments at its end.
pub(super) fn trim_end(code: &str) -> &str {
    let last = pieces(code).filter(|(_, piece)| !is_blank(piece)).last();
    &code[..last.map_or(0, |(at, piece)| at + piece.len())]
}

/// Every word of `code`. Those in strings count, as a format string can name a variable.
pub(super) fn words(code: &str) -> impl Iterator<Item = &str> {
    let pieces = pieces(code).filter(|(_, piece)| !is_blank(piece));
    let words = pieces.flat_map(|(_, piece)| piece.split(|it| !is_word_character(it)));
    words.filter(|word| !word.is_empty())
}

pub(super) fn mentions(code: &str, word: &str) -> bool {
    words(code).any(|it| it == word)
}

/// The offsets at which `name` stands by itself: not as a field, a lifetime or the tail of a path.
pub(super) fn uses(code: &str, name: &str) -> Vec<usize> {
    let found = pieces(code).filter(|&(at, piece)| piece == name && is_free(code, at));
    found.map(|(at, _)| at).collect()
}

fn is_free(code: &str, at: usize) -> bool {
    let before = &code[..at];
    before.ends_with("..") || !(before.ends_with(['.', '\'']) || before.ends_with("::"))
}

/// `code`, with what `change` gives for each name that stands by itself.
pub(super) fn substitute(code: &str, change: impl Fn(&str) -> Option<String>) -> String {
    let piece = |(at, piece): (usize, &str)| {
        let changed = is_free(code, at).then(|| change(piece)).flatten();
        changed.unwrap_or_else(|| piece.to_owned())
    };
    pieces(code).map(piece).collect()
}

/// `code` with `less` columns taken from its further lines and `more` added. Strings stay as they are.
pub(super) fn shift(code: &str, less: usize, more: usize) -> String {
    let (mut shifted, mut to_drop) = (String::new(), 0);
    for (at, piece) in pieces(code) {
        if to_drop > 0 && matches!(piece, " " | "\t") {
            to_drop -= 1;
            continue;
        }
        to_drop = 0;
        shifted += piece;
        if piece == "\n" {
            to_drop = less;
            if !code[at + 1..].starts_with('\n') {
                shifted += &" ".repeat(more);
            }
        }
    }
    shifted
}

/// The code at `span` of `text`, as if the line that opens or closes it were not indented.
pub(super) fn excerpt(text: &str, span: Range<usize>) -> String {
    let code = &text[span.clone()];
    if !code.contains('\n') {
        return code.to_owned();
    }
    let last = code
        .rsplit('\n')
        .next()
        .filter(|it| it.trim_start().starts_with(['}', ')', ']']));
    let line =
        last.unwrap_or_else(|| &text[text[..span.start].rfind('\n').map_or(0, |at| at + 1)..]);
    let indent = line.len() - line.trim_start_matches([' ', '\t']).len();
    shift(code, indent, 0)
}

/// What is between the braces, if `code` is one block.
pub(super) fn inside_block(code: &str) -> Option<&str> {
    let rest = code.strip_prefix('{')?;
    let len = extent(rest, "", false);
    (&rest[len..] == "}").then(|| &rest[..len])
}

/// A block that runs `statement` and then the expression `code`.
pub(super) fn after_statement(statement: &str, code: &str) -> String {
    match inside_block(code) {
        Some(inside) if inside.starts_with('\n') => format!("{{\n    {statement}{inside}}}"),
        Some(inside) if !inside.contains("//") && !inside.contains('\n') => {
            format!("{{\n    {statement}\n    {}\n}}", inside.trim())
        }
        _ => format!("{{\n    {statement}\n    {}\n}}", shift(code, 0, 4)),
    }
}

/// The one of `parts`, or a tuple of them.
pub(super) fn tuple(parts: &[String]) -> String {
    match parts {
        [only] => only.clone(),
        _ => format!("({})", parts.join(", ")),
    }
}
