//! Makes a phrase with two runs smaller, for as long as it keeps two.
//!
//! Only the smallest node at which the trees differ is kept. Then each subtree in turn is replaced
//! by its rule's shortest phrase, or by a subtree of its own that has the same rule.

use super::Findings;
use crate::grammar::{Grammar, RuleId, Symbol, TokenId};
use crate::lr::StateId;
use crate::sr::{Chart, Parses, Step, word_of};
use crate::support::{Budget, Rng, Spent};
use std::ops::Range;

/// Two runs that reduce one phrase to `rule`, from `state` and before `follow`.
pub(super) struct Fork {
    pub state: StateId,
    pub rule: RuleId,
    pub runs: [Vec<Step>; 2],
    pub follow: TokenId,
}

/// Hands `fork` in to `findings`, and each smaller one that it leads to.
pub(super) fn shrink(
    mut fork: Fork,
    chart: &mut Chart,
    findings: &mut Findings,
    budget: &mut Budget,
) -> Result<(), Spent> {
    let offer = |fork: &Fork, findings: &mut Findings, budget: &mut Budget| {
        let runs = [fork.runs[0].as_slice(), &fork.runs[1]];
        findings.offer_phrase((fork.state, fork.rule), runs, (0, &mut Rng::new(0)), budget)
    };
    // Precedence may forbid the smaller fork in its own shortest context.
    offer(&fork, findings, budget)?;
    loop {
        budget.spend(fork.runs[0].len())?;
        fork = narrow(fork, findings);
        offer(&fork, findings, budget)?;
        match simplify(&fork, chart, findings, budget)? {
            Some(runs) => fork.runs = runs,
            None => return Ok(()),
        }
    }
}

/// A run, read as a tree. A node is the position of its last move.
struct Tree<'a> {
    grammar: &'a Grammar,
    run: &'a [Step],
    /// The first move of each node's subtree.
    starts: Vec<usize>,
    /// The tokens shifted before each move, and in all.
    shifted: Vec<usize>,
}

impl<'a> Tree<'a> {
    fn new(grammar: &'a Grammar, run: &'a [Step]) -> Self {
        let (mut starts, mut shifted) = (Vec::new(), vec![0]);
        for (node, step) in run.iter().enumerate() {
            let (children, tokens) = match *step {
                Step::Shift(_) => (0, 1),
                Step::Reduce(id) => (grammar.productions[id].rhs.len(), 0),
            };
            starts.push((0..children).fold(node, |start, _| starts[start - 1]));
            shifted.push(shifted[node] + tokens);
        }
        Self {
            grammar,
            run,
            starts,
            shifted,
        }
    }

    fn moves(&self, node: usize) -> &'a [Step] {
        &self.run[self.starts[node]..=node]
    }

    fn span(&self, node: usize) -> Range<usize> {
        self.shifted[self.starts[node]]..self.shifted[node + 1]
    }

    fn symbol(&self, node: usize) -> Symbol {
        match self.run[node] {
            Step::Shift(token) => Symbol::Token(token),
            Step::Reduce(id) => Symbol::Rule(self.grammar.productions[id].lhs),
        }
    }

    fn children(&self, node: usize) -> Vec<usize> {
        let (mut children, mut end) = (Vec::new(), node);
        while end > self.starts[node] {
            children.push(end - 1);
            end = self.starts[end - 1];
        }
        children.reverse();
        children
    }
}

/// The first node of both trees that has two productions, or divides its phrase in two ways.
fn narrow(mut fork: Fork, findings: &Findings) -> Fork {
    let (grammar, states) = (findings.automaton.grammar, &findings.automaton.table.states);
    let [first, second] = fork.runs.each_ref().map(|run| Tree::new(grammar, run));
    let mut nodes = (first.run.len() - 1, second.run.len() - 1);
    'down: while first.run[nodes.0] == second.run[nodes.1] {
        let pairs = Vec::from_iter(
            first
                .children(nodes.0)
                .into_iter()
                .zip(second.children(nodes.1)),
        );
        if pairs
            .iter()
            .any(|pair| first.span(pair.0) != second.span(pair.1))
        {
            break;
        }
        for pair in pairs {
            let symbol = first.symbol(pair.0);
            if let (Symbol::Rule(rule), true) =
                (symbol, first.moves(pair.0) != second.moves(pair.1))
            {
                (nodes, fork.rule) = (pair, rule);
                continue 'down;
            }
            fork.state = states[fork.state]
                .next(symbol)
                .expect("the runs took this transition");
        }
        unreachable!("runs that differ have a child that differs");
    }
    let next = word_of(first.run).get(first.span(nodes.0).end).copied();
    Fork {
        runs: [
            first.moves(nodes.0).to_vec(),
            second.moves(nodes.1).to_vec(),
        ],
        follow: next.unwrap_or(fork.follow),
        ..fork
    }
}

/// Two runs on a shorter phrase, if replacing one subtree gives them.
fn simplify(
    fork: &Fork,
    chart: &mut Chart,
    findings: &Findings,
    budget: &mut Budget,
) -> Result<Option<[Vec<Step>; 2]>, Spent> {
    let (word, mut tried) = (word_of(&fork.runs[0]), Vec::new());
    for run in &fork.runs {
        let tree = Tree::new(findings.automaton.grammar, run);
        let mut nodes: Vec<usize> = (0..run.len()).collect();
        nodes.sort_by_key(|&node| std::cmp::Reverse(tree.span(node).len()));
        for node in nodes {
            let (symbol, span) = (tree.symbol(node), tree.span(node));
            if findings.automaton.table.facts.min_len(symbol) as usize >= span.len() {
                continue;
            }
            let mut shortest = Vec::new();
            findings
                .phrases
                .shortest(&[symbol], &mut shortest, budget)?;
            budget.spend(tree.moves(node).len() / 4)?;
            let inner = (tree.starts[node]..node)
                .rev()
                .filter(|&it| tree.symbol(it) == symbol);
            for moves in [shortest.as_slice()]
                .into_iter()
                .chain(inner.take(3).map(|it| tree.moves(it)))
            {
                let phrase = [&word[..span.start], &word_of(moves), &word[span.end..]].concat();
                if phrase.len() < word.len() && !tried.contains(&phrase) {
                    let parses =
                        chart.parse_phrase(fork.state, fork.rule, &phrase, fork.follow, budget)?;
                    if let Parses::Two(runs) = parses {
                        return Ok(Some(runs));
                    }
                    tried.push(phrase);
                }
            }
        }
    }
    Ok(None)
}
