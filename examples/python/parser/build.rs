//! What the grammar's actions build the tree with.

use super::ast::{Expr, Keyword, Node, Parameter, Parameters, Span, Stmt};
use bumpalo::Bump;
use unicode_normalization::UnicodeNormalization;

pub struct Builder<'a> {
    /// The text that is being parsed.
    pub source: &'a str,
    pub arena: &'a Bump,
}

impl<'a> Builder<'a> {
    pub(super) fn alloc<T>(&self, value: T) -> &'a T {
        self.arena.alloc(value)
    }

    pub(super) fn node<Kind>(&self, span: Span, kind: Kind) -> &'a Node<Kind> {
        self.alloc(Node { kind, span })
    }

    pub(super) fn list<T>(
        &self,
        items: impl IntoIterator<Item = T, IntoIter: ExactSizeIterator>,
    ) -> &'a [T] {
        self.arena.alloc_slice_fill_iter(items)
    }

    pub(super) fn chain<T: Copy>(&self, first: T, rest: Vec<T>) -> &'a [T] {
        let all = self.arena.alloc_slice_fill_copy(1 + rest.len(), first);
        all[1..].copy_from_slice(&rest);
        all
    }

    /// Python compares names in normal form KC.
    pub(super) fn identifier(&self, text: &'a str) -> &'a str {
        match text.is_ascii() {
            true => text,
            false => self.arena.alloc_str(&String::from_iter(text.nfkc())),
        }
    }

    pub(super) fn dotted(&self, first: &'a str, rest: Vec<&'a str>) -> &'a str {
        match rest.is_empty() {
            true => first,
            false => self.arena.alloc_str(&self.chain(first, rest).join(".")),
        }
    }

    pub(super) fn star_parameters(
        &self,
        star: Option<Parameter<'a>>,
        keyword_only: Vec<Parameter<'a>>,
        double_star: Option<Parameter<'a>>,
    ) -> Parameters<'a> {
        Parameters {
            star: star.map(|it| self.alloc(it)),
            keyword_only: self.list(keyword_only),
            double_star: double_star.map(|it| self.alloc(it)),
            ..Parameters::default()
        }
    }

    pub(super) fn arguments(&self, all: Arguments<'a>) -> (&'a [Expr<'a>], &'a [Keyword<'a>]) {
        (self.list(all.positional), self.list(all.keywords))
    }
}

/// The arguments of a call, as far as they are read.
#[derive(Default)]
pub(super) struct Arguments<'a> {
    positional: Vec<Expr<'a>>,
    keywords: Vec<Keyword<'a>>,
}

impl<'a> Arguments<'a> {
    pub fn and(mut self, next: Expr<'a>) -> Self {
        self.positional.push(next);
        self
    }

    pub fn and_keyword(mut self, next: Keyword<'a>) -> Self {
        self.keywords.push(next);
        self
    }
}

pub(super) fn push<'a>(
    before: Option<Vec<Stmt<'a>>>,
    next: Stmt<'a>,
    rest: &[Stmt<'a>],
) -> Vec<Stmt<'a>> {
    let mut all = before.unwrap_or_default();
    all.push(next);
    all.extend(rest);
    all
}
