//! Draws one tree of a forest as SVG, with the nodes that the other tree lacks in colour.

use super::escape::escape;
use univocal_core::build::sr::{Forest, NodeId};
use univocal_core::model::grammar::{Grammar, Symbol};
use univocal_core::model::spelling::{Spelled, printable};

/// A forest of more nodes than this is drawn from its focus down, with shared phrases folded.
const MAX_WHOLE: usize = 36;

/// A chain of more rules than this, each the only child of the one before, loses its middle.
const MAX_CHAIN: usize = 3;

/// In pixels: the width of a character, the space between neighbours, and the height of a row.
const CHARACTER: usize = 8;
const GAP: usize = 14;
const ROW: usize = 44;

/// One label of the drawing. Parents come before their children.
#[derive(Default)]
struct Spot {
    label: String,
    class: &'static str,
    parent: Option<usize>,
    /// Whether nodes are left out between it and its parent.
    skips: bool,
    row: usize,
    /// The width of all below it, and then where that starts.
    below: usize,
    left: usize,
}

impl Spot {
    fn width(&self) -> usize {
        self.below.max(self.label.chars().count() * CHARACTER + GAP)
    }

    fn middle(&self) -> usize {
        self.left + self.width() / 2
    }
}

pub(super) fn draw(grammar: &Grammar, forest: &Forest, tree: usize, spelled: &Spelled) -> String {
    let mut spots = spots(grammar, forest, tree, spelled);
    arrange(&mut spots);
    let height = spots.iter().map(|spot| spot.row).max().unwrap_or(0) * ROW + 20;
    // A wide tree shrinks to fit, as far as it stays legible.
    let (width, least) = (spots[0].width(), spots[0].width() * 2 / 3);
    let mut svg = format!(
        "<svg role=\"img\" viewBox=\"0 0 {width} {height}\" \
         style=\"max-width: {width}px; min-width: {least}px\">\n"
    );
    for spot in &spots {
        let (x, y) = (spot.middle(), spot.row * ROW + 14);
        if let Some(parent) = spot.parent.map(|at| &spots[at]) {
            let skips = if spot.skips { " skips" } else { "" };
            let (from, to) = ((parent.middle(), parent.row * ROW + 20), (x, y - 13));
            svg += &format!(
                "<path class=\"{}{skips}\" d=\"M{} {} {} {}\"/>",
                parent.class, from.0, from.1, to.0, to.1
            );
        }
        let (class, label) = (spot.class, escape(&spot.label));
        svg += &format!("<text class=\"{class}\" x=\"{x}\" y=\"{y}\">{label}</text>\n");
    }
    svg + "</svg>"
}

fn spots(grammar: &Grammar, forest: &Forest, tree: usize, spelled: &Spelled) -> Vec<Spot> {
    let is_whole = forest.nodes.len() <= MAX_WHOLE;
    let root = if is_whole {
        forest.roots[tree]
    } else {
        forest.focus[tree]
    };
    let (mut spots, mut todo) = (Vec::<Spot>::new(), vec![(root, None, false, false)]);
    while let Some((id, parent, skips, in_focus)) = todo.pop() {
        let node = &forest.nodes[id];
        let in_focus = in_focus || id == forest.focus[tree];
        let text = || spelled.excerpt(node.span.clone(), 24);
        let (label, class) = match node.symbol {
            Symbol::Token(_) => (text(), "token"),
            Symbol::Rule(rule) => {
                let rule = &grammar.rules[rule];
                let label = if rule.helper {
                    "•".into()
                } else {
                    printable(&rule.name)
                };
                (
                    label,
                    if in_focus && !forest.is_shared(id) {
                        "differs"
                    } else {
                        "same"
                    },
                )
            }
        };
        let here = Some(spots.len());
        add(&mut spots, label, class, parent, skips);
        let is_folded = !is_whole && forest.is_shared(id);
        if node.production.is_some() && (is_folded || node.children.is_empty()) {
            let (label, class) = if node.span.is_empty() {
                ("ε".into(), "same")
            } else {
                (text(), "token")
            };
            add(&mut spots, label, class, here, is_folded);
        } else if let Some(end) = end_of_long_chain(forest, id) {
            todo.push((end, here, true, in_focus));
        } else {
            todo.extend(
                node.children
                    .iter()
                    .rev()
                    .map(|&child| (child, here, false, in_focus)),
            );
        }
    }
    spots
}

fn add(
    spots: &mut Vec<Spot>,
    label: String,
    class: &'static str,
    parent: Option<usize>,
    skips: bool,
) {
    let row = parent.map_or(0, |at| spots[at].row + 1);
    spots.push(Spot {
        label,
        class,
        parent,
        skips,
        row,
        ..Spot::default()
    });
}

/// The chain stops at a focus, and where what differs ends.
fn end_of_long_chain(forest: &Forest, start: NodeId) -> Option<NodeId> {
    let chain = std::iter::successors(Some(start), |&id| match forest.nodes[id].children[..] {
        [only] if forest.nodes[only].production.is_some() && !forest.focus.contains(&id) => {
            (forest.is_shared(only) == forest.is_shared(id)).then_some(only)
        }
        _ => None,
    });
    chain.skip(MAX_CHAIN).last()
}

/// Gives each spot the room that its subtree needs, and centres it there.
fn arrange(spots: &mut [Spot]) {
    for at in (0..spots.len()).rev() {
        if let Some(parent) = spots[at].parent {
            spots[parent].below += spots[at].width();
        }
    }
    let mut next_left = vec![0; spots.len()];
    for (at, spot) in spots.iter_mut().enumerate() {
        if let Some(parent) = spot.parent {
            spot.left = next_left[parent];
            next_left[parent] += spot.width();
        }
        next_left[at] = spot.left + (spot.width() - spot.below) / 2;
    }
}
