//! Looks for ambiguity in seeded random phrases (after Vasudevan and Tratt, "Detecting Ambiguity in
//! Programming Language Grammars", SLE 2013).
//!
//! The walk tries all short ways before any long one. Sampling has no such order, so it reaches
//! ambiguities that take many symbols. Each phrase is built around a conflict, is parsed alone, and
//! gets a context only if it has two runs.

use super::shrink::{Fork, shrink};
use super::{Findings, Spine};
use crate::build::lr::{Action, Conflict, Item, StateId};
use crate::build::sr::{Chart, Parses, Step, parting, word_of};
use crate::model::grammar::{RuleId, Symbol, TokenId};
use crate::support::{BitSet, Budget, Rng, Spent};

/// How many productions may be random in each part of a phrase.
const CHOICES: [usize; 6] = [0, 1, 2, 3, 5, 8];

/// A seeded source of phrases.
pub struct Sampler<'a> {
    chart: Chart<'a>,
    rng: Rng,
    /// The phrases since the last one with two runs. They grow only as long as small ones fail.
    misses: usize,
}

/// A phrase being built outwards: its run, its rule, and the state in which it starts.
struct Draft {
    run: Vec<Step>,
    rule: RuleId,
    state: StateId,
    /// The conflict's token, while that has yet to follow the phrase.
    owed: Option<TokenId>,
}

impl<'a> Sampler<'a> {
    /// A sampler for the automaton of `findings`.
    pub fn new(findings: &Findings<'a>) -> Self {
        Self {
            chart: Chart::new(findings.automaton.grammar, findings.automaton.table),
            rng: Rng::new(0),
            misses: 0,
        }
    }

    /// Tries one phrase around `conflict`, and hands in its word if it has two runs.
    pub fn sample(
        &mut self,
        conflict: &Conflict,
        findings: &mut Findings<'a>,
        budget: &mut Budget,
    ) -> Result<(), Spent> {
        self.misses += 1;
        let cap = 200 * u64::from(findings.max_len) + 10_000;
        let Some(fork) = budget.lend(cap, |budget| self.fork(conflict, findings, budget))? else {
            return Ok(());
        };
        self.misses = 0;
        // A word that is found is worth finishing, whatever is left of this turn.
        let mut extra = Budget::new(cap);
        let result = shrink(fork, &mut self.chart, findings, &mut extra);
        budget.charge(extra.used() as usize);
        result
    }

    fn fork(
        &mut self,
        conflict: &Conflict,
        findings: &mut Findings<'a>,
        budget: &mut Budget,
    ) -> Result<Option<Fork>, Spent> {
        budget.spend(4)?;
        let reductions = &conflict.actions[usize::from(conflict.actions[0] == Action::Shift)..];
        let Action::Reduce(production) = *self.rng.pick(reductions) else {
            return Ok(None);
        };
        let definition = &findings.automaton.grammar.productions[production];
        let sizes = (1 + self.misses.ilog2() as usize).min(CHOICES.len());
        let choices = *self.rng.pick(&CHOICES[..sizes]);
        let mut draft = Draft {
            run: Vec::new(),
            rule: definition.lhs,
            state: self.back(findings, conflict.state, definition.rhs.len()),
            owed: Some(conflict.token),
        };
        findings.phrases.random(
            &definition.rhs,
            choices,
            &mut self.rng,
            &mut draft.run,
            budget,
        )?;
        draft.run.push(Step::Reduce(production));
        let mut levels = self.rng.below(sizes.min(5));
        for _ in 0..40 {
            if draft.owed.is_none() {
                if levels == 0 {
                    break;
                }
                levels -= 1;
            }
            if !self.enclose(&mut draft, choices, findings, budget)? {
                break;
            }
        }
        let Some(follow) = draft.owed.or_else(|| self.follow(&draft, findings)) else {
            return Ok(None);
        };
        let Draft { state, rule, .. } = draft;
        Ok(
            match self
                .chart
                .parse_phrase(state, rule, &word_of(&draft.run), follow, budget)?
            {
                Parses::Two(runs)
                    if !findings.automaton.table.tiebreaks.order(parting(&runs).1) =>
                {
                    Some(Fork {
                        state,
                        rule,
                        runs,
                        follow,
                    })
                }
                _ => None,
            },
        )
    }

    /// A state `count` random transitions before `state`.
    fn back(&mut self, findings: &Findings, state: StateId, count: usize) -> StateId {
        (0..count).fold(state, |state, _| {
            *self.rng.pick(findings.automaton.predecessors(state))
        })
    }

    /// A token that the table allows after `draft`.
    fn follow(&mut self, draft: &Draft, findings: &Findings) -> Option<TokenId> {
        let states = &findings.automaton.table.states;
        let after = &states[states[draft.state].goto(draft.rule)?];
        if !after.shifts.is_empty() {
            return Some(self.rng.pick(&after.shifts).0);
        }
        after
            .reductions
            .iter()
            .find_map(|it| it.lookaheads.iter().next())
    }

    /// Puts `draft` into a random production that can use it, and says whether there is one.
    fn enclose(
        &mut self,
        draft: &mut Draft,
        choices: usize,
        findings: &Findings,
        budget: &mut Budget,
    ) -> Result<bool, Spent> {
        let (grammar, table) = (findings.automaton.grammar, findings.automaton.table);
        let Some(after) = table.states[draft.state].goto(draft.rule) else {
            return Ok(false);
        };
        let rest = |item: &Item| &grammar.productions[item.production].rhs[item.dot as usize..];
        let starts = |symbol, token| match symbol {
            Symbol::Token(other) => other == token,
            Symbol::Rule(rule) => table.facts.first[rule].contains(token),
        };
        // The first symbol that can pay what is owed, or the end if all can be empty.
        let payer = |item: &Item| {
            let Some(token) = draft.owed else {
                return Some(0);
            };
            let rest = rest(item);
            match rest
                .iter()
                .position(|&it| starts(it, token) || !table.facts.nullable(it))
            {
                Some(position) => starts(rest[position], token).then_some(position),
                None => Some(rest.len()),
            }
        };
        let kernel = &table.states[after].kernel;
        budget.spend(2 + kernel.len() + draft.run.len() / 32)?;
        let real = kernel
            .iter()
            .filter(|it| grammar.productions[it.production].lhs != RuleId::ACCEPT);
        let fitting: Vec<_> = real
            .filter_map(|item| Some((*item, payer(item)?)))
            .collect();
        if fitting.is_empty() {
            return Ok(false);
        }
        let (item, payer) = *self.rng.pick(&fitting);
        let (production, phrases) = (&grammar.productions[item.production], findings.phrases);
        let (position, mut run) = (item.dot as usize - 1, Vec::new());
        phrases.random(
            &production.rhs[..position],
            choices,
            &mut self.rng,
            &mut run,
            budget,
        )?;
        run.append(&mut draft.run);
        let (empty, mut rest) = rest(&item).split_at(payer);
        phrases.shortest(empty, &mut run, budget)?;
        if let [payer, others @ ..] = rest
            && let Some(token) = draft.owed.take()
        {
            self.starting_with(*payer, token, choices, findings, &mut run, budget)?;
            rest = others;
        }
        phrases.random(rest, choices, &mut self.rng, &mut run, budget)?;
        run.push(Step::Reduce(item.production));
        (draft.run, draft.rule) = (run, production.lhs);
        draft.state = self.back(findings, draft.state, position);
        Ok(true)
    }

    /// A random phrase of `symbol` that starts with `token`, as one of its phrases does.
    fn starting_with(
        &mut self,
        mut symbol: Symbol,
        token: TokenId,
        choices: usize,
        findings: &Findings,
        run: &mut Vec<Step>,
        budget: &mut Budget,
    ) -> Result<(), Spent> {
        let (grammar, facts) = (findings.automaton.grammar, &findings.automaton.table.facts);
        let mut spine = Spine::new();
        while let Symbol::Rule(rule) = symbol
            && spine.len() < 4 * choices
        {
            let leads = |&&id: &&_| match grammar.productions[id].rhs.first() {
                Some(&Symbol::Token(first)) => first == token,
                Some(&Symbol::Rule(first)) => facts.first[first].contains(token),
                None => false,
            };
            budget.spend(1 + facts.useful[rule].len() / 2)?;
            let leading: Vec<_> = facts.useful[rule].iter().filter(leads).collect();
            if leading.is_empty() {
                break;
            }
            let production = **self.rng.pick(&leading);
            spine.push((production, 0));
            symbol = grammar.productions[production].rhs[0];
        }
        match symbol {
            Symbol::Token(token) => run.push(Step::Shift(token)),
            Symbol::Rule(rule) => {
                let tokens = BitSet::of(grammar.tokens.len(), [token]);
                findings.phrases.starting_with(rule, &tokens, run, budget)?;
            }
        }
        let [_, after] = findings
            .phrases
            .around(&spine, choices, &mut self.rng, budget)?;
        run.extend(after);
        Ok(())
    }
}
