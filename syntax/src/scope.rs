//! What each name and literal means. It declares the grammar's tokens and precedence levels.

use super::ast::{self, File, Literal, Name, Terminal, TokenSource};
use super::limits::TOKENS;
use super::parser::LEVELS;
use super::reporter::Reporter;
use indexmap::IndexMap;
use univocal_core::build::lexer::Pattern;
use univocal_core::model::diagnostic::{Diagnostic, Site};
use univocal_core::model::grammar::{Grammar, Level, LevelId, TokenId};
use univocal_core::support::IdVec;

/// The recovery token, and the same with the error as its value.
pub const ERROR: &str = "error";
pub const CAUGHT: &str = "error!";

/// What a name stands for.
#[derive(Clone, Copy)]
pub enum Meaning {
    Token(TokenId),
    /// The rule at this position in the file.
    Rule(usize),
}

/// Why the grammar has a token.
#[derive(Clone, Copy)]
pub enum Origin<'f> {
    /// It is the end marker.
    End,
    /// It is the recovery token.
    Error,
    /// A `token` item or the `extern` block declares it.
    Declared(&'f ast::Token),
    /// It is a literal that is simply used.
    Literal(&'f Literal),
    /// It is a name that only marks a precedence level.
    Marker,
}

pub struct Scope<'f> {
    /// The tokens and the levels, as yet without rules.
    pub grammar: Grammar,
    pub origins: IdVec<TokenId, Origin<'f>>,
    /// Whether some rule has each token among its symbols.
    pub in_rules: IdVec<TokenId, bool>,
    pub names: IndexMap<&'f str, Meaning>,
    pub literals: IndexMap<Pattern, TokenId>,
    /// The soft keywords of each token that has any.
    pub soft: IndexMap<TokenId, Vec<TokenId>>,
    file: &'f File,
}

impl<'f> Scope<'f> {
    pub fn new(file: &'f File, reporter: &mut Reporter) -> Self {
        let mut scope = Self {
            grammar: Grammar::new(file.site),
            origins: vec![Origin::End].into(),
            in_rules: vec![false].into(),
            names: IndexMap::new(),
            literals: IndexMap::new(),
            soft: IndexMap::new(),
            file,
        };
        scope.grammar.outline = file.outline.clone();
        for token in &file.tokens {
            scope.declare_token(token, reporter);
        }
        for (position, rule) in file.rules.iter().enumerate() {
            match scope.meaning(&rule.name) {
                Some(first) => scope.redefined(&rule.name.text, rule.name.site, first, reporter),
                None => _ = scope.names.insert(&rule.name.text, Meaning::Rule(position)),
            }
        }
        for level in &file.levels {
            scope.declare_level(level, reporter);
        }
        scope
    }

    pub fn meaning(&self, name: &Name) -> Option<Meaning> {
        self.names.get(name.text.as_str()).copied()
    }

    /// The token of `literal`, if it has one yet.
    pub fn literal(&self, literal: &Literal) -> Option<TokenId> {
        self.literals.get(&self.pattern(literal)).copied()
    }

    /// The token that `terminal` names, if it has one yet.
    pub fn terminal(&self, terminal: &Terminal) -> Option<TokenId> {
        match terminal {
            Terminal::Literal(literal) => self.literal(literal),
            Terminal::Name(name) => match self.meaning(name)? {
                Meaning::Token(token) => Some(token),
                Meaning::Rule(_) => None,
            },
        }
    }

    /// The soft keywords that may stand wherever `token` does.
    pub fn stand_ins(&self, token: TokenId) -> &[TokenId] {
        self.soft.get(&token).map_or(&[], Vec::as_slice)
    }

    /// The texts that `literal` matches. Literals that match the same texts are one token.
    pub fn pattern(&self, literal: &Literal) -> Pattern {
        let is_caseless = literal.caseless || self.file.settings.case_insensitive.is_some();
        Pattern::literal(&literal.text, is_caseless)
    }

    /// The token of `literal`. Its first use declares it.
    pub fn use_literal(&mut self, literal: &'f Literal, reporter: &mut Reporter) -> TokenId {
        self.literal(literal).unwrap_or_else(|| {
            let origin = Origin::Literal(literal);
            let token = self.add(literal.spelling(), literal.site, origin, reporter);
            self.literals.insert(self.pattern(literal), token);
            token
        })
    }

    /// What `name` means as a symbol. The first use of `error` declares it.
    pub fn use_name(&mut self, name: &'f Name, reporter: &mut Reporter) -> Option<Meaning> {
        if [ERROR, CAUGHT].contains(&&*name.text) && self.meaning(name).is_none() {
            let known = self
                .origins
                .ids()
                .find(|&it| matches!(self.origins[it], Origin::Error));
            let token =
                known.unwrap_or_else(|| self.add(ERROR.into(), name.site, Origin::Error, reporter));
            self.names.insert(&name.text, Meaning::Token(token));
        }
        self.meaning(name)
    }

    /// Whether `spelling` stands in an item that could not be read, and so may be defined there.
    pub fn is_unread(&self, spelling: &str) -> bool {
        self.file.unread.iter().any(|name| name == spelling)
    }

    fn add(
        &mut self,
        name: String,
        site: Site,
        by: Origin<'f>,
        reporter: &mut Reporter,
    ) -> TokenId {
        if self.origins.len() == TOKENS.most + 1 {
            reporter.error(TOKENS.error(site));
        }
        self.origins.push(by);
        self.in_rules.push(false);
        self.grammar.add_token(name, site)
    }

    fn add_named(&mut self, name: &'f Name, by: Origin<'f>, reporter: &mut Reporter) -> TokenId {
        let token = self.add(name.text.clone(), name.site, by, reporter);
        self.names.insert(&name.text, Meaning::Token(token));
        token
    }

    fn declare_token(&mut self, token: &'f ast::Token, reporter: &mut Reporter) {
        let (spelling, site) = (token.terminal.spelling(), token.terminal.site());
        if let Some(first) = self.terminal(&token.terminal) {
            return self.redefined(&spelling, site, Meaning::Token(first), reporter);
        }
        match &token.terminal {
            Terminal::Name(name) => _ = self.add_named(name, Origin::Declared(token), reporter),
            Terminal::Literal(literal) => {
                let id = self.add(spelling, site, Origin::Declared(token), reporter);
                self.literals.insert(self.pattern(literal), id);
            }
        }
    }

    fn redefined(&self, name: &str, site: Site, first: Meaning, reporter: &mut Reporter) {
        let first = match first {
            Meaning::Token(token) => self.grammar.tokens[token].site,
            Meaning::Rule(rule) => self.file.rules[rule].name.site,
        };
        let error = Diagnostic::error(site, format!("`{name}` is defined twice"));
        reporter.error(error.related(first, format!("`{name}` is also defined here")));
    }

    fn declare_level(&mut self, level: &'f ast::Level, reporter: &mut Reporter) {
        let id = self.grammar.levels.push(Level {
            associativity: level.associativity,
            site: level.site,
        });
        let is_dormant = |it: &Terminal| self.file.dormant.contains(&it.spelling());
        let allows_unused = level.allows_unused || self.file.settings.allows_unused;
        if allows_unused || level.members.iter().any(is_dormant) {
            self.grammar.allowed_idle.push(level.site);
        }
        if level.allows_losses {
            self.grammar.allowed_losses.push(level.site);
        }
        for member in &level.members {
            match self.member(member, reporter) {
                Ok(token) => self.set_level(token, id, member.site(), reporter),
                Err(message) => _ = reporter.error(Diagnostic::error(member.site(), message)),
            }
        }
    }

    /// The token that a level lists. A new name becomes a marker.
    fn member(&mut self, member: &'f Terminal, reporter: &mut Reporter) -> Result<TokenId, String> {
        let name = match member {
            Terminal::Literal(literal) => return Ok(self.use_literal(literal, reporter)),
            Terminal::Name(name) => name,
        };
        let text = &name.text;
        match self.use_name(name, reporter) {
            Some(Meaning::Token(token)) => Ok(token),
            Some(Meaning::Rule(_)) => Err(format!("`{text}` is a rule; only tokens have levels")),
            None if LEVELS.iter().any(|(keyword, _)| keyword == text) => {
                Err(format!("expected `;` before `{text}`"))
            }
            None => Ok(self.add_named(name, Origin::Marker, reporter)),
        }
    }

    fn set_level(&mut self, token: TokenId, level: LevelId, site: Site, reporter: &mut Reporter) {
        if let Some(first) = self.grammar.tokens[token].level.replace(level) {
            let name = &self.grammar.tokens[token].name;
            let error = Diagnostic::error(site, format!("`{name}` is given a precedence twice"));
            reporter
                .error(error.related(self.grammar.levels[first].site, "it is first given here"));
        }
    }
}

impl Origin<'_> {
    /// Whether the token is mere punctuation, which a group leaves out of its value.
    pub fn is_punctuation(self) -> bool {
        match self {
            Self::Declared(token) => match &token.source {
                TokenSource::Literal | TokenSource::Layout => true,
                TokenSource::Regex(_) => false,
                TokenSource::External { payload, .. } => payload.is_empty(),
            },
            Self::End | Self::Error | Self::Literal(_) | Self::Marker => true,
        }
    }
}
