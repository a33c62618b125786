//! Finds a grammar's *brackets*: pairs of tokens that are balanced in every useful production.
//!
//! Every phrase is then balanced too, so the depth of a token among the brackets depends on the
//! phrase alone, and not on its tree.

use crate::model::grammar::{Facts, Grammar, ProductionId, Symbol, TokenId};
use crate::support::{Budget, IdVec, Spent};

/// For each symbol of each production, how many of that production's brackets are open around it.
/// A bracket is not inside itself.
pub(super) fn depths(
    grammar: &Grammar,
    facts: &Facts,
    budget: &mut Budget,
) -> Result<IdVec<ProductionId, Vec<u32>>, Spent> {
    let weights = weights(grammar, facts, budget)?;
    let depths = grammar.productions.iter().map(|production| {
        let mut open = 0;
        let depth = |&symbol: &Symbol| {
            let before = open;
            if let Symbol::Token(token) = symbol {
                open += weights[token];
            }
            before.min(open).max(0) as u32
        };
        production.rhs.iter().map(depth).collect()
    });
    Ok(depths.collect())
}

/// 1 for each opening bracket, -1 for each closing one, and 0 for other tokens.
fn weights(
    grammar: &Grammar,
    facts: &Facts,
    budget: &mut Budget,
) -> Result<IdVec<TokenId, i32>, Spent> {
    let mut uses = IdVec::<TokenId, _>::filled(Vec::new(), grammar.tokens.len());
    for &id in facts.useful.iter().flatten() {
        for (position, &symbol) in grammar.productions[id].rhs.iter().enumerate() {
            if let Symbol::Token(token) = symbol {
                uses[token].push((id, position));
            }
        }
    }
    let mut weights = IdVec::<TokenId, _>::filled(0, grammar.tokens.len());
    for (open, opens) in uses.entries() {
        let Some(&(first, position)) = opens.first().filter(|_| weights[open] == 0) else {
            continue;
        };
        for &symbol in grammar.productions[first].rhs[position + 1..].iter().rev() {
            budget.spend(1 + opens.len() / 8)?;
            // Balanced means that the n-th closer follows the n-th opener, in the same production.
            if let Symbol::Token(close) = symbol
                && weights[close] == 0
                && opens.len() == uses[close].len()
                && opens
                    .iter()
                    .zip(&uses[close])
                    .all(|(a, b)| a.0 == b.0 && a.1 < b.1)
            {
                (weights[open], weights[close]) = (1, -1);
                break;
            }
        }
    }
    Ok(weights)
}
