//! Fills in what only the text tells of an error: its line, its column, and what stands there.

use super::message::{excerpt, spells};
use super::{BYTE_ORDER_MARK, Error, ErrorKind};
use core::ops::Range;

/// A place in a text. Moving it costs only the distance, so errors in order take one pass.
pub(crate) struct Locator<'text> {
    text: &'text str,
    /// Where the first line starts.
    first: usize,
    at: usize,
    line: usize,
    column: usize,
}

impl<'text> Locator<'text> {
    pub fn new(text: &'text str) -> Self {
        let first = text.len() - text.strip_prefix(BYTE_ORDER_MARK).unwrap_or(text).len();
        Self {
            text,
            first,
            at: first,
            line: 1,
            column: 1,
        }
    }

    pub fn locate<E>(&mut self, Error(details): &mut Error<E>) {
        let (text, span) = (self.text, details.span.clone());
        let quote = |span: &Range<usize>| excerpt(text.get(span.clone()).unwrap_or_default());
        (details.line, details.column) = self.place(span.start);
        if details.kind == ErrorKind::Lexing || details.found.is_some() {
            details.excerpt = quote(&span);
            if details
                .found
                .is_some_and(|name| spells(name, &details.excerpt))
            {
                details.excerpt.clear();
            }
        }
        for edit in &mut details.repair {
            edit.excerpt = quote(&edit.span);
            edit.place = edit.is_earlier.then(|| self.place(edit.span.start));
        }
    }

    /// The line and the column of `offset`.
    pub(super) fn place(&mut self, offset: usize) -> (usize, usize) {
        let (bytes, offset) = (
            self.text.as_bytes(),
            offset.clamp(self.first, self.text.len()),
        );
        let starts_character = |byte: &&u8| !(0x80..0xc0).contains(*byte);
        if offset < self.at {
            let passed = &bytes[offset..self.at];
            match passed.iter().filter(|&&byte| byte == b'\n').count() {
                0 => self.column -= passed.iter().filter(starts_character).count(),
                lines => {
                    let before = bytes[self.first..offset].iter().rev();
                    let own = before.take_while(|&&byte| byte != b'\n');
                    (self.line, self.column) =
                        (self.line - lines, 1 + own.filter(starts_character).count());
                }
            }
        }
        for byte in bytes[self.at.min(offset)..offset]
            .iter()
            .filter(starts_character)
        {
            (self.line, self.column) = match byte {
                b'\n' => (self.line + 1, 1),
                _ => (self.line, self.column + 1),
            };
        }
        self.at = offset;
        (self.line, self.column)
    }
}
