//! The edits that might remove a mistake. None is trusted: each is tried before it is suggested.

use super::edit::{Edit, Line};
use crate::explain::{Case, Dialect, Forest, Mistake, NodeId, Voice};
use crate::grammar::{Associativity, Grammar, Prefer, ProductionId, Symbol, TokenId};
use crate::lr::Action;
use indexmap::{IndexMap, IndexSet};

/// Removing either alternative, if the other tree shows that the rest of the grammar covers it.
pub(super) fn removals(grammar: &Grammar, case: &Case) -> Vec<Vec<Edit>> {
    let forest = &case.forest;
    let mut redundant = Vec::new();
    for [own, other] in [forest.focus, [forest.focus[1], forest.focus[0]]] {
        let Some(id) = forest.nodes[own].production else {
            continue;
        };
        let site = grammar.productions[id].site;
        let expansions = grammar.productions.iter().filter(|it| it.site == site);
        if is_written(grammar, id)
            && expansions.count() == 1
            && derives_children(forest, other, own)
        {
            redundant.push(id);
        }
    }
    // Of two duplicates, the later should go.
    Vec::from_iter(redundant.into_iter().max().map(|id| vec![Edit::Remove(id)]))
}

/// Whether the tree at `root` derives the children of `node` without the production of `node`.
fn derives_children(forest: &Forest, root: NodeId, node: NodeId) -> bool {
    let (mut wanted, mut todo) = (forest.nodes[node].children.as_slice(), vec![root]);
    while let Some(id) = todo.pop() {
        let production = forest.nodes[id].production;
        if wanted.first() == Some(&id) {
            wanted = &wanted[1..];
        } else if production.is_none() || production == forest.nodes[node].production {
            return false;
        } else {
            todo.extend(forest.nodes[id].children.iter().rev());
        }
    }
    wanted.is_empty()
}

/// Making each `*` that either tree leaves empty a `+`.
pub(super) fn pluses(grammar: &Grammar, case: &Case) -> Vec<Vec<Edit>> {
    let nodes = (0..2).flat_map(|tree| case.forest.differing(tree));
    let mut stars = IndexMap::new();
    for id in nodes.filter_map(|node| node.production) {
        stars.extend(
            grammar.productions[id]
                .empty_stars
                .iter()
                .map(|&star| (star, id)),
        );
    }
    let edits = stars
        .into_iter()
        .map(|(star, id)| vec![Edit::Plus(id, star)]);
    edits.collect()
}

/// Edits that settle every conflict of `mistake` one way, and then the other.
pub(super) fn preferences(voice: Voice, mistake: &Mistake) -> Vec<Vec<Edit>> {
    let grammar = voice.grammar;
    let ways = [Prefer::Reduce, Prefer::Shift]
        .into_iter()
        .filter_map(|way| {
            // Between two reductions, the way of the shift is that of the second.
            let mut choices = IndexMap::new();
            for case in &mistake.cases {
                let (id, prefer) = match (case.rival, way) {
                    (Action::Shift, _) => (case.reduced, way),
                    (Action::Reduce(_), _) if voice.dialect == Dialect::Bison => return None,
                    (Action::Reduce(_), Prefer::Reduce) => (case.reduced, way),
                    (Action::Reduce(second), Prefer::Shift) => (second, Prefer::Reduce),
                };
                if !is_written(grammar, id) || grammar.productions[id].prefer.is_some() {
                    return None;
                }
                choices
                    .entry(grammar.productions[id].site)
                    .or_insert((id, prefer));
            }
            match voice.dialect {
                Dialect::Macro => Some(
                    choices
                        .values()
                        .map(|&(id, prefer)| Edit::Prefer(id, prefer))
                        .collect(),
                ),
                Dialect::Bison => by_levels(grammar, mistake, way),
            }
        });
    ways.collect()
}

/// Bison has only levels to prefer with: what is to lose gets the loosest, and what is to win
/// the tightest.
fn by_levels(grammar: &Grammar, mistake: &Mistake, way: Prefer) -> Option<Vec<Edit>> {
    let name = |token: TokenId| grammar.tokens[token].name.clone();
    let lookaheads: IndexSet<_> = mistake.cases.iter().map(|case| case.token).collect();
    let productions: IndexSet<_> = mistake.cases.iter().map(|case| case.reduced).collect();
    let (mut edits, mut reductions) = (Vec::new(), IndexSet::new());
    for &id in productions
        .iter()
        .filter(|&&id| grammar.level(id).is_none())
    {
        match own_token(grammar, id).filter(|token| !lookaheads.contains(token)) {
            Some(token) => _ = reductions.insert(name(token)),
            None if grammar.productions[id]
                .prec
                .is_some_and(|it| it != TokenId::END) =>
            {
                return None;
            }
            None => {
                reductions.insert(marker(grammar, id));
                edits.push(Edit::Prec(id, marker(grammar, id)));
            }
        }
    }
    if lookaheads.contains(&TokenId::END) {
        return None;
    }
    let shifts = lookaheads
        .into_iter()
        .filter(|&token| grammar.tokens[token].level.is_none());
    let mut sides = [Vec::from_iter(reductions), shifts.map(name).collect()];
    if way == Prefer::Reduce {
        sides.reverse();
    }
    let [loser, winner] = sides.map(|names| {
        let associativity = Associativity::Unspecified;
        Vec::from_iter((!names.is_empty()).then_some(Line {
            associativity,
            names,
        }))
    });
    let all_new = productions.iter().all(|&id| grammar.level(id).is_none())
        && mistake
            .cases
            .iter()
            .all(|case| grammar.tokens[case.token].level.is_none());
    if all_new {
        edits.push(Edit::Declare(
            grammar.levels.len(),
            [loser, winner].concat(),
        ));
    } else {
        let places = [(0, loser), (grammar.levels.len(), winner)].into_iter();
        edits.extend(
            places
                .filter(|it| !it.1.is_empty())
                .map(|(after, lines)| Edit::Declare(after, lines)),
        );
    }
    Some(edits)
}

/// Whether `id` comes from an alternative, which can be given an attribute or be removed.
pub(super) fn is_written(grammar: &Grammar, id: ProductionId) -> bool {
    !grammar.rules[grammar.productions[id].lhs].helper
}

/// The token that `id` takes its level from.
pub(super) fn own_token(grammar: &Grammar, id: ProductionId) -> Option<TokenId> {
    grammar
        .prec_token(id)
        .filter(|&token| token != TokenId::END)
}

/// A name that the grammar does not use, for the level of `id`.
pub(super) fn marker(grammar: &Grammar, id: ProductionId) -> String {
    let rule = grammar.name(Symbol::Rule(grammar.productions[id].lhs));
    let stem = rule
        .trim_start_matches("r#")
        .split('<')
        .next()
        .unwrap_or(rule);
    let mut name = stem.to_uppercase() + "_PREC";
    let tokens = grammar.tokens.iter().map(|token| &token.name);
    let taken: Vec<_> = tokens
        .chain(grammar.rules.iter().map(|rule| &rule.name))
        .collect();
    while taken.contains(&&name) {
        name.push('_');
    }
    name
}
