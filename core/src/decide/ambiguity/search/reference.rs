//! The paper's search (section 4), step by step. It is exponential in the way to a conflict, so
//! the check does not use it: the tests hold the fast search against it.
//!
//! For a conflict of state `P` on `x`, it guesses the ways in on the approximation (GR), validates
//! them on the automaton (VR), takes both branches through `x` (VQs), and then guesses and
//! validates a common way out. It departs from the paper where that is loose:
//!
//! - The other conflicts stay on, since one word may settle a conflict both ways. So `validate` ends
//!   in many configurations.
//! - If `x` is `$`, the way out is the empty word.
//! - A chain of reductions may be endless. A cycle repeats a stack, which is then not followed
//!   again. Hidden left recursion grows the stack, which is cut at a height that grows with the bounds.
//!
//! # Why "unambiguous" is right
//!
//! By Theorem 4.1, two runs on one word part at a conflict. What they read before it is in GR for
//! some bound, since the approximation spells all that the automaton does, and likewise what they
//! read after it. `validate` loses no stack unless it cuts one. So if no greater bound adds a guess,
//! no stack was cut, and no word validates, there are no such runs.

use crate::build::lr::{Action, Conflict, StateId};
use crate::build::sr::{Approximation, Configuration, SrAutomaton, StateSet};
use crate::model::grammar::{EntryId, TokenId};
use crate::support::{Budget, Spent};
use std::collections::BTreeSet;

/// What the search concludes, for one conflict or for all.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Conclusion {
    /// Two accepting configurations with one word, which ends in `$`.
    Ambiguous(EntryId, [Configuration; 2]),
    /// Every guess has been tried.
    Unambiguous,
    /// A bound was reached.
    Undecided,
}

/// The analysis of one conflict.
#[derive(Clone, Debug)]
pub struct Analysis {
    /// GR: the guessed ways in, each with the state `R` where it ends.
    pub gr: Vec<(Vec<TokenId>, StateId)>,
    /// VR: the configurations that validate them.
    pub vr: Vec<Configuration>,
    /// VQs: pairs of configurations that have parted at the conflict and shifted its token.
    pub vqs: Vec<[Configuration; 2]>,
    /// What comes of them.
    pub conclusion: Conclusion,
}

/// The paper's search on one automaton.
pub struct Reference<'a> {
    automaton: &'a SrAutomaton<'a>,
    approximation: Approximation,
    budget: Budget,
    /// How far one chain of reductions may grow a stack.
    growth: usize,
    /// Whether the analysis in hand has left nothing out.
    exhaustive: bool,
}

impl<'a> Reference<'a> {
    /// A search that takes at most `steps`.
    pub fn new(automaton: &'a SrAutomaton<'a>, steps: u64) -> Self {
        Self {
            automaton,
            approximation: Approximation::new(automaton),
            budget: Budget::new(steps),
            growth: 1,
            exhaustive: true,
        }
    }

    /// Analyses all conflicts with `l1 = l2 = 1, 2, …, max_bound`.
    pub fn search(&mut self, max_bound: usize) -> Conclusion {
        let SrAutomaton { grammar, table, .. } = *self.automaton;
        let each_conflict = |entry| table.conflicts.iter().map(move |it| (entry, it));
        let mut open: Vec<_> = grammar.entries.ids().flat_map(each_conflict).collect();
        for bound in 1..=max_bound {
            for (entry, conflict) in std::mem::take(&mut open) {
                match self
                    .analyse(entry, conflict, bound, bound)
                    .map(|it| it.conclusion)
                {
                    Ok(Conclusion::Unambiguous) => {}
                    Ok(Conclusion::Undecided) => open.push((entry, conflict)),
                    Ok(ambiguous) => return ambiguous,
                    Err(Spent) => return Conclusion::Undecided,
                }
            }
        }
        match open.is_empty() {
            true => Conclusion::Unambiguous,
            false => Conclusion::Undecided,
        }
    }

    /// Analyses `conflict`, with ways in shorter than `l1` and ways out shorter than `l2`.
    pub fn analyse(
        &mut self,
        entry: EntryId,
        conflict: &Conflict,
        l1: usize,
        l2: usize,
    ) -> Result<Analysis, Spent> {
        (self.growth, self.exhaustive) = (l1.max(l2), true);
        let gr = self.ways_in(entry, conflict, l1)?;
        let mut vr = Vec::new();
        for (word, r) in &gr {
            vr.extend(self.validate(self.automaton.initial(entry), word, *r)?);
        }
        let mut vqs = Vec::new();
        for configuration in &vr {
            vqs.extend(self.part(configuration.clone(), conflict)?);
        }
        let mut accepted = None;
        for pair in &vqs {
            accepted = self.way_out(pair, l2)?;
            if accepted.is_some() {
                break;
            }
        }
        let conclusion = match accepted {
            Some(pair) => Conclusion::Ambiguous(entry, pair),
            None if self.exhaustive => Conclusion::Unambiguous,
            None => Conclusion::Undecided,
        };
        Ok(Analysis {
            gr,
            vr,
            vqs,
            conclusion,
        })
    }

    /// The configurations in which reading `word` from `start` ends, with `state` on top.
    pub fn validate(
        &mut self,
        start: Configuration,
        word: &[TokenId],
        state: StateId,
    ) -> Result<Vec<Configuration>, Spent> {
        let mut reached = vec![start];
        for &x in word {
            reached = self.read(reached, x)?;
        }
        reached.retain(|it| it.top() == state);
        Ok(reached)
    }

    /// Step 1: GR.
    fn ways_in(
        &mut self,
        entry: EntryId,
        conflict: &Conflict,
        l1: usize,
    ) -> Result<Vec<(Vec<TokenId>, StateId)>, Spent> {
        let (table, mut gr) = (self.automaton.table, Vec::new());
        for r in table.states.ids() {
            let ahead = self.approximation.prospect(&[r].into(), conflict.token);
            if ahead.contains(&conflict.state) {
                let words = self.guess(table.initial(entry), r, l1)?;
                gr.extend(words.into_iter().map(|word| (word, r)));
            }
        }
        Ok(gr)
    }

    /// Step 2: the members of VQs that one member of VR gives.
    fn part(
        &mut self,
        start: Configuration,
        conflict: &Conflict,
    ) -> Result<Vec<[Configuration; 2]>, Spent> {
        let (automaton, x, mut pairs) = (self.automaton, conflict.token, Vec::new());
        let mut forks = self.reduce_all(vec![start], x)?;
        forks.retain(|it| it.top() == conflict.state);
        for fork in forks {
            let mut earlier: Vec<Configuration> = Vec::new();
            for &action in &conflict.actions {
                let branch = match action {
                    Action::Shift => Vec::from_iter(automaton.shift(fork.clone(), x)),
                    Action::Reduce(production) => {
                        let reduced = automaton.reduce(fork.clone(), x, production);
                        self.read(Vec::from_iter(reduced), x)?
                    }
                };
                self.budget.spend(earlier.len() * branch.len())?;
                for second in &branch {
                    pairs.extend(earlier.iter().map(|first| [first.clone(), second.clone()]));
                }
                earlier.extend(branch);
            }
        }
        Ok(pairs)
    }

    /// Step 3: a way out that both of `pair` can take.
    fn way_out(
        &mut self,
        pair: &[Configuration; 2],
        l2: usize,
    ) -> Result<Option<[Configuration; 2]>, Spent> {
        let automaton = self.automaton;
        for last in automaton
            .table
            .states
            .ids()
            .filter(|&it| automaton.is_final(it))
        {
            for word in self.guess(pair[0].top(), last, l2)? {
                let other = self
                    .approximation
                    .read(&StateSet::from([pair[1].top()]), &word);
                if other.contains(&last)
                    && let Some(first) = self.validate(pair[0].clone(), &word, last)?.pop()
                    && let Some(second) = self.validate(pair[1].clone(), &word, last)?.pop()
                {
                    return Ok(Some([first, second]));
                }
            }
        }
        Ok(None)
    }

    fn guess(&mut self, from: StateId, to: StateId, l: usize) -> Result<Vec<Vec<TokenId>>, Spent> {
        let guesses = self.approximation.guess(from, to, l, &mut self.budget)?;
        self.exhaustive &= guesses.complete;
        Ok(guesses.words)
    }

    /// Rule (R) any number of times under `[x]`, then rule (S) for `x`.
    fn read(&mut self, from: Vec<Configuration>, x: TokenId) -> Result<Vec<Configuration>, Spent> {
        let reduced = self.reduce_all(from, x)?.into_iter();
        Ok(reduced
            .filter_map(|it| self.automaton.shift(it, x))
            .collect())
    }

    /// Rule (R) any number of times under `[x]`. Of configurations with one stack, the first stays.
    fn reduce_all(
        &mut self,
        mut reached: Vec<Configuration>,
        x: TokenId,
    ) -> Result<Vec<Configuration>, Spent> {
        let tallest = reached.iter().map(|it| it.states.len()).max().unwrap_or(0);
        let mut stacks: BTreeSet<_> = reached.iter().map(|it| it.states.clone()).collect();
        let mut done = 0;
        while let Some(at) = reached.get(done).cloned() {
            done += 1;
            self.budget.spend(at.states.len())?;
            for production in self.automaton.table.states[at.top()].reductions_on(x) {
                match self.automaton.reduce(at.clone(), x, production) {
                    Some(next) if next.states.len() > tallest + self.growth => {
                        self.exhaustive = false;
                    }
                    Some(next) if stacks.insert(next.states.clone()) => reached.push(next),
                    _ => {}
                }
            }
        }
        Ok(reached)
    }
}
