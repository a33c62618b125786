//! Which of two actions wins where both lead to a parse.
//!
//! A reduction with `#[tiebreak(reduce)]` beats every action but another such reduction of at least
//! its priority, and a shift beats a reduction with `#[tiebreak(shift)]`. That is a strict partial
//! order.
//!
//! A cycle gives a word endless parses, and there may be no best among them. So no tiebreak orders
//! a reduction that can be part of going round one.

use super::Action;
use crate::model::grammar::{Facts, Grammar, ProductionId, RuleId, Symbol, Tiebreak, rules_in};
use crate::support::{BitSet, Id, IdVec, components, include};

/// What the tiebreaks say of an action.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Class {
    Ends(u16),
    Shift,
    Yields,
    Plain,
    Circular,
}

impl Class {
    fn beats(self, other: Self) -> bool {
        match (self, other) {
            (Self::Ends(own), Self::Ends(other)) => own > other,
            (Self::Ends(_), other) => other != Self::Circular,
            pair => pair == (Self::Shift, Self::Yields),
        }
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
                    Some(Tiebreak::Reduce(priority)) => Class::Ends(priority),
                    Some(Tiebreak::Shift) => Class::Yields,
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
        let (mut classes, mut counts, mut pairs) = (Vec::new(), Vec::new(), 0);
        for &action in actions {
            let at = include(&mut classes, self.class(action));
            counts.resize(classes.len(), 0);
            counts[at] += 1;
        }
        for winner in 0..classes.len() {
            for loser in 0..classes.len() {
                if classes[winner].beats(classes[loser]) {
                    pairs += counts[winner] * counts[loser];
                }
            }
        }
        pairs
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
