//! Writes an alternative: its symbols with their bindings, and its action.

use super::ast::{Action, Alternative, Edge, Item, Kind, Pick, Symbol, Terminal, kept};
use super::positions::{Nullable, Spans};
use super::tokens::Tokens;
use super::types::Types;
use crate::import::code;
use crate::import::cursor::{Read, Span, fail};
use crate::import::draft::{self, Draft, mark};
use crate::import::names::{Names, identifier, snake};

const INTEGERS: [&str; 11] = [
    "u8", "u16", "u32", "u64", "u128", "i8", "i16", "i32", "i64", "i128", "isize",
];

pub(super) struct Writer<'a> {
    pub(super) tokens: &'a Tokens,
    pub(super) types: &'a Types<'a>,
    pub(super) nullable: Nullable<'a>,
    /// The names of the grammar's parameters.
    pub(super) state: Names,
    pub(super) location: &'a str,
    /// Whether an action calls a function `location`, which the author is to write.
    pub(super) needs_location: bool,
    /// The first action that uses the `input` that LALRPOP's lexer brings.
    pub(super) needs_input: Option<Span>,
    pub(super) draft: &'a mut Draft,
}

impl Writer<'_> {
    /// `alternative`, in a rule that `has_type`.
    pub(super) fn alternative(
        &mut self,
        alternative: &Alternative,
        has_type: bool,
    ) -> Read<draft::Alternative> {
        let (items, mut names) = (&alternative.items, self.state.clone());
        let mut comments = alternative.comments.clone();
        let Some(action) = action(alternative, has_type) else {
            let symbols = self.sequence(items, has_type, &mut names);
            return Ok(draft::Alternative {
                comments,
                symbols: super::cfg(&alternative.cfg) + &mark(&alternative.span, &symbols),
                action: None,
            });
        };
        names.extend(code::words(&action.code));
        let labels = self.labels(items, &action.code, &mut names);
        let mut code = fill(&action, items, &labels)?;
        let binds = |name| labels.iter().flatten().any(|it| code::mentions(it, name));
        if !binds("input") && reads_input(&code) {
            self.needs_input.get_or_insert(action.span.clone());
        }
        let stem = |(item, label): (&Item, &Option<String>)| match label {
            Some(label) => identifier(label.trim_start_matches("mut ")),
            None => self.stem(&item.symbol),
        };
        let stems = Vec::from_iter(items.iter().zip(&labels).map(stem));
        let (mut spans, mut bound, mut values) = (Spans::default(), Vec::new(), Vec::new());
        for (at, (item, label)) in items.iter().zip(&labels).enumerate() {
            match (&item.symbol.kind, label) {
                (Kind::Position(edge), Some(label)) if code::mentions(&code, &stems[at]) => {
                    let place = (at, *edge);
                    let offset = spans.offset((items, &stems), place, &self.nullable, &mut names);
                    bound.push(label.clone());
                    values.push(self.located(offset));
                }
                // LALRPOP's value has the error in a field.
                (Kind::Error, Some(label)) => code = without_field(&code, label, "error"),
                _ => {}
            }
        }
        if !bound.is_empty() {
            let statement = format!("let {} = {};", code::tuple(&bound), code::tuple(&values));
            code = match alternative.action {
                Some(_) => code::after_statement(&statement, &code),
                None => code::substitute(&code, |name| {
                    Some(values[bound.iter().position(|it| it == name)?].clone())
                }),
            };
            if items.iter().all(Item::is_position) {
                let message = "with no symbol beside it, this position is now the end of the \
                    token before, and not the start of the next";
                (comments.above).extend(self.draft.todo(&alternative.span, message));
            }
        }
        let symbols = self.bound(items, &labels, &spans, &mut names);
        let whole = spans.whole.map(|name| format!("@{name} "));
        let symbols = whole.unwrap_or_default() + &mark(&alternative.span, &symbols);
        let arrow = if action.is_fallible { "=>?" } else { "=>" };
        Ok(draft::Alternative {
            comments,
            symbols: super::cfg(&alternative.cfg) + &symbols,
            action: Some((format!("{arrow} {code}"), action.span)),
        })
    }

    /// The pattern that binds each of `items`, if `code` needs one.
    fn labels(&self, items: &[Item], code: &str, names: &mut Names) -> Vec<Option<String>> {
        for item in items {
            if let Pick::Named(pattern) = &item.pick {
                names.extend(code::words(pattern));
            }
        }
        let mut numbers = 0..;
        let label = |(is_kept, item): (bool, &Item)| {
            let own = format!("__{}", is_kept.then(|| numbers.next())??);
            match &item.pick {
                Pick::Named(pattern) => Some(pattern.clone()),
                // That is what LALRPOP calls it, and some actions rely on it.
                _ if code::mentions(code, &own) => Some(own),
                _ => (code.contains("<>")).then(|| names.fresh(&self.stem(&item.symbol))),
            }
        };
        kept(items).into_iter().zip(items).map(label).collect()
    }

    /// The `offset` as a `Location`.
    fn located(&mut self, offset: String) -> String {
        match self.location {
            "usize" => offset,
            integer if INTEGERS.contains(&integer) && !offset.starts_with("if ") => {
                format!("{offset} as {integer}")
            }
            integer if INTEGERS.contains(&integer) => format!("({offset}) as {integer}"),
            _ => {
                self.needs_location = true;
                format!("to_location({offset})")
            }
        }
    }

    /// The symbols of an alternative with an action.
    fn bound(
        &self,
        items: &[Item],
        labels: &[Option<String>],
        spans: &Spans,
        names: &mut Names,
    ) -> String {
        let mut parts = Vec::new();
        for (at, (item, label)) in items.iter().zip(labels).enumerate() {
            if item.is_position() {
                continue;
            }
            let symbol = self.symbol(&item.symbol, label.is_some(), names);
            // The macro would take a label inside an unlabelled symbol for a lost binding.
            let label = match label {
                Some(pattern) => format!("{pattern}:"),
                None if code::pieces(&symbol).any(|(_, piece)| piece == ":") => "_:".into(),
                None => String::new(),
            };
            let open = if spans.rest.contains_key(&at) {
                "("
            } else {
                ""
            };
            let span = spans.own.get(&at).map(|name| format!("@{name}"));
            let text = format!("{label}{symbol}{}", span.unwrap_or_default());
            parts.push(format!("{open}{}", mark(&item.span, &text)));
        }
        let closing = spans.rest.values().rev().map(|name| format!(")@{name}"));
        match parts.is_empty() {
            true => "()".into(),
            false => parts.join(" ") + &String::from_iter(closing),
        }
    }

    /// `items`, labelled so that they have LALRPOP's value if that `is_used`.
    fn sequence(&self, items: &[Item], is_used: bool, names: &mut Names) -> String {
        let all = kept(items).into_iter().zip(items);
        let all = Vec::from_iter(all.filter(|(_, item)| !item.is_position()));
        let agrees =
            |(is_kept, item): &(bool, &Item)| self.has_value(&item.symbol) == Some(*is_kept);
        let needs_labels = is_used && all.len() > 1 && !all.iter().all(agrees);
        let part = |&(is_kept, item): &(bool, &Item)| {
            let label = (needs_labels && is_kept).then(|| names.fresh(&self.stem(&item.symbol)));
            let label = label.map(|name| name + ":").unwrap_or_default();
            let symbol = self.symbol(&item.symbol, is_used && is_kept, names);
            mark(&item.span, &(label + &symbol))
        };
        match all.is_empty() {
            true => "()".into(),
            false => Vec::from_iter(all.iter().map(part)).join(" "),
        }
    }

    fn symbol(&self, symbol: &Symbol, is_used: bool, names: &mut Names) -> String {
        let text = match &symbol.kind {
            Kind::Terminal(terminal) => match self.tokens.get(terminal) {
                Some(token) => token.spelling.clone(),
                None => terminal.to_string(),
            },
            Kind::Rule(name, arguments) if !arguments.is_empty() => {
                let arguments = arguments.iter().map(|it| self.symbol(it, true, names));
                format!("{name}<{}>", Vec::from_iter(arguments).join(", "))
            }
            Kind::Rule(name, _) | Kind::Parameter(name) => name.clone(),
            Kind::Group(items) if !items.is_empty() => {
                format!("({})", self.sequence(items, is_used, names))
            }
            Kind::Group(_) | Kind::Position(_) => "()".into(),
            // Two marks in a row would make a list with a separator.
            Kind::Repeat(inner, mark) if matches!(inner.kind, Kind::Repeat(..)) => {
                format!("({}){mark}", self.symbol(inner, is_used, names))
            }
            Kind::Repeat(inner, mark) => format!("{}{mark}", self.symbol(inner, is_used, names)),
            Kind::Error if is_used => "error!".into(),
            Kind::Error => "error".into(),
        };
        mark(&symbol.span, &text)
    }

    /// Whether the macro keeps the value of `symbol` where nothing is labelled, if that is certain.
    fn has_value(&self, symbol: &Symbol) -> Option<bool> {
        match &symbol.kind {
            Kind::Terminal(terminal) => self.tokens.get(terminal)?.has_value,
            Kind::Rule(name, _) => self.types.has_value(name).then_some(true),
            Kind::Repeat(inner, _) => self.has_value(inner).filter(|&it| it),
            _ => None,
        }
    }

    /// What to call the value of `symbol`.
    fn stem(&self, symbol: &Symbol) -> String {
        let name = match &symbol.kind {
            Kind::Terminal(regex @ Terminal::Regex(_)) => match self.tokens.get(regex) {
                Some(token) => &token.spelling,
                None => "token",
            },
            Kind::Terminal(Terminal::Quoted(name) | Terminal::Bare(name)) => name,

            Kind::Rule(name, _) | Kind::Parameter(name) => name,
            Kind::Repeat(inner, '?') => return self.stem(inner),
            Kind::Repeat(inner, _) => {
                return format!("{}_list", self.stem(inner).trim_end_matches('_'));
            }
            Kind::Group(items) => {
                match Vec::from_iter(kept(items).into_iter().zip(items).filter(|it| it.0))[..] {
                    [(_, only)] => return self.stem(&only.symbol),
                    _ => "group",
                }
            }
            Kind::Position(Edge::Left) => "start",
            Kind::Position(Edge::Right) => "end",
            Kind::Error => "caught",
        };
        identifier(&snake(name))
    }
}

/// Its own action, or the one that LALRPOP implies, where the macro would not imply it.
fn action(alternative: &Alternative, has_type: bool) -> Option<Action> {
    if alternative.action.is_some() || !has_type {
        return alternative.action.clone();
    }
    let all = kept(&alternative.items).into_iter().zip(&alternative.items);
    let code = match Vec::from_iter(all.filter(|it| it.0).map(|it| it.1))[..] {
        [only] if only.is_position() || only.symbol.to_string() == "()" => "<>",
        [_] => return None,
        _ => "(<>)",
    };
    Some(Action {
        code: code.into(),
        is_fallible: false,
        span: alternative.span.clone(),
    })
}

/// The code of `action`, with the names of `labels` for `<>`. LALRPOP does that in strings too.
fn fill(action: &Action, items: &[Item], labels: &[Option<String>]) -> Read<String> {
    let name = |pattern: &String| code::substitute(pattern, |it| (it == "mut").then(String::new));
    let names = Vec::from_iter(labels.iter().flatten().map(|it| name(it).trim().to_owned()));
    let count = action.code.matches("<>").count();
    if count <= 1 || items.iter().any(|it| matches!(it.pick, Pick::Named(_))) {
        return Ok(action.code.replace("<>", &names.join(", ")));
    }
    if count != names.len() {
        let symbols = univocal_core::explain::count(names.len(), "symbol");
        return fail(
            &action.span,
            format!("this action has {count} `<>` for {symbols}"),
        );
    }
    let names = names.iter().map(String::as_str).chain([""]);
    let parts = action.code.split("<>").zip(names);
    Ok(parts.flat_map(<[_; 2]>::from).collect())
}

/// Whether the first `input` in `code` is a use of a variable, and not a field or a new binding.
fn reads_input(code: &str) -> bool {
    code::uses(code, "input").first().is_some_and(|&at| {
        let (before, after) = (code[..at].trim_end(), code[at + 5..].trim_start());
        !(after.starts_with([':', '|']) || before.ends_with("let") || before.ends_with("mut"))
    })
}

/// `code` with `name` for `name.field`.
fn without_field(code: &str, name: &str, field: &str) -> String {
    let mut code = code.to_owned();
    for at in code::uses(&code, name).into_iter().rev() {
        let end = at + name.len();
        let after = code[end..].strip_prefix('.');
        if after.is_some_and(|it| &it[..code::word_len(it)] == field) {
            code.replace_range(end..end + 1 + field.len(), "");
        }
    }
    code
}
