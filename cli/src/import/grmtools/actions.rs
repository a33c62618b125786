//! Rewrites `$1`, `$span` and `$lexer`.
//!
//! In grmtools a token's value is a `Result` of a lexeme, from which the lexer gets the text. Where
//! an action only wants that text, it gets our token's value. For any other use, small stand-ins
//! for grmtools' types follow the block, so that the action stays as it was written.

use crate::import::code;
use crate::import::cursor::{Read, Span, fail};
use crate::import::names::Names;

/// The ways to get at a lexeme, which cannot fail here.
const UNWRAPS: [&str; 8] = [
    ".as_ref()",
    ".unwrap()",
    ".expect(",
    ".unwrap_or_else(",
    ".map_err(",
    ".ok()",
    ".clone()",
    "?",
];

const SPAN: &str = "\
/// Stands in for `cfgrammar::Span`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Span(usize, usize);

#[allow(dead_code)]
impl Span {
    pub fn new(start: usize, end: usize) -> Self {
        Self(start, end)
    }

    pub fn start(&self) -> usize {
        self.0
    }

    pub fn end(&self) -> usize {
        self.1
    }

    pub fn len(&self) -> usize {
        self.1 - self.0
    }

    pub fn is_empty(&self) -> bool {
        self.0 == self.1
    }
}
";

const LEXEME: &str = "\
/// Stands in for a lexeme of grmtools.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Lexeme<'input> {
    pub text: &'input str,
    pub span: Span,
}

#[allow(dead_code)]
impl<'input> Lexeme<'input> {
    /// A token that a repair put in has no text, and is an `Err`.
    fn of(text: &'input str, span: &::core::ops::Range<usize>) -> ::core::result::Result<Self, Self> {
        let span = Span::new(span.start, span.end);
        if text.is_empty() { Err(Self { text, span }) } else { Ok(Self { text, span }) }
    }

    pub fn span(&self) -> Span {
        self.span
    }
}
";

const LEXER: &str = "\
/// Stands in for grmtools' `$lexer`. It holds the text that is parsed.
#[derive(Clone, Copy)]
pub struct Lexer<'input>(pub &'input str);

#[allow(dead_code)]
impl<'input> Lexer<'input> {
    pub fn span_str(&self, span: Span) -> &'input str {
        &self.0[span.start()..span.end()]
    }

    pub fn line_col(&self, span: Span) -> ((usize, usize), (usize, usize)) {
        let place = |offset: usize| {
            let (before, start) = (&self.0[..offset], self.0[..offset].rfind('\\n'));
            let line = &before[start.map_or(0, |at| at + 1)..];
            (1 + before.matches('\\n').count(), 1 + line.chars().count())
        };
        (place(span.start()), place(span.end()))
    }
}
";

/// The stand-ins that actions need.
#[derive(Default)]
pub(super) struct Needs {
    pub(super) span: bool,
    lexeme: bool,
    /// The first action that needs the lexer.
    pub(super) lexer: Option<Span>,
}

impl Needs {
    pub(super) fn items(&self) -> Vec<&'static str> {
        let lexer = self.lexer.is_some();
        let all = [
            (self.span || self.lexeme || lexer, SPAN),
            (self.lexeme, LEXEME),
            (lexer, LEXER),
        ];
        all.into_iter().filter(|it| it.0).map(|it| it.1).collect()
    }
}

/// A symbol of an alternative, and what its action takes from it.
pub(super) struct Operand {
    pub(super) stem: String,
    pub(super) is_token: bool,
    pub(super) label: Option<String>,
    pub(super) is_changed: bool,
    pub(super) span: Option<String>,
}

pub(super) struct Rewriter<'a> {
    pub(super) operands: Vec<Operand>,
    /// The name of the alternative's span.
    pub(super) whole: Option<String>,
    pub(super) names: Names,
    pub(super) needs: &'a mut Needs,
}

impl Rewriter<'_> {
    /// `code`, which stands at `site`, with its `$` forms in our terms.
    pub(super) fn rewrite(&mut self, code: &str, site: &Span) -> Read<String> {
        self.names.extend(code::words(code));
        let (mut done, mut rest) = (String::new(), code);
        while let Some((before, after)) = rest.split_once('$') {
            done += before;
            let (word, tail) = after.split_at(code::word_len(after));
            let (text, tail) = match word {
                "" if after.starts_with('$') => ("$".to_owned(), &after[1..]),
                "lexer" => self.text(tail, code).unwrap_or_else(|| {
                    self.needs.lexer.get_or_insert(site.clone());
                    ("lexer".to_owned(), tail)
                }),
                "span" => {
                    self.needs.span = true;
                    let span = self.whole.get_or_insert_with(|| self.names.fresh("whole"));
                    (format!("Span::new({span}.start, {span}.end)"), tail)
                }
                _ => match self.position(word) {
                    Some(position) => (self.value(position, before, tail), tail),
                    None => return fail(site, format!("`${word}` stands for nothing here")),
                },
            };
            done += &text;
            rest = tail;
        }
        Ok(done + rest)
    }

    fn position(&self, number: &str) -> Option<usize> {
        let position = number.parse::<usize>().ok()?.checked_sub(1)?;
        (position < self.operands.len()).then_some(position)
    }

    fn label(&mut self, position: usize) -> String {
        let Operand { label, stem, .. } = &mut self.operands[position];
        label.get_or_insert_with(|| self.names.fresh(stem)).clone()
    }

    /// The value of a symbol, which stands between `before` and `after`.
    fn value(&mut self, position: usize, before: &str, after: &str) -> String {
        let (label, operand) = (self.label(position), &mut self.operands[position]);
        if !operand.is_token {
            operand.is_changed |= may_change(before, after);
            return label;
        }
        self.needs.lexeme = true;
        let span = (operand.span).get_or_insert_with(|| self.names.fresh(&format!("{label}_span")));
        format!("Lexeme::of({label}, &{span})")
    }

    /// If `tail`, which follows a `$lexer` in `code`, asks for a token's text: that, and the rest.
    fn text<'t>(&mut self, tail: &'t str, code: &str) -> Option<(String, &'t str)> {
        let inside = tail.trim_start().strip_prefix(".span_str(")?;
        let (argument, rest) = inside.split_at(code::extent(inside, "", false));
        let (argument, rest) = (argument.trim(), rest.strip_prefix(')')?);
        if argument == "$span" && matches!(&self.operands[..], [only] if only.is_token) {
            return Some((self.label(0), rest));
        }
        let lexeme = argument.strip_suffix(".span()")?.trim_end();
        let Some(numbered) = lexeme.strip_prefix('$') else {
            return self
                .is_lexeme(lexeme, code)
                .then(|| (format!("{lexeme}.text"), rest));
        };
        let (number, calls) = numbered.split_at(code::word_len(numbered));
        let position = self.position(number)?;
        let is_text = self.operands[position].is_token && after_unwraps(calls).is_empty();
        is_text.then(|| (self.label(position), rest))
    }

    /// Whether `code` binds the variable `name` to the lexeme of one of its tokens.
    fn is_lexeme(&self, name: &str, code: &str) -> bool {
        let is_token = |text: &str| {
            let position = self.position(&text[..code::word_len(text)]);
            position.is_some_and(|it| self.operands[it].is_token)
        };
        let follows = |opening: &str| code.split(opening).skip(1).any(is_token);
        let is_matched = code.contains(&format!("({name}) =>")) && follows("match $");
        let is_mapped = |it: &str| code.contains(&format!("${it}.map(|{name}|")) && is_token(it);
        code::word_len(name) == name.len()
            && (follows(&format!("let {name} = $"))
                || follows(&format!("Ok({name}) = $"))
                || is_matched
                || (1..=self.operands.len()).any(|it| is_mapped(&it.to_string())))
    }
}

/// What follows the calls at the start of `code` that only unwrap.
fn after_unwraps(mut code: &str) -> &str {
    loop {
        code = code.trim_start();
        let Some(call) = UNWRAPS.iter().find(|it| code.starts_with(**it)) else {
            return code;
        };
        code = &code[call.len()..];
        if call.ends_with('(') {
            code = code[code::extent(code, "", false)..]
                .strip_prefix(')')
                .unwrap_or("(");
        }
    }
}

/// Whether a value between `before` and `after` may be changed in place, and so needs `mut`.
fn may_change(before: &str, after: &str) -> bool {
    const READS: &str = "as_ref as_str clone expect into into_iter is_empty is_none is_some iter \
        len map map_err ok pow to_owned to_string unwrap unwrap_or and_then";
    let after = after.trim_start();
    let is_assigned = ["+=", "-=", "*=", "/=", "|=", "&=", "= "]
        .iter()
        .any(|it| after.starts_with(it));
    let is_called = after.strip_prefix('.').is_some_and(|method| {
        !READS
            .split(' ')
            .any(|it| it == &method[..code::word_len(method)])
    });
    before.trim_end().ends_with("&mut") || is_assigned || is_called || after.starts_with('[')
}
