//! Finds the alternatives that compete in each ambiguity, and groups ambiguities by their cause.

use super::{Forest, Node};
use crate::diagnostic::Site;
use crate::grammar::{Grammar, ProductionId, RuleId, Symbol, TokenId};
use crate::lr::{Action, StateId, Table};
use crate::sr::Step;
use crate::verdict::{Ambiguity, Report};
use std::collections::{BTreeMap, BTreeSet};

/// What two ambiguities have in common if one mistake is behind both.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Cause {
    /// Operators on this rule lack precedence.
    Operators(RuleId),
    /// The parser cannot choose between these alternatives at some point.
    Conflict([Site; 2]),
    /// These alternatives match the same phrase.
    Overlap([Site; 2]),
}

/// One ambiguity, taken apart.
pub struct Case<'a> {
    /// The word and its runs.
    pub ambiguity: &'a Ambiguity,
    /// Its trees.
    pub forest: Forest,
    /// The lookahead where the runs part.
    pub(crate) token: TokenId,
    /// What the first run reduces there.
    pub(crate) reduced: ProductionId,
    /// What the second does.
    pub(crate) rival: Action,
    /// The production that the second is in: the one it reduces, or that the lookahead is part of.
    pub(crate) continued: ProductionId,
    /// The productions at the top of each tree's difference.
    pub competing: [ProductionId; 2],
    /// Whether both trees are made of the same alternatives, and only nest them differently.
    pub(crate) regroups: bool,
    /// The rule of the operand, if two operators compete for one.
    pub(crate) operand: Option<RuleId>,
}

impl<'a> Case<'a> {
    /// Takes `ambiguity` apart.
    pub fn new(grammar: &Grammar, table: &Table, ambiguity: &'a Ambiguity) -> Self {
        let forest = Forest::new(grammar, &ambiguity.runs);
        let conflict = &table.conflicts[ambiguity.conflict];
        let [first, second] = &ambiguity.runs;
        let parting = first.iter().zip(second).take_while(|(a, b)| a == b).count();
        let Step::Reduce(reduced) = first[parting] else {
            unreachable!("where runs part, the first reduces");
        };
        let (rival, continued) = match second.get(parting) {
            Some(&Step::Reduce(production)) => (Action::Reduce(production), production),
            _ => {
                let position = crate::sr::word_of(&first[..parting]).len();
                let parent = forest.parent_of_token(1, position);
                (Action::Shift, parent.production.unwrap_or(reduced))
            }
        };
        let differing = [0, 1].map(|tree| forest.differing(tree));
        let branching = differing.each_ref().map(|nodes| branching(&forest, nodes));
        let regroups = is_permutation(&branching);
        let top = |tree: usize| differing[tree][0].production.unwrap_or(reduced);
        let competing = [0, 1].map(|tree| {
            if regroups {
                branching[tree][0]
            } else {
                top(tree)
            }
        });
        let operand = operand(grammar, table, conflict.state, reduced, conflict.token)
            .filter(|&rule| regroups || rule == grammar.productions[reduced].lhs)
            .filter(|_| rival == Action::Shift);
        Self {
            ambiguity,
            token: conflict.token,
            reduced,
            rival,
            continued,
            competing,
            regroups,
            operand,
            forest,
        }
    }

    fn causes(&self, grammar: &Grammar) -> Vec<Cause> {
        let sites = |pair: [ProductionId; 2]| {
            let [a, b] = pair.map(|id| grammar.productions[id].site);
            [a.min(b), a.max(b)]
        };
        match self.operand {
            Some(rule) => vec![Cause::Operators(rule)],
            None => vec![
                Cause::Conflict(sites([self.reduced, self.continued])),
                Cause::Overlap(sites(self.competing)),
            ],
        }
    }
}

/// The productions of those `nodes` that join several phrases or tokens.
fn branching(forest: &Forest, nodes: &[&Node]) -> Vec<ProductionId> {
    let branches = |node: &&&Node| {
        let mut spans = node.children.iter().map(|&it| &forest.nodes[it].span);
        spans.any(|span| !span.is_empty() && *span != node.span)
    };
    nodes
        .iter()
        .filter(branches)
        .filter_map(|node| node.production)
        .collect()
}

fn is_permutation(lists: &[Vec<ProductionId>; 2]) -> bool {
    let [mut first, mut second] = lists.clone();
    first.sort_unstable();
    second.sort_unstable();
    first.len() > 1 && first == second
}

/// The rule that `reduced` ends in, if in `state` that rule may also be the left operand of an
/// alternative that goes on with `token`.
fn operand(
    grammar: &Grammar,
    table: &Table,
    state: StateId,
    reduced: ProductionId,
    token: TokenId,
) -> Option<RuleId> {
    let [_, .., Symbol::Rule(rule)] = grammar.productions[reduced].rhs[..] else {
        return None;
    };
    let mut begun = table.states[state]
        .kernel
        .iter()
        .filter(|item| item.dot == 1);
    let goes_on = begun.any(
        |item| match grammar.productions[item.production].rhs.get(1) {
            Some(&Symbol::Token(next)) => next == token,
            Some(&Symbol::Rule(next)) => table.facts.first[next].contains(token),
            None => false,
        },
    );
    goes_on.then_some(rule)
}

/// Ambiguities with one cause, which one error reports.
#[derive(Default)]
pub struct Mistake<'a> {
    /// They, plainest first. The first is the one to show.
    pub cases: Vec<Case<'a>>,
    /// Whether the grammar has no other.
    pub(crate) is_alone: bool,
    causes: Vec<Cause>,
}

impl Mistake<'_> {
    /// Each production and lookahead that compete. For operators that includes the conflicts that
    /// have no word of their own, so that one block of levels serves all.
    pub(crate) fn clashes(
        &self,
        grammar: &Grammar,
        table: &Table,
    ) -> BTreeSet<(ProductionId, TokenId)> {
        let cases = self.cases.iter().map(|case| (case.reduced, case.token));
        let mut clashes: BTreeSet<_> = cases.collect();
        for conflict in &table.conflicts {
            if let Some(rule) = self.cases[0].operand
                && let [Action::Shift, Action::Reduce(id)] = conflict.actions[..]
                && (grammar.productions[id].lhs == rule
                    || self.cases.iter().any(|it| it.reduced == id))
                && operand(grammar, table, conflict.state, id, conflict.token) == Some(rule)
            {
                clashes.insert((id, conflict.token));
            }
        }
        clashes
    }

    /// Whether `case`, which may be of an edited grammar, has this cause too.
    pub(crate) fn covers(&self, grammar: &Grammar, case: &Case) -> bool {
        case.causes(grammar)
            .iter()
            .any(|it| self.causes.contains(it))
    }
}

/// The mistakes behind the ambiguities of `report`, the one with the shortest word first.
pub fn mistakes<'a>(grammar: &Grammar, table: &Table, report: &'a Report) -> Vec<Mistake<'a>> {
    let mut mistakes: Vec<Mistake> = Vec::new();
    let mut by_cause = BTreeMap::new();
    for ambiguity in &report.ambiguities {
        let case = Case::new(grammar, table, ambiguity);
        let causes = case.causes(grammar);
        let known = causes.iter().find_map(|cause| by_cause.get(cause).copied());
        let position = known.unwrap_or_else(|| {
            mistakes.push(Mistake::default());
            mistakes.len() - 1
        });
        for cause in causes {
            by_cause.entry(cause).or_insert_with(|| {
                mistakes[position].causes.push(cause);
                position
            });
        }
        mistakes[position].cases.push(case);
    }
    let is_alone = mistakes.len() == 1;
    // `a + a + a` shows missing precedence more plainly than `a + a * a`, and at one place.
    for mistake in &mut mistakes {
        mistake.is_alone = is_alone;
        let key = |case: &Case| {
            let has_two_operators =
                case.operand.is_some() && case.competing[0] != case.competing[1];
            (has_two_operators, case.ambiguity.word.len(), case.reduced)
        };
        mistake.cases.sort_by_key(key);
    }
    mistakes
}
