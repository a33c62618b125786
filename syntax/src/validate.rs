//! Finds the mistakes that show in a grammar as written, before anything is expanded.

use super::ast::{Alternative, ExprKind, File, Literal, Name, Rule};
use super::ast::{Terminal, TokenSource};
use super::bindings;
use super::reporter::Reporter;
use super::scope::{Meaning, Origin, Scope};
use super::suggest::did_you_mean;
use univocal_core::model::diagnostic::{Diagnostic, Site};

/// Checks `file`, and declares in `scope` the tokens that its rules use.
pub fn validate<'f>(file: &'f File, scope: &mut Scope<'f>, reporter: &mut Reporter) {
    let mut validator = Validator {
        file,
        scope,
        reporter,
    };
    validator.lexer();
    for rule in &file.rules {
        validator.rule(rule);
    }
    validator.soft_keywords();
    validator.brackets();
    let is_complete = file.unread.is_empty() && file.header.is_some();
    if is_complete && !file.rules.iter().any(|rule| rule.is_entry()) {
        let error = Diagnostic::error(file.site, "the grammar has no entry point")
            .help("put `pub` before the rule to parse: `pub name { … }` gives `parse_name`");
        reporter.error(error);
    }
}

struct Validator<'a, 'f> {
    file: &'f File,
    scope: &'a mut Scope<'f>,
    reporter: &'a mut Reporter,
}

impl<'f> Validator<'_, 'f> {
    fn error(&mut self, site: Site, message: impl Into<String>) {
        self.reporter.error(Diagnostic::error(site, message));
    }

    fn advise(&mut self, site: Site, message: impl Into<String>, help: impl Into<String>) {
        self.reporter
            .error(Diagnostic::error(site, message).help(help));
    }

    /// Checks that what is said of the lexer does not contradict itself.
    fn lexer(&mut self) {
        let file = self.file;
        if file.external.is_some() {
            let is_ours = |source: &_| !matches!(source, TokenSource::External { .. });
            let tokens = file.tokens.iter().filter(|token| is_ours(&token.source));
            let tokens = tokens.map(|token| token.terminal.site());
            let skips = file.skips.iter().map(|skip| skip.site);
            for site in tokens.chain(skips).chain(file.settings.case_insensitive) {
                let message = "a grammar with an `extern` block has no lexer of its own";
                self.advise(site, message, "leave this to the external lexer");
            }
        } else if let Some(none) = file.skips.iter().find(|skip| skip.regex.is_none())
            && file.skips.len() > 1
        {
            self.error(none.site, "`skip none` cannot stand beside another `skip`");
        }
    }

    /// Notes which keywords may stand in for which tokens.
    fn soft_keywords(&mut self) {
        for keyword in &self.file.tokens {
            let (Some(name), Some(id)) = (&keyword.soft, self.scope.terminal(&keyword.terminal))
            else {
                continue;
            };
            let Name { text, site, .. } = name;
            let is_pattern = |token| match self.scope.origins[token] {
                Origin::Declared(it) => matches!(it.source, TokenSource::Regex(_)),
                _ => false,
            };
            match self.scope.meaning(name) {
                _ if !matches!(keyword.source, TokenSource::Literal) => {
                    let help = format!("write `#[soft({text})] token \"keyword\";`");
                    self.advise(*site, "only a literal can be a soft keyword", help);
                }
                Some(Meaning::Token(token)) if is_pattern(token) => {
                    self.scope.soft.entry(token).or_default().push(id);
                }
                None if self.scope.is_unread(text) => {}
                _ => {
                    let message = format!("`{text}` is no token with a pattern");
                    let names = self.scope.names.keys().copied().filter(|it| it != text);
                    let error = did_you_mean(Diagnostic::error(*site, message), text, names);
                    self.reporter.error(error);
                }
            }
        }
    }

    /// Checks that the brackets of the layout are tokens that the lexer reads, each of them once.
    fn brackets(&mut self) {
        let pairs = self.file.layout.iter().flat_map(|it| &it.brackets);
        let mut sides = Vec::new();
        for (side, bracket) in pairs.flat_map(|pair| pair.iter().enumerate()) {
            let (spelling, site) = (bracket.spelling(), bracket.site());
            let is_read = |&token: &_| match self.scope.origins[token] {
                Origin::Declared(it) => !matches!(it.source, TokenSource::Layout),
                Origin::Literal(_) => self.scope.in_rules[token],
                _ => false,
            };
            match self.scope.terminal(bracket).filter(is_read) {
                Some(token) if sides.contains(&(token, 1 - side)) => {
                    self.error(site, format!("`{spelling}` cannot both open and close"));
                }
                Some(token) => sides.push((token, side)),
                None if self.scope.is_unread(&spelling)
                    || self.file.dormant.contains(&spelling) => {}
                None => self.error(site, format!("no rule has the token `{spelling}`")),
            }
        }
    }

    fn rule(&mut self, rule: &'f Rule) {
        if rule.is_entry() {
            self.entry(rule);
        }
        for (position, parameter) in rule.parameters.iter().enumerate() {
            if rule.parameter(parameter) != Some(position) {
                let message = format!("the parameter `{}` is named twice", parameter.text);
                self.error(parameter.site, message);
            }
        }
        rule.walk(&mut |expr| match &expr.kind {
            ExprKind::Literal(literal) => self.literal(literal),
            ExprKind::Name(name, arguments) => self.name(rule, name, arguments.len()),
            _ => {}
        });
        for alternative in &rule.alternatives {
            self.alternative(rule, alternative);
        }
    }

    fn entry(&mut self, rule: &Rule) {
        let Name { text, site, .. } = &rule.name;
        if !rule.parameters.is_empty() {
            let message = "a rule with parameters cannot be an entry point";
            self.advise(
                *site,
                message,
                "add a `pub` rule that uses it with arguments",
            );
        }
        if let Some(other) = self.file.clashing_entry(rule) {
            let message = format!("`parse_{text}` is also a function of the entry point `{other}`");
            self.advise(*site, message, "rename one of the two rules");
        }
    }

    fn literal(&mut self, literal: &'f Literal) {
        let token = self.scope.use_literal(literal, self.reporter);
        let was_used = std::mem::replace(&mut self.scope.in_rules[token], true);
        let is_declared = matches!(self.scope.origins[token], Origin::Declared(_));
        if self.file.external.is_some() && !is_declared && !was_used {
            let spelling = literal.spelling();
            if !self.scope.is_unread(&spelling) {
                let message = format!("`{spelling}` is not in the `extern` block");
                let help = format!("add a line for it: `{spelling} = Token::Variant,`");
                self.advise(literal.site, message, help);
            }
        }
    }

    fn name(&mut self, rule: &Rule, name: &'f Name, arguments: usize) {
        let Name { text, site, .. } = name;
        let parameters = match rule.parameter(name) {
            Some(_) => 0,
            None => match self.scope.use_name(name, self.reporter) {
                None => return self.undefined(rule, name),
                Some(Meaning::Rule(callee)) if self.file.rules[callee].is_partial => return,
                Some(Meaning::Rule(callee)) => self.file.rules[callee].parameters.len(),
                Some(Meaning::Token(token)) => {
                    let is_marker = matches!(self.scope.origins[token], Origin::Marker);
                    if is_marker && !self.scope.is_unread(text) {
                        let message = format!("`{text}` only marks a precedence level");
                        let help = format!("declare it as a token, or write `#[prec({text})]`");
                        self.advise(*site, message, help);
                    }
                    self.scope.in_rules[token] = true;
                    0
                }
            },
        };
        if arguments != parameters {
            let takes = match parameters {
                0 => "no arguments".to_owned(),
                1 => "1 argument".to_owned(),
                _ => format!("{parameters} arguments"),
            };
            self.error(
                *site,
                format!("`{text}` takes {takes}, but is given {arguments}"),
            );
        }
    }

    fn undefined(&mut self, rule: &Rule, name: &Name) {
        let Name { text, site, .. } = name;
        if self.reporter.is_full() || self.scope.is_unread(text) {
            return;
        }
        let is_capital = text.chars().all(|letter| !letter.is_lowercase());
        let kind = if is_capital { "token" } else { "rule" };
        let error = Diagnostic::error(*site, format!("undefined {kind} `{text}`"));
        let parameters = rule.parameters.iter().map(|it| it.text.as_str());
        let literals = self.scope.literals.values();
        let literals = literals.map(|&token| self.scope.grammar.tokens[token].name.as_str());
        let candidates = parameters.chain(self.scope.names.keys().copied());
        self.reporter
            .error(did_you_mean(error, text, candidates.chain(literals)));
    }

    fn alternative(&mut self, rule: &Rule, alternative: &Alternative) {
        if let Some(terminal) = &alternative.prec
            && !matches!(terminal, Terminal::Name(name) if rule.parameter(name).is_some())
        {
            self.prec(terminal);
        }
        bindings::check(alternative, self.reporter);
    }

    fn prec(&mut self, terminal: &Terminal) {
        let (tokens, spelling) = (&self.scope.grammar.tokens, terminal.spelling());
        let level = self
            .scope
            .terminal(terminal)
            .and_then(|it| tokens[it].level);
        let asks_for_none = spelling == "none" && !self.scope.names.contains_key("none");
        if level.is_some()
            || asks_for_none
            || self.reporter.is_full()
            || self.scope.is_unread(&spelling)
        {
            return;
        }
        let error = Diagnostic::error(terminal.site(), format!("`{spelling}` has no precedence"));
        let candidates = tokens.iter().filter(|token| token.level.is_some());
        let mut error = did_you_mean(error, &spelling, candidates.map(|it| it.name.as_str()));
        if error.helps.is_empty() {
            error = error.help(format!("give it a level: `precedence {spelling};`"));
        }
        self.reporter.error(error);
    }
}
