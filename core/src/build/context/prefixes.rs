//! Runs a table on the starts of words, with all its stacks at once, as a generated parser does.

use super::Places;
use crate::build::lr::StateId;
use crate::model::grammar::{EntryId, Symbol, TokenId};
use crate::support::{Budget, IdVec, Interner, Queue, Spent, define_id, include};
use std::ops::Range;

define_id! {
    /// The start of a word that the table reads.
    pub PrefixId
}

/// A state on some stacks.
struct Node {
    state: StateId,
    below: Vec<u32>,
}

/// The prefixes that were tried so far. They share one graph of stacks.
pub struct Prefixes<'a> {
    /// The table.
    pub places: &'a Places<'a>,
    /// Once this is spent no token is taken, so a result counts only if it is not.
    pub budget: Budget,
    nodes: Vec<Node>,
    /// The nodes on top after each prefix.
    heads: IdVec<PrefixId, Range<u32>>,
    /// The pairs of a prefix and a token that were tried, and what came of each.
    tried: Interner,
    results: Vec<Option<PrefixId>>,
}

impl<'a> Prefixes<'a> {
    /// Just the empty prefix of each entry point.
    pub fn new(places: &'a Places<'a>, budget: Budget) -> Self {
        let entries = places.grammar.entries.ids();
        let node = |entry| Node {
            state: places.table.initial(entry),
            below: Vec::new(),
        };
        Self {
            places,
            budget,
            nodes: entries.clone().map(node).collect(),
            heads: entries.map(|entry| entry.0..entry.0 + 1).collect(),
            tried: Interner::new(),
            results: Vec::new(),
        }
    }

    /// The prefix `word` of `entry`, if the table reads it.
    pub fn of(&mut self, entry: EntryId, word: &[TokenId]) -> Option<PrefixId> {
        self.after(PrefixId(entry.0), word)
    }

    /// `prefix` with `tokens` after it, if the table reads that.
    pub fn after(&mut self, prefix: PrefixId, tokens: &[TokenId]) -> Option<PrefixId> {
        tokens
            .iter()
            .try_fold(prefix, |it, &token| self.next(it, token))
    }

    /// Whether the table accepts `word`.
    pub fn accepts(&mut self, entry: EntryId, word: &[TokenId]) -> bool {
        self.of(entry, word)
            .and_then(|it| self.next(it, TokenId::END))
            .is_some()
    }

    /// `prefix` with `token` after it, if the parser can take that.
    pub fn next(&mut self, prefix: PrefixId, token: TokenId) -> Option<PrefixId> {
        let (id, is_new) = self.tried.intern(&[prefix.0, token.0]);
        if is_new {
            let result = self.shift(prefix, token).ok().flatten();
            self.results.push(result);
        }
        self.results[id as usize]
    }

    /// The states on top after `prefix`, each with those just below it.
    pub fn tops(&self, prefix: PrefixId) -> Vec<Vec<StateId>> {
        let top = |head: u32| {
            let nodes = [&head].into_iter().chain(&self.nodes[head as usize].below);
            nodes.map(|&it| self.nodes[it as usize].state).collect()
        };
        self.heads[prefix].clone().map(top).collect()
    }

    /// Whether there are several stacks after `prefix`.
    pub fn is_forked(&self, prefix: PrefixId) -> bool {
        let heads = &self.heads[prefix];
        let below = |&node: &u32| self.nodes[node as usize].below.first().copied();
        let mut stack = std::iter::successors(Some(heads.start), below);
        heads.len() > 1 || stack.any(|node| self.nodes[node as usize].below.len() > 1)
    }

    /// Few tokens that make a word of `prefix`, unless precedence forbids it.
    pub fn ending(&mut self, prefix: PrefixId) -> Result<Vec<TokenId>, Spent> {
        let Places { grammar, table, .. } = *self.places;
        // A case is a state over a node. It is reached from another, by the rest of a production.
        let (mut cases, mut ways) = (Interner::new(), Vec::<(Option<u32>, &[Symbol])>::new());
        let mut queue = Queue::new();
        for head in self.heads[prefix].clone() {
            let Node { state, below } = &self.nodes[head as usize];
            for &node in below.iter().chain(below.is_empty().then_some(&head)) {
                queue.push(0, (Some((*state, node)), (None, &[][..])));
            }
        }
        while let Some((cost, (case, way))) = queue.pop() {
            let Some((state, node)) = case else {
                let steps = std::iter::successors(Some(way), |it| Some(ways[it.0? as usize]));
                let mut word = Vec::new();
                for (_, symbols) in Vec::from_iter(steps).into_iter().rev() {
                    self.places
                        .spell_out(symbols, &mut word, &mut self.budget)?;
                }
                word.retain(|&token| token != TokenId::END);
                return Ok(word);
            };
            let (id, true) = cases.intern(&[state.0, node]) else {
                continue;
            };
            ways.push(way);
            for item in &table.states[state].kernel {
                let production = &grammar.productions[item.production];
                let rest = &production.rhs[item.dot as usize..];
                let cost = cost + rest.iter().map(|&it| self.places.cost(it)).sum::<u64>();
                if grammar.entries.contains(&item.production) {
                    queue.push(cost, (None, (Some(id), rest)));
                    continue;
                }
                for bottom in self.down(node, item.dot as usize - 1)? {
                    let next = table.states[self.nodes[bottom as usize].state].goto(production.lhs);
                    if let Some(next) = next {
                        queue.push(cost, (Some((next, bottom)), (Some(id), rest)));
                    }
                }
            }
        }
        Err(Spent)
    }

    fn shift(&mut self, prefix: PrefixId, token: TokenId) -> Result<Option<PrefixId>, Spent> {
        let Places { grammar, table, .. } = *self.places;
        let (first, mut level) = (self.nodes.len(), Vec::from_iter(self.heads[prefix].clone()));
        // A new edge under a node that has reduced gives more to pop, so all reduce again.
        let mut is_stable = false;
        while !std::mem::replace(&mut is_stable, true) {
            let mut next = 0;
            while let Some(&node) = level.get(next) {
                next += 1;
                for id in table.states[self.nodes[node as usize].state].reductions_on(token) {
                    let production = &grammar.productions[id];
                    for bottom in self.down(node, production.rhs.len())? {
                        let state = &table.states[self.nodes[bottom as usize].state];
                        let Some(target) = state.goto(production.lhs) else {
                            continue;
                        };
                        match self.connect(first, target, bottom) {
                            (new, true, _) => level.push(new),
                            (_, false, is_new_edge) => is_stable &= !is_new_edge,
                        }
                    }
                }
            }
        }
        let first = self.nodes.len();
        for node in level {
            if let Some(target) = table.states[self.nodes[node as usize].state].shift(token) {
                self.connect(first, target, node);
            }
        }
        let heads = first as u32..self.nodes.len() as u32;
        self.budget.spend(2)?;
        Ok((!heads.is_empty()).then(|| self.heads.push(heads)))
    }

    /// Puts the node for `state` among those from `first` on over `below`. Gives that node, and
    /// whether it and the edge are new.
    fn connect(&mut self, first: usize, state: StateId, below: u32) -> (u32, bool, bool) {
        self.budget.charge((self.nodes.len() - first) / 8);
        let Some(node) = (first..self.nodes.len()).find(|&it| self.nodes[it].state == state) else {
            let below = vec![below];
            self.nodes.push(Node { state, below });
            return (self.nodes.len() as u32 - 1, true, true);
        };
        let edges = &mut self.nodes[node].below;
        let count = edges.len();
        (node as u32, false, include(edges, below) == count)
    }

    /// The nodes that lie `depth` below `node`.
    fn down(&mut self, node: u32, depth: usize) -> Result<Vec<u32>, Spent> {
        let mut nodes = vec![node];
        self.budget.spend(2)?;
        for _ in 0..depth {
            let mut lower = Vec::new();
            for node in nodes {
                lower.extend_from_slice(&self.nodes[node as usize].below);
            }
            self.budget.spend(lower.len())?;
            lower.sort_unstable();
            lower.dedup();
            nodes = lower;
        }
        Ok(nodes)
    }
}
