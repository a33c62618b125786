//! Finds the accepting runs of one word in cubic time: a generalised LR parser.
//!
//! Stacks are shared in a graph, and a reduction pops one symbol at a time. Each edge of the graph
//! and each half-done reduction is a *fact*, which remembers the first two ways in which it came
//! about. A word has two runs just when a fact in its first run has two ways. Empty productions,
//! hidden left recursion and cycles need no case of their own.

use super::{Step, parting};
use crate::build::lr::{StateId, Table};
use crate::model::grammar::{EntryId, Grammar, ProductionId, RuleId, TokenId};
use crate::support::{Budget, IdVec, Interner, Spent, define_id};

/// The runs of a word, as far as two.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Parses {
    /// The table rejects it.
    None,
    /// Its only run.
    One(Vec<Step>),
    /// Two of its runs: if it is easy to find such, two that no tiebreak orders.
    Two([Vec<Step>; 2]),
}

/// At how many places another run is tried, for one that no tiebreak orders against the first.
const FORKS_TO_TRY: usize = 8;

define_id!(NodeId);
define_id!(FactId);

/// A state on some stacks, at one position in the word.
struct Node {
    state: StateId,
    /// Its edges, each with the node below.
    edges: Vec<(FactId, NodeId)>,
    /// The reductions that have popped down to it at its own position, when edges may still come.
    waiting: Vec<(FactId, ProductionId, u32)>,
}

#[derive(Clone, Copy)]
enum Fact {
    /// `upper` lies on `lower`.
    Edge { upper: NodeId, lower: NodeId },
    /// A reduction has reached `node` and has `left` symbols to pop.
    Popping {
        production: ProductionId,
        left: u32,
        node: NodeId,
    },
}

#[derive(Clone, Copy)]
enum Way {
    /// An edge by a shift, or a reduction that begins: one step of the run.
    Step(Step),
    /// An edge by this finished reduction.
    Finished(FactId),
    /// A reduction that pops `edge`, having popped `rest` before.
    Popped { edge: FactId, rest: FactId },
}

/// A parser for the words of one table.
pub struct Chart<'a> {
    grammar: &'a Grammar,
    table: &'a Table,
    nodes: IdVec<NodeId, Node>,
    facts: IdVec<FactId, (Fact, Way, Option<Way>)>,
    /// The facts at the current position, which are the last ones. No earlier fact comes up again.
    known: Interner,
    /// The latest node of each state. It is current if it is `layer` or later.
    latest: IdVec<StateId, NodeId>,
    /// The first node at the current position.
    layer: NodeId,
    lookahead: TokenId,
    shifted: usize,
}

impl<'a> Chart<'a> {
    /// A parser for `table`.
    pub fn new(grammar: &'a Grammar, table: &'a Table) -> Self {
        Self {
            grammar,
            table,
            nodes: IdVec::default(),
            facts: IdVec::default(),
            known: Interner::new(),
            latest: IdVec::filled(NodeId(0), table.states.len()),
            layer: NodeId(0),
            lookahead: TokenId::END,
            shifted: 0,
        }
    }

    /// How many tokens of the last word some run could shift.
    pub fn shifted(&self) -> usize {
        self.shifted
    }

    /// The accepting runs of `word`.
    pub fn parse(
        &mut self,
        entry: EntryId,
        word: &[TokenId],
        budget: &mut Budget,
    ) -> Result<Parses, Spent> {
        let (initial, rule) = (self.table.initial(entry), self.grammar.entry_rule(entry));
        let whole = self.table.states[initial].goto(rule);
        if whole.is_none_or(|it| self.table.states[it].shift(TokenId::END).is_none()) {
            self.shifted = 0;
            return Ok(Parses::None);
        }
        self.parse_phrase(initial, rule, word, TokenId::END, budget)
    }

    /// The runs from `state` that reduce `phrase` to `rule`, when `follow` comes next.
    pub fn parse_phrase(
        &mut self,
        state: StateId,
        rule: RuleId,
        phrase: &[TokenId],
        follow: TokenId,
        budget: &mut Budget,
    ) -> Result<Parses, Spent> {
        (self.nodes, self.facts) = (IdVec::default(), IdVec::default());
        self.known.clear();
        (self.layer, self.shifted) = (NodeId(0), 0);
        self.lookahead = phrase.first().copied().unwrap_or(follow);
        let bottom = self.node(state);
        self.reduce_all(0, budget)?;
        for (position, &token) in phrase.iter().enumerate() {
            let (tops, done) = (self.layer.0..self.nodes.len() as u32, self.facts.len());
            self.layer = NodeId(tops.end);
            self.known.clear();
            self.lookahead = phrase.get(position + 1).copied().unwrap_or(follow);
            for lower in tops.map(NodeId) {
                if let Some(next) = self.table.states[self.nodes[lower].state].shift(token) {
                    self.push(lower, next, Way::Step(Step::Shift(token)));
                }
            }
            if self.facts.len() == done {
                return Ok(Parses::None);
            }
            self.shifted += 1;
            self.reduce_all(done, budget)?;
        }
        let top = self.table.states[state]
            .goto(rule)
            .and_then(|it| self.current(it));
        let edges = top.map_or(&[][..], |top| &self.nodes[top].edges);
        let Some(&(root, _)) = edges.iter().find(|edge| edge.1 == bottom) else {
            return Ok(Parses::None);
        };
        let (first, forks) = self.run(root, None, budget)?;
        if forks == 0 {
            return Ok(Parses::One(first));
        }
        let mut runs = [first, Vec::new()];
        for fork in 0..forks.min(FORKS_TO_TRY) {
            runs[1] = self.run(root, Some(fork), budget)?.0;
            if !self.table.tiebreaks.order(parting(&runs).1) {
                break;
            }
        }
        Ok(Parses::Two(runs))
    }

    /// Draws every consequence of the facts from number `done` on.
    fn reduce_all(&mut self, mut done: usize, budget: &mut Budget) -> Result<(), Spent> {
        while done < self.facts.len() {
            let id = FactId(done as u32);
            done += 1;
            let joins = match self.facts[id].0 {
                Fact::Edge { upper, lower } => self.add_edge(id, upper, lower),
                Fact::Popping {
                    production,
                    left,
                    node,
                } => self.go_on_popping(id, production, left, node),
            };
            budget.spend(1 + joins)?;
        }
        Ok(())
    }

    /// Returns how many reductions were waiting for the edge.
    fn add_edge(&mut self, edge: FactId, upper: NodeId, lower: NodeId) -> usize {
        self.nodes[upper].edges.push((edge, lower));
        let (mut at, waiting) = (0, self.nodes[upper].waiting.len());
        while at < waiting {
            let (rest, production, left) = self.nodes[upper].waiting.as_slice()[at];
            self.popping(production, left - 1, lower, Way::Popped { edge, rest });
            at += 1;
        }
        waiting
    }

    /// Returns how many edges it popped.
    fn go_on_popping(
        &mut self,
        rest: FactId,
        production: ProductionId,
        left: u32,
        node: NodeId,
    ) -> usize {
        if left == 0 {
            let rule = self.grammar.productions[production].lhs;
            if let Some(next) = self.table.states[self.nodes[node].state].goto(rule) {
                self.push(node, next, Way::Finished(rest));
            }
            return 0;
        }
        if node.0 >= self.layer.0 {
            self.nodes[node].waiting.push((rest, production, left));
        }
        let (mut at, edges) = (0, self.nodes[node].edges.len());
        while at < edges {
            let (edge, lower) = self.nodes[node].edges.as_slice()[at];
            self.popping(production, left - 1, lower, Way::Popped { edge, rest });
            at += 1;
        }
        edges
    }

    fn current(&self, state: StateId) -> Option<NodeId> {
        let id = self.latest[state];
        let in_layer = id.0 >= self.layer.0 && (id.0 as usize) < self.nodes.len();
        (in_layer && self.nodes[id].state.0 == state.0).then_some(id)
    }

    /// The node of `state` at the current position. A new one begins its reductions.
    fn node(&mut self, state: StateId) -> NodeId {
        if let Some(id) = self.current(state) {
            return id;
        }
        let id = self.nodes.push(Node {
            state,
            edges: Vec::new(),
            waiting: Vec::new(),
        });
        self.latest[state] = id;
        for reduction in &self.table.states[state].reductions {
            if reduction.lookaheads.contains(self.lookahead) {
                let production = reduction.production;
                let len = self.grammar.productions[production].rhs.len() as u32;
                self.popping(production, len, id, Way::Step(Step::Reduce(production)));
            }
        }
        id
    }

    fn push(&mut self, lower: NodeId, state: StateId, way: Way) {
        let upper = self.node(state);
        self.learn(&[upper.0, lower.0], Fact::Edge { upper, lower }, way);
    }

    fn popping(&mut self, production: ProductionId, left: u32, node: NodeId, way: Way) {
        let fact = Fact::Popping {
            production,
            left,
            node,
        };
        self.learn(&[production.0, left, node.0], fact, way);
    }

    fn learn(&mut self, key: &[u32], fact: Fact, way: Way) {
        match self.known.intern(key) {
            (_, true) => _ = self.facts.push((fact, way, None)),
            (id, false) => {
                let earlier = (self.facts.len() - self.known.len()) as u32;
                self.facts[FactId(earlier + id)].2.get_or_insert(way);
            }
        }
    }

    /// The run that takes every fact's first way, and how many of those facts have a second. At the
    /// one with the number `deviation` it takes that. First ways cite only earlier facts, so this
    /// ends.
    fn run(
        &self,
        root: FactId,
        deviation: Option<usize>,
        budget: &mut Budget,
    ) -> Result<(Vec<Step>, usize), Spent> {
        let (mut run, mut forks, mut todo) = (Vec::new(), 0, vec![root]);
        while let Some(id) = todo.pop() {
            let (_, mut way, second) = self.facts[id];
            if let Some(second) = second {
                if deviation == Some(forks) {
                    way = second;
                }
                forks += 1;
            }
            match way {
                Way::Step(step) => {
                    budget.spend(1)?;
                    run.push(step);
                }
                Way::Finished(reduction) => todo.push(reduction),
                Way::Popped { edge, rest } => {
                    todo.push(rest);
                    todo.push(edge);
                }
            }
        }
        Ok((run, forks))
    }
}
