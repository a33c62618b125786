//! Makes one node of the parts of an f-string, and of adjacent literals.

use super::ast::{Expr, ExprKind, Span, Value};
use super::build::Builder;
use super::checks::{self, Checked};
use super::literals::{Flavour, unescape};

/// The bytes of a constant that is a string or bytes.
fn content<'a>(part: Expr<'a>) -> Option<&'a [u8]> {
    match part.kind {
        ExprKind::Constant(Value::Str { text, .. } | Value::Bytes(text)) => Some(text),
        _ => None,
    }
}

impl<'a> Builder<'a> {
    pub(super) fn concatenate(
        &self,
        span: Span,
        first: Expr<'a>,
        mut all: Vec<Expr<'a>>,
    ) -> Checked<Expr<'a>> {
        if all.is_empty() {
            return Ok(first);
        }
        all.insert(0, first);
        checks::same_kind(&all)?;
        Ok(match all.iter().all(|it| content(it).is_some()) {
            true => self.merge(&all),
            false => self.joined(span, all),
        })
    }

    /// One f-string of `parts`, which may be f-strings too. Its constants are as few as can be.
    pub(super) fn joined(&self, span: Span, parts: Vec<Expr<'a>>) -> Expr<'a> {
        let flat = parts.iter().flat_map(|part| match part.kind {
            ExprKind::JoinedStr(inner) => inner,
            _ => std::slice::from_ref(part),
        });
        let flat = Vec::from_iter(flat.copied());
        let runs = flat.chunk_by(|a, b| content(a).is_some() && content(b).is_some());
        let merged = runs.map(|run| self.merge(run));
        let kept = merged.filter(|it| content(it).is_none_or(|text| !text.is_empty()));
        let kept = bumpalo::collections::Vec::from_iter_in(kept, self.arena);
        self.node(span, ExprKind::JoinedStr(kept.into_bump_slice()))
    }

    /// One constant for several, of the same kind as the first.
    fn merge(&self, run: &[Expr<'a>]) -> Expr<'a> {
        let [first, .., last] = run else {
            return run[0];
        };
        let mut text = bumpalo::collections::Vec::new_in(self.arena);
        for part in run.iter().filter_map(|it| content(it)) {
            text.extend_from_slice_copy(part);
        }
        let text = text.into_bump_slice();
        let value = match first.kind {
            ExprKind::Constant(Value::Str { has_u_prefix, .. }) => {
                Value::Str { text, has_u_prefix }
            }
            _ => Value::Bytes(text),
        };
        self.node(first.span.start..last.span.end, ExprKind::Constant(value))
    }

    /// A part of an f-string, in which a backslash stands for itself if it `is_raw`.
    pub(super) fn text(&self, span: Span, text: &'a str, is_raw: bool) -> Checked<Expr<'a>> {
        let is_bytes = false;
        let text = unescape(self.arena, text, Flavour { is_raw, is_bytes })?;
        let has_u_prefix = false;
        Ok(self.node(span, ExprKind::Constant(Value::Str { text, has_u_prefix })))
    }

    /// `{value=!conversion:format}`. With `=`, its text up to `echo_end` comes before the value.
    pub(super) fn field(
        &self,
        span: Span,
        value: Expr<'a>,
        echo_end: Option<usize>,
        conversion: Option<char>,
        format: Option<Expr<'a>>,
    ) -> Checked<Expr<'a>> {
        let shows_repr = echo_end.is_some() && format.is_none();
        let kind = ExprKind::FormattedValue {
            value,
            conversion: conversion.or(shows_repr.then_some('r')),
            format,
        };
        let field = self.node(span.clone(), kind);
        let Some(echo) = echo_end.map(|end| span.start + 1..end) else {
            return Ok(field);
        };
        let text = self.without_comments(&self.source[echo.clone()]);
        let parts = self.list([self.text(echo, text, true)?, field]);
        Ok(self.node(span, ExprKind::JoinedStr(parts)))
    }

    fn without_comments(&self, code: &'a str) -> &'a str {
        if !code.contains('#') {
            return code;
        }
        let (mut quote, mut is_escaped, mut in_comment) = (None, false, false);
        let mut kept = code.to_owned();
        kept.retain(|it| {
            match (it, quote) {
                ('\r' | '\n', _) if in_comment => in_comment = false,
                _ if in_comment || std::mem::take(&mut is_escaped) => {}
                ('\\', _) => is_escaped = true,
                ('#', None) => in_comment = true,
                ('\'' | '"', None) => quote = Some(it),
                _ => quote = quote.filter(|&open| open != it),
            }
            !in_comment
        });
        self.arena.alloc_str(&kept)
    }
}
