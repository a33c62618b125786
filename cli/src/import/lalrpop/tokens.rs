//! Declares the tokens, so that they lex as LALRPOP's do.
//!
//! Both lexers take the longest match, then the greater priority, then a literal before a regex. So
//! each block of `match` becomes one priority. That of `_` is 0, as its literals need no line then.

use super::ast::{Entry, External, File, Kind, Rule, Terminal};
use crate::import::code;
use crate::import::cursor::{Comments, Read, Span, fail};
use crate::import::draft::{Draft, comment_lines, line, mark, raw};
use crate::import::names::{Names, identifier, snake};
use crate::import::patterns::{self, Automaton};
use std::collections::{HashMap, HashSet};

/// The type of the built-in lexer's tokens.
pub(super) const TEXT: &str = "&'input str";

pub(super) struct Token {
    /// How rules spell it.
    pub(super) spelling: String,
    pub(super) ty: String,
    /// Whether a sequence with no labels keeps its value, if that is certain.
    pub(super) has_value: Option<bool>,
}

#[derive(Default)]
pub(super) struct Tokens {
    known: HashMap<Terminal, Token>,
    /// The declarations.
    pub(super) text: String,
}

/// A terminal that rules have.
struct Used<'a> {
    terminal: &'a Terminal,
    /// Its first use.
    span: &'a Span,
    rule: &'a Rule,
    /// The conditions on each use.
    cfg: Vec<Vec<String>>,
}

struct Declarer<'a> {
    tokens: Tokens,
    used: Vec<Used<'a>>,
    positions: HashMap<&'a Terminal, usize>,
    reserved: HashSet<Terminal>,
    names: &'a mut Names,
    draft: &'a mut Draft,
}

impl Tokens {
    /// Those of `file`. The `reserved` ones stay tokens though no rule may be left to have them.
    pub(super) fn new(
        file: &File,
        reserved: HashSet<Terminal>,
        names: &mut Names,
        draft: &mut Draft,
    ) -> Read<Self> {
        let mut declarer = Declarer {
            tokens: Self::default(),
            used: Vec::new(),
            positions: HashMap::new(),
            reserved,
            names,
            draft,
        };
        file.rules.iter().for_each(|rule| declarer.gather(rule));
        match &file.external {
            Some(external) => declarer.external(external),
            None => declarer.built_in(&file.tiers, &file.header.span)?,
        }
        let Declarer { tokens, used, .. } = declarer;
        match used.iter().find(|it| tokens.get(it.terminal).is_none()) {
            Some(Used { terminal, span, .. }) => {
                let block = if file.tiers.is_empty() {
                    "extern"
                } else {
                    "match"
                };
                fail(span, format!("`{terminal}` is not in the `{block}` block"))
            }
            None => Ok(tokens),
        }
    }

    pub(super) fn get(&self, terminal: &Terminal) -> Option<&Token> {
        self.known.get(terminal)
    }
}

impl<'a> Declarer<'a> {
    fn gather(&mut self, rule: &'a Rule) {
        for alternative in &rule.alternatives {
            for symbol in alternative.symbols() {
                let Kind::Terminal(terminal) = &symbol.kind else {
                    continue;
                };
                let position = *self.positions.entry(terminal).or_insert(self.used.len());
                if position == self.used.len() {
                    self.used.push(Used {
                        terminal,
                        span: &symbol.span,
                        rule,
                        cfg: Vec::new(),
                    });
                }
                let cfg = [&rule.cfg[..], &alternative.cfg].concat();
                if !self.used[position].cfg.contains(&cfg) {
                    self.used[position].cfg.push(cfg);
                }
            }
        }
    }

    /// The attribute that keeps `terminal` from being reported, if no rule has it.
    fn allowance(&self, terminal: &Terminal) -> &'static str {
        match self.positions.contains_key(terminal) && !self.reserved.contains(terminal) {
            true => "",
            false => "#[allow(unused)] ",
        }
    }

    /// A name for the token that rules call `terminal`.
    fn name(&mut self, terminal: &Terminal) -> String {
        let rule = self.positions.get(terminal).map(|&it| self.used[it].rule);
        let stem = match (terminal, rule) {
            (Terminal::Bare(name), _) if Names::of_symbols().claim(name) => {
                return name.clone();
            }
            (Terminal::Bare(text) | Terminal::Quoted(text), _) => identifier(text),
            (_, Some(rule)) if rule.alternatives.len() == 1 => rule.name.clone(),
            (_, Some(rule)) => format!("{}_token", rule.name),
            (_, None) => "token".into(),
        };
        let name = (self.names).fresh(&snake(stem.trim_end_matches('_')).to_uppercase());
        (self.draft.spellings).push((name.clone(), terminal.to_string()));
        name
    }

    fn external(&mut self, external: &External) {
        let mut lines = String::new();
        for conversion in &external.conversions {
            let (terminal, payload) = (&conversion.terminal, &conversion.payload);
            let spelling = match (self.tokens.get(terminal), terminal) {
                (Some(known), _) => known.spelling.clone(),
                (_, Terminal::Quoted(text)) if !text.is_empty() => terminal.to_string(),
                _ => self.name(terminal),
            };
            let (mut pattern, mut fields) = (conversion.pattern[0].clone(), Vec::new());
            let mut bindings = Names::default();
            for (ty, after) in payload.iter().zip(&conversion.pattern[1..]) {
                // A field binds its own name.
                let field = pattern.trim_end().strip_suffix(':').map(str::trim_end);
                let name =
                    field.map(|it| &it[it.trim_end_matches(code::is_word_character).len()..]);
                let name = bindings.fresh(name.unwrap_or("value"));
                match field.filter(|it| it.ends_with(&name)) {
                    Some(field) => pattern.truncate(field.len()),
                    None => pattern += &name,
                }
                pattern += after;
                fields.push(format!("{name}: {ty}"));
            }
            let (fields, ty) = match fields.is_empty() {
                true => (String::new(), external.ty.clone()),
                false => (format!("({})", fields.join(", ")), code::tuple(payload)),
            };
            let (cfg, allow) = (super::cfg(&conversion.cfg), self.allowance(terminal));
            let text = format!("{cfg}{allow}{spelling}{fields} = {pattern},");
            lines += &line(&conversion.comments, 2, &mark(&conversion.span, &text));
            let token = Token {
                has_value: payload.is_empty().then_some(false),
                spelling,
                ty,
            };
            self.tokens.known.entry(terminal.clone()).or_insert(token);
        }
        let advice = "// The lexer is to yield `(Ok(token), start..end)` or `(Err(error), span)`.";
        let block = format!(
            "    {advice}\n    extern {} {{\n{lines}    }}\n",
            external.ty
        );
        self.tokens.text = mark(&external.span, &block);
    }

    fn built_in(&mut self, tiers: &[Vec<Entry>], header: &Span) -> Read<()> {
        let is_rest = |entry: &Entry| entry.pattern.is_none();
        let rest = tiers.iter().rposition(|tier| tier.iter().any(is_rest));
        let skips = || (tiers.iter().flatten()).filter(|it| it.name.is_none() && !is_rest(it));
        // A literal that is skipped becomes a regex, and needs room to stay ahead of its block's.
        let has_literal = skips().any(|it| matches!(it.pattern, Some(Terminal::Quoted(_))));
        let base = rest.unwrap_or(tiers.len().saturating_sub(1)) as i64;
        let priority = |tier: usize| (base - tier as i64) * (1 + i64::from(has_literal));
        let mut patterns = Vec::new();
        for (tier, entries) in tiers.iter().enumerate() {
            for entry in entries {
                if let Some(pattern) = &entry.pattern {
                    if patterns.contains(&pattern) {
                        return fail(&entry.span, format!("`{pattern}` is matched twice"));
                    }
                    patterns.push(pattern);
                }
                if let Some(name) = entry
                    .name
                    .as_ref()
                    .filter(|it| self.tokens.get(it).is_some())
                {
                    return fail(&entry.span, format!("two terminals have the name `{name}`"));
                }
                self.declare(entry, priority(tier), "");
            }
        }
        for position in 0..self.used.len() {
            let Used { terminal, span, .. } = self.used[position];
            if self.tokens.get(terminal).is_some() || !(tiers.is_empty() || rest.is_some()) {
                continue;
            }
            let conditions = &self.used[position].cfg;
            let cfg = match conditions.iter().any(Vec::is_empty) {
                true => String::new(),
                false => super::cfg(&[super::any(conditions.iter())]),
            };
            let entry = Entry {
                comments: Comments::default(),
                pattern: Some(terminal.clone()),
                name: Some(terminal.clone()),
                span: span.clone(),
            };
            patterns.push(terminal);
            self.declare(&entry, 0, &cfg);
        }
        // LALRPOP's own `\s+` competes with the tokens, and wins a tie.
        if skips().next().is_none() && patterns.into_iter().any(may_start_with_space) {
            let text = format!("#[priority({})] skip r\"\\s+\";", priority(0) + 1);
            self.tokens.text += &line(&Comments::default(), 1, &mark(header, &text));
        }
        Ok(())
    }

    fn declare(&mut self, entry: &Entry, mut priority: i64, cfg: &str) {
        let allow = entry.name.as_ref().map_or("", |it| self.allowance(it));
        let regex = |regex: &str| raw(&patterns::without_empty(regex));
        let (item, spelling) = match (&entry.pattern, &entry.name) {
            (Some(Terminal::Regex(text)), None) => (format!("skip {};", regex(text)), None),
            (Some(Terminal::Quoted(text)), None) => {
                priority += 1;
                (format!("skip {};", raw(&patterns::escape(text))), None)
            }
            (Some(Terminal::Regex(text)), Some(terminal)) => {
                let name = self.name(terminal);
                (format!("token {name} = {};", regex(text)), Some(name))
            }
            (Some(literal), _) if priority != 0 || !allow.is_empty() || self.is_listed(entry) => {
                (format!("token {literal};"), Some(literal.to_string()))
            }
            (literal, _) => (String::new(), literal.as_ref().map(Terminal::to_string)),
        };
        if let (Some(terminal), Some(spelling)) = (&entry.name, spelling) {
            let token = Token {
                ty: TEXT.into(),
                has_value: Some(!spelling.starts_with('"')),
                spelling,
            };
            self.tokens.known.insert(terminal.clone(), token);
        }
        self.tokens.text += &if item.is_empty() {
            let comments = entry.comments.above.iter().chain(&entry.comments.beside);
            comment_lines(&Vec::from_iter(comments.cloned()), 1, false)
        } else {
            let priority = (priority != 0).then(|| format!("#[priority({priority})] "));
            let text = format!("{cfg}{}{allow}{item}", priority.unwrap_or_default());
            line(&entry.comments, 1, &mark(&entry.span, &text))
        };
    }

    /// Whether `entry` is a line of `match`. Its literal is then a token under any conditions.
    fn is_listed(&self, entry: &Entry) -> bool {
        let position = entry.name.as_ref().and_then(|it| self.positions.get(it));
        position.is_none_or(|&it| *self.used[it].span != entry.span)
    }
}

fn may_start_with_space(pattern: &Terminal) -> bool {
    let automaton = |regex: &str| Automaton::new(&patterns::parse(regex)?);
    match pattern {
        Terminal::Regex(regex) => match (automaton(regex), automaton(r"\s(?s:.*)")) {
            (Some(mut own), Some(mut space)) => own.may_overlap(&mut space),
            _ => true,
        },
        Terminal::Quoted(text) | Terminal::Bare(text) => text.starts_with(char::is_whitespace),
    }
}
