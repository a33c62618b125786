//! Gives a file's names their meanings, and builds the grammar that Bison would.

use super::outline::outline;
use super::parse::{Alternative, Declared, File, Mention, Part};
use crate::source::Sites;
use std::collections::{HashMap, HashSet};
use univocal_core::model::diagnostic::{Diagnostic, Site};
use univocal_core::model::grammar::{
    Facts, Grammar, Level, LevelId, Production, RuleId, Symbol, TokenId,
};
use univocal_core::support::Id;
use univocal_syntax::{PRODUCTIONS, RULES, TOKENS};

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
        keys.push(resolver.production(alternative, file.no_default_prec));
    }
    resolver.grammar.outline = outline(text, file, &resolver.grammar, &keys, resolver.sites).into();
    resolver.report_limits();
    if !resolver.found.iter().any(Diagnostic::is_error) {
        resolver.report_useless_rules();
    }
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
        self.symbols
            .extend([("YYEOF", end), ("YYUNDEF", undefined)]);
        if let Some(Declared { token, .. }) = file.tokens.iter().find(|token| token.is_end) {
            self.grammar.tokens[TokenId::END].name = token.name.to_string();
            self.symbols.insert(&token.name, end);
        }
        // Aliases come first, so that a string used before its `%token` is no token of its own.
        // As in Bison, only the first alias of a token counts, and the first token of an alias.
        for declared in &file.tokens {
            if let Some(alias) = &declared.alias
                && let Some(token) = self.token(&declared.token)
                && !self.grammar.tokens[token].name.starts_with('"')
                && !self.symbols.contains_key(&*alias.name)
            {
                self.grammar.tokens[token].name = alias.name.to_string();
                self.grammar.tokens[token].site = self.site(alias);
                self.symbols.insert(&alias.name, Symbol::Token(token));
            }
        }
        for declared in &file.tokens {
            self.token(&declared.token);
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
        if mention.name.starts_with(['"', '\'']) {
            return self.token(mention).map(Symbol::Token);
        }
        if self.undefined.insert(&mention.name) {
            self.error(mention, "is not declared as a token, and has no rules");
        }
        None
    }

    /// The rule of a mid-rule action is numbered before the alternative that holds it. Returns the
    /// site of that.
    fn production(&mut self, alternative: &'a Alternative, no_default_prec: bool) -> Site {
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
        production.prec = match alternative.prec.as_ref() {
            Some(mention) => match self.symbols.get(&*mention.name) {
                Some(&Symbol::Token(token)) => Some(token),
                _ => None,
            },
            None => no_default_prec.then_some(TokenId::END),
        };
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

    fn report_useless_rules(&mut self) {
        let grammar = &self.grammar;
        let facts = Facts::new(grammar);
        let entries: HashSet<_> = grammar
            .entries
            .ids()
            .map(|id| grammar.entry_rule(id))
            .collect();
        for (id, rule) in grammar.rules.entries() {
            if id != RuleId::ACCEPT && !rule.helper && facts.shortest[id].is_none() {
                let message = format!("rule `{}` derives nothing", rule.name);
                let diagnostic = if entries.contains(&id) {
                    Diagnostic::error(rule.site, message)
                } else {
                    Diagnostic::warning(rule.site, message)
                };
                let note = "none of its alternatives ever ends in tokens alone";
                self.found.push(diagnostic.note(note));
            }
        }
    }
}
