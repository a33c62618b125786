//! Derives random words around the alternatives that precedence decides on, and shrinks a lost one.
//!
//! Some losses take one alternative nested in itself several times, as `a like a like a escape a
//! escape a` does, and lie too far out for `words`. Each tree here draws on only a few productions,
//! so such nests are common (Groce and others, "Swarm Testing", ISSTA 2012).

use crate::build::lr::{Action, Settled, Table};
use crate::model::grammar::{EntryId, Grammar, ProductionId, RuleId, Symbol, TokenId, rules_in};
use crate::support::{Budget, IdVec, Queue, Rng, include};

/// The most nodes that a tree may have.
const MAX_NODES: usize = 400;

/// A tree of an entry point's own production, as its productions in preorder.
#[derive(Clone)]
pub(super) struct Tree(Vec<ProductionId>);

/// A production, and the position of a rule in it.
type Use = (ProductionId, usize);

pub(super) struct Swarm<'a> {
    grammar: &'a Grammar,
    table: &'a Table,
    /// The productions that trees are built around.
    seeds: Vec<ProductionId>,
    uses: IdVec<RuleId, Vec<Use>>,
    /// The use of each rule in its shortest context.
    homes: IdVec<RuleId, Option<Use>>,
    rng: Rng,
    /// The productions that the tree under way may have beside shortest phrases.
    palette: Vec<ProductionId>,
}

impl<'a> Swarm<'a> {
    /// Trees that have one of `productions`, or one that is reduced at one of `suspects`.
    pub fn around(
        grammar: &'a Grammar,
        table: &'a Table,
        suspects: &[&Settled],
        productions: &[ProductionId],
    ) -> Self {
        let mut seeds = productions.to_vec();
        for action in suspects.iter().flat_map(|it| [it.removed, it.rival]) {
            if let Action::Reduce(id) = action
                && seeds.last() != Some(&id)
            {
                include(&mut seeds, id);
            }
        }
        let mut uses = IdVec::<RuleId, _>::filled(Vec::new(), grammar.rules.len());
        let mut homes = IdVec::<RuleId, _>::filled(None, grammar.rules.len());
        let mut queue = Queue::new();
        queue.push(0, (RuleId::ACCEPT, None));
        while let Some((len, (rule, home))) = queue.pop() {
            if homes[rule].is_some() {
                continue;
            }
            homes[rule] = home;
            for &id in &table.facts.useful[rule] {
                let rhs = &grammar.productions[id].rhs;
                let total = table.facts.min_len_of(rhs);
                for (position, &symbol) in rhs.iter().enumerate() {
                    if let Symbol::Rule(inner) = symbol {
                        uses[inner].push((id, position));
                        let beside = total.saturating_sub(table.facts.min_len(symbol));
                        queue.push(len + u64::from(beside), (inner, Some((id, position))));
                    }
                }
            }
        }
        seeds.retain(|&id| homes[grammar.productions[id].lhs].is_some());
        Self {
            grammar,
            table,
            seeds,
            uses,
            homes,
            rng: Rng::new(0),
            palette: Vec::new(),
        }
    }

    /// The next tree that is not too large, while the steps last.
    pub fn next(&mut self, budget: &mut Budget) -> Option<Tree> {
        while !budget.is_spent() && !self.seeds.is_empty() {
            let (mut nodes, seed) = (Vec::new(), *self.rng.pick(&self.seeds));
            self.mix_palette(seed);
            let is_whole = self.grow(seed, &mut nodes).is_some();
            budget.charge(4 + nodes.len());
            if is_whole {
                return Some(Tree(nodes));
            }
        }
        None
    }

    /// Picks `seed`, and a few productions of the rules in and around those picked.
    fn mix_palette(&mut self, seed: ProductionId) {
        self.palette = vec![seed];
        for _ in 0..1 + self.rng.below(5) {
            let known = &self.grammar.productions[*self.rng.pick(&self.palette)];
            let inner = Vec::from_iter(rules_in(&known.rhs));
            let near = match self.rng.below(3) {
                0 if known.lhs != RuleId::ACCEPT => self.rng.pick(&self.uses[known.lhs]).0,
                1 if !inner.is_empty() => {
                    let rule = *self.rng.pick(&inner);
                    *self.rng.pick(&self.table.facts.useful[rule])
                }
                _ => *self.rng.pick(&self.table.facts.useful[known.lhs]),
            };
            self.palette.push(near);
        }
    }

    /// Builds a node of `seed`, and then outwards from it.
    fn grow(&mut self, seed: ProductionId, nodes: &mut Vec<ProductionId>) -> Option<()> {
        let (grammar, depth) = (self.grammar, 1 + self.rng.below(3));
        let (mut next, mut detours) = ((seed, usize::MAX), self.rng.below(4));
        loop {
            let ((id, position), inner) = (next, std::mem::replace(nodes, vec![next.0]));
            for (at, &symbol) in grammar.productions[id].rhs.iter().enumerate() {
                match symbol {
                    Symbol::Rule(_) if at == position => nodes.extend_from_slice(&inner),
                    Symbol::Rule(rule) => self.phrase(rule, depth, nodes)?,
                    Symbol::Token(_) => {}
                }
            }
            let rule = grammar.productions[id].lhs;
            let Some(home) = self.homes[rule] else {
                return Some(());
            };
            let is_painted = |it: &&Use| detours > 0 && self.palette.contains(&it.0);
            let painted = Vec::from_iter(self.uses[rule].iter().filter(is_painted));
            next = if painted.is_empty() {
                home
            } else {
                **self.rng.pick(&painted)
            };
            detours = detours.saturating_sub(usize::from(next != home));
        }
    }

    /// Appends a phrase of `rule`, which is the shortest below `depth` random choices.
    fn phrase(&mut self, rule: RuleId, depth: usize, nodes: &mut Vec<ProductionId>) -> Option<()> {
        let mut todo = vec![(rule, depth)];
        while let Some((rule, mut depth)) = todo.pop() {
            let mut id = self.table.facts.shortest[rule]
                .filter(|_| nodes.len() < MAX_NODES)?
                .1;
            if depth > 0 && self.rng.below(5) < 3 {
                let start = self.rng.below(self.palette.len());
                let mut palette = self.palette[start..].iter().chain(&self.palette[..start]);
                if let Some(&painted) =
                    palette.find(|&&it| self.grammar.productions[it].lhs == rule)
                {
                    (id, depth) = (painted, depth - 1);
                }
            }
            nodes.push(id);
            for &symbol in self.grammar.productions[id].rhs.iter().rev() {
                if let Symbol::Rule(inner) = symbol {
                    todo.push((inner, depth));
                }
            }
        }
        Some(())
    }

    /// The entry point and the word of `tree`.
    pub fn word(&self, tree: &Tree) -> (EntryId, Vec<TokenId>) {
        let (mut word, mut nodes) = (Vec::new(), tree.0.iter());
        let mut todo = vec![Symbol::Rule(RuleId::ACCEPT)];
        while let Some(symbol) = todo.pop() {
            match symbol {
                Symbol::Token(token) => word.push(token),
                Symbol::Rule(_) => todo.extend(
                    nodes
                        .next()
                        .iter()
                        .flat_map(|&&id| self.grammar.productions[id].rhs.iter().rev()),
                ),
            }
        }
        word.pop();
        let entry = self.grammar.entries.iter().position(|&it| it == tree.0[0]);
        (EntryId(entry.unwrap_or(0) as u32), word)
    }

    /// Makes `tree` smaller for as long as its word `is_lost`: each subtree in turn gives way to its
    /// rule's shortest phrase, or to a subtree of its own.
    pub fn shrink(
        &mut self,
        mut tree: Tree,
        is_lost: &mut dyn FnMut(EntryId, &[TokenId]) -> bool,
    ) -> Tree {
        let (grammar, mut at) = (self.grammar, 1);
        let mut len = self.word(&tree).1.len();
        while at < tree.0.len() {
            let (rule, end) = (grammar.productions[tree.0[at]].lhs, self.end(&tree, at));
            let mut shortest = Vec::new();
            let shortest = self.phrase(rule, 0, &mut shortest).map(|()| &shortest[..]);
            let inner = (at + 1..end).filter(|&it| grammar.productions[tree.0[it]].lhs == rule);
            let parts = shortest
                .into_iter()
                .chain(inner.map(|it| &tree.0[it..self.end(&tree, it)]));
            let smaller = parts
                .map(|part| Tree([&tree.0[..at], part, &tree.0[end..]].concat()))
                .find(|it| {
                    let (entry, word) = self.word(it);
                    word.len() < len && is_lost(entry, &word)
                });
            match smaller {
                Some(smaller) => (len, tree, at) = (self.word(&smaller).1.len(), smaller, 1),
                None => at += 1,
            }
        }
        tree
    }

    /// Where the subtree at `start` ends.
    fn end(&self, tree: &Tree, start: usize) -> usize {
        let (mut end, mut open) = (start, 1);
        while open > 0 {
            open += rules_in(&self.grammar.productions[tree.0[end]].rhs).count();
            (end, open) = (end + 1, open - 1);
        }
        end
    }
}
