//! Makes tokens of line breaks and indentation, by the rules of Python.
//!
//! The DFA matches each line break. Here those are dropped that end no line of tokens, and indents
//! and dedents are put in. Like an empty rule, each of these tokens starts where the next text
//! does and ends with the token before, so that it widens no span.

use super::{Cursor, Lexer, Mark};
use crate::engine::context::Context;
use crate::engine::grammar::Grammar;
use crate::engine::source::Lexeme;
use crate::error::Flaw;
use alloc::vec::Vec;
use univocal_tables::{Bracket, LexerTables, Symbol};

/// Where the lexer stands among the lines.
#[derive(Clone, Copy, Default)]
pub(super) struct Lines {
    phase: Phase,
    /// Where the current line starts.
    start: usize,
    /// Where the last token ended that has text.
    end: usize,
    /// How many brackets are open.
    depth: usize,
    /// One more than the position of the innermost block, or 0.
    block: usize,
    /// A block whose indent a repair has deleted, so that it gets no dedent either. Or 0.
    silent: usize,
}

#[derive(Clone, Copy, Default)]
enum Phase {
    /// The line may yet prove blank.
    #[default]
    Before,
    /// It has a token, which waits for an indent or dedents.
    Indenting,
    Within,
}

/// Each block that was ever opened, with the one around it. So a [`Lines`] stays valid.
#[derive(Default)]
pub(super) struct Blocks(Vec<(Width, usize)>);

/// An indentation, measured with tab stops at every eighth column and at every column. Lines that
/// compare differently by the two would read differently in another editor.
#[derive(Clone, Copy, Default)]
struct Width {
    wide: usize,
    narrow: usize,
}

impl Width {
    fn of(line: &[u8]) -> Self {
        let (mut wide, mut narrow) = (0, 0);
        for byte in line {
            (wide, narrow) = match byte {
                b' ' => (wide + 1, narrow + 1),
                b'\t' => (wide / 8 * 8 + 8, narrow + 1),
                b'\x0c' => (0, 0),
                _ => break,
            };
        }
        Self { wide, narrow }
    }
}

impl Blocks {
    #[inline]
    fn get(&self, block: usize) -> (Width, usize) {
        let found = self.0.get(block.wrapping_sub(1));
        found.copied().unwrap_or_default()
    }
}

impl Lines {
    pub fn new(start: usize) -> Self {
        Self {
            start,
            end: start,
            ..Self::default()
        }
    }
}

impl Mark {
    /// Notes that a repair adds `token` before here, or takes it away.
    pub(in crate::engine) fn count(&mut self, tables: &LexerTables, token: Symbol, is_added: bool) {
        match tables
            .bracket(token)
            .map(|it| (it == Bracket::Opening) == is_added)
        {
            None => {}
            Some(true) => self.lines.depth += 1,
            Some(false) => self.lines.depth = self.lines.depth.saturating_sub(1),
        }
    }

    /// Notes that a repair deletes `token`, which was read from `before` on.
    pub(in crate::engine) fn forget(&mut self, before: &Self, tables: &LexerTables, token: Symbol) {
        self.lines.depth = before.lines.depth;
        if Some(token) == tables.newline() {
            self.lines.phase = Phase::Within;
        } else if tables.blocks().is_some_and(|(indent, _)| indent == token) {
            self.lines.silent = self.lines.block;
        }
    }
}

impl<G: Grammar> Lexer<'_, G> {
    #[inline(always)]
    pub(super) fn next_in_lines(&mut self, newline: Symbol, cx: &mut impl Context) -> Lexeme {
        loop {
            let mut is_level = true;
            match self.lines.phase {
                Phase::Within => {}
                Phase::Before => {
                    is_level = self.pass_blank_lines();
                    let tables = self.grammar.tables().lexer();
                    if !is_level && self.rest.first().is_some_and(|&it| tables.starts_line(it)) {
                        is_level = self.open_line(self.offset(self.rest));
                        if !is_level {
                            continue;
                        }
                    }
                }
                Phase::Indenting => match self.indent_or_dedent() {
                    Some(lexeme) => return lexeme.rebuilt(),
                    None => self.lines.phase = Phase::Within,
                },
            }
            let lexeme = self.next_match(cx);
            if lexeme.token == Symbol::END {
                return cx.lend(|cx| self.at_end(newline, cx)).rebuilt();
            } else if lexeme.token != newline {
                if is_level || self.open_line(lexeme.start) {
                    self.lines.phase = Phase::Within;
                    self.count(lexeme);
                    return lexeme;
                }
            } else if self.lines.depth == 0 {
                self.lines.start = lexeme.end;
                if let Phase::Within = core::mem::take(&mut self.lines.phase) {
                    return Lexeme::new(newline, lexeme.start, self.lines.end);
                }
            }
        }
    }

    #[inline(always)]
    fn count(&mut self, lexeme: Lexeme) {
        self.lines.end = lexeme.end;
        match self.grammar.tables().lexer().bracket(lexeme.token) {
            None => {}
            Some(Bracket::Opening) => self.lines.depth += 1,
            Some(Bracket::Closing) => self.lines.depth = self.lines.depth.saturating_sub(1),
        }
    }

    /// Passes the indentation too. Says whether that is just the spaces of the open block.
    #[inline]
    fn pass_blank_lines(&mut self) -> bool {
        let (mut cursor, start) = (Cursor { rest: self.rest }, self.offset(self.rest));
        cursor.pass(&[(b' ', b' ')]);
        self.rest = cursor.rest;
        if cursor.peek() > u32::from(b' ') {
            let (count, (block, _)) = (
                self.offset(self.rest) - start,
                self.blocks.get(self.lines.block),
            );
            return (start, count, count) == (self.lines.start, block.wide, block.narrow);
        }
        while let [byte @ (b' ' | b'\t' | b'\x0c' | b'\n' | b'\r'), rest @ ..] = self.rest {
            self.rest = rest;
            if matches!(byte, b'\n' | b'\r') {
                self.lines.start = self.offset(rest);
            }
        }
        false
    }

    fn width(&self) -> Width {
        Width::of(&self.text.as_bytes()[self.lines.start..])
    }

    /// Notes that the line has a token at `start`, and says whether that comes next. Otherwise it
    /// is read again, since an indent or a dedent changes what the parser can take.
    fn open_line(&mut self, start: usize) -> bool {
        let (own, (block, _)) = (self.width(), self.blocks.get(self.lines.block));
        let is_level = (own.wide, own.narrow) == (block.wide, block.narrow);
        if is_level || self.grammar.tables().lexer().blocks().is_none() {
            return true;
        }
        self.lines.phase = Phase::Indenting;
        self.go_to(start);
        false
    }

    fn indent_or_dedent(&mut self) -> Option<Lexeme> {
        let (indent, dedent) = self.grammar.tables().lexer().blocks()?;
        let (own, (block, outer)) = (self.width(), self.blocks.get(self.lines.block));
        let (lines, at) = (&mut self.lines, self.text.len() - self.rest.len());
        let flaw = if own.wide < block.wide {
            if own.wide <= self.blocks.get(outer).0.wide {
                if core::mem::replace(&mut lines.block, outer) == lines.silent {
                    return self.indent_or_dedent();
                }
                return Some(Lexeme::new(dedent, at, lines.end));
            }
            Flaw::Dedent
        } else if own.wide.cmp(&block.wide) != own.narrow.cmp(&block.narrow) {
            Flaw::Tabs
        } else if own.wide > block.wide {
            self.blocks.0.push((own, lines.block));
            (lines.block, lines.phase) = (self.blocks.0.len(), Phase::Within);
            return Some(Lexeme::new(indent, at, lines.end));
        } else {
            return None;
        };
        lines.phase = Phase::Within;
        self.chooser.flaws.note(lines.start, lines.start..at, flaw);
        let invalid = self.grammar.tables().invalid_token();
        Some(Lexeme::new(invalid, lines.start, at))
    }

    /// Closes the last line, if the parser needs that, and then each block.
    #[cold]
    fn at_end(&mut self, newline: Symbol, cx: &mut dyn Context) -> Lexeme {
        let (lines, len) = (&mut self.lines, self.text.len());
        let blocks = self.grammar.tables().lexer().blocks();
        if lines.block == lines.silent {
            lines.block = self.blocks.get(lines.block).1;
        }
        let dedent = blocks.filter(|_| lines.block > 0).map(|(_, dedent)| dedent);
        if lines.depth > 0 {
            return Lexeme::new(Symbol::END, len, len);
        }
        if let Phase::Within = core::mem::take(&mut lines.phase)
            && !cx.can_take(dedent.unwrap_or(Symbol::END))
            && cx.can_take(newline)
        {
            return Lexeme::new(newline, len, lines.end);
        }
        lines.block = self.blocks.get(lines.block).1;
        match dedent {
            Some(dedent) => Lexeme::new(dedent, len, lines.end),
            None => Lexeme::new(Symbol::END, len, len),
        }
    }
}
