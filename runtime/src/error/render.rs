//! An error with its line of the source, and carets under the place.

use super::message::is_unprintable;
use super::{BYTE_ORDER_MARK, Error, Locator};
use alloc::string::String;
use core::fmt::{self, Display, Formatter};

/// Of a long line, this many characters are shown before the error, and twice as many from it on.
const AROUND: usize = 40;

/// The columns from one tab stop to the next.
const TAB: usize = 4;

/// The characters that take two columns: East Asian scripts, full-width forms and pictures.
const WIDE: &[(u32, u32)] = &[
    (0x1100, 0x115f),
    (0x231a, 0x231b),
    (0x2329, 0x232a),
    (0x23e9, 0x23ec),
    (0x23f0, 0x23f0),
    (0x23f3, 0x23f3),
    (0x25fd, 0x25fe),
    (0x2614, 0x2615),
    (0x2648, 0x2653),
    (0x267f, 0x267f),
    (0x2693, 0x2693),
    (0x26a1, 0x26a1),
    (0x26aa, 0x26ab),
    (0x26bd, 0x26be),
    (0x26c4, 0x26c5),
    (0x26ce, 0x26ce),
    (0x26d4, 0x26d4),
    (0x26ea, 0x26ea),
    (0x26f2, 0x26f3),
    (0x26f5, 0x26f5),
    (0x26fa, 0x26fa),
    (0x26fd, 0x26fd),
    (0x2705, 0x2705),
    (0x270a, 0x270b),
    (0x2728, 0x2728),
    (0x274c, 0x274c),
    (0x274e, 0x274e),
    (0x2753, 0x2755),
    (0x2757, 0x2757),
    (0x2795, 0x2797),
    (0x27b0, 0x27b0),
    (0x27bf, 0x27bf),
    (0x2b1b, 0x2b1c),
    (0x2b50, 0x2b50),
    (0x2b55, 0x2b55),
    (0x2e80, 0x303e),
    (0x3041, 0xa4cf),
    (0xa960, 0xa97f),
    (0xac00, 0xd7a3),
    (0xf900, 0xfaff),
    (0xfe10, 0xfe19),
    (0xfe30, 0xfe6f),
    (0xff01, 0xff60),
    (0xffe0, 0xffe6),
    (0x16fe0, 0x1b2ff),
    (0x1f004, 0x1f004),
    (0x1f0cf, 0x1f0cf),
    (0x1f18e, 0x1f18e),
    (0x1f191, 0x1f19a),
    (0x1f200, 0x1f64f),
    (0x1f680, 0x1f6ff),
    (0x1f7e0, 0x1f7f0),
    (0x1f90c, 0x1f9ff),
    (0x1fa70, 0x1faff),
    (0x20000, 0x3fffd),
];

pub(super) struct Rendered<'a, E> {
    pub error: &'a Error<E>,
    pub text: &'a str,
}

/// The columns that `character` takes in a terminal.
fn width(character: char) -> usize {
    // `core` knows the combining marks, but tells only by escaping them at the start of a text.
    let is_mark = character.escape_debug().len() > 2
        && String::from_iter(['a', character]).escape_debug().count() == 2;
    match character {
        '\u{200c}' | '\u{200d}' | '\u{1160}'..='\u{11ff}' => 0,
        _ if is_mark => 0,
        _ => {
            1 + usize::from(
                WIDE.iter()
                    .any(|it| (it.0..=it.1).contains(&character.into())),
            )
        }
    }
}

/// A line as it is shown.
#[derive(Default)]
struct Line {
    text: String,
    columns: usize,
}

impl Line {
    fn push(&mut self, character: char) {
        if character == '\t' {
            (self.columns % TAB..TAB).for_each(|_| self.push(' '));
        } else if is_unprintable(character) {
            character.escape_default().for_each(|it| self.push(it));
        } else {
            self.text.push(character);
            self.columns += width(character);
        }
    }
}

impl<E: Display> Display for Rendered<'_, E> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let (text, span) = (self.text, self.error.span());
        let mut error = self.error.without_custom();
        Locator::new(text).locate(&mut error);
        let (number, column) = (error.line(), error.column());
        match self.error.custom() {
            Some(custom) => writeln!(f, "{number}:{column}: {custom}")?,
            None => writeln!(f, "{error}")?,
        }
        let mut start = span.start.min(text.len());
        while !text.is_char_boundary(start) {
            start -= 1;
        }
        let (before, after) = text.split_at(start);
        let before = before.strip_prefix(BYTE_ORDER_MARK).unwrap_or(before);
        let before = before.rsplit('\n').next().unwrap_or_default();
        let after = after.split('\n').next().unwrap_or_default();
        let after = after.strip_suffix('\r').unwrap_or(after);

        let (mut line, hidden) = (Line::default(), column.saturating_sub(1 + AROUND));
        let shown = before.chars().skip(hidden);
        (hidden > 0)
            .then_some('…')
            .into_iter()
            .chain(shown)
            .for_each(|it| line.push(it));
        let (indent, mut end, mut rest) = (line.columns, line.columns, after.char_indices());
        for (at, character) in rest.by_ref().take(2 * AROUND) {
            line.push(character);
            if start + at < span.end {
                end = line.columns;
            }
        }
        line.text.extend(rest.next().map(|_| '…'));
        let (margin, carets) = (number.ilog10() as usize + 1, (end - indent).max(1));
        // Widths of `format!` end at 65,535, which these stay far below.
        writeln!(f, "{:margin$} |", "")?;
        writeln!(f, "{number} | {}", line.text)?;
        write!(f, "{:margin$} | {:indent$}{:^<carets$}", "", "", "")
    }
}
