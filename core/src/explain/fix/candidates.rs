//! The edits that might remove a mistake. None is trusted: each is tried before it is suggested.

use super::edit::{Edit, Line};
use crate::build::lr::{Action, Table};
use crate::build::sr::{Forest, NodeId};
use crate::explain::{Case, Clash, Mistake, Voice, without_arguments};
use crate::model::grammar::{Associativity, Grammar, Prefer, ProductionId, Symbol, TokenId};
use crate::model::options::Dialect;
use crate::support::include;

/// Removing either alternative, if the other tree shows that the rest of the grammar covers it.
pub(super) fn removals(grammar: &Grammar, case: &Case) -> Vec<Vec<Edit>> {
    let forest = &case.forest;
    let mut redundant = Vec::new();
    for [own, other] in [forest.focus, [forest.focus[1], forest.focus[0]]] {
        let Some(id) = forest.nodes[own].production else {
            continue;
        };
        if is_whole(grammar, id) && derives_children(forest, other, own) {
            redundant.push(id);
        }
    }
    // Of duplicates the first should stay, however many there are.
    let Some(&last) = redundant.iter().max() else {
        return Vec::new();
    };
    let model = &grammar.productions[last];
    let is_copy = |&id: &ProductionId| {
        let production = &grammar.productions[id];
        production.lhs == model.lhs && production.rhs == model.rhs && is_whole(grammar, id)
    };
    let copies = grammar
        .productions
        .ids()
        .filter(is_copy)
        .skip(redundant.len() - 1);
    vec![copies.map(Edit::Remove).collect()]
}

/// Whether `id` is all of an alternative.
fn is_whole(grammar: &Grammar, id: ProductionId) -> bool {
    let site = grammar.productions[id].site;
    is_written(grammar, id)
        && grammar
            .productions
            .iter()
            .filter(|it| it.site == site)
            .count()
            == 1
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
    let (mut stars, mut edits) = (Vec::new(), Vec::new());
    for node in [case.forest.differing(0), case.forest.differing(1)].concat() {
        let Some(id) = node.production else { continue };
        for &star in &grammar.productions[id].empty_stars {
            if include(&mut stars, star) == edits.len() {
                edits.push(vec![Edit::Plus(id, star)]);
            }
        }
    }
    edits
}

/// Edits that settle every conflict of `mistake` one way, and then the other.
pub(super) fn preferences(voice: Voice, table: &Table, mistake: &Mistake) -> Vec<Vec<Edit>> {
    let (grammar, ways) = (voice.grammar, [Prefer::Reduce, Prefer::Shift].into_iter());
    if voice.dialect == Dialect::Macro {
        return ways
            .filter_map(|way| by_attributes(grammar, mistake, way))
            .collect();
    }
    if mistake.cases.iter().any(|case| case.rival != Action::Shift) {
        return Vec::new();
    }
    // Other tokens may meet the same reductions, in conflicts that have no word of their own.
    let known = mistake.clashes(grammar, table);
    let mut alike = known.clone();
    for conflict in &table.conflicts {
        if let [Action::Shift, Action::Reduce(id)] = conflict.actions[..]
            && mistake.cases.iter().any(|case| case.reduced == id)
        {
            alike.push((id, conflict.token));
        }
    }
    let candidates = ways.flat_map(|way| [&known, &alike].map(|it| by_levels(grammar, it, way)));
    candidates.flatten().collect()
}

fn by_attributes(grammar: &Grammar, mistake: &Mistake, way: Prefer) -> Option<Vec<Edit>> {
    let (mut sites, mut edits) = (Vec::new(), Vec::new());
    for case in &mistake.cases {
        // Between two reductions, the second stands where the shift would.
        let (id, prefer) = match (case.rival, way) {
            (Action::Reduce(second), Prefer::Shift) => (second, Prefer::Reduce),
            _ => (case.reduced, way),
        };
        let production = &grammar.productions[id];
        if !is_written(grammar, id) || production.prefer.is_some() {
            return None;
        }
        if include(&mut sites, production.site) == edits.len() {
            edits.push(Edit::Prefer(id, prefer));
        }
    }
    Some(edits)
}

/// Bison has only levels to prefer with. What is to lose goes below what is to win.
fn by_levels(grammar: &Grammar, clashes: &[Clash], way: Prefer) -> Option<Vec<Edit>> {
    let name = |token: &TokenId| grammar.tokens[*token].name.clone();
    let (mut productions, mut lookaheads) = (Vec::new(), Vec::new());
    for &(id, token) in clashes {
        include(&mut productions, id);
        include(&mut lookaheads, token);
    }
    if lookaheads.contains(&TokenId::END) {
        return None;
    }
    let (mut edits, mut reductions) = (Vec::new(), Vec::new());
    for &id in productions
        .iter()
        .filter(|&&id| grammar.level(id).is_none())
    {
        let has_prec = grammar.productions[id]
            .prec
            .is_some_and(|it| it != TokenId::END);
        let member = match own_token(grammar, id) {
            Some(token) if !lookaheads.contains(&token) => name(&token),
            _ if has_prec => return None,
            _ => {
                edits.push(Edit::Prec(id, marker(grammar, id)));
                marker(grammar, id)
            }
        };
        include(&mut reductions, member);
    }
    let shifts = lookaheads
        .iter()
        .filter(|&&it| grammar.tokens[it].level.is_none());
    let mut sides = [reductions, shifts.map(name).collect()];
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
    let is_new =
        |&(id, token): &(_, TokenId)| grammar.level(id).or(grammar.tokens[token].level).is_none();
    let last = grammar.levels.len();
    let places = match clashes.iter().all(is_new) {
        true => vec![(last, [loser, winner].concat())],
        false => vec![(0, loser), (last, winner)],
    };
    let places = places.into_iter().filter(|(_, lines)| !lines.is_empty());
    edits.extend(places.map(|(after, lines)| Edit::Declare(after, lines)));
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
    let stem = without_arguments(rule.trim_start_matches("r#"));
    unused_name(grammar, stem.to_uppercase() + "_PREC")
}

/// `name`, changed if the grammar uses it.
pub(super) fn unused_name(grammar: &Grammar, mut name: String) -> String {
    let tokens = grammar.tokens.iter().map(|token| &token.name);
    let taken: Vec<_> = tokens
        .chain(grammar.rules.iter().map(|rule| &rule.name))
        .collect();
    while taken.contains(&&name) {
        name.push('_');
    }
    name
}
