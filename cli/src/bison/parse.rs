//! Reads declarations and rules as they are written. A name means nothing yet: Bison lets a file
//! declare a token, or give it an alias, after the rules that use it.

use super::literal::char_name;
use super::scan::{Kind, Lexeme, Slip};
use std::borrow::Cow;
use std::ops::Range;
use univocal_core::build::lr::TableKind;
use univocal_core::model::grammar::Associativity;

/// Directives that only shape the generated code. Bison also takes `_` for their `-`.
const PASSED_OVER: &str = "%code %debug %defines %destructor %error-verbose %expect %expect-rr \
    %file-prefix %fixed-output-files %glr-parser %header %initial-action %language %lex-param \
    %locations %name-prefix %no-lines %nondeterministic-parser %output %param %parse-param \
    %printer %pure-parser %require %skeleton %token-table %type %union %verbose %yacc";

/// One mention of a symbol: `expr`, `'+'` or `"+"`.
#[derive(Clone)]
pub(super) struct Mention<'a> {
    pub(super) name: Cow<'a, str>,
    pub(super) span: Range<usize>,
}

/// One token of a `%token` or precedence declaration.
pub(super) struct Declared<'a> {
    pub(super) token: Mention<'a>,
    pub(super) is_end: bool,
    pub(super) alias: Option<Mention<'a>>,
    /// A position in [`File::levels`].
    pub(super) level: Option<usize>,
}

pub(super) struct Level {
    pub(super) associativity: Associativity,
    pub(super) span: Range<usize>,
    /// Its `%left` or the like.
    pub(super) directive: Range<usize>,
    pub(super) may_lose_words: bool,
    pub(super) may_be_idle: bool,
}

pub(super) enum Part<'a> {
    Symbol(Mention<'a>),
    /// A mid-rule action, which Bison turns into an empty rule of its own.
    Action(Range<usize>),
}

pub(super) struct Alternative<'a> {
    pub(super) lhs: Mention<'a>,
    pub(super) parts: Vec<Part<'a>>,
    pub(super) prec: Option<Mention<'a>>,
    pub(super) span: Range<usize>,
    /// Its `%prec` with the token.
    pub(super) prec_span: Option<Range<usize>>,
    /// The `:` or `|` before it.
    pub(super) opening: Range<usize>,
    /// Where it ends, with its action.
    pub(super) end: usize,
}

impl Alternative<'_> {
    /// The names of its symbols.
    pub(super) fn symbols(&self) -> impl Iterator<Item = &str> {
        self.parts.iter().filter_map(|part| match part {
            Part::Symbol(mention) => Some(&*mention.name),
            Part::Action(_) => None,
        })
    }
}

/// All of a file that shapes its grammar.
#[derive(Default)]
pub(super) struct File<'a> {
    pub(super) tokens: Vec<Declared<'a>>,
    pub(super) nonterminals: Vec<Mention<'a>>,
    pub(super) levels: Vec<Level>,
    pub(super) starts: Vec<Mention<'a>>,
    pub(super) alternatives: Vec<Alternative<'a>>,
    pub(super) table: Option<TableKind>,
    pub(super) no_default_prec: bool,
    /// What may shape the grammar and is not supported, with what comes of ignoring it.
    pub(super) ignored: Vec<(Range<usize>, &'static str)>,
    /// The first `%%`.
    pub(super) separator: Range<usize>,
}

pub(super) fn parse<'a>(text: &'a str, lexemes: &'a [Lexeme]) -> Result<File<'a>, Slip> {
    let mut parser = Parser {
        text,
        lexemes,
        at: 0,
        file: File::default(),
    };
    parser.declarations()?;
    parser.rules()?;
    Ok(parser.file)
}

struct Parser<'a> {
    text: &'a str,
    lexemes: &'a [Lexeme],
    at: usize,
    file: File<'a>,
}

impl<'a> Parser<'a> {
    fn peek(&self) -> &'a Lexeme {
        &self.lexemes[self.at]
    }

    fn text_of(&self, lexeme: &Lexeme) -> &'a str {
        &self.text[lexeme.span.clone()]
    }

    /// Where the lexeme just read ends.
    fn end(&self) -> usize {
        self.lexemes[self.at - 1].span.end
    }

    fn eat(&mut self, kind: Kind) -> Option<&'a Lexeme> {
        let next = Some(self.peek()).filter(|next| next.kind == kind)?;
        self.at += 1;
        Some(next)
    }

    fn expected(&self, what: &str) -> Slip {
        Slip::new(self.peek().span.clone(), format!("expected {what}"))
    }

    fn mention(&mut self, kind: Kind) -> Option<Mention<'a>> {
        let lexeme = self.eat(kind)?;
        let name = match kind {
            Kind::Char(code) => char_name(code).into(),
            _ => self.text_of(lexeme).into(),
        };
        let span = lexeme.span.clone();
        Some(Mention { name, span })
    }

    fn symbol(&mut self) -> Option<Mention<'a>> {
        match self.peek().kind {
            kind @ (Kind::Name | Kind::Char(_) | Kind::Text) => self.mention(kind),
            _ => None,
        }
    }

    /// The next symbol of a declaration, where types may stand between them.
    fn declared_symbol(&mut self) -> Option<Mention<'a>> {
        while self.eat(Kind::Tag).is_some() {}
        self.symbol()
    }

    fn declarations(&mut self) -> Result<(), Slip> {
        loop {
            if let Some(separator) = self.eat(Kind::Separator) {
                self.file.separator = separator.span.clone();
                return Ok(());
            } else if let Some(directive) = self.eat(Kind::Directive) {
                self.declaration(directive)?;
            } else if self.eat(Kind::Prologue).is_none() && self.eat(Kind::Semicolon).is_none() {
                return Err(self.expected("a declaration, or `%%` before the rules"));
            }
        }
    }

    fn declaration(&mut self, directive: &Lexeme) -> Result<(), Slip> {
        match self.text_of(directive).replace('_', "-").as_str() {
            "%token" | "%term" => self.tokens(None)?,
            "%left" => self.level(directive, Associativity::Left)?,
            "%right" => self.level(directive, Associativity::Right)?,
            "%nonassoc" | "%binary" => self.level(directive, Associativity::NonAssoc)?,
            "%precedence" => self.level(directive, Associativity::Unspecified)?,
            "%start" => {
                let starts = self.symbols()?;
                self.file.starts.extend(starts);
            }
            "%nterm" => {
                let nonterminals = self.symbols()?;
                self.file.nonterminals.extend(nonterminals);
            }
            "%default-prec" => self.file.no_default_prec = false,
            "%no-default-prec" => self.file.no_default_prec = true,
            "%define" => self.define()?,
            name => {
                if !PASSED_OVER.split(' ').any(|known| known == name) {
                    let outcome = "Bison has no such directive";
                    self.file.ignored.push((directive.span.clone(), outcome));
                }
                self.skip_arguments();
            }
        }
        Ok(())
    }

    fn skip_arguments(&mut self) {
        use Kind::{Char, Code, Equals, Name, Number, Tag, Text};
        while let Name | Char(_) | Text | Number | Tag | Code | Equals = self.peek().kind {
            self.at += 1;
        }
    }

    fn symbols(&mut self) -> Result<Vec<Mention<'a>>, Slip> {
        let symbols: Vec<_> = std::iter::from_fn(|| self.declared_symbol()).collect();
        if symbols.is_empty() {
            return Err(self.expected("a symbol"));
        }
        Ok(symbols)
    }

    fn tokens(&mut self, level: Option<usize>) -> Result<(), Slip> {
        let before = self.file.tokens.len();
        while let Some(token) = self.declared_symbol() {
            let number = self.eat(Kind::Number).map(|number| self.text_of(number));
            let is_zero = |number: &str| number.trim_matches(['0', 'x', 'X']).is_empty();
            // In a precedence declaration a string is one more token.
            let takes_alias = level.is_none() && !token.name.starts_with('"');
            let alias = takes_alias.then(|| self.mention(Kind::Text)).flatten();
            self.file.tokens.push(Declared {
                token,
                is_end: number.is_some_and(is_zero),
                alias,
                level,
            });
        }
        if self.file.tokens.len() == before {
            return Err(self.expected("a token"));
        }
        Ok(())
    }

    fn level(&mut self, directive: &Lexeme, associativity: Associativity) -> Result<(), Slip> {
        self.tokens(Some(self.file.levels.len()))?;
        let span = directive.span.start..self.end();
        // Bison has no attributes, so a comment at the end of the line stands in for one.
        let next = self.lexemes[self.at..]
            .iter()
            .find(|it| it.kind != Kind::Semicolon);
        let after = &self.text[span.end..next.map_or(span.end, |it| it.span.start.max(span.end))];
        let rest_of_line = after.lines().next().unwrap_or_default();
        self.file.levels.push(Level {
            associativity,
            span,
            directive: directive.span.clone(),
            may_be_idle: rest_of_line.contains("allow(unused)"),
            may_lose_words: rest_of_line.contains("allow(lost_words)"),
        });
        Ok(())
    }

    fn define(&mut self) -> Result<(), Slip> {
        let variable = self.eat(Kind::Name);
        let variable = variable.ok_or_else(|| self.expected("a variable"))?;
        let kinds = [Kind::Name, Kind::Text, Kind::Code, Kind::Number];
        let value = kinds.into_iter().find_map(|kind| self.eat(kind));
        let value = value.map_or("", |value| self.text_of(value));
        let value = value.trim_matches(['"', '{', '}', ' ']);
        let span = variable.span.start..self.end();
        match (self.text_of(variable).replace('_', "-").as_str(), value) {
            ("lr.type", "lalr") => self.file.table = Some(TableKind::Lalr),
            ("lr.type", "ielr") => self.file.table = Some(TableKind::Minimal),
            ("lr.type", "canonical-lr") => self.file.table = Some(TableKind::Lr1),
            ("lr.type", _) => {
                let message = "`lr.type` is one of `lalr`, `ielr` and `canonical-lr`";
                return Err(Slip::new(span, message));
            }
            ("lr.keep-unreachable-state" | "lr.keep-unreachable-states", "" | "true") => {
                let outcome = "the counts leave out states that no input reaches";
                self.file.ignored.push((span, outcome));
            }
            _ => {}
        }
        Ok(())
    }

    fn rules(&mut self) -> Result<(), Slip> {
        let mut lhs = None;
        while self.peek().kind != Kind::End {
            if let Some(name) = self.mention(Kind::RuleName) {
                self.eat(Kind::Reference);
                let colon = self.eat(Kind::Colon).ok_or_else(|| self.expected("`:`"))?;
                self.alternative(lhs.insert(name), colon)?;
            } else if let Some(directive) = self.eat(Kind::Directive) {
                self.declaration(directive)?;
            } else if let Some(lhs) = &lhs
                && let Some(bar) = self.eat(Kind::Bar)
            {
                self.alternative(lhs, bar)?;
            } else if self.eat(Kind::Semicolon).is_none() {
                return Err(self.expected("a rule: a name, then `:`"));
            }
        }
        if self.file.alternatives.is_empty() {
            return Err(self.expected("a rule after `%%`"));
        }
        Ok(())
    }

    /// `opening` is the `:` or `|`, which is all there is to point at in an empty alternative.
    fn alternative(&mut self, lhs: &Mention<'a>, opening: &Lexeme) -> Result<(), Slip> {
        let (mut parts, mut prec, mut empty) = (Vec::new(), None, None);
        let (mut action, mut span) = (None, None::<Range<usize>>);
        let mut prec_span = None;
        loop {
            let next = self.peek();
            match (next.kind, self.text_of(next)) {
                (Kind::Name | Kind::Char(_) | Kind::Text, _) => {
                    parts.extend(action.take().map(Part::Action));
                    parts.extend(self.symbol().map(Part::Symbol));
                    span.get_or_insert(next.span.clone()).end = next.span.end;
                    continue;
                }
                (Kind::Code, _) => {
                    parts.extend(action.replace(next.span.clone()).map(Part::Action))
                }
                (Kind::Tag | Kind::Reference | Kind::Equals, _) => {}
                (Kind::Directive, "%empty") => empty = Some(next.span.clone()),
                (Kind::Directive, "%prec") => {
                    self.at += 1;
                    let token = self.symbol().ok_or_else(|| self.expected("a token"))?;
                    prec_span = Some(next.span.start..token.span.end);
                    if prec.replace(token).is_some() {
                        let message = "an alternative takes only one `%prec`";
                        return Err(Slip::new(next.span.clone(), message));
                    }
                    continue;
                }
                (Kind::Directive, "%dprec") => self.run_time_choice(Kind::Number, "a number")?,
                (Kind::Directive, "%merge") => self.run_time_choice(Kind::Tag, "`<function>`")?,
                (Kind::Directive, "%expect" | "%expect-rr" | "%expect_rr") => {
                    self.argument(Kind::Number, "a number")?;
                }
                _ => break,
            }
            if next.kind == Kind::Code && self.text_of(next).starts_with('%') {
                let outcome = "the check takes every predicate to hold";
                let mark = next.span.start..next.span.start + 2;
                self.file.ignored.push((mark, outcome));
            }
            self.at += 1;
        }
        if let Some(empty) = empty.clone().filter(|_| !parts.is_empty()) {
            return Err(Slip::new(empty, "`%empty` in an alternative that is not"));
        }
        self.file.alternatives.push(Alternative {
            lhs: lhs.clone(),
            parts,
            prec,
            prec_span,
            opening: opening.span.clone(),
            end: self.end(),
            span: span.or(empty).unwrap_or(opening.span.clone()),
        });
        Ok(())
    }

    /// Moves from a directive to its one argument.
    fn argument(&mut self, kind: Kind, what: &str) -> Result<(), Slip> {
        self.at += 1;
        if self.peek().kind != kind {
            return Err(self.expected(what));
        }
        Ok(())
    }

    fn run_time_choice(&mut self, kind: Kind, what: &str) -> Result<(), Slip> {
        let outcome = "it acts once a word has been parsed twice, so that word is still reported";
        self.file.ignored.push((self.peek().span.clone(), outcome));
        self.argument(kind, what)
    }
}
