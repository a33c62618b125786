//! Makes a phrase with two runs smaller, for as long as it keeps two.
//!
//! Only the smallest node at which the trees differ is kept. Then each subtree in turn is replaced
//! by its rule's shortest phrase, or by a subtree of its own that has the same rule.

use super::Findings;
use crate::build::lr::StateId;
use crate::build::sr::{Chart, Forest, Node, NodeId, Parses, Step, parting, word_of};
use crate::model::grammar::{RuleId, Symbol, TokenId};
use crate::support::{Budget, Rng, Spent, sort_by_rank};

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
        budget.spend(4 * fork.runs[0].len())?;
        fork = narrow(fork, findings);
        offer(&fork, findings, budget)?;
        match simplify(&fork, chart, findings, budget)? {
            Some(runs) => fork.runs = runs,
            None => return Ok(()),
        }
    }
}

/// The smallest part of `fork` that holds the first difference of its trees.
fn narrow(fork: Fork, findings: &Findings) -> Fork {
    let (grammar, states) = (findings.automaton.grammar, &findings.automaton.table.states);
    let forest = Forest::new(grammar, &fork.runs);
    let mut before = forest.before_focus.iter();
    let state = before.try_fold(fork.state, |state, &symbol| states[state].next(symbol));
    let (Some(state), Symbol::Rule(rule)) = (state, forest.nodes[forest.focus[0]].symbol) else {
        return fork;
    };
    let next = word_of(&fork.runs[0]).get(forest.focus_span().end).copied();
    Fork {
        state,
        rule,
        runs: forest.focus.map(|id| forest.run(id)),
        follow: next.unwrap_or(fork.follow),
    }
}

/// Two runs on a shorter phrase, if replacing one subtree gives them. The longest goes first.
fn simplify(
    fork: &Fork,
    chart: &mut Chart,
    findings: &Findings,
    budget: &mut Budget,
) -> Result<Option<[Vec<Step>; 2]>, Spent> {
    let (word, mut tried) = (word_of(&fork.runs[0]), Vec::new());
    let forest = Forest::new(findings.automaton.grammar, &fork.runs);
    let mut nodes: Vec<NodeId> = forest.nodes.ids().collect();
    sort_by_rank(&mut nodes, &|&id| {
        (word.len() - forest.nodes[id].span.len()) as u64
    });
    for id in nodes {
        let Node { symbol, span, .. } = &forest.nodes[id];
        if findings.automaton.table.facts.min_len(*symbol) as usize >= span.len() {
            continue;
        }
        let (mut shortest, subtree) = (Vec::new(), forest.subtree(id));
        budget.spend(subtree.len() / 2)?;
        findings
            .phrases
            .shortest(&[*symbol], &mut shortest, budget)?;
        let shortest = word_of(&shortest);
        let inner = subtree[1..].iter().map(|&it| &forest.nodes[it]);
        let inner = inner.filter(|it| it.symbol == *symbol).take(3);
        for part in [&shortest[..]]
            .into_iter()
            .chain(inner.map(|it| &word[it.span.clone()]))
        {
            let phrase = [&word[..span.start], part, &word[span.end..]].concat();
            if phrase.len() < word.len() && !tried.contains(&phrase) {
                match chart.parse_phrase(fork.state, fork.rule, &phrase, fork.follow, budget)? {
                    Parses::Two(runs)
                        if !findings.automaton.table.tiebreaks.order(parting(&runs).1) =>
                    {
                        return Ok(Some(runs));
                    }
                    _ => tried.push(phrase),
                }
            }
        }
    }
    Ok(None)
}
