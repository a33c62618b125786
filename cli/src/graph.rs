//! `univocal graph`: the SR-automaton as DOT, labelled as in Figure 1 of the paper.
//!
//! A solid edge `x` is a shift. A dashed edge `[x, y]:n:p` is a reduction by production `p` that
//! pops down to state `n`, when `x` or `y` comes next. A legend numbers the productions.

use crate::checked::Subject;
use crate::terminal::Output;
use crate::{notation, select};
use clap::ArgMatches;
use std::collections::{BTreeMap, BTreeSet};
use univocal_core::build::lr::{Action, Conflict, StateId};
use univocal_core::build::sr::{Label, SrAutomaton};
use univocal_core::model::grammar::{Grammar, ProductionId, Symbol, TokenId};

/// The most labels that a graph may have. Graphviz takes minutes long before that.
const MAX_LABELS: usize = 20_000;

/// The most lines in one edge's label.
const MAX_LINES: usize = 6;

pub(crate) fn run(matches: &ArgMatches, out: &mut Output) -> Result<(), String> {
    select::with_table(matches, |subject, conflict| {
        let around = conflict.map(|at| &subject.review().table.conflicts[at]);
        out.print(&draw(subject, around)?);
        Ok(())
    })
}

/// How an arrow is drawn.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Stroke {
    Shift,
    Reduction,
    /// A transition on a rule. It is no edge of the SR-automaton, but shows the way to a conflict.
    Phrase,
}

/// What one arrow between two states stands for.
#[derive(Default)]
struct Arrow {
    symbol: Option<Symbol>,
    reductions: BTreeMap<(ProductionId, StateId), Vec<TokenId>>,
    in_conflict: bool,
}

/// By source and target.
type Arrows = BTreeMap<(StateId, StateId, Stroke), Arrow>;

fn draw(subject: &Subject, around: Option<&Conflict>) -> Result<String, String> {
    let (grammar, table) = (subject.grammar(), &subject.review().table);
    let automaton = SrAutomaton::new(grammar, table);
    let arrows = arrows(&automaton, around)?;
    let states: BTreeSet<_> = arrows
        .keys()
        .flat_map(|&(from, to, _)| [from, to])
        .collect();
    let mut dot = String::from(
        "digraph sr_automaton {\n  rankdir=LR\n  fontname=monospace\n  \
         node [shape=circle, fontname=monospace]\n  edge [fontname=monospace, fontsize=11]\n",
    );
    for state in states {
        let has_conflict = table.conflicts.iter().any(|it| it.state == state);
        let mut looks = Vec::new();
        looks.extend(automaton.is_final(state).then_some("shape=doublecircle"));
        looks.extend(
            table.states[state]
                .symbol
                .is_none()
                .then_some("penwidth=2.5"),
        );
        looks.extend(has_conflict.then_some("style=filled, fillcolor=mistyrose"));
        dot += &format!("  {} [{}]\n", state.0, looks.join(", "));
    }
    for (&(from, to, stroke), arrow) in &arrows {
        let style = match stroke {
            Stroke::Shift => "",
            Stroke::Reduction => ", style=dashed",
            Stroke::Phrase => ", style=dotted, color=gray40, fontcolor=gray40",
        };
        let colour = if arrow.in_conflict {
            ", color=firebrick, fontcolor=firebrick"
        } else {
            ""
        };
        let label = label(grammar, arrow).join("\\n");
        dot += &format!(
            "  {} -> {} [label=\"{label}\"{style}{colour}]\n",
            from.0, to.0
        );
    }
    let reductions = arrows.values().flat_map(|arrow| arrow.reductions.keys());
    let productions: BTreeSet<_> = reductions.map(|&(production, _)| production).collect();
    let legend: String = productions
        .iter()
        .map(|&id| escape(&notation::legend(grammar, id)) + "\\l")
        .collect();
    Ok(dot + &format!("  labeljust=l\n  label=\"{legend}\"\n}}\n"))
}

/// All edges, or those near a conflict: the way that its reductions pop, its own edges, and the
/// moves on its token that follow them.
fn arrows(automaton: &SrAutomaton, around: Option<&Conflict>) -> Result<Arrows, String> {
    let table = automaton.table;
    let (mut arrows, mut labels) = (Arrows::new(), 0);
    let mut todo: Vec<_> = around.map_or_else(|| table.states.ids().collect(), |it| vec![it.state]);
    let mut seen: BTreeSet<_> = todo.iter().copied().collect();
    while let Some(from) = todo.pop() {
        for (label, to) in automaton.edges(from) {
            let (Label::Token(token) | Label::Prospective { token, .. }) = label;
            if around.is_some_and(|conflict| conflict.token != token) {
                continue;
            }
            let in_conflict = match around {
                Some(conflict) => conflict.state == from,
                None => table.conflict_at(from, token).is_some(),
            };
            labels += usize::from(add(&mut arrows, (from, to), label, in_conflict));
            if matches!(label, Label::Prospective { .. }) && seen.insert(to) {
                todo.push(to);
            }
        }
        if labels > MAX_LABELS {
            let advice = if around.is_none() {
                "; draw a part of it with `--conflict N`"
            } else {
                ""
            };
            return Err(format!(
                "the graph passes the limit of {MAX_LABELS} labels{advice}"
            ));
        }
    }
    if let Some(conflict) = around {
        ways_in(automaton, conflict, &mut arrows);
    }
    Ok(arrows)
}

/// Adds the last transitions before `conflict`, as far back as its reductions pop.
fn ways_in(automaton: &SrAutomaton, conflict: &Conflict, arrows: &mut Arrows) {
    let depths = conflict.actions.iter().map(|action| match *action {
        Action::Reduce(id) => automaton.grammar.productions[id].rhs.len(),
        Action::Shift => 1,
    });
    let mut states = BTreeSet::from([conflict.state]);
    for _ in 0..depths.max().unwrap_or(0) {
        for to in std::mem::take(&mut states) {
            for &from in automaton.predecessors(to) {
                states.insert(from);
                let symbol = automaton.table.states[to].symbol;
                let is_token = matches!(symbol, Some(Symbol::Token(_)));
                let stroke = if is_token {
                    Stroke::Shift
                } else {
                    Stroke::Phrase
                };
                arrows.entry((from, to, stroke)).or_default().symbol = symbol;
            }
        }
    }
}

/// Says whether the edge takes a line of its own in a label.
fn add(
    arrows: &mut Arrows,
    (from, to): (StateId, StateId),
    label: Label,
    in_conflict: bool,
) -> bool {
    let stroke = if matches!(label, Label::Token(_)) {
        Stroke::Shift
    } else {
        Stroke::Reduction
    };
    let arrow = arrows.entry((from, to, stroke)).or_default();
    arrow.in_conflict |= in_conflict;
    match label {
        Label::Token(token) => arrow.symbol.replace(Symbol::Token(token)).is_none(),
        Label::Prospective {
            token,
            opening,
            production,
        } => {
            let tokens = arrow.reductions.entry((production, opening)).or_default();
            tokens.push(token);
            tokens.len() == 1
        }
    }
}

fn label(grammar: &Grammar, arrow: &Arrow) -> Vec<String> {
    let mut lines = Vec::from_iter(arrow.symbol.map(|symbol| name(grammar, symbol)));
    for (&(production, opening), tokens) in &arrow.reductions {
        let mut names: Vec<_> = tokens
            .iter()
            .map(|&it| name(grammar, Symbol::Token(it)))
            .collect();
        // As in the paper, the end marker comes last.
        names.rotate_left(usize::from(tokens[0] == TokenId::END));
        let label = notation::label(grammar, production);
        lines.push(format!("[{}]:{}:{label}", names.join(","), opening.0));
    }
    if lines.len() > MAX_LINES {
        let more = lines.split_off(MAX_LINES - 1).len();
        lines.push(format!("and {more} more"));
    }
    lines
}

fn name(grammar: &Grammar, symbol: Symbol) -> String {
    escape(&notation::name(grammar, symbol))
}

/// `text` for a DOT string, in which Graphviz also reads HTML's entities.
fn escape(text: &str) -> String {
    text.replace('\\', "\\\\")
        .replace('"', "\\\"")
        .replace('&', "&amp;")
}
