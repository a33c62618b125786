//! Infers the types that LALRPOP lets a grammar leave out.

use super::ast::{Alternative, Item, Kind, Rule, Symbol, Terminal, kept};
use super::parse_rules::symbol;
use super::tokens::Tokens;
use crate::import::code;
use crate::import::cursor::Cursor;
use std::collections::{HashMap, VecDeque};

/// The most characters in an inferred type. The macro takes no more.
const LONGEST: usize = 10_000;

/// A type, or else the rule whose type must be known first, if that would help.
type Inferred = Result<String, Option<String>>;

pub(super) struct Types<'a> {
    tokens: &'a Tokens,
    /// The type of `@L`.
    location: &'a str,
    /// The parameters and the type of each rule.
    known: HashMap<&'a str, (&'a [String], String)>,
}

impl<'a> Types<'a> {
    pub(super) fn new(rules: &'a [Rule], tokens: &'a Tokens, location: &'a str) -> Self {
        let mut types = Self {
            tokens,
            location,
            known: HashMap::new(),
        };
        let mut queue = VecDeque::from_iter(rules);
        let mut waiting = HashMap::<String, Vec<&Rule>>::new();
        while let Some(rule) = queue.pop_front() {
            if types.known.contains_key(&*rule.name) {
                continue;
            }
            for attempt in types.attempts(rule) {
                match attempt {
                    Ok(ty) => {
                        types.known.insert(&rule.name, (&rule.parameters, ty));
                        queue.extend(waiting.remove(&rule.name).into_iter().flatten());
                        break;
                    }
                    Err(Some(needed)) => {
                        let waiters = waiting.entry(needed).or_default();
                        if !waiters.last().is_some_and(|it| std::ptr::eq(*it, rule)) {
                            waiters.push(rule);
                        }
                    }
                    Err(None) => {}
                }
            }
        }
        types
    }

    /// The type of `rule`, if it has or implies one.
    pub(super) fn of_rule(&self, rule: &Rule) -> Option<String> {
        self.attempts(rule).into_iter().find_map(Result::ok)
    }

    /// Whether the rule `name` is known to be written with a type.
    pub(super) fn has_value(&self, name: &str) -> bool {
        self.known.get(name).is_some_and(|(_, ty)| ty != "()")
    }

    /// Any one alternative without an action tells the type.
    fn attempts(&self, rule: &Rule) -> Vec<Inferred> {
        if let Some(ty) = &rule.ty {
            return vec![self.written(ty, rule)];
        }
        let plain = rule.alternatives.iter().filter(|it| it.action.is_none());
        let attempt = |alternative: &Alternative| self.of_items(&alternative.items);
        plain.map(attempt).collect()
    }

    /// `ty`, where each `#symbol#` stands for the type of that symbol.
    fn written(&self, ty: &str, rule: &Rule) -> Inferred {
        let (mut result, mut rest) = (String::new(), ty);
        while let Some((at, _)) = code::pieces(rest).find(|&(_, piece)| piece == "#") {
            let cursor = &mut Cursor::new(&rest[at + 1..], true);
            let inner = symbol(cursor, 0).ok().filter(|_| cursor.eat("#"));
            let mut inner = inner.ok_or(None)?;
            inner.edit(&mut |symbol| {
                if let Kind::Rule(name, _) = &symbol.kind {
                    let bare = Terminal::Bare(name.clone());
                    if rule.parameters.contains(name) {
                        symbol.kind = Kind::Parameter(name.clone());
                    } else if self.tokens.get(&bare).is_some() {
                        symbol.kind = Kind::Terminal(bare);
                    }
                }
                Ok::<_, Option<String>>(())
            })?;
            result += &(rest[..at].to_owned() + &self.of_symbol(&inner)?);
            rest = &rest[at + 1 + cursor.end..];
        }
        Ok(result + rest)
    }

    fn of_items(&self, items: &[Item]) -> Inferred {
        let kept = kept(items).into_iter().zip(items).filter(|it| it.0);
        let types = kept.map(|(_, item)| self.of_symbol(&item.symbol));
        Ok(code::tuple(&types.collect::<Result<Vec<_>, _>>()?))
    }

    fn of_symbol(&self, symbol: &Symbol) -> Inferred {
        let ty = match &symbol.kind {
            Kind::Terminal(terminal) => match self.tokens.get(terminal) {
                Some(token) => token.ty.clone(),
                None => super::tokens::TEXT.into(),
            },
            Kind::Rule(name, arguments) => {
                let (parameters, ty) = self.known.get(name.as_str()).ok_or(Some(name.clone()))?;
                let mut types = HashMap::new();
                for (parameter, argument) in parameters.iter().zip(arguments) {
                    if code::mentions(ty, parameter) {
                        types.insert(parameter.as_str(), self.of_symbol(argument)?);
                    }
                }
                code::substitute(ty, |name| types.get(name).cloned())
            }
            Kind::Parameter(name) => name.clone(),
            Kind::Group(items) => self.of_items(items)?,
            Kind::Repeat(inner, '?') => format!("Option<{}>", self.of_symbol(inner)?),
            Kind::Repeat(inner, _) => format!("Vec<{}>", self.of_symbol(inner)?),
            Kind::Position(_) => self.location.into(),
            Kind::Error => super::errors::CAUGHT.into(),
        };
        (ty.len() <= LONGEST).then_some(ty).ok_or(None)
    }
}
