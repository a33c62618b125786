//! Phrases of a symbol, each as the run that reads it: a shortest one, or a random one.
//!
//! They come from the grammar alone, so under precedence the table may not allow such a run.
//! Whoever uses one replays it.

use crate::build::sr::Step;
use crate::model::grammar::{Facts, Grammar, ProductionId, RuleId, Symbol, TokenId, rules_in};
use crate::support::{BitSet, Budget, IdVec, Rng, Spent, sort_by_rank};
use std::cmp::Reverse;
use std::collections::BinaryHeap;

/// A path down a tree: productions, each with the position of the next one's rule in it.
pub type Spine = Vec<(ProductionId, usize)>;

/// A source of phrases. Each method appends to a run.
#[derive(Clone, Copy)]
pub struct Phrases<'a> {
    grammar: &'a Grammar,
    facts: &'a Facts,
}

enum Task {
    /// Derive this symbol, with this many random choices.
    Derive(Symbol, usize),
    Reduce(ProductionId),
}

impl<'a> Phrases<'a> {
    /// The phrases of `grammar`. Ask only for those of useful symbols.
    pub fn new(grammar: &'a Grammar, facts: &'a Facts) -> Self {
        Self { grammar, facts }
    }

    /// The shortest phrase of `symbols`.
    pub fn shortest(
        &self,
        symbols: &[Symbol],
        run: &mut Vec<Step>,
        budget: &mut Budget,
    ) -> Result<(), Spent> {
        self.random(symbols, 0, &mut Rng::new(0), run, budget)
    }

    /// A phrase of `symbols` in which at most `choices` productions are chosen at random, near the
    /// top. The others are those of shortest phrases.
    pub fn random(
        &self,
        symbols: &[Symbol],
        choices: usize,
        rng: &mut Rng,
        run: &mut Vec<Step>,
        budget: &mut Budget,
    ) -> Result<(), Spent> {
        let mut todo = Vec::new();
        share(symbols, choices, rng, &mut todo);
        while let Some(task) = todo.pop() {
            match task {
                Task::Reduce(production) => run.push(Step::Reduce(production)),
                Task::Derive(Symbol::Token(token), _) => run.push(Step::Shift(token)),
                Task::Derive(Symbol::Rule(rule), choices) => {
                    let production = match choices {
                        0 => self.facts.shortest[rule].expect("the rule is useful").1,
                        _ => *rng.pick(&self.facts.useful[rule]),
                    };
                    let forced = self.facts.useful[rule].len() == 1;
                    let left = choices.saturating_sub(usize::from(!forced));
                    todo.push(Task::Reduce(production));
                    let rhs = &self.grammar.productions[production].rhs;
                    share(rhs, left, rng, &mut todo);
                    budget.spend(1 + rhs.len() / 2)?;
                }
            }
        }
        Ok(())
    }

    /// The shortest phrase of `rule` that starts with one of `tokens`. Says whether there is one.
    pub fn starting_with(
        &self,
        rule: RuleId,
        tokens: &BitSet<TokenId>,
        run: &mut Vec<Step>,
        budget: &mut Budget,
    ) -> Result<bool, Spent> {
        let start = run.len();
        self.shortest(&[Symbol::Rule(rule)], run, budget)?;
        let first = run[start..].iter().find(|it| matches!(it, Step::Shift(_)));
        if matches!(first, Some(&Step::Shift(token)) if tokens.contains(token)) {
            return Ok(true);
        }
        run.truncate(start);
        let Some((spine, token)) = self.left_spine(rule, tokens, budget)? else {
            return Ok(false);
        };
        let [before, after] = self.around(&spine, 0, &mut Rng::new(0), budget)?;
        run.extend(before.into_iter().chain([Step::Shift(token)]).chain(after));
        Ok(true)
    }

    /// The moves before and after the foot of `spine`, with `choices` for each part beside it.
    pub fn around(
        &self,
        spine: &[(ProductionId, usize)],
        choices: usize,
        rng: &mut Rng,
        budget: &mut Budget,
    ) -> Result<[Vec<Step>; 2], Spent> {
        let (mut before, mut after) = (Vec::new(), Vec::new());
        for &(production, position) in spine {
            let rhs = &self.grammar.productions[production].rhs;
            self.random(&rhs[..position], choices, rng, &mut before, budget)?;
        }
        for &(production, position) in spine.iter().rev() {
            let rhs = &self.grammar.productions[production].rhs;
            self.random(&rhs[position + 1..], choices, rng, &mut after, budget)?;
            after.push(Step::Reduce(production));
        }
        budget.spend(spine.len())?;
        Ok([before, after])
    }

    /// Dijkstra's algorithm down the left corners of `root`, to one of `tokens`.
    fn left_spine(
        &self,
        root: RuleId,
        tokens: &BitSet<TokenId>,
        budget: &mut Budget,
    ) -> Result<Option<(Spine, TokenId)>, Spent> {
        let mut parents = IdVec::<RuleId, _>::filled(None, self.grammar.rules.len());
        let mut queue = BinaryHeap::from([Reverse((0u32, Symbol::Rule(root), None))]);
        while let Some(Reverse((len, symbol, mut link))) = queue.pop() {
            let rule = match symbol {
                Symbol::Rule(rule) if parents[rule].is_none() => rule,
                Symbol::Rule(_) => continue,
                Symbol::Token(token) => {
                    let mut spine = Spine::new();
                    while let Some((production, position)) = link {
                        spine.push((production, position));
                        link = parents[self.grammar.productions[production].lhs].flatten();
                    }
                    spine.reverse();
                    return Ok(Some((spine, token)));
                }
            };
            parents[rule] = Some(link);
            for &production in &self.facts.useful[rule] {
                let rhs = &self.grammar.productions[production].rhs;
                let total = len.saturating_add(self.facts.min_len_of(rhs));
                budget.spend(1 + rhs.len())?;
                for (position, &corner) in rhs.iter().enumerate() {
                    let leads_on = match corner {
                        Symbol::Token(token) => tokens.contains(token),
                        Symbol::Rule(rule) => self.facts.first[rule].intersects(tokens),
                    };
                    if leads_on {
                        let beside = total - self.facts.min_len(corner);
                        queue.push(Reverse((beside, corner, Some((production, position)))));
                    }
                    if !self.facts.nullable(corner) {
                        break;
                    }
                }
            }
        }
        Ok(None)
    }

    /// The length of each rule's shortest phrase that is not empty. Zero where there is none.
    pub fn nonempty_lengths(&self) -> IdVec<RuleId, u32> {
        let mut users = IdVec::<RuleId, _>::filled(Vec::new(), self.grammar.rules.len());
        let mut solid = Vec::new();
        for &id in self.facts.useful.iter().flatten() {
            let production = &self.grammar.productions[id];
            match self.facts.min_len_of(&production.rhs) {
                0 => rules_in(&production.rhs).for_each(|rule| users[rule].push(production.lhs)),
                len => solid.push((len, production.lhs)),
            }
        }
        sort_by_rank(&mut solid, &|&(len, rule)| {
            u64::from(len) << 32 | u64::from(rule.0)
        });
        let mut lengths = IdVec::<RuleId, _>::filled(0, self.grammar.rules.len());
        for (len, rule) in solid {
            let mut todo = vec![rule];
            while let Some(rule) = todo.pop() {
                if lengths[rule] == 0 {
                    lengths[rule] = len;
                    todo.append(&mut users[rule]);
                }
            }
        }
        lengths
    }
}

/// Queues `symbols`, and deals `choices` out to the rules among them.
fn share(symbols: &[Symbol], choices: usize, rng: &mut Rng, todo: &mut Vec<Task>) {
    let (start, mut at, mut rules) = (todo.len(), symbols.len(), 0);
    while at > 0 {
        at -= 1;
        rules += usize::from(matches!(symbols[at], Symbol::Rule(_)));
        todo.push(Task::Derive(symbols[at], 0));
    }
    let mut left = if rules == 0 { 0 } else { choices };
    while left > 0 {
        if let Task::Derive(Symbol::Rule(_), dealt) = &mut todo[start + rng.below(symbols.len())] {
            let portion = 1 + rng.below(left);
            *dealt += portion;
            left -= portion;
        }
    }
}
