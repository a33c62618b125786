//! Finds the alternatives that compete in each ambiguity, and groups ambiguities by their cause.

use crate::build::lr::{Action, StateId, Table};
use crate::build::sr::{Forest, Node, Step, parting};
use crate::model::grammar::{Grammar, ProductionId, RuleId, Symbol, TokenId};
use crate::model::verdict::{Ambiguity, Report};
use crate::support::{Interner, sort_by_rank};

/// What two ambiguities have in common if one mistake is behind both: a kind, and its subjects.
type Cause = [u32; 3];

/// Operators on one rule lack precedence.
const OPERATORS: u32 = 0;
/// At some point the parser cannot choose between two alternatives.
const CONFLICT: u32 = 1;
/// Two alternatives match the same phrase.
const OVERLAP: u32 = 2;

/// A production that could be reduced, and a lookahead that could be shifted instead.
pub(crate) type Clash = (ProductionId, TokenId);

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
        let (parting, [Action::Reduce(reduced), _]) = parting(&ambiguity.runs) else {
            unreachable!("where runs part, the first reduces");
        };
        let (rival, continued) = match second.get(parting) {
            Some(&Step::Reduce(production)) => (Action::Reduce(production), production),
            _ => {
                let position = crate::build::sr::word_of(&first[..parting]).len();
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

    /// Whether both runs end one alternative where they part. No attribute can tell them apart.
    pub fn ends_one_alternative(&self, grammar: &Grammar) -> bool {
        let site = |id: ProductionId| grammar.productions[id].site;
        matches!(self.rival, Action::Reduce(id) if site(id) == site(self.reduced))
    }

    fn causes(&self, grammar: &Grammar) -> Vec<Cause> {
        let cause = |kind, pair: [ProductionId; 2]| {
            let [a, b] = pair.map(|id| grammar.productions[id].site.0);
            [kind, a.min(b), a.max(b)]
        };
        match self.operand {
            Some(rule) => vec![[OPERATORS, rule.0, rule.0]],
            None => vec![
                cause(CONFLICT, [self.reduced, self.continued]),
                cause(OVERLAP, self.competing),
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
    sort_by_rank(&mut first, &|id| id.0.into());
    sort_by_rank(&mut second, &|id| id.0.into());
    first.len() > 1 && first == second
}

/// The rule that `reduced` ends in, if in `state` that rule may also be the left operand of an
/// alternative that goes on with `token`.
pub(super) fn operand(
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
    /// Its clashes, in order. For operators that includes the conflicts that
    /// have no word of their own, so that one block of levels serves all.
    pub(crate) fn clashes(&self, grammar: &Grammar, table: &Table) -> Vec<Clash> {
        let mut clashes = Vec::from_iter(self.cases.iter().map(|case| (case.reduced, case.token)));
        for conflict in table
            .conflicts
            .iter()
            .filter(|it| it.actions[0] == Action::Shift)
        {
            for &action in &conflict.actions {
                if let (Some(rule), Action::Reduce(id)) = (self.cases[0].operand, action)
                    && (grammar.productions[id].lhs == rule
                        || grammar.productions[id].tiebreak.is_none()
                            && table.facts.useful[rule].iter().any(|&it| {
                                grammar.productions[it].rhs
                                    == [Symbol::Rule(grammar.productions[id].lhs)]
                            })
                        || self.cases.iter().any(|it| it.reduced == id))
                    && operand(grammar, table, conflict.state, id, conflict.token) == Some(rule)
                {
                    clashes.push((id, conflict.token));
                }
            }
        }
        sort_by_rank(&mut clashes, &|(id, token)| {
            u64::from(id.0) << 32 | u64::from(token.0)
        });
        clashes.dedup();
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
    // Each cause's number, and the position of its mistake.
    let (mut numbers, mut owners) = (Interner::new(), Vec::new());
    for ambiguity in &report.ambiguities {
        let case = Case::new(grammar, table, ambiguity);
        let (mut position, mut new_causes) = (mistakes.len(), Vec::new());
        for cause in case.causes(grammar) {
            match numbers.intern(&cause) {
                (_, true) => new_causes.push(cause),
                (number, false) => position = position.min(owners[number as usize]),
            }
        }
        if position == mistakes.len() {
            mistakes.push(Mistake::default());
        }
        owners.resize(numbers.len(), position);
        mistakes[position].causes.append(&mut new_causes);
        mistakes[position].cases.push(case);
    }
    let is_alone = mistakes.len() == 1;
    // `a + a + a` shows missing precedence more plainly than `a + a * a`, and at one place.
    for mistake in &mut mistakes {
        mistake.is_alone = is_alone;
        sort_by_rank(&mut mistake.cases, &|case| {
            let has_two_operators =
                case.operand.is_some() && case.competing[0] != case.competing[1];
            let word = &case.ambiguity.word;
            let kind = u64::from(!grammar.is_typable(word)) << 1 | u64::from(has_two_operators);
            kind << 62 | (word.len() as u64) << 32 | u64::from(case.reduced.0)
        });
    }
    // Levels go before tiebreaks, so what is left between two operators shows once they have theirs.
    let operators = mistakes.iter().filter(|it| it.cases[0].operand.is_some());
    let operators = Vec::from_iter(
        operators
            .flat_map(|it| &it.cases)
            .map(|it| grammar.productions[it.reduced].site),
    );
    sort_by_rank(&mut mistakes, &|mistake| {
        let case = &mistake.cases[0];
        let is_operator = |id: &ProductionId| operators.contains(&grammar.productions[*id].site);
        (case.operand.is_none() && [case.reduced, case.continued].iter().any(is_operator)).into()
    });
    mistakes
}
