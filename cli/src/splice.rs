//! Turns the edits of a fix into changes to the bytes of its file, in that file's style.

use crate::checked::Checked;
use std::ops::Range;
use univocal_core::model::diagnostic::{Edit, Fix, Place};

/// Text to put in the place of some bytes of a file.
#[derive(Debug, PartialEq, Eq)]
pub struct Splice {
    /// The bytes. For an insertion there are none.
    pub bytes: Range<usize>,
    /// The text.
    pub text: String,
}

/// The splices of `fix`, in order. No two touch, so they can be made in any order.
pub fn splices(checked: &Checked, fix: &Fix) -> Vec<Splice> {
    let source = checked.source;
    let place = |edit: &Edit| {
        let site = checked.sites[edit.site].clone();
        let line = &source.text[line_start(&source.text, site.start)..];
        let indent = &line[..line.len() - line.trim_start_matches([' ', '\t']).len()];
        let span = span(&source.text, site, edit);
        Splice {
            bytes: source.file_offset(span.start)..source.file_offset(span.end),
            text: edit
                .text
                .replace('\n', &[source.line_end(), indent].concat()),
        }
    };
    let mut splices: Vec<_> = fix.edits.iter().map(place).collect();
    splices.sort_by_key(|it| (it.bytes.start, it.bytes.end));
    splices.dedup_by(|next, first| {
        let touch = next.bytes.start <= first.bytes.end;
        if touch {
            first.bytes.end = first.bytes.end.max(next.bytes.end);
            first.text += &next.text;
        }
        touch
    });
    splices
}

/// What `edit` replaces in `text`, where its site is `site`.
pub(crate) fn span(text: &str, site: Range<usize>, edit: &Edit) -> Range<usize> {
    let before = &text[line_start(text, site.start)..site.start];
    let after = text[site.end..].split('\n').next().unwrap_or_default();
    let line_end = site.end + after.len();
    match edit.place {
        Place::Before => site.start..site.start,
        // A comment stays on the line that it speaks of.
        Place::After if edit.text.starts_with('\n') && is_remark(after) => line_end..line_end,
        Place::After => site.end..site.end,
        Place::Instead if edit.text.is_empty() && [before, after].concat().trim().is_empty() => {
            site.start - before.len()..text.len().min(line_end + 1)
        }
        Place::Instead => site,
    }
}

fn line_start(text: &str, offset: usize) -> usize {
    text[..offset].rfind('\n').map_or(0, |at| at + 1)
}

/// Whether the rest of a line holds no more than a `;` and comments that end on it.
fn is_remark(mut rest: &str) -> bool {
    loop {
        rest = rest.trim_start_matches([' ', '\t', ';']);
        match rest.strip_prefix("/*").and_then(|it| it.split_once("*/")) {
            Some((comment, after)) if !comment.contains("/*") => rest = after,
            _ => return rest.is_empty() || (rest.starts_with("//") && !rest.starts_with("///")),
        }
    }
}
