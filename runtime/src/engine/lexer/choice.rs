//! Chooses among all matches at one place, by what the parser can take there.

use super::flaws::{Flaws, Scan};
use super::matches::{Hit, Matches};
use crate::engine::context::Context;
use crate::engine::grammar::Grammar;
use crate::engine::source::Lexeme;
use crate::error::Flaw;
use alloc::vec::Vec;
use univocal_tables::{Function, LexState, LexerTables, Mode, Symbol};

#[derive(Default)]
pub(super) struct Chooser {
    matches: Matches,
    /// The modes of the current context.
    modes: Vec<Mode>,
    pub flaws: Flaws,
    /// Where the first scan started that the end of the text cut off, though a shorter match won.
    cut_off: Option<usize>,
}

impl Chooser {
    /// Before this offset a scan must come here, as it could repeat a long one.
    #[inline(always)]
    pub fn horizon(&self) -> usize {
        self.matches.horizon
    }

    /// The next token from `start` on. Only a lexer in context needs `cx`.
    #[inline(never)]
    pub fn token<G: Grammar>(
        &mut self,
        grammar: G,
        text: &str,
        mut start: usize,
        cx: Option<&mut dyn Context>,
    ) -> Lexeme {
        let (tables, lexer) = (grammar.tables(), grammar.tables().lexer());
        self.modes.clear();
        let (mut cx, mut is_verbatim) = (cx.filter(|_| lexer.in_context()), false);
        if let Some(cx) = &mut cx {
            cx.modes(&mut self.modes);
            is_verbatim = self.modes.iter().any(|&mode| lexer.is_verbatim(mode))
                && lexer.verbatim_tokens().any(|token| cx.can_take(token));
        } else {
            self.modes.push(Mode(0));
        }
        while start < text.len() {
            let scan = Scan {
                tables,
                text,
                start,
            };
            self.find_hits(scan);
            let hits = &mut self.matches.hits;
            let invalid = |end| Lexeme::new(tables.invalid_token(), start, end);
            if const { G::NEEDS.context }
                && let Some(cx) = &mut cx
            {
                keep_competing(lexer, hits, is_verbatim, *cx);
                if cx.has_failed() {
                    return invalid(start);
                }
            }
            let Some(hit) = best(hits) else {
                return invalid(self.flaws.of_no_match(scan, &self.modes));
            };
            let (token, mut end) = (lexer.token(hit.definition), hit.end);
            if lexer.in_context()
                && let Some(rival) = rival(lexer, hits, hit)
            {
                let names = [hit, rival].map(|it| scan.name(it.definition));
                self.flaws.note(start, start..end, Flaw::Tie(names));
                return invalid(end);
            }
            if let Some(function) = lexer.function(hit.definition) {
                match self.extend(grammar, scan, hit, function) {
                    Ok(further) => end = further,
                    Err(further) => return invalid(further),
                }
            }
            match token {
                Some(token) => return Lexeme::new(token, start, end),
                None => start = end,
            }
        }
        Lexeme::new(Symbol::END, start, start)
    }

    fn find_hits(&mut self, scan: Scan<'_>) {
        self.matches.hits.clear();
        let lexer = scan.tables.lexer();
        for &mode in &self.modes {
            let last = self.matches.scan(lexer, scan.text, scan.start, mode);
            let inside = last.and_then(|state| lexer.inside(state));
            if self.matches.hits.is_empty() {
                continue;
            } else if inside.is_some_and(|it| it.is_broad) {
                self.flaws.of_overrun(scan, mode);
            } else if last.is_some_and(|state| lexer.matches(state).next().is_none()) {
                self.cut_off = self.cut_off.or(Some(scan.start));
            }
        }
    }

    /// Whether more text could make the match of `scan` skipped text or one of the `expected`
    /// tokens, or finish a match that started before it.
    #[cold]
    pub fn may_go_on(&mut self, scan: Scan<'_>, expected: &[Symbol]) -> bool {
        let (lexer, mut seen) = (scan.tables.lexer(), Vec::new());
        let mut todo = Vec::new();
        for mode in lexer.modes() {
            self.matches.hits.clear();
            todo.extend(self.matches.scan(lexer, scan.text, scan.start, mode));
        }
        while let Some(state) = todo.pop() {
            for next in (0..=u8::MAX).map(|byte| lexer.next(state, byte)) {
                seen.resize(seen.len().max(next.0 as usize + 1), false);
                if next != LexState::DEAD && !core::mem::replace(&mut seen[next.0 as usize], true) {
                    let mut tokens = lexer.matches(next).map(|it| lexer.token(it.0));
                    if tokens.any(|token| token.is_none_or(|it| expected.contains(&it))) {
                        return true;
                    }
                    todo.push(next);
                }
            }
        }
        self.cut_off.is_some_and(|start| start < scan.start)
    }

    /// Where the text of `hit` ends by the word of its `function`, or else where the error does.
    fn extend(
        &mut self,
        grammar: impl Grammar,
        scan: Scan<'_>,
        hit: Hit,
        function: Function,
    ) -> Result<usize, usize> {
        let (span, rest) = (scan.start..hit.end, &scan.text[hit.end..]);
        let name = scan.name(hit.definition);
        let (flaw, end) = match grammar.extend(function, &scan.text[span.clone()], rest) {
            Some(len) if rest.is_char_boundary(len) => return Ok(hit.end + len),
            Some(_) => (Flaw::BadLength(name), hit.end),
            // The function may have read all the rest, and must not do so again and again.
            None => (Flaw::Unclosed { name, at_end: true }, scan.text.len()),
        };
        self.flaws.note(scan.start, span, flaw);
        Err(end)
    }
}

/// Drops the hits that do not compete in `cx`.
fn keep_competing(
    lexer: &LexerTables,
    hits: &mut Vec<Hit>,
    is_verbatim: bool,
    cx: &mut dyn Context,
) {
    let is_marked = |hit: &Hit| !lexer.is_everywhere(hit.definition);
    let token = |hit: &Hit| lexer.token(hit.definition);
    hits.retain(|hit| !is_marked(hit) || token(hit).is_some_and(|it| cx.can_take(it)));
    if is_verbatim || hits.iter().any(is_marked) {
        let mut competes = |hit: &Hit| token(hit).map_or(!is_verbatim, |it| cx.can_take(it));
        hits.retain(|hit| is_marked(hit) || competes(hit));
    }
}

/// The longest, and of those the one with the best definition.
fn best(hits: &[Hit]) -> Option<Hit> {
    let rank = |hit: &Hit| (hit.end, !hit.definition.0);
    hits.iter().copied().max_by_key(rank)
}

/// A hit that ties with `best`. The build refuses every tie that one stack of the parser can meet,
/// but the stacks of an open conflict may each want another token.
fn rival(lexer: &LexerTables, hits: &[Hit], best: Hit) -> Option<Hit> {
    hits.iter().copied().find(|hit| {
        hit.end == best.end
            && lexer.tie(hit.definition, best.definition)
            && lexer.token(hit.definition) != lexer.token(best.definition)
    })
}
