//! Gives a file's names their meanings, and builds the grammar that Bison would.

use super::file::{Alternative, Declared, File, Mention, Part};
use super::literal::char_name;
use super::outline::outline;
use crate::source::Sites;
use std::collections::{HashMap, HashSet};
use univocal_core::model::diagnostic::{Diagnostic, Site};
use univocal_core::model::grammar::{Grammar, Level, LevelId, Production, Symbol, TokenId};
use univocal_core::support::Id;
use univocal_syntax::{PRODUCTIONS, RULES, TOKENS};

const UNDEFINED: &str = "is not declared as a token, and has no rules";

/// The grammar, which is sound only if `diagnostics` gains no error.
pub(super) fn resolve(
    text: &str,
    file: &File,
    sites: &mut Sites,
    found: &mut Vec<Diagnostic>,
) -> Grammar {
    let mut resolver = Resolver {
        grammar: Grammar::new(sites.push(file.separator.clone())),
        symbols: HashMap::new(),
        undefined: HashSet::new(),
        mid_rule_actions: 0,
        sites,
        found,
    };
    resolver.tokens(file);
    resolver.levels(file);
    resolver.rules(file);
    resolver.entries(file);
    let mut keys = Vec::new();
    for alternative in &file.alternatives {
        keys.push(resolver.production(alternative));
    }
    resolver.typed(file);
    resolver.codes(file);
    resolver.grammar.no_default_prec = file.no_default_prec;
    resolver.grammar.outline = outline(text, file, &resolver.grammar, &keys, resolver.sites).into();
    resolver.report_limits();
    resolver.grammar
}

struct Resolver<'a> {
    grammar: Grammar,
    /// By name, and by alias.
    symbols: HashMap<&'a str, Symbol>,
    /// The names already reported.
    undefined: HashSet<&'a str>,
    mid_rule_actions: usize,
    sites: &'a mut Sites,
    found: &'a mut Vec<Diagnostic>,
}

impl<'a> Resolver<'a> {
    fn site(&mut self, mention: &Mention) -> Site {
        self.sites.push(mention.span.clone())
    }

    fn error(&mut self, mention: &Mention, complaint: &str) {
        let message = format!("`{}` {complaint}", mention.name);
        let site = self.site(mention);
        self.found.push(Diagnostic::error(site, message));
    }

    fn warn(&mut self, mention: &Mention, complaint: &str, note: &str) {
        let message = format!("`{}` {complaint}", mention.name);
        let site = self.site(mention);
        self.found
            .push(Diagnostic::warning(site, message).note(note));
    }

    /// The token of that name, which is made if the name is new.
    fn token(&mut self, mention: &'a Mention) -> Option<TokenId> {
        match self.symbols.get(&*mention.name) {
            Some(&Symbol::Token(token)) => Some(token),
            Some(Symbol::Rule(_)) => {
                self.error(mention, "is a rule, not a token");
                None
            }
            None => {
                let site = self.site(mention);
                let token = self.grammar.add_token(&*mention.name, site);
                self.symbols.insert(&mention.name, Symbol::Token(token));
                Some(token)
            }
        }
    }

    fn tokens(&mut self, file: &'a File) {
        let (end, site) = (Symbol::Token(TokenId::END), self.grammar.site);
        let error = Symbol::Token(self.grammar.add_token("error", site));
        self.symbols.extend([("error", error), ("YYerror", error)]);
        let undefined = Symbol::Token(self.grammar.add_token("$undefined", site));
        self.symbols.insert("YYUNDEF", undefined);
        match file.tokens.iter().find(|it| it.code == Some(0)) {
            Some(Declared { token, .. }) => {
                self.grammar.tokens[TokenId::END].name = token.name.to_string();
                self.symbols.insert(&token.name, end)
            }
            None => self.symbols.insert("YYEOF", end),
        };
        // Aliases come first, so that a string used before its `%token` is no token of its own.
        // To Bison, `error` and `$undefined` are the aliases of `YYerror` and `YYUNDEF`.
        let mut aliased = HashSet::from([error, undefined]);
        for declared in &file.tokens {
            if let Some(alias) = &declared.alias
                && let Some(token) = self.token(&declared.token)
            {
                self.alias(token, alias, &mut aliased);
            }
        }
        for declared in &file.tokens {
            self.token(&declared.token);
        }
    }

    /// As in Bison, only the first alias of a token counts, and the first token of an alias.
    fn alias(&mut self, token: TokenId, alias: &'a Mention, aliased: &mut HashSet<Symbol>) {
        let symbol = Symbol::Token(token);
        match self.symbols.get(&*alias.name) {
            Some(&owner) if owner == symbol => {}
            Some(_) => {
                let note = "it stands for the first of them only";
                self.warn(alias, "is the alias of two tokens", note);
            }
            None if !aliased.insert(symbol) => {
                let note = "a token has one alias, so this string is a token of its own";
                let name = &self.grammar.tokens[token].name;
                self.warn(alias, &format!("is no alias: its token has `{name}`"), note);
            }
            None => {
                self.grammar.tokens[token].name = alias.name.to_string();
                self.grammar.tokens[token].site = self.site(alias);
                self.symbols.insert(&alias.name, symbol);
            }
        }
    }

    /// A token has one number, and a number one token: the lexer could not tell two apart.
    fn codes(&mut self, file: &'a File) {
        let (mut codes, mut owners) = (HashMap::new(), HashMap::new());
        for code in 1..=u8::MAX {
            if let Some(&Symbol::Token(token)) = self.symbols.get(&*char_name(code)) {
                codes.insert(token, u32::from(code));
                owners.insert(u32::from(code), token);
            }
        }
        for declared in &file.tokens {
            if let Some(code) = declared.code
                && let Some(token) = self.token(&declared.token)
            {
                let old = *codes.entry(token).or_insert(code);
                let owner = *owners.entry(code).or_insert(token);
                if old != code {
                    self.error(&declared.token, &format!("has the number {old} already"));
                } else if owner != token {
                    let owner = &self.grammar.tokens[owner].name;
                    let complaint = format!("has the number {code}, and so has `{owner}`");
                    self.error(&declared.token, &complaint);
                }
            }
        }
    }

    fn typed(&mut self, file: &'a File) {
        for mention in &file.typed {
            if mention.is_literal() {
                self.token(mention);
            } else if !self.symbols.contains_key(&*mention.name)
                && self.undefined.insert(&mention.name)
            {
                self.warn(mention, UNDEFINED, "no rule uses it");
            }
        }
    }

    fn levels(&mut self, file: &'a File) {
        for level in &file.levels {
            let (associativity, site) = (level.associativity, self.sites.push(level.span.clone()));
            self.grammar.levels.push(Level {
                associativity,
                site,
            });
            self.grammar
                .allowed_losses
                .extend(level.may_lose_words.then_some(site));
            self.grammar
                .allowed_idle
                .extend(level.may_be_idle.then_some(site));
        }
        for declared in &file.tokens {
            if let Some(level) = declared.level.map(LevelId::new)
                && let Some(token) = self.token(&declared.token)
                && self.grammar.tokens[token].level.replace(level).is_some()
            {
                self.error(&declared.token, "has a precedence already");
            }
        }
    }

    fn rules(&mut self, file: &'a File) {
        let defined = file.alternatives.iter().map(|alternative| &alternative.lhs);
        for name in defined.chain(&file.nonterminals) {
            match self.symbols.get(&*name.name) {
                Some(Symbol::Rule(_)) => {}
                Some(Symbol::Token(_)) if !self.undefined.insert(&name.name) => {}
                Some(Symbol::Token(_)) => self.error(name, "is a token, and cannot be a rule too"),
                None => {
                    let site = self.site(name);
                    let rule = self.grammar.add_rule(&*name.name, site);
                    self.symbols.insert(&name.name, Symbol::Rule(rule));
                }
            }
        }
        // `%prec` declares a token too.
        for token in file
            .alternatives
            .iter()
            .flat_map(|alternative| &alternative.prec)
        {
            if !token.is_literal() && !self.symbols.contains_key(&*token.name) {
                let note = "so this alternative has no precedence, not even its last token's";
                self.warn(token, "is not declared", note);
            }
            self.token(token);
        }
    }

    fn entries(&mut self, file: &'a File) {
        let first = file.starts.is_empty().then_some(&file.alternatives[0].lhs);
        let mut seen = HashSet::new();
        for start in file.starts.iter().chain(first) {
            match self.symbol(start) {
                Some(Symbol::Rule(rule)) if seen.insert(rule) => _ = self.grammar.add_entry(rule),
                Some(Symbol::Token(_)) if first.is_none() => {
                    self.error(start, "is a token, and cannot be the start symbol");
                }
                _ => {}
            }
        }
    }

    fn symbol(&mut self, mention: &'a Mention) -> Option<Symbol> {
        if let Some(&symbol) = self.symbols.get(&*mention.name) {
            return Some(symbol);
        }
        if mention.is_literal() {
            return self.token(mention).map(Symbol::Token);
        }
        if self.undefined.insert(&mention.name) {
            self.error(mention, UNDEFINED);
        }
        None
    }

    /// The rule of a mid-rule action is numbered before the alternative that holds it. Returns the
    /// site of that.
    fn production(&mut self, alternative: &'a Alternative) -> Site {
        let site = self.sites.push(alternative.span.clone());
        let rhs = alternative.parts.iter().filter_map(|part| match part {
            Part::Symbol(mention) => self.symbol(mention),
            Part::Action(span) => {
                self.mid_rule_actions += 1;
                let site = self.sites.push(span.clone());
                let name = format!("$@{}", self.mid_rule_actions);
                let rule = self.grammar.add_rule(name, site);
                self.grammar.rules[rule].helper = true;
                let empty = Production::new(rule, Vec::new(), site);
                self.grammar.productions.push(empty);
                Some(Symbol::Rule(rule))
            }
        });
        let rhs = rhs.collect();
        let Some(&Symbol::Rule(lhs)) = self.symbols.get(&*alternative.lhs.name) else {
            return site;
        };
        let mut production = Production::new(lhs, rhs, site);
        if let Some(mention) = &alternative.prec
            && let Some(&Symbol::Token(token)) = self.symbols.get(&*mention.name)
        {
            production.prec = Some(token);
        }
        self.grammar.productions.push(production);
        site
    }

    fn report_limits(&mut self) {
        let grammar = &self.grammar;
        let sizes = [
            (TOKENS, grammar.tokens.len()),
            (RULES, grammar.rules.len()),
            (PRODUCTIONS, grammar.productions.len()),
        ];
        if let Some((limit, _)) = sizes.iter().find(|(limit, size)| *size > limit.most) {
            self.found.insert(0, limit.error(grammar.site));
        }
    }
}
