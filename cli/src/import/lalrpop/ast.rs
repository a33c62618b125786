//! A LALRPOP file, as it is written.

use crate::import::cursor::{Comments, Span};
use std::fmt;

#[derive(Default)]
pub(super) struct File {
    /// Those before the first item.
    pub(super) opening: Vec<String>,
    /// What stands in each `#![…]`.
    pub(super) attributes: Vec<String>,
    pub(super) header: Header,
    pub(super) uses: Vec<Use>,
    /// The blocks of `match`, of which the first wins.
    pub(super) tiers: Vec<Vec<Entry>>,
    pub(super) external: Option<External>,
    /// `type Location` and `type Error`.
    pub(super) location: Option<(String, Span)>,
    pub(super) error: Option<(String, Span)>,
    /// The comments around `match` and `extern` that go with none of their lines.
    pub(super) on_tokens: Vec<String>,
    pub(super) rules: Vec<Rule>,
    /// Those after the last item.
    pub(super) closing: Vec<String>,
}

/// The `grammar` line.
#[derive(Default)]
pub(super) struct Header {
    pub(super) comments: Comments,
    pub(super) generics: Vec<String>,
    /// The name and the type of each.
    pub(super) parameters: Vec<(String, String)>,
    pub(super) predicates: Option<String>,
    pub(super) span: Span,
}

pub(super) struct Use {
    pub(super) comments: Comments,
    pub(super) tree: String,
    pub(super) span: Span,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) enum Terminal {
    Quoted(String),
    Regex(String),
    Bare(String),
}

/// A line of `match`.
pub(super) struct Entry {
    pub(super) comments: Comments,
    /// There is none for `_`.
    pub(super) pattern: Option<Terminal>,
    /// What rules call it. There is none if it is skipped.
    pub(super) name: Option<Terminal>,
    pub(super) span: Span,
}

/// The `enum` of an `extern` block.
pub(super) struct External {
    pub(super) ty: String,
    pub(super) conversions: Vec<Conversion>,
    pub(super) span: Span,
}

pub(super) struct Conversion {
    pub(super) comments: Comments,
    pub(super) cfg: Vec<String>,
    pub(super) terminal: Terminal,
    /// The pattern's text before, between and after the `payload`.
    pub(super) pattern: Vec<String>,
    /// The type in each `<…>`.
    pub(super) payload: Vec<String>,
    pub(super) span: Span,
}

/// A nonterminal, or with parameters a macro.
#[derive(Clone, Default)]
pub(super) struct Rule {
    pub(super) comments: Comments,
    /// The condition of each `#[cfg]`.
    pub(super) cfg: Vec<String>,
    pub(super) visibility: Option<String>,
    pub(super) name: String,
    pub(super) parameters: Vec<String>,
    pub(super) ty: Option<String>,
    pub(super) alternatives: Vec<Alternative>,
    /// The comments after its last alternative.
    pub(super) closing: Vec<String>,
    /// Its name.
    pub(super) span: Span,
}

#[derive(Clone, Default)]
pub(super) struct Alternative {
    pub(super) comments: Comments,
    pub(super) cfg: Vec<String>,
    pub(super) level: Option<u32>,
    pub(super) side: Option<Side>,
    pub(super) items: Vec<Item>,
    pub(super) condition: Option<Condition>,
    pub(super) action: Option<Action>,
    /// Its symbols, or without any its arrow.
    pub(super) span: Span,
}

/// The value of `#[assoc(side = "…")]`.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Side {
    Left,
    Right,
    None,
    All,
}

/// `if parameter == "text"`, and its like.
#[derive(Clone)]
pub(super) struct Condition {
    pub(super) parameter: String,
    pub(super) is_regex: bool,
    pub(super) is_negated: bool,
    pub(super) text: String,
    pub(super) span: Span,
}

#[derive(Clone)]
pub(super) struct Action {
    pub(super) code: String,
    pub(super) is_fallible: bool,
    pub(super) span: Span,
}

/// A symbol in a sequence.
#[derive(Clone)]
pub(super) struct Item {
    pub(super) pick: Pick,
    pub(super) symbol: Symbol,
    /// With its angle brackets.
    pub(super) span: Span,
}

/// How an item is marked. Of the items in a sequence, those with the greatest mark give its value.
#[derive(Clone, PartialEq, Eq)]
pub(super) enum Pick {
    Plain,
    /// `<X>`
    Chosen,
    /// `<pattern:X>`
    Named(String),
}

#[derive(Clone)]
pub(super) struct Symbol {
    pub(super) kind: Kind,
    pub(super) span: Span,
}

#[derive(Clone)]
pub(super) enum Kind {
    Terminal(Terminal),
    /// A nonterminal, or a macro with its arguments. Until names are resolved, any name.
    Rule(String, Vec<Symbol>),
    Parameter(String),
    Group(Vec<Item>),
    /// With `?`, `*` or `+`.
    Repeat(Box<Symbol>, char),
    /// `@L` or `@R`
    Position(Edge),
    /// `!`
    Error,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Edge {
    Left,
    Right,
}

/// For each of `items`, whether it is part of their value.
pub(super) fn kept(items: &[Item]) -> Vec<bool> {
    let rank = |item: &Item| match item.pick {
        Pick::Plain => 0,
        Pick::Chosen => 1,
        Pick::Named(_) => 2,
    };
    let greatest = items.iter().map(rank).max();
    items.iter().map(|it| Some(rank(it)) == greatest).collect()
}

impl Item {
    pub(super) fn plain(kind: Kind, span: &Span) -> Self {
        let (pick, span) = (Pick::Plain, span.clone());
        let symbol = Symbol {
            kind,
            span: span.clone(),
        };
        Self { pick, symbol, span }
    }

    pub(super) fn is_position(&self) -> bool {
        matches!(self.symbol.kind, Kind::Position(_))
    }
}

impl Symbol {
    /// The symbols that it is made of.
    pub(super) fn parts(&mut self) -> Vec<&mut Symbol> {
        match &mut self.kind {
            Kind::Rule(_, arguments) => arguments.iter_mut().collect(),
            Kind::Group(items) => items.iter_mut().map(|it| &mut it.symbol).collect(),
            Kind::Repeat(inner, _) => vec![inner],
            _ => Vec::new(),
        }
    }

    /// Visits all that it is made of from left to right, and then the symbol itself.
    pub(super) fn walk<'a>(&'a self, visit: &mut impl FnMut(&'a Symbol)) {
        match &self.kind {
            Kind::Rule(_, arguments) => arguments.iter().for_each(|it| it.walk(visit)),
            Kind::Group(items) => items.iter().for_each(|it| it.symbol.walk(visit)),
            Kind::Repeat(inner, _) => inner.walk(visit),
            _ => {}
        }
        visit(self);
    }

    /// The same, to change them, and up to the first error.
    pub(super) fn edit<E>(
        &mut self,
        change: &mut impl FnMut(&mut Symbol) -> Result<(), E>,
    ) -> Result<(), E> {
        (self.parts().into_iter()).try_for_each(|part| part.edit(change))?;
        change(self)
    }
}

impl Alternative {
    /// Its symbols at any depth.
    pub(super) fn symbols(&self) -> Vec<&Symbol> {
        let mut all = Vec::new();
        for item in &self.items {
            item.symbol.walk(&mut |symbol| all.push(symbol));
        }
        all
    }

    pub(super) fn edit<E>(
        &mut self,
        change: &mut impl FnMut(&mut Symbol) -> Result<(), E>,
    ) -> Result<(), E> {
        (self.items.iter_mut()).try_for_each(|item| item.symbol.edit(change))
    }
}

impl Rule {
    /// The rule as a symbol within itself, under `name`.
    pub(super) fn reference(&self, name: &str) -> Kind {
        let argument =
            |name: &String| Item::plain(Kind::Parameter(name.clone()), &self.span).symbol;
        Kind::Rule(name.into(), self.parameters.iter().map(argument).collect())
    }
}

impl fmt::Display for Terminal {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Quoted(text) => write!(out, "{text:?}"),
            Self::Regex(regex) => out.write_str(&crate::import::draft::raw(regex)),
            Self::Bare(name) => out.write_str(name),
        }
    }
}

/// As LALRPOP spells it. Symbols that are spelled alike are one nonterminal there.
impl fmt::Display for Symbol {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        match &self.kind {
            Kind::Terminal(terminal) => terminal.fmt(out),
            Kind::Rule(name, arguments) if !arguments.is_empty() => {
                let arguments = Vec::from_iter(arguments.iter().map(Symbol::to_string));
                write!(out, "{name}<{}>", arguments.join(", "))
            }
            Kind::Rule(name, _) | Kind::Parameter(name) => out.write_str(name),
            Kind::Group(items) => {
                let item = |item: &Item| match item.pick {
                    Pick::Plain => item.symbol.to_string(),
                    _ => format!("<{}>", item.symbol),
                };
                write!(
                    out,
                    "({})",
                    Vec::from_iter(items.iter().map(item)).join(" ")
                )
            }
            Kind::Repeat(inner, mark) => write!(out, "{inner}{mark}"),
            Kind::Position(Edge::Left) => out.write_str("@L"),
            Kind::Position(Edge::Right) => out.write_str("@R"),
            Kind::Error => out.write_str("!"),
        }
    }
}
