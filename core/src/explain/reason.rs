//! Says in plain words what overlaps, for an ambiguity that no small edit removes.

use super::{Case, Node, Spelled, Voice};
use crate::grammar::Symbol;
use std::ops::Range;

/// What overlaps in `case`, and what kind of change would end that.
pub(crate) fn reason(voice: Voice, case: &Case) -> String {
    let spelled = voice.spell(&case.ambiguity.word);
    let tops = case.forest.focus.map(|id| &case.forest.nodes[id]);
    let rule = voice.symbol(tops[0].symbol);
    let phrase = phrase(&spelled, tops[0].span.clone());
    let site = |node: &Node| node.production.map(|id| voice.grammar.productions[id].site);
    let repeats = |node: &Node| is_repetition(voice, node);

    if let Some(endless) = empty_item(voice, case).or_else(|| cycle(voice, case)) {
        endless
    } else if repeats(tops[0]) {
        format!(
            "this repetition can split {phrase} into items in two ways; require a separator \
             between its items"
        )
    } else if case.regroups {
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

/// A repetition of something that may be empty.
fn empty_item(voice: Voice, case: &Case) -> Option<String> {
    let mut nodes = (0..2).flat_map(|tree| case.forest.differing(tree));
    let list = nodes.find(|node| node.span.is_empty() && is_repetition(voice, node))?;
    let mut items = list.children.iter().map(|&it| &case.forest.nodes[it]);
    let item = match items.find(|item| item.symbol != list.symbol) {
        Some(item) if !is_repetition(voice, item) => voice.symbol(item.symbol),
        _ => "what is repeated here".into(),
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
    let mut later = children(shorter).filter(|child| child.span.end > contested.start);
    let next = later
        .clone()
        .find(|child| matches!(child.symbol, Symbol::Rule(_)));
    let next = next
        .filter(|it| it.span.start < contested.end)
        .or(later.next());
    let names = [a.symbol, next.unwrap_or(a).symbol].map(|symbol| voice.symbol(symbol));
    let phrase = phrase(spelled, contested);
    let [before, after] = &names;
    let places = if before == after {
        format!("can end {before}, or begin the next one")
    } else {
        format!(
            "can end {before}, or begin the {} after it",
            after.trim_start_matches("a ")
        )
    };
    format!("{phrase} {places}; put a token between them that neither can take")
}
