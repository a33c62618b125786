//! Declares the tokens and the levels of a grmtools grammar.

use super::Lexing;
use super::lex::{Pattern, Rule};
use super::parse::{File, Name};
use crate::import::cursor::{Comments, Span};
use crate::import::draft::{Draft, comment_lines, line, mark, raw};
use crate::import::names::{Names, identifier};
use crate::import::patterns;
use std::collections::{HashMap, HashSet};

pub(super) struct Tokens<'a> {
    file: &'a File,
    /// The first use of each token that a rule has.
    used: Vec<&'a Name>,
    /// How the block spells each token.
    spellings: HashMap<String, String>,
    /// The texts of its literals.
    literals: HashSet<String>,
    names: &'a mut Names,
    draft: &'a mut Draft,
    /// Whether the tokens lex as the `.l` file says.
    pub(super) is_exact: bool,
}

impl<'a> Tokens<'a> {
    pub(super) fn new(file: &'a File, names: &'a mut Names, draft: &'a mut Draft) -> Self {
        let alternatives = file.rules.iter().flat_map(|it| &it.alternatives);
        let (symbols, mut seen) = (alternatives.flat_map(|it| &it.symbols), HashSet::new());
        let used = symbols.filter(|it| file.is_token(it) && seen.insert(&it.text));
        Self {
            file,
            used: used.collect(),
            spellings: HashMap::new(),
            literals: HashSet::new(),
            names,
            draft,
            is_exact: true,
        }
    }

    /// How the block spells each token, once all are declared. `text` is that of the file.
    pub(super) fn finish(mut self, text: &str) -> HashMap<String, String> {
        let alternatives = self.file.rules.iter().flat_map(|it| &it.alternatives);
        let marked = alternatives.filter_map(|it| Some(&it.prec.as_ref()?.0));
        let levelled = self.file.levels.iter().flat_map(|it| &it.names);
        for name in self.used.clone().into_iter().chain(levelled).chain(marked) {
            let spelling = self.spelling(&name.text);
            (self.draft.spellings).push((spelling, text[name.span.clone()].to_owned()));
        }
        self.spellings
    }

    fn spelling(&mut self, token: &str) -> String {
        let name = self.spellings.entry(token.to_owned());
        let fresh = || match self.names.claim(token) {
            true => token.to_owned(),
            false => self.names.fresh(&identifier(token).to_uppercase()),
        };
        name.or_insert_with(fresh).clone()
    }

    /// Spells `token` as the literal `text`, if no other is.
    fn spell_as(&mut self, token: &str, text: &str) -> bool {
        let is_free = self.literals.insert(text.to_owned());
        if is_free {
            self.spellings.insert(token.into(), format!("{text:?}"));
        }
        is_free
    }

    fn span(&self, token: Option<&String>) -> Option<&'a Span> {
        Some(&self.used.iter().find(|it| Some(&it.text) == token)?.span)
    }

    fn display(&self, token: &str) -> String {
        let display = self.file.displays.get(token);
        display.map_or(String::new(), |it| format!("#[display({it:?})] "))
    }

    pub(super) fn declare(&mut self, lexing: &Lexing) -> String {
        let (path, rules) = match lexing {
            Lexing::External => return self.external(),
            Lexing::Unknown(why) => {
                self.is_exact = false;
                let message =
                    format!("{why}, so each token matches its name until it gets a pattern");
                let todo = self.draft.todo(&self.file.separator, message);
                return comment_lines(&todo, 1, false) + &self.placeholders(None);
            }
            Lexing::Rules(path, rules) => (path, rules),
        };
        let mut text = String::from_iter(rules.iter().map(|rule| self.rule(path, rule)));
        let is_skipped =
            |it: &Rule| it.name.is_none() && !matches!(it.pattern, Pattern::Missing(_));
        if !rules.iter().any(is_skipped) {
            text += "    skip none;\n";
        }
        text + &self.placeholders(Some(path))
    }

    /// Tokens with no text, for a check.
    fn external(&mut self) -> String {
        let used = self.used.clone();
        let line = |name: &Name| format!("        {} = _,\n", self.spelling(&name.text));
        let lines = String::from_iter(used.into_iter().map(line));
        format!("    extern Token {{\n{lines}    }}\n")
    }

    /// Declares the tokens that are still without a pattern, though the file `path` should have one.
    fn placeholders(&mut self, path: Option<&String>) -> String {
        let mut text = String::new();
        for name in self.used.clone() {
            if self.spellings.contains_key(&name.text) {
                continue;
            }
            let mut comments = Comments::default();
            if let Some(path) = path {
                self.is_exact = false;
                let message = format!("`{path}` has no rule for this token: give it a pattern");
                comments.above = self.draft.todo(&name.span, message);
            }
            let item = self.display(&name.text) + &self.placeholder(&name.text);
            text += &line(&comments, 1, &mark(&name.span, &item));
        }
        text
    }

    fn placeholder(&mut self, token: &str) -> String {
        if !token.starts_with(char::is_alphabetic) && self.spell_as(token, token) {
            return format!("token {token:?};");
        }
        let name = self.spelling(token);
        format!("token {name} = {};", raw(&patterns::escape(&name)))
    }

    fn rule(&mut self, path: &str, rule: &Rule) -> String {
        let used = self.span(rule.name.as_ref());
        let (span, mut above) = (used.unwrap_or(&self.file.separator), rule.comments.clone());
        let item = match (&rule.pattern, &rule.name) {
            (Pattern::Missing(why), name) => {
                self.is_exact = false;
                let message = format!("line {} of `{path}` needs a new pattern: {why}", rule.line);
                above.extend(self.draft.todo(span, message));
                above.push(format!("//     {}", rule.written));
                match name {
                    Some(token) => self.placeholder(token),
                    None => return comment_lines(&above, 1, false),
                }
            }
            (Pattern::Literal(text), Some(token)) if self.spell_as(token, text) => {
                format!("token {text:?};")
            }
            (Pattern::Literal(text), name) => self.pattern(&patterns::escape(text), name.as_ref()),
            (Pattern::Regex(regex), name) => self.pattern(regex, name.as_ref()),
        };
        let mut attributes = String::new();
        if rule.priority != 0 {
            attributes += &format!("#[priority({})] ", rule.priority);
        }
        if let Some(token) = &rule.name {
            attributes += &self.display(token);
            if used.is_none() || self.file.unused.contains(token) {
                attributes += "#[allow(unused)] ";
            }
        }
        let beside = None;
        line(
            &Comments { above, beside },
            1,
            &mark(span, &(attributes + &item)),
        )
    }

    fn pattern(&mut self, regex: &str, token: Option<&String>) -> String {
        match token {
            Some(token) => format!("token {} = {};", self.spelling(token), raw(regex)),
            None => format!("skip {};", raw(regex)),
        }
    }

    pub(super) fn levels(&mut self) -> String {
        let mut text = String::new();
        for level in &self.file.levels {
            let name = |it: &Name| mark(&it.span, &self.spelling(&it.text));
            let names = Vec::from_iter(level.names.iter().map(name)).join(" ");
            let mut comments = level.comments.clone();
            let allows = |it: &mut String| it.replace(' ', "") == "/*allow(lost_words)*/";
            let allow = comments
                .beside
                .take_if(allows)
                .map(|_| "#[allow(lost_words)] ");
            let keyword = mark(&level.directive, level.keyword);
            let item = format!("{}{keyword} {names};", allow.unwrap_or_default());
            text += &line(&comments, 1, &mark(&level.span, &item));
        }
        text
    }
}
