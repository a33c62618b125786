//! Takes the recovery token out of ambiguous words, since nobody can type it.
//!
//! `error ";"` is often the shortest statement, so searches are fond of it. Where both trees share a
//! subtree that holds the token, a phrase without it will mostly do as well.

use super::{Findings, Phrases};
use crate::build::sr::{Forest, NodeId, Step};
use crate::model::grammar::{Facts, Symbol, TokenId};
use crate::model::verdict::Ambiguity;
use crate::support::{Budget, Spent};

/// Offers each word of `findings` that has the recovery token again, with other phrases for it.
pub fn offer_typable(findings: &mut Findings, budget: &mut Budget) -> Result<(), Spent> {
    let grammar = findings.automaton.grammar;
    let untypable = findings.words().filter(|it| !grammar.is_typable(&it.word));
    let untypable: Vec<Ambiguity> = untypable.cloned().collect();
    let Some(error) = grammar.recovery.filter(|_| !untypable.is_empty()) else {
        return Ok(());
    };
    let recovers = |&id: &_| grammar.productions[id].rhs.contains(&Symbol::Token(error));
    let mut plain = grammar.clone();
    plain.disable(&Vec::from_iter(grammar.productions.ids().filter(recovers)));
    let facts = Facts::new(&plain);
    for found in untypable {
        let rewriter = Rewriter {
            forest: Forest::new(grammar, &found.runs),
            word: &found.word,
            error,
            facts: &facts,
            phrases: Phrases::new(&plain, &facts),
        };
        let [first, second] = rewriter.forest.roots;
        findings.offer(
            found.entry,
            [rewriter.run(first, budget)?, rewriter.run(second, budget)?],
        );
    }
    Ok(())
}

struct Rewriter<'a> {
    forest: Forest,
    word: &'a [TokenId],
    error: TokenId,
    /// These two are of the grammar without the recovery token.
    facts: &'a Facts,
    phrases: Phrases<'a>,
}

impl Rewriter<'_> {
    fn run(&self, root: NodeId, budget: &mut Budget) -> Result<Vec<Step>, Spent> {
        let (mut backwards, mut todo) = (Vec::new(), vec![root]);
        while let Some(id) = todo.pop() {
            let node = &self.forest.nodes[id];
            budget.spend(2 + node.span.len() / 16)?;
            if self.forest.is_shared(id)
                && self.word[node.span.clone()].contains(&self.error)
                && matches!(node.symbol, Symbol::Rule(rule) if self.facts.shortest[rule].is_some())
            {
                let mut phrase = Vec::new();
                self.phrases.shortest(&[node.symbol], &mut phrase, budget)?;
                backwards.extend(phrase.iter().rev());
            } else {
                backwards.extend(node.step());
                todo.extend_from_slice(&node.children);
            }
        }
        backwards.reverse();
        Ok(backwards)
    }
}
