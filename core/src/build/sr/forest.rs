//! The two trees of an ambiguous word, in one arena where equal subtrees are one node.
//!
//! What the trees share is then plain from ids alone, and nothing needs to recurse.

use super::Step;
use crate::model::grammar::{Grammar, ProductionId, Symbol};
use crate::support::{IdVec, Interner, define_id};
use std::ops::Range;

define_id! {
    /// A node of a [`Forest`].
    pub NodeId
}

/// A token, or a phrase.
#[derive(Clone, Debug)]
pub struct Node {
    /// The token or the rule.
    pub symbol: Symbol,
    /// How a rule is rewritten here.
    pub production: Option<ProductionId>,
    /// The positions in the word that it covers.
    pub span: Range<usize>,
    /// One for each symbol of the production.
    pub children: Vec<NodeId>,
    in_tree: [bool; 2],
}

impl Node {
    /// The move that makes it.
    pub(crate) fn step(&self) -> Option<Step> {
        match self.symbol {
            Symbol::Token(token) => Some(Step::Shift(token)),
            Symbol::Rule(_) => self.production.map(Step::Reduce),
        }
    }
}

/// Two trees of one word.
#[derive(Clone, Debug)]
pub struct Forest {
    /// The nodes of both.
    pub nodes: IdVec<NodeId, Node>,
    /// The root of each.
    pub roots: [NodeId; 2],
    /// The smallest subtrees that hold the first difference. They have one rule and one span.
    pub focus: [NodeId; 2],
    /// The symbols that lie on the stack when the focus begins.
    pub before_focus: Vec<Symbol>,
}

impl Forest {
    /// The trees whose postorders are `runs`.
    pub fn new(grammar: &Grammar, runs: &[Vec<Step>; 2]) -> Self {
        let mut forest = Self {
            nodes: IdVec::default(),
            roots: [NodeId(0); 2],
            focus: [NodeId(0); 2],
            before_focus: Vec::new(),
        };
        let mut known = Interner::new();
        forest.roots = [0, 1].map(|tree| forest.plant(grammar, &runs[tree], tree, &mut known));
        forest.focus = forest.roots;
        while let Some(position) = forest.narrower(forest.focus) {
            let elders = &forest.nodes[forest.focus[0]].children[..position];
            forest
                .before_focus
                .extend(elders.iter().map(|&it| forest.nodes[it].symbol));
            forest.focus = forest.focus.map(|id| forest.nodes[id].children[position]);
        }
        forest
    }

    fn plant(
        &mut self,
        grammar: &Grammar,
        run: &[Step],
        tree: usize,
        known: &mut Interner,
    ) -> NodeId {
        let (mut stack, mut at) = (Vec::<NodeId>::new(), 0);
        for &step in run {
            let (symbol, production, children, span) = match step {
                Step::Shift(token) => (Symbol::Token(token), None, Vec::new(), at..at + 1),
                Step::Reduce(id) => {
                    let production = &grammar.productions[id];
                    let children = stack.split_off(stack.len() - production.rhs.len());
                    let start = children.first().map_or(at, |&it| self.nodes[it].span.start);
                    (Symbol::Rule(production.lhs), Some(id), children, start..at)
                }
            };
            at = span.end;
            let mut key = vec![production.map_or(u32::MAX, |id| id.0), span.start as u32];
            key.extend(children.iter().map(|child| child.0));
            let (id, is_new) = known.intern(&key);
            if is_new {
                self.nodes.push(Node {
                    symbol,
                    production,
                    span,
                    children,
                    in_tree: [false; 2],
                });
            }
            self.nodes[NodeId(id)].in_tree[tree] = true;
            stack.push(NodeId(id));
        }
        stack[0]
    }

    /// The position of the first children in which two nodes differ, if they agree on how the word is split.
    fn narrower(&self, pair: [NodeId; 2]) -> Option<usize> {
        let [first, second] = pair.map(|id| &self.nodes[id]);
        let mut pairs = first.children.iter().zip(&second.children);
        let same_span = |(&a, &b)| self.nodes[a].span == self.nodes[b].span;
        if first.production != second.production || !pairs.clone().all(same_span) {
            return None;
        }
        pairs.position(|(a, b)| a != b)
    }

    /// The subtree of `root`, each node before its children, and those from right to left.
    pub(crate) fn subtree(&self, root: NodeId) -> Vec<NodeId> {
        let (mut found, mut todo) = (Vec::new(), vec![root]);
        while let Some(id) = todo.pop() {
            found.push(id);
            todo.extend_from_slice(&self.nodes[id].children);
        }
        found
    }

    /// The moves that read the subtree of `root`.
    pub(crate) fn run(&self, root: NodeId) -> Vec<Step> {
        let step = |&id: &NodeId| self.nodes[id].step();
        self.subtree(root).iter().rev().filter_map(step).collect()
    }

    /// Whether both trees have this subtree, at this place in the word. A focus never counts.
    pub fn is_shared(&self, id: NodeId) -> bool {
        self.nodes[id].in_tree == [true; 2] && !self.focus.contains(&id)
    }

    /// The positions in the word that the focus covers.
    pub fn focus_span(&self) -> Range<usize> {
        self.nodes[self.focus[0]].span.clone()
    }

    /// The nodes in the focus of `tree` that the other tree lacks, parents first.
    pub(crate) fn differing(&self, tree: usize) -> Vec<&Node> {
        let (mut found, mut todo) = (Vec::new(), vec![self.focus[tree]]);
        while let Some(id) = todo.pop() {
            found.push(&self.nodes[id]);
            let children = self.nodes[id].children.iter().rev();
            todo.extend(children.filter(|&&child| !self.is_shared(child)));
        }
        found
    }

    /// The node of `tree` that has the token at `position` for a child.
    pub(crate) fn parent_of_token(&self, tree: usize, position: usize) -> &Node {
        let mut node = &self.nodes[self.roots[tree]];
        loop {
            let mut children = node.children.iter().map(|&child| &self.nodes[child]);
            match children.find(|child| child.span.contains(&position)) {
                Some(child) if child.production.is_some() => node = child,
                _ => return node,
            }
        }
    }
}
