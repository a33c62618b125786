//! Says in plain words what overlaps, for an ambiguity that no small edit removes.

use super::{Case, Voice};
use crate::build::lr::Table;
use crate::build::sr::Node;
use crate::model::grammar::{Grammar, ProductionId, RuleId, Symbol, rules_in};
use crate::model::spelling::Spelled;
use std::ops::Range;

/// What overlaps in `case`, and what kind of change would end that.
pub(crate) fn reason(voice: Voice, table: &Table, case: &Case) -> String {
    let spelled = voice.spell(&case.ambiguity.word);
    let tops = case.forest.focus.map(|id| &case.forest.nodes[id]);
    let rule = voice.symbol(tops[0].symbol);
    let phrase = phrase(&spelled, tops[0].span.clone());
    let site = |node: &Node| node.production.map(|id| voice.grammar.productions[id].site);
    let repeats = |node: &Node| is_repetition(voice, node);

    if let Some(endless) = empty_item(voice, case).or_else(|| cycle(voice, case)) {
        endless
    } else if let Some(operators) = hides_levels(voice.grammar, table, case) {
        format!(
            "for their levels to count, write the tokens of {} in its place, with an alternative \
             for each or as a choice",
            voice.symbol(Symbol::Rule(operators))
        )
    } else if repeats(tops[0]) && is_separated(voice, tops[0]) {
        format!(
            "this list can split {phrase} into items in two ways, as an item can hold the \
             separator; give the items a rule that cannot"
        )
    } else if repeats(tops[0]) {
        format!(
            "this repetition can split {phrase} into items in two ways; require a separator \
             between its items"
        )
    } else if case.ends_one_alternative(voice.grammar) && site(tops[0]) != site(tops[1]) {
        format!(
            "{} can end at one place in two ways, with different optional parts or choices; \
             write each way as an alternative, which can then have a tiebreak",
            voice.alternative(case.reduced)
        )
    } else if is_nesting(voice, case) {
        format!(
            "nothing says how these alternatives of {rule} nest; end the inner one with a token \
             of its own, or give each level of nesting its own rule"
        )
    } else if tops[0].production == tops[1].production {
        boundary(voice, case, &spelled)
    } else if site(tops[0]) == site(tops[1]) {
        format!(
            "this alternative matches {phrase} in two ways, through different optional parts or \
             choices; nest one in the other, or tell them apart with a token"
        )
    } else {
        format!(
            "both alternatives of {rule} match {phrase}; narrow one of them, or keep one and \
             tell the cases apart after parsing"
        )
    }
}

/// The rule in `id` that stands for one token or another, where `id` has no token of its own.
pub(super) fn operator_rule(grammar: &Grammar, table: &Table, id: ProductionId) -> Option<RuleId> {
    let is_operator = |&rule: &RuleId| {
        let mut productions = table.facts.useful[rule].iter();
        productions.all(|&it| matches!(grammar.productions[it].rhs[..], [Symbol::Token(_)]))
    };
    let rule = rules_in(&grammar.productions[id].rhs).find(is_operator);
    rule.filter(|_| grammar.prec_token(id).is_none())
}

/// That rule for `case`, if the author has given its tokens different levels.
pub(crate) fn hides_levels(grammar: &Grammar, table: &Table, case: &Case) -> Option<RuleId> {
    let rule = case
        .operand
        .and(operator_rule(grammar, table, case.reduced))?;
    let mut levels = table.facts.useful[rule]
        .iter()
        .filter_map(|&id| grammar.level(id));
    let first = levels.next()?;
    levels.any(|level| level != first).then_some(rule)
}

/// Whether the trees differ only in how phrases of the written rule at their top lie in one another.
pub(crate) fn is_nesting(voice: Voice, case: &Case) -> bool {
    let (nodes, mut tops) = (case.forest.differing(0), case.forest.focus.iter());
    case.regroups
        && !is_repetition(voice, nodes[0])
        && (nodes[1..].iter().any(|node| node.symbol == nodes[0].symbol)
            || tops.any(|&it| case.forest.nodes[it].production != nodes[0].production))
}

/// Whether the repetition at `node` has something between its items.
fn is_separated(voice: Voice, node: &Node) -> bool {
    let own = voice
        .grammar
        .productions
        .iter()
        .filter(|it| Symbol::Rule(it.lhs) == node.symbol);
    let (again, first): (Vec<_>, Vec<_>) = own.partition(|it| it.rhs.first() == Some(&node.symbol));
    again
        .iter()
        .any(|next| first.iter().all(|item| item.rhs != next.rhs[1..]))
}

fn phrase(spelled: &Spelled, span: Range<usize>) -> String {
    if span.is_empty() {
        return "the empty text".into();
    }
    format!("`{}`", spelled.excerpt(span, 48))
}

/// Whether `node` is of the rule that stands for some `x+`.
fn is_repetition(voice: Voice, node: &Node) -> bool {
    let Symbol::Rule(rule) = node.symbol else {
        return false;
    };
    let mut own = voice.grammar.productions.iter().filter(|it| it.lhs == rule);
    voice.grammar.rules[rule].helper && own.any(|it| it.rhs.contains(&node.symbol))
}

/// Whether `node` is of a rule that the author named.
fn is_written(voice: Voice, node: &Node) -> bool {
    matches!(node.symbol, Symbol::Rule(rule) if !voice.grammar.rules[rule].helper)
}

/// A repetition of something that may be empty.
fn empty_item(voice: Voice, case: &Case) -> Option<String> {
    let nodes = &case.forest.nodes;
    let has_empty_item = |list: &&Node| {
        let mut parts = list.children.iter();
        (list.span.is_empty() || parts.any(|&it| nodes[it].span.is_empty()))
            && is_repetition(voice, list)
    };
    let list = (0..2)
        .flat_map(|tree| case.forest.differing(tree))
        .find(has_empty_item)?;
    let mut items = list.children.iter().map(|&it| &nodes[it]);
    let item = match items.find(|item| item.span.is_empty() && is_written(voice, item)) {
        Some(item) => voice.symbol(item.symbol),
        None => "what is repeated here".into(),
    };
    Some(format!(
        "{item} can be empty, so there is no telling how often it occurs; make it take at least \
         one token"
    ))
}

/// One tree is the other, wrapped in phrases that add no token.
fn cycle(voice: Voice, case: &Case) -> Option<String> {
    let forest = &case.forest;
    let wrappers = (0..2)
        .map(|tree| forest.differing(tree))
        .enumerate()
        .find(|(tree, nodes)| {
            nodes
                .iter()
                .any(|node| node.children.contains(&forest.focus[1 - tree]))
        });
    let (tree, wrappers) = wrappers?;
    let inner = forest.focus[1 - tree];
    let rule = voice.symbol(forest.nodes[inner].symbol);
    let beside = wrappers.iter().filter(|node| node.children.len() > 1);
    let mut beside = beside.flat_map(|node| &node.children);
    let empty = beside.find(|&&child| child != inner && forest.nodes[child].span.is_empty());
    Some(match empty {
        Some(&empty) => format!(
            "{} can be empty, so {rule} can repeat it any number of times without reading \
             anything; make what is repeated take at least one token",
            voice.symbol(forest.nodes[empty].symbol)
        ),
        None => format!(
            "{rule} can be just another {rule}, any number of times over; make one alternative \
             on that round take a token, or remove it"
        ),
    })
}

/// Both trees use one alternative, and draw the line between two of its symbols differently.
fn boundary(voice: Voice, case: &Case, spelled: &Spelled) -> String {
    let forest = &case.forest;
    let children = |tree: usize| {
        let ids = &forest.nodes[forest.focus[tree]].children;
        ids.iter().map(|&id| &forest.nodes[id])
    };
    let mut pairs = children(0).zip(children(1));
    let Some((a, b)) = pairs.find(|(a, b)| a.span.end != b.span.end) else {
        unreachable!("the focus is narrowed until the trees split it differently");
    };
    let contested = a.span.end.min(b.span.end)..a.span.end.max(b.span.end);
    let shorter = usize::from(b.span.end < a.span.end);
    let next = children(shorter).find(|child| child.span.end > contested.start);
    let following = match next.filter(|next| is_written(voice, next)) {
        Some(next) if next.symbol == a.symbol => "the next one".into(),
        Some(next) => format!("the {} after it", voice.symbol(next.symbol)),
        None => "what follows it".to_owned(),
    };
    let (phrase, before) = (phrase(spelled, contested), voice.symbol(a.symbol));
    format!(
        "{phrase} can end {before}, or begin {following}; put a token between them that neither \
         can take"
    )
}
