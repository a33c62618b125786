//! The directives outside alternatives, each with just the arguments that it takes.

use super::Parser;
use crate::bison::directives::{self, Directive};
use crate::bison::file::{Declared, Level, Mention};
use crate::bison::scan::{Kind, Lexeme, Slip};
use univocal_core::build::lr::TableKind;
use univocal_core::model::grammar::Associativity;

impl<'a> Parser<'a> {
    /// All before the rules.
    pub(super) fn declarations(&mut self) -> Result<(), Slip> {
        loop {
            if let Some(separator) = self.eat(Kind::Separator) {
                self.file.separator = separator.span.clone();
                return Ok(());
            } else if let Some(lexeme) = self.eat(Kind::Directive) {
                match directives::named(self.text_of(lexeme)) {
                    Some(directive) => self.declaration(lexeme, directive)?,
                    None => self.unknown(lexeme),
                }
            } else if self.eat(Kind::Prologue).is_none() && self.eat(Kind::Semicolon).is_none() {
                return Err(self.expected("a declaration, or `%%` before the rules"));
            }
        }
    }

    /// The arguments of `directive`, which `lexeme` spells.
    pub(super) fn declaration(
        &mut self,
        lexeme: &Lexeme,
        directive: Directive,
    ) -> Result<(), Slip> {
        match directive {
            Directive::Token => self.tokens(None)?,
            Directive::Level(associativity) => self.level(lexeme, associativity)?,
            Directive::Start => {
                let starts = Vec::from_iter(std::iter::from_fn(|| self.symbol()));
                if starts.is_empty() {
                    return Err(self.expected("a symbol"));
                }
                self.file.starts.extend(starts);
            }
            Directive::Nonterminal => {
                let names = self.tagged("the name of a rule", |it| it.mention(Kind::Name))?;
                self.file.nonterminals.extend(names);
            }
            Directive::Type => {
                let symbols = self.tagged("a symbol", Self::symbol)?;
                self.file.typed.extend(symbols);
            }
            Directive::Handler => self.handler()?,
            Directive::DefaultPrec(is_on) => self.file.no_default_prec = !is_on,
            Directive::Define => self.define()?,
            Directive::Glr => self.file.is_glr = true,
            Directive::Flag => {}
            Directive::Expect => _ = self.number().ok_or_else(|| self.expected("a number"))?,
            Directive::Header => _ = self.eat(Kind::Text),
            Directive::Setting => {
                self.eat(Kind::Equals);
                self.expect(Kind::Text, "a string")?;
            }
            Directive::NamedCode => {
                self.eat(Kind::Name);
                self.expect(Kind::Code, "code in braces")?;
            }
            Directive::Code => {
                self.expect(Kind::Code, "code in braces")?;
                while self.eat(Kind::Code).is_some() {}
            }
            Directive::Empty | Directive::Prec | Directive::Dprec | Directive::Merge => {
                let message = format!("`{}` belongs in an alternative", self.text_of(lexeme));
                return Err(Slip::new(lexeme.span.clone(), message));
            }
        }
        Ok(())
    }

    fn unknown(&mut self, directive: &Lexeme) {
        use Kind::{AnyTag, Code, Equals, Number, Tag};
        let mut symbols = Vec::new();
        loop {
            if let Number(_) | Tag | AnyTag | Code | Equals = self.peek().kind {
                self.at += 1;
            } else if let Some(symbol) = self.symbol() {
                symbols.push(symbol);
            } else {
                return self.file.unknown.push((directive.span.clone(), symbols));
            }
        }
    }

    /// One `item` or more, of which each may have a type before it.
    fn tagged<T>(
        &mut self,
        what: &str,
        item: impl Fn(&mut Self) -> Option<T>,
    ) -> Result<Vec<T>, Slip> {
        let mut items = Vec::new();
        loop {
            let is_due = self.eat(Kind::Tag).is_some() || items.is_empty();
            match item(self) {
                Some(item) => items.push(item),
                None if is_due => return Err(self.expected(what)),
                None => return Ok(items),
            }
        }
    }

    fn handler(&mut self) -> Result<(), Slip> {
        self.expect(Kind::Code, "code in braces")?;
        let start = self.at;
        loop {
            if let Some(symbol) = self.symbol() {
                self.file.typed.push(symbol);
            } else if self
                .eat(Kind::Tag)
                .or_else(|| self.eat(Kind::AnyTag))
                .is_none()
            {
                break;
            }
        }
        if self.at == start {
            return Err(self.expected("a symbol or a type"));
        }
        Ok(())
    }

    fn tokens(&mut self, level: Option<usize>) -> Result<(), Slip> {
        let tokens = self.tagged("a token", |it| it.token(level));
        if self.peek().kind == Kind::Text {
            let slip = self.expected("the name of a token");
            return Err(slip.help("a string in `%token` is the one alias of the name before it"));
        }
        self.file.tokens.extend(tokens?);
        Ok(())
    }

    fn token(&mut self, level: Option<usize>) -> Option<Declared<'a>> {
        // In a precedence declaration a string is one more token, and in `%token` it is an alias.
        let is_string = self.peek().kind == Kind::Text;
        if is_string && level.is_none() {
            return None;
        }
        let token = self.symbol()?;
        let code = if is_string { None } else { self.number() };
        let alias = level.is_none().then(|| self.alias()).flatten();
        Some(Declared {
            token,
            code,
            alias,
            level,
        })
    }

    fn alias(&mut self) -> Option<Mention<'a>> {
        self.mention(Kind::Text)
            .or_else(|| self.mention(Kind::Translatable))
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
        let variable = self.expect(Kind::Name, "a variable")?;
        let mut value = "";
        if let Kind::Name | Kind::Text | Kind::Code | Kind::Number(_) = self.peek().kind {
            value = self.text_of(self.peek()).trim_matches(['"', '{', '}', ' ']);
            self.at += 1;
        }
        let span = variable.span.start..self.end();
        match (self.text_of(variable).replace('_', "-").as_str(), value) {
            ("lr.type", _) => {
                let table = match value {
                    "lalr" => TableKind::Lalr,
                    "ielr" => TableKind::Minimal,
                    "canonical-lr" => TableKind::Lr1,
                    _ => {
                        let message = "`lr.type` is one of `lalr`, `ielr` and `canonical-lr`";
                        return Err(Slip::new(span, message));
                    }
                };
                if self
                    .file
                    .table
                    .replace(table)
                    .is_some_and(|old| old != table)
                {
                    return Err(Slip::new(span, "`lr.type` has another value already"));
                }
            }
            ("lr.keep-unreachable-state" | "lr.keep-unreachable-states", "" | "true") => {
                let outcome = "the counts leave out states that no input reaches";
                self.file.ignored.push((span, outcome));
            }
            (name, _) if directives::resembles(name, "lr.type") => {
                let slip = Slip::new(variable.span.clone(), "Bison has no such variable");
                return Err(slip.help("did you mean `lr.type`?"));
            }
            _ => {}
        }
        Ok(())
    }
}
