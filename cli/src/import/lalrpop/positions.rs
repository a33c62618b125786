//! Finds `@L` and `@R` in the spans of an alternative.
//!
//! In LALRPOP `@L` is where the next symbol starts and `@R` where the one before ends. With no such
//! symbol, each is the edge of its alternative. A symbol that matches nothing counts as follows.

use super::ast::{Edge, Item, Kind, Rule, Symbol};
use crate::import::names::Names;
use std::collections::{BTreeMap, HashSet};

/// Emptiness is followed through so many rules, against the order of the file.
const PASSES: usize = 16;

/// Where LALRPOP has a symbol that matches nothing.
#[derive(PartialEq, Eq)]
enum Absence {
    /// It always matches something.
    Never,
    /// Nowhere, as it is inlined before positions are. Inlining goes in the order of spellings.
    Gone,
    /// From the end of the symbol before it to the start of the next.
    InTheGap,
    /// At the start of the next token.
    AtNext,
}

/// The rules that can match nothing.
pub(super) struct Nullable<'a>(HashSet<&'a str>);

impl<'a> Nullable<'a> {
    pub(super) fn new(rules: &'a [Rule]) -> Self {
        let mut nullable = Self(HashSet::new());
        for _ in 0..PASSES {
            for rule in rules {
                if rule.alternatives.iter().any(|it| nullable.all(&it.items)) {
                    nullable.0.insert(&rule.name);
                }
            }
        }
        nullable
    }

    fn all(&self, items: &[Item]) -> bool {
        items.iter().all(|item| self.has(&item.symbol))
    }

    fn has(&self, symbol: &Symbol) -> bool {
        match &symbol.kind {
            Kind::Rule(name, _) => self.0.contains(name.as_str()),
            Kind::Group(items) => self.all(items),
            Kind::Repeat(inner, mark) => *mark != '+' || self.has(inner),
            Kind::Position(_) => true,
            Kind::Terminal(_) | Kind::Parameter(_) | Kind::Error => false,
        }
    }

    fn absence(&self, symbol: &Symbol) -> Absence {
        match symbol.kind {
            _ if !self.has(symbol) => Absence::Never,
            Kind::Rule(..) => Absence::AtNext,
            _ if symbol.to_string().as_str() < "@" => Absence::Gone,
            _ => Absence::InTheGap,
        }
    }
}

/// The names of the spans that an alternative binds. Keys are positions among its items.
#[derive(Default)]
pub(super) struct Spans {
    pub(super) whole: Option<String>,
    /// That of one item.
    pub(super) own: BTreeMap<usize, String>,
    /// That of an item and all after it.
    pub(super) rest: BTreeMap<usize, String>,
}

impl Spans {
    /// An expression for the offset of the position `items[at]`. `stems` are names for the items.
    pub(super) fn offset(
        &mut self,
        (items, stems): (&[Item], &[String]),
        (at, edge): (usize, Edge),
        nullable: &Nullable,
        names: &mut Names,
    ) -> String {
        let is_symbol = |position: &usize| !items[*position].is_position();
        let before = (0..at).rev().find(is_symbol);
        let after = (at + 1..items.len()).find(is_symbol);
        let (Some(before), Some(after)) = (before, after) else {
            let whole = self.whole.get_or_insert_with(|| names.fresh("span"));
            return format!("{whole}.{}", if before.is_none() { "start" } else { "end" });
        };
        let mut bind = |position: usize, with_rest: bool| {
            let (spans, stem) = match with_rest {
                true => (&mut self.rest, "rest".to_owned()),
                false => (&mut self.own, format!("{}_span", stems[position])),
            };
            let name = spans.entry(position).or_insert_with(|| names.fresh(&stem));
            name.clone()
        };
        let [left, right] = [before, after].map(|it| nullable.absence(&items[it].symbol));
        let is_last = !(after + 1..items.len()).any(|it| is_symbol(&it));
        let needs_rest = !is_last && matches!(right, Absence::Gone | Absence::AtNext);
        // An `@L` that meets an `@R` stays before it, so that the two make a range.
        let is_right = |at: usize| {
            items
                .get(at)
                .is_some_and(|it| matches!(it.symbol.kind, Kind::Position(Edge::Right)))
        };
        match (edge, left) {
            (Edge::Left, _) if is_right(at + 1) => format!("{}.end", bind(before, false)),
            (Edge::Left, _) if right == Absence::Gone && is_right(after + 1) => {
                format!("{}.start", bind(after, false))
            }
            (Edge::Left, _) => format!("{}.start", bind(after, needs_rest)),
            (Edge::Right, Absence::Never | Absence::Gone) => format!("{}.end", bind(before, false)),
            (Edge::Right, _) => {
                let (own, next) = (bind(before, false), bind(after, needs_rest));
                format!("if {own}.is_empty() {{ {next}.start }} else {{ {own}.end }}")
            }
        }
    }
}
