//! Which of two actions wins where both lead to a parse.
//!
//! A reduction with `#[tiebreak(reduce)]` beats every action but another such reduction, and a
//! shift beats a reduction with `#[tiebreak(shift)]`. That is a strict partial order.
//!
//! A cycle gives a word endless parses, and there may be no best among them. So no tiebreak orders
//! a reduction that can be part of going round one.

use super::Action;
use crate::model::grammar::{Facts, Grammar, Prefer, ProductionId, RuleId, Symbol, rules_in};
use crate::support::{BitSet, Id, IdVec, components};

/// What the tiebreaks say of an action.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Class {
    Ends,
    Shift,
    Yields,
    Plain,
    Circular,
}

impl Class {
    const ALL: [Self; 5] = [
        Self::Ends,
        Self::Shift,
        Self::Yields,
        Self::Plain,
        Self::Circular,
    ];

    fn beats(self, other: Self) -> bool {
        matches!(
            (self, other),
            (Self::Ends, Self::Shift | Self::Yields | Self::Plain) | (Self::Shift, Self::Yields)
        )
    }
}

/// The order that a grammar's tiebreaks put on actions.
#[derive(Clone, Debug)]
pub struct Tiebreaks {
    /// Empty if the grammar has no tiebreak.
    classes: IdVec<ProductionId, Class>,
}

impl Tiebreaks {
    /// The tiebreaks of `grammar`, whose facts are `facts`.
    pub fn new(grammar: &Grammar, facts: &Facts) -> Self {
        let mut classes = IdVec::default();
        if grammar.productions.iter().any(|it| it.tiebreak.is_some()) {
            let circular = circular(grammar, facts);
            for (id, production) in grammar.productions.entries() {
                classes.push(match production.tiebreak {
                    _ if circular.contains(id) => Class::Circular,
                    Some(Prefer::Reduce) => Class::Ends,
                    Some(Prefer::Shift) => Class::Yields,
                    None => Class::Plain,
                });
            }
        }
        Self { classes }
    }

    /// Whether the grammar has none.
    pub fn is_empty(&self) -> bool {
        self.classes.is_empty()
    }

    /// Whether a run that takes `winner` goes before one that takes `loser` in its place.
    pub fn beats(&self, winner: Action, loser: Action) -> bool {
        !self.is_empty() && self.class(winner).beats(self.class(loser))
    }

    /// Whether one of `pair` beats the other.
    pub fn order(&self, [first, second]: [Action; 2]) -> bool {
        self.beats(first, second) || self.beats(second, first)
    }

    /// How many pairs of `actions` are ordered.
    pub fn ordered_pairs(&self, actions: &[Action]) -> usize {
        if self.is_empty() {
            return 0;
        }
        let count = |class| {
            actions
                .iter()
                .filter(|&&it| self.class(it) == class)
                .count()
        };
        let counts = Class::ALL.map(|class| (class, count(class)));
        let beaten_by = |winner: Class| {
            counts
                .iter()
                .filter(|it| winner.beats(it.0))
                .map(|it| it.1)
                .sum::<usize>()
        };
        counts
            .iter()
            .map(|&(class, count)| count * beaten_by(class))
            .sum()
    }

    fn class(&self, action: Action) -> Class {
        match action {
            Action::Shift => Class::Shift,
            Action::Reduce(id) => self.classes[id],
        }
    }
}

/// The productions of a derivation `A ⇒+ A`: those that lead round, and those of the empty phrases
/// beside them.
pub(crate) fn circular(grammar: &Grammar, facts: &Facts) -> BitSet<ProductionId> {
    // Each position at which one rule can be all of a production's phrase.
    let mut wholes = Vec::new();
    let mut edges = vec![Vec::new(); grammar.rules.len()];
    for &id in facts.useful.iter().flatten() {
        let production = &grammar.productions[id];
        let solid = production
            .rhs
            .iter()
            .filter(|&&it| !facts.nullable(it))
            .count();
        for (position, &symbol) in production.rhs.iter().enumerate() {
            if let Symbol::Rule(rule) = symbol
                && solid == usize::from(!facts.nullable(symbol))
            {
                wholes.push((id, position, rule));
                edges[production.lhs.index()].push(rule.0);
            }
        }
    }
    let mut component = IdVec::<RuleId, _>::filled(0, grammar.rules.len());
    for (number, members) in components(&edges).iter().enumerate() {
        members
            .iter()
            .for_each(|&rule| component[RuleId(rule)] = number);
    }
    let (mut circular, mut empty) = (BitSet::new(grammar.productions.len()), Vec::new());
    for (id, position, rule) in wholes {
        let production = &grammar.productions[id];
        if component[rule] == component[production.lhs] {
            circular.insert(id);
            empty.extend(
                rules_in(&production.rhs[..position])
                    .chain(rules_in(&production.rhs[position + 1..])),
            );
        }
    }
    let mut seen = BitSet::new(grammar.rules.len());
    while let Some(rule) = empty.pop() {
        if seen.insert(rule) {
            for &id in &facts.useful[rule] {
                let rhs = &grammar.productions[id].rhs;
                if facts.min_len_of(rhs) == 0 {
                    circular.insert(id);
                    empty.extend(rules_in(rhs));
                }
            }
        }
    }
    circular
}
