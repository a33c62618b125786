//! The edits that might remove a mistake. None is trusted: each is tried before it is suggested.

use super::edit::{Edit, Line};
use crate::build::lr::{Action, Table, circular};
use crate::build::sr::{Forest, NodeId};
use crate::explain::{Case, Clash, Mistake, Voice, without_arguments};
use crate::model::grammar::{
    Associativity, Grammar, Prefer, ProductionId, Symbol, Tiebreak, TokenId,
};
use crate::model::options::Dialect;
use crate::support::include;

/// For each tree, its top alternative, if the other tree shows that the rest of the grammar covers it.
fn redundant(grammar: &Grammar, case: &Case) -> [Option<ProductionId>; 2] {
    let forest = &case.forest;
    [0, 1].map(|tree| {
        let (own, other) = (forest.focus[tree], forest.focus[1 - tree]);
        forest.nodes[own]
            .production
            .filter(|&id| is_whole(grammar, id) && derives_children(forest, other, own))
    })
}

/// The tree whose top alternative spells out a special case of what the other tree has.
pub(super) fn special_case(grammar: &Grammar, case: &Case) -> Option<usize> {
    let (tree, id) = match redundant(grammar, case) {
        [Some(id), None] => (0, id),
        [None, Some(id)] => (1, id),
        _ => return None,
    };
    let production = &grammar.productions[id];
    (production.rhs != [Symbol::Rule(production.lhs)]).then_some(tree)
}

/// Removing an alternative that adds no word.
pub(super) fn removals(grammar: &Grammar, case: &Case) -> Vec<Vec<Edit>> {
    let redundant = Vec::from_iter(redundant(grammar, case).into_iter().flatten());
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

/// Edits that settle every conflict of `mistake` for the parse `kept`, and remove the other action.
pub(super) fn preferences(
    voice: Voice,
    table: &Table,
    mistake: &Mistake,
    kept: usize,
) -> Vec<Vec<Edit>> {
    let (grammar, way) = (voice.grammar, [Prefer::Reduce, Prefer::Shift][kept]);
    if voice.dialect == Dialect::Macro {
        let marks = marks(grammar, mistake, kept);
        let is_free = marks
            .iter()
            .all(|&(id, _)| grammar.productions[id].prefer.is_none());
        return Vec::from_iter(is_free.then(|| {
            marks
                .into_iter()
                .map(|(id, way)| Edit::Prefer(id, way))
                .collect()
        }));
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
    [known, alike]
        .iter()
        .filter_map(|it| by_levels(grammar, it, way))
        .collect()
}

/// The alternatives to mark, and how, so that each case of `mistake` goes as the parse `kept` of
/// the first does.
fn marks(grammar: &Grammar, mistake: &Mistake, kept: usize) -> Vec<(ProductionId, Prefer)> {
    let tops = |case: &Case| case.competing.map(|id| grammar.productions[id].site);
    let [first, second] = tops(&mistake.cases[0]);
    let (mut sites, mut marks) = (Vec::new(), Vec::new());
    for case in &mistake.cases {
        let is_swapped = case.operand.is_none() && first != second && tops(case) == [second, first];
        let mark = match (case.rival, kept ^ usize::from(is_swapped)) {
            (_, 0) => (case.reduced, Prefer::Reduce),
            (Action::Reduce(rival), _) => (rival, Prefer::Reduce),
            (Action::Shift, _) => (case.reduced, Prefer::Shift),
        };
        if include(&mut sites, grammar.productions[mark.0].site) == marks.len() {
            marks.push(mark);
        }
    }
    marks
}

/// Tiebreaks for the parse `kept`: for all of `mistake`, or else for the word shown.
pub(super) fn tiebreaks(
    grammar: &Grammar,
    table: &Table,
    mistake: &Mistake,
    kept: usize,
) -> Vec<Vec<Edit>> {
    let all = marks(grammar, mistake, kept);
    let edits = |marks: &[(ProductionId, Prefer)]| {
        let needed = marks.iter().filter(|&&(id, way)| !leans(grammar, id, way));
        Vec::from_iter(needed.map(|&(id, way)| Edit::Tiebreak(id, way.tiebreak())))
    };
    // Several operators do not all lean one way.
    let mut candidates = Vec::from_iter(mistake.cases[0].operand.is_none().then(|| edits(&all)));
    candidates.push(edits(&all[..1]));
    if let (id, Prefer::Reduce) = all[0] {
        candidates.push(vec![Edit::Tiebreak(id, over_rivals(grammar, table, id))]);
    }
    candidates
}

/// Whether `id` has a tiebreak that leans this `way`, whatever its priority.
pub(super) fn leans(grammar: &Grammar, id: ProductionId, way: Prefer) -> bool {
    let own = grammar.productions[id].tiebreak;
    own.is_some_and(|it| (it == Tiebreak::Shift) == (way == Prefer::Shift))
}

/// The tiebreak with which the alternative of `id` beats all that it is in conflict with. It leaves
/// no pair of actions unordered that had an order, so a series of such fixes ends.
fn over_rivals(grammar: &Grammar, table: &Table, id: ProductionId) -> Tiebreak {
    let (site, mut priority) = (grammar.productions[id].site, 0);
    let is_own = |action: &Action| matches!(*action, Action::Reduce(id) if grammar.productions[id].site == site);
    for conflict in table
        .conflicts
        .iter()
        .filter(|it| it.actions.iter().any(is_own))
    {
        for action in &conflict.actions {
            if let Action::Reduce(rival) = *action
                && let Some(Tiebreak::Reduce(rival)) = grammar.productions[rival].tiebreak
                && !is_own(action)
            {
                priority = priority.max(rival.saturating_add(1));
            }
        }
    }
    Tiebreak::Reduce(priority)
}

/// Whether the runs of `case` part on a cycle, which no choice between them ends.
pub(super) fn is_endless(grammar: &Grammar, table: &Table, case: &Case) -> bool {
    let circular = circular(grammar, &table.facts);
    // A repetition of what may be empty is to blame as a whole.
    let is_circular = |id: ProductionId| {
        let siblings = &table.facts.useful[grammar.productions[id].lhs];
        circular.contains(id)
            || (!is_written(grammar, id) && siblings.iter().any(|&it| circular.contains(it)))
    };
    is_circular(case.reduced) || matches!(case.rival, Action::Reduce(id) if is_circular(id))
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
                edits.push(Edit::Prec(id, marker(grammar, id, None)));
                marker(grammar, id, None)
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

/// A name that the grammar does not use, for the level of `id`: after its `token`, if that is a word,
/// and else after its rule.
pub(super) fn marker(grammar: &Grammar, id: ProductionId, token: Option<TokenId>) -> String {
    let rule = grammar.name(Symbol::Rule(grammar.productions[id].lhs));
    let word = token.map(|it| grammar.tokens[it].name.trim_matches(['"', '\'']));
    let word = word.filter(|it| !it.is_empty() && it.chars().all(|it| it.is_ascii_alphabetic()));
    let stem = word
        .unwrap_or(without_arguments(rule.trim_start_matches("r#")))
        .replace(['-', '.'], "_");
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
