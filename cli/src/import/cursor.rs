//! What the readers share: a place in the text, and the comments on the way to it.

use super::code;
use std::ops::Range;

/// Bytes of the file that is read.
pub(super) type Span = Range<usize>;

/// Something to say of a place in the file.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct Message {
    pub(super) span: Span,
    pub(super) text: String,
}

pub(super) type Read<T> = Result<T, Message>;

pub(super) fn fail<T>(span: &Span, text: impl Into<String>) -> Read<T> {
    let (span, text) = (span.clone(), text.into());
    Err(Message { span, text })
}

/// The comments that go with an item.
#[derive(Clone, Debug, Default)]
pub(super) struct Comments {
    /// Those before it and within it. An empty one stands for an empty line.
    pub(super) above: Vec<String>,
    /// The one at the end of its last line.
    pub(super) beside: Option<String>,
}

/// It rests just after what it has read, and passes over comments only when it looks on.
#[derive(Clone)]
pub(super) struct Cursor<'a> {
    pub(super) text: &'a str,
    pub(super) at: usize,
    /// Where the last thing that was read ends.
    pub(super) end: usize,
    /// Whether `/* /* */` is still open.
    nests_comments: bool,
    passed: Vec<Span>,
}

impl<'a> Cursor<'a> {
    pub(super) fn new(text: &'a str, nests_comments: bool) -> Self {
        Self {
            text,
            at: 0,
            end: 0,
            nests_comments,
            passed: Vec::new(),
        }
    }

    /// The text from the next thing on that is no space and no comment.
    pub(super) fn rest(&mut self) -> &'a str {
        loop {
            let rest = self.text[self.at..].trim_start();
            self.at = self.text.len() - rest.len();
            let len = match rest.strip_prefix("/*") {
                Some(inside) if !self.nests_comments => inside.find("*/").map(|len| len + 4),
                _ => code::comment_len(rest),
            };
            // A comment that is not closed stays, for the reader to stumble over.
            match len.filter(|&len| rest.starts_with("//") || rest[2..len].ends_with("*/")) {
                Some(len) => {
                    self.passed.push(self.at..self.at + len);
                    self.at += len;
                }
                None => return rest,
            }
        }
    }

    /// Where the next thing starts.
    pub(super) fn start(&mut self) -> usize {
        self.rest();
        self.at
    }

    pub(super) fn since(&self, start: usize) -> Span {
        start..self.end.max(start)
    }

    pub(super) fn take(&mut self, len: usize) -> &'a str {
        self.at += len;
        self.end = self.at;
        &self.text[self.at - len..self.at]
    }

    /// Whether `mark` is next, and if it ends in a letter, no further letter follows.
    pub(super) fn is(&mut self, mark: &str) -> bool {
        let is_word = mark.ends_with(code::is_word_character);
        let after = self.rest().strip_prefix(mark);
        after.is_some_and(|it| !(is_word && it.starts_with(code::is_word_character)))
    }

    pub(super) fn eat(&mut self, mark: &str) -> bool {
        let is_next = self.is(mark);
        if is_next {
            self.take(mark.len());
        }
        is_next
    }

    pub(super) fn expect(&mut self, mark: &str) -> Read<()> {
        match self.eat(mark) {
            true => Ok(()),
            false => self.expected(&format!("`{mark}`")),
        }
    }

    pub(super) fn expected<T>(&mut self, what: &str) -> Read<T> {
        let rest = self.rest();
        let Some(first) = rest.chars().next() else {
            let message = format!("expected {what}, found the end of the file");
            return fail(&(self.end..self.end), message);
        };
        if rest.starts_with("/*") {
            return fail(&(self.at..self.at + 2), "this comment is not closed");
        }
        let found = &rest[..code::word_len(rest).max(first.len_utf8())];
        let span = self.at..self.at + found.len();
        fail(&span, format!("expected {what}, found `{found}`"))
    }

    pub(super) fn word(&mut self) -> Option<&'a str> {
        let rest = self.rest();
        let is_word = rest.starts_with(|it: char| it.is_alphabetic() || it == '_');
        is_word.then(|| self.take(code::word_len(rest)))
    }

    /// Reads Rust, up to one of `stops` or a closing bracket.
    pub(super) fn code(&mut self, stops: &str, is_type: bool) -> String {
        let (rest, start) = (self.rest(), self.at);
        let len = code::trim_end(&rest[..code::extent(rest, stops, is_type)]).len();
        if len > 0 {
            self.take(len);
        }
        code::excerpt(self.text, start..start + len)
    }

    /// Reads a Rust type, up to one of `stops` or a closing bracket.
    pub(super) fn ty(&mut self, stops: &str) -> Read<String> {
        let ty = self.code(stops, true);
        match ty.is_empty() {
            true => self.expected("a type"),
            false => Ok(ty),
        }
    }

    /// Takes the comments before the next thing.
    pub(super) fn leading(&mut self) -> Vec<String> {
        let next = self.start();
        self.comments_before(next)
    }

    /// Takes the comments of what has just been read.
    pub(super) fn comments(&mut self) -> Comments {
        self.rest();
        let above = self.comments_before(self.end);
        let is_beside = |it: &Span| !self.text[self.end..it.end].contains('\n');
        let beside = self.passed.first().is_some_and(is_beside);
        let beside = beside.then(|| self.text[self.passed.remove(0)].trim_end().to_owned());
        Comments { above, beside }
    }

    fn comments_before(&mut self, offset: usize) -> Vec<String> {
        let count = self.passed.partition_point(|it| it.start < offset);
        let mut comments = Vec::new();
        for span in self.passed.drain(..count) {
            let after = &self.text[span.end..];
            let gap = &after[..after.len() - after.trim_start().len()];
            comments.push(self.text[span].trim_end().to_owned());
            comments.extend((gap.matches('\n').count() > 1).then(String::new));
        }
        comments
    }
}
