//! Says what is wrong with text that starts as a string or a comment does, and is none.

use crate::error::Flaw;
use alloc::vec::Vec;
use core::ops::Range;
use univocal_tables::{Definition, LexState, Mode, Tables};

/// A place at which a match is sought.
#[derive(Clone, Copy)]
pub(super) struct Scan<'a> {
    pub tables: &'a Tables,
    pub text: &'a str,
    pub start: usize,
}

/// How far a scan got within something that needs closing.
#[derive(Clone, Copy)]
struct Progress {
    /// What that is.
    definition: Definition,
    /// The end of its opening.
    opened: usize,
    /// If an escape is under way, the state before it.
    escape: Option<LexState>,
    /// The last offset within it, and the state there.
    last: (usize, LexState),
    /// The offset at which the scan could not go on.
    stop: usize,
}

impl Scan<'_> {
    /// What an error calls a match of `definition`.
    pub fn name(self, definition: Definition) -> &'static str {
        let token = self.tables.lexer().token(definition);
        token.map_or(Flaw::COMMENT, |token| self.tables.name(token))
    }

    /// The end of the character at `offset`.
    fn after(self, offset: usize) -> usize {
        offset + self.text[offset..].chars().next().map_or(0, char::len_utf8)
    }

    /// Runs the DFA from `state` at `offset`, and tells `visit` each state between characters.
    /// Gives the offset at which it stops.
    fn run(
        self,
        mut state: LexState,
        mut at: usize,
        visit: &mut dyn FnMut(usize, LexState),
    ) -> usize {
        while at < self.text.len() {
            let end = self.after(at);
            for &byte in &self.text.as_bytes()[at..end] {
                state = self.tables.lexer().next(state, byte);
            }
            if state == LexState::DEAD {
                break;
            }
            at = end;
            visit(at, state);
        }
        at
    }

    fn progress(self, mode: Mode) -> Option<Progress> {
        let mut progress = None::<Progress>;
        let stop = self.run(mode.start(), self.start, &mut |at, state| {
            if let Some(it) = &mut progress
                && it.escape.is_none()
                && it.last.0 + 1 == at
                && self.text.as_bytes()[it.last.0] == b'\\'
            {
                it.escape = Some(it.last.1);
            } else if let Some(inside) = self.tables.lexer().inside(state)
                && (inside.is_broad
                    || progress
                        .and_then(|it| it.escape)
                        .is_none_or(|it| it == state))
            {
                progress = Some(Progress {
                    definition: inside.definition,
                    opened: progress.map_or(at, |it| it.opened),
                    escape: None,
                    last: (at, state),
                    stop: at,
                });
            }
        });
        progress.map(|progress| Progress { stop, ..progress })
    }

    /// Where the match would end that has `state` at `offset`.
    fn closing(self, state: LexState, offset: usize) -> Option<usize> {
        let mut closing = None;
        self.run(state, offset, &mut |at, state| {
            if self.tables.lexer().matches(state).next().is_some() {
                closing = Some(at);
            }
        });
        closing
    }
}

#[derive(Clone)]
struct Noted {
    /// An error at one of these offsets comes from the flaw.
    covers: Range<usize>,
    /// Where the text that is no token ends.
    end: usize,
    span: Range<usize>,
    flaw: Flaw,
}

/// The flaws of the text that was read.
#[derive(Default)]
pub(super) struct Flaws {
    /// In the order of the text.
    noted: Vec<Noted>,
    /// The first comment that is not closed, if its opening was read as tokens.
    comment: Option<Noted>,
    /// Up to this offset the text was searched for a closing in vain, and is not searched again.
    searched: usize,
    /// How many overruns were looked into.
    overruns: usize,
}

impl Flaws {
    /// The flaw that an error at `offset` comes from, with its span.
    pub fn at(&self, offset: usize) -> Option<(Range<usize>, Flaw)> {
        let covers = |it: &&Noted| it.covers.contains(&offset);
        let noted = self.comment.as_ref().filter(covers);
        let noted = noted.or_else(|| self.last_up_to(offset).filter(covers))?;
        Some((noted.span.clone(), noted.flaw))
    }

    /// Notes that the text at `start` is no token because of `flaw`.
    pub fn note(&mut self, start: usize, span: Range<usize>, flaw: Flaw) {
        self.insert(Noted {
            covers: start..start + 1,
            end: span.end,
            span,
            flaw,
        });
    }

    /// Notes why nothing matches, and says where the text ends that is no token.
    #[cold]
    pub fn of_no_match(&mut self, scan: Scan<'_>, modes: &[Mode]) -> usize {
        let (start, mut end) = (scan.start, scan.after(scan.start));
        if start < self.searched {
            let noted = self.last_up_to(start).filter(|it| it.covers.start == start);
            return noted.map_or(end, |it| it.end);
        }
        let Some(progress) = modes.iter().find_map(|&mode| scan.progress(mode)) else {
            return end;
        };
        let Progress { last, stop, .. } = progress;
        let (name, at_end) = (scan.name(progress.definition), stop == scan.text.len());
        let ends_line = scan.text[stop..].starts_with(['\n', '\r'])
            && scan.tables.lexer().next(last.1, b'\n') == LexState::DEAD;
        self.searched = stop;
        let (span, flaw) = match progress.escape {
            escape if at_end || ends_line || escape.is_none() && last.0 < stop => {
                // A repair takes all of it for one token, and does not parse what it holds.
                end = if scan.tables.repairs() { stop } else { end };
                (start..progress.opened, Flaw::Unclosed { name, at_end })
            }
            escape => {
                // The rest of the string is no cause for more errors.
                let rest = escape.map_or(scan.after(stop), |_| stop);
                end = scan.closing(last.1, rest).unwrap_or(end);
                self.searched = scan.run(last.1, rest, &mut |_, _| {});
                let flaw = escape.map_or(Flaw::BadCharacter(name), |_| Flaw::BadEscape(name));
                (last.0..scan.after(stop), flaw)
            }
        };
        self.insert(Noted {
            covers: start..start + 1,
            end,
            span,
            flaw,
        });
        end
    }

    /// Notes a match that is open at the end of the text, though a shorter one is whole: `/*`
    /// beside the token `/`. That is a flaw only if the parse then fails.
    #[cold]
    pub fn of_overrun(&mut self, scan: Scan<'_>, mode: Mode) {
        // Each takes a pass over the rest of the text, and the first few are the ones that matter.
        self.overruns += 1;
        let Some(progress) = (self.overruns <= 16).then(|| scan.progress(mode)).flatten() else {
            return;
        };
        let (name, span) = (scan.name(progress.definition), scan.start..progress.opened);
        let mut noted = Noted {
            covers: span.clone(),
            end: scan.after(scan.start),
            span,
            flaw: Flaw::Unclosed { name, at_end: true },
        };
        if scan.tables.lexer().token(progress.definition).is_some() {
            // After `a < b`, a later error is hardly the fault of a tag that is not closed.
            self.insert(noted);
        } else if self.comment.is_none() {
            noted.covers.end = usize::MAX;
            self.comment = Some(noted);
        }
    }

    fn count_up_to(&self, offset: usize) -> usize {
        self.noted.partition_point(|it| it.covers.start <= offset)
    }

    fn last_up_to(&self, offset: usize) -> Option<&Noted> {
        self.noted[..self.count_up_to(offset)].last()
    }

    fn insert(&mut self, noted: Noted) {
        let at = self.count_up_to(noted.covers.start);
        match self.noted[..at].last_mut() {
            Some(last) if last.covers.start == noted.covers.start => *last = noted,
            _ => self.noted.insert(at, noted),
        }
    }
}
