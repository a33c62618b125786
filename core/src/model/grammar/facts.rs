//! What every later stage asks of a grammar: useful productions, shortest phrases, FIRST sets.

use super::{Grammar, ProductionId, RuleId, Symbol, TokenId};
use crate::support::{BitSet, IdVec, close_over};
use std::cmp::Reverse;
use std::collections::BinaryHeap;

/// Lengths stop growing here, so that sums of them cannot overflow.
const LONGEST: u32 = 1 << 28;

/// Facts about the reduced form of a grammar.
#[derive(Clone, Debug)]
pub struct Facts {
    /// Each rule's productions that occur in the tree of some word. A useless rule has none.
    pub useful: IdVec<RuleId, Vec<ProductionId>>,
    /// The length of each rule's shortest phrase, and the production at its root.
    /// A rule that derives nothing has none. Following these productions always ends.
    pub shortest: IdVec<RuleId, Option<(u32, ProductionId)>>,
    /// The tokens that each useful rule's phrases start with.
    pub first: IdVec<RuleId, BitSet<TokenId>>,
}

impl Facts {
    /// Computes the facts, in time about linear in the grammar.
    pub fn new(grammar: &Grammar) -> Self {
        let rules = grammar.rules.len();
        let mut facts = Self {
            useful: IdVec::filled(Vec::new(), rules),
            shortest: shortest_phrases(grammar),
            first: IdVec::filled(BitSet::new(grammar.tokens.len()), rules),
        };
        facts.find_useful(grammar);
        facts.find_first(grammar);
        facts
    }

    /// Whether `symbol` derives the empty word.
    #[inline]
    pub fn nullable(&self, symbol: Symbol) -> bool {
        matches!(symbol, Symbol::Rule(rule) if matches!(self.shortest[rule], Some((0, _))))
    }

    /// The length of the shortest phrase of `symbol`.
    pub fn min_len(&self, symbol: Symbol) -> u32 {
        match symbol {
            Symbol::Token(_) => 1,
            Symbol::Rule(rule) => self.shortest[rule].map_or(LONGEST, |(len, _)| len),
        }
    }

    /// The length of the shortest phrase of `symbols`.
    pub fn min_len_of(&self, symbols: &[Symbol]) -> u32 {
        let add = |sum: u32, &symbol: &Symbol| (sum + self.min_len(symbol)).min(LONGEST);
        symbols.iter().fold(0, add)
    }

    /// Adds FIRST(`symbols`) to `set`, and says whether `symbols` derive the empty word.
    pub fn add_first(&self, symbols: &[Symbol], set: &mut BitSet<TokenId>) -> bool {
        symbols.iter().all(|&symbol| {
            match symbol {
                Symbol::Token(token) => set.insert(token),
                Symbol::Rule(rule) => set.union_with(&self.first[rule]),
            };
            self.nullable(symbol)
        })
    }

    fn find_useful(&mut self, grammar: &Grammar) {
        let mut productive = IdVec::<RuleId, _>::filled(Vec::new(), grammar.rules.len());
        for (id, production) in grammar.productions.entries() {
            if rules_in(&production.rhs).all(|rule| self.shortest[rule].is_some()) {
                productive[production.lhs].push(id);
            }
        }
        let mut todo = vec![RuleId::ACCEPT];
        while let Some(rule) = todo.pop() {
            for id in std::mem::take(&mut productive[rule]) {
                self.useful[rule].push(id);
                todo.extend(rules_in(&grammar.productions[id].rhs));
            }
        }
    }

    fn find_first(&mut self, grammar: &Grammar) {
        let mut corners = vec![Vec::new(); grammar.rules.len()];
        for (lhs, productions) in self.useful.entries() {
            for &id in productions {
                for &symbol in &grammar.productions[id].rhs {
                    match symbol {
                        Symbol::Token(token) => _ = self.first[lhs].insert(token),
                        Symbol::Rule(rule) => corners[lhs.0 as usize].push(rule.0),
                    }
                    if !self.nullable(symbol) {
                        break;
                    }
                }
            }
        }
        close_over(&corners, &mut self.first);
    }
}

/// The nonterminals among `symbols`.
pub fn rules_in(symbols: &[Symbol]) -> impl Iterator<Item = RuleId> {
    symbols.iter().filter_map(|symbol| match symbol {
        Symbol::Rule(rule) => Some(*rule),
        Symbol::Token(_) => None,
    })
}

/// Knuth's generalisation of Dijkstra's algorithm. Among phrases of one length, the one with the
/// fewest nodes wins, so that examples take the plainest form.
fn shortest_phrases(grammar: &Grammar) -> IdVec<RuleId, Option<(u32, ProductionId)>> {
    struct Pending {
        unknown: usize,
        len: u32,
        nodes: u32,
    }
    let mut uses = IdVec::<RuleId, _>::filled(Vec::new(), grammar.rules.len());
    let mut pending = IdVec::<ProductionId, Pending>::default();
    let mut ready = BinaryHeap::new();
    for (id, production) in grammar.productions.entries() {
        let unknown = rules_in(&production.rhs).map(|rule| uses[rule].push(id));
        let unknown = unknown.count();
        let len = (production.rhs.len() - unknown) as u32;
        pending.push(Pending {
            unknown,
            len,
            nodes: 1,
        });
        if unknown == 0 {
            ready.push(Reverse((len, 1, id)));
        }
    }
    let mut shortest = IdVec::<RuleId, _>::filled(None, grammar.rules.len());
    while let Some(Reverse((len, nodes, id))) = ready.pop() {
        let rule = grammar.productions[id].lhs;
        if shortest[rule].is_some() {
            continue;
        }
        shortest[rule] = Some((len, id));
        for &user in &uses[rule] {
            let sum = &mut pending[user];
            sum.unknown -= 1;
            sum.len = (sum.len + len).min(LONGEST);
            sum.nodes = (sum.nodes + nodes).min(LONGEST);
            if sum.unknown == 0 {
                ready.push(Reverse((sum.len, sum.nodes, user)));
            }
        }
    }
    shortest
}
