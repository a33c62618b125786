//! Lays a `grammar!` block out, and remembers what each part of it was made from.
//!
//! Parts are plain strings, which carry their origins in marks. A mark is set off by zero bytes,
//! which no file has. [`Draft::finish`] takes the marks out and makes the map.

use super::code;
use super::cursor::{Comments, Message, Span};

/// Lines are broken past so many columns, where there is a good place.
const WIDTH: usize = 100;

/// `text`, which was made from `span` of the file.
pub(super) fn mark(span: &Span, text: &str) -> String {
    format!("\0{} {}\0{text}\0\0", span.start, span.end)
}

fn width(text: &str) -> usize {
    let visible = text.split('\0').step_by(2);
    visible.map(|part| part.chars().count()).sum()
}

/// A raw string that holds `text`.
pub(super) fn raw(text: &str) -> String {
    let runs = text.split('"').skip(1);
    let hashes = runs.map(|it| 1 + it.len() - it.trim_start_matches('#').len());
    let hashes = "#".repeat(hashes.max().unwrap_or(0));
    format!("r{hashes}\"{text}\"{hashes}")
}

/// `comment` as a plain one, for where Rust takes no documentation.
fn plain(comment: &str) -> String {
    match comment.as_bytes() {
        [b'/', b'/', b'/', b'/', ..] | b"/**/" => comment.to_owned(),
        [b'/', b'/', b'/' | b'!', ..] => format!("//{}", &comment[3..]),
        // Comments nest in Rust and in LALRPOP, but not in grmtools.
        [b'/', b'*', ..] => {
            let inside = comment[2..comment.len() - 2]
                .replace("/*", "/ *")
                .replace("*/", "* /");
            let apart = |is_needed| if is_needed { " " } else { "" };
            let before = apart(inside.starts_with(['*', '!']));
            format!("/*{before}{inside}{}*/", apart(inside.ends_with('/')))
        }
        _ => comment.to_owned(),
    }
}

/// A line for each comment, `depth` levels in. An item that `takes_docs` keeps its `///`.
pub(super) fn comment_lines(comments: &[String], depth: usize, takes_docs: bool) -> String {
    let line = |comment: &String| match comment.as_str() {
        "" => "\n".to_owned(),
        doc if takes_docs && doc.starts_with("///") => format!("{}{doc}\n", "    ".repeat(depth)),
        other => format!("{}{}\n", "    ".repeat(depth), plain(other)),
    };
    comments.iter().map(line).collect()
}

/// `text` as a line among its `comments`, `depth` levels in.
pub(super) fn line(comments: &Comments, depth: usize, text: &str) -> String {
    let above = comment_lines(&comments.above, depth, false);
    let beside = comments.beside.as_ref().map(|it| format!(" {}", plain(it)));
    let (indent, beside) = ("    ".repeat(depth), beside.unwrap_or_default());
    format!("{above}{indent}{text}{beside}\n")
}

/// An alternative, ready to be laid out.
pub(super) struct Alternative {
    pub(super) comments: Comments,
    /// Its attributes and symbols.
    pub(super) symbols: String,
    /// Its arrow and code, and where those came from.
    pub(super) action: Option<(String, Span)>,
}

impl Alternative {
    fn text(&self) -> String {
        let Some((action, span)) = &self.action else {
            return self.symbols.clone();
        };
        let first_line = action.lines().next().unwrap_or_default();
        let is_long = 10 + width(&self.symbols) + width(first_line) > WIDTH;
        let (gap, indent) = match is_long && !first_line.ends_with('{') {
            true => ("\n            ", 12),
            false => (" ", 8),
        };
        let action = mark(span, &code::shift(action, 0, indent));
        format!("{}{gap}{action}", self.symbols)
    }
}

/// A rule, on one line if it is short. `closing` has the comments after its last alternative.
pub(super) fn rule(
    comments: &Comments,
    head: &str,
    alternatives: &[Alternative],
    closing: &[String],
) -> String {
    let texts = Vec::from_iter(alternatives.iter().map(Alternative::text));
    let mut whole = format!("{head} {{ {} }}", texts.join(", "));
    let is_bare = |it: &Alternative| it.comments.above.is_empty() && it.comments.beside.is_none();
    let is_short = (texts.len() == 1 || alternatives.iter().all(|it| it.action.is_none()))
        && 4 + width(&whole) <= WIDTH
        && !whole.contains('\n');
    if !(is_short && closing.is_empty() && alternatives.iter().all(is_bare)) {
        let lines = alternatives.iter().zip(texts);
        let lines = String::from_iter(lines.map(|(it, text)| line(&it.comments, 2, &(text + ","))));
        let closing = comment_lines(closing, 2, false);
        whole = format!("{head} {{\n{lines}{closing}    }}");
    }
    let beside = Comments {
        above: Vec::new(),
        beside: comments.beside.clone(),
    };
    comment_lines(&comments.above, 1, true) + &line(&beside, 1, &whole)
}

/// What a translation gathers beside its text.
#[derive(Default)]
pub(super) struct Draft {
    todos: Vec<Message>,
    /// The names that the block has and the file has not, each with how the file says it.
    pub(super) spellings: Vec<(String, String)>,
}

impl Draft {
    /// Notes that the author has something to do, and returns the comment that says so.
    pub(super) fn todo(&mut self, span: &Span, text: impl Into<String>) -> Vec<String> {
        let (span, text) = (span.clone(), text.into());
        let mut lines = vec!["// TODO(univocal):".to_owned()];
        for word in text.split_whitespace() {
            match lines.last_mut() {
                Some(last) if 9 + last.len() + word.len() <= WIDTH => *last += &format!(" {word}"),
                _ => lines.push(format!("// {word}")),
            }
        }
        let message = Message { span, text };
        if !self.todos.contains(&message) {
            self.todos.push(message);
        }
        lines
    }

    /// The block of `parts`, which was made from `origin`, and then the Rust of `after`.
    pub(super) fn finish(mut self, origin: &Span, parts: &[String], after: String) -> Translation {
        let parts = Vec::from_iter(parts.iter().filter(|it| !it.is_empty()).map(String::as_str));
        let marked = mark(origin, &parts.join("\n"));
        let (mut inside, mut origins, mut open) = (String::new(), Vec::<Origin>::new(), None);
        for (number, part) in marked.split('\0').enumerate() {
            if number % 2 == 0 {
                inside += part;
            } else if let Some((start, end)) = part.split_once(' ') {
                let [start, end] = [start, end].map(|it| it.parse().unwrap_or(0));
                origins.push(Origin {
                    made: inside.len()..inside.len(),
                    from: start..end,
                    parent: open.replace(origins.len()),
                });
            } else if let Some(last) = open {
                origins[last].made.end = inside.len();
                open = origins[last].parent;
            }
        }
        self.todos.sort_by_key(|it| it.span.start);
        Translation {
            inside,
            after,
            origins,
            todos: self.todos,
            spellings: self.spellings,
        }
    }
}

struct Origin {
    made: Span,
    from: Span,
    /// The origin of the part around this one.
    parent: Option<usize>,
}

/// A grammar in the macro's language.
pub(super) struct Translation {
    /// What stands between the braces of the `grammar!`.
    pub(super) inside: String,
    /// The Rust that follows the block.
    pub(super) after: String,
    /// In the order of their starts. The first is that of the whole.
    origins: Vec<Origin>,
    /// What the author has yet to do.
    pub(super) todos: Vec<Message>,
    pub(super) spellings: Vec<(String, String)>,
}

impl Translation {
    /// What the smallest marked part around `made` was made from.
    pub(super) fn origin(&self, made: &Span) -> Span {
        let after = (self.origins).partition_point(|it| it.made.start <= made.start);
        let mut origin = &self.origins[after.saturating_sub(1)];
        while let Some(parent) = origin.parent.filter(|_| origin.made.end < made.end) {
            origin = &self.origins[parent];
        }
        origin.from.clone()
    }
}
