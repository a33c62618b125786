//! The paper's search (section 4), step by step. It is exponential in the way to a conflict, so
//! the check does not use it: `univocal trace` shows it, and the tests hold the fast search
//! against it.
//!
//! For a conflict of state `P` on `x`, it guesses the ways in on the approximation (GR), validates
//! them on the automaton (VR), takes both branches through `x` (VQs), and then guesses and
//! validates a common way out. It departs from the paper where that is loose:
//!
//! - The other conflicts stay on, since one word may settle a conflict both ways. So `validate` ends
//!   in many configurations.
//! - Two actions that a tiebreak orders make no pair.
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
    /// How far it got within its steps. The set of that stage may lack members.
    pub stage: Stage,
    /// The states `R` from which edges on `[x]` lead to the conflict.
    pub r: Vec<StateId>,
    /// GR: the guessed ways in, each with the state `R` where it ends.
    pub gr: Vec<(Vec<TokenId>, StateId)>,
    /// VR: the configurations that validate them.
    pub vr: Vec<Configuration>,
    /// VQs: pairs of configurations that have parted at the conflict and shifted its token.
    pub vqs: Vec<[Configuration; 2]>,
    /// What was tried from them, up to the first success.
    pub ways_out: Vec<WayOut>,
    /// What comes of it all.
    pub conclusion: Conclusion,
}

/// The parts of an analysis, in order.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Stage {
    /// Guessing the ways in.
    Gr,
    /// Validating them.
    Vr,
    /// Parting at the conflict.
    Vqs,
    /// Guessing and validating the ways out.
    WaysOut,
    /// All is done.
    Done,
}

/// The ways out that were tried for one pair.
#[derive(Clone, Debug)]
pub struct WayOut {
    /// The pair, as a position in VQs.
    pub pair: usize,
    /// The final state.
    pub last: StateId,
    /// The words that lead there from the top of the pair's first.
    pub guesses: Vec<Vec<TokenId>>,
    /// Why they fail, up to the first that does not.
    pub failures: Vec<Failure>,
}

/// Why a guess is no way out.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Failure {
    /// It does not lead to the final state from the top of the second.
    Unmatched,
    /// It does not validate from the configuration at this position in the pair.
    Invalid(usize),
}

/// The paper's search on one automaton.
pub struct Reference<'a> {
    automaton: &'a SrAutomaton<'a>,
    approximation: Approximation<'a>,
    budget: Budget,
    /// How far one chain of reductions may grow a stack.
    growth: usize,
    /// Whether the analysis in hand has left nothing out.
    exhaustive: bool,
}

impl<'a> Reference<'a> {
    /// A search that takes at most `steps`.
    pub fn new(automaton: &'a SrAutomaton<'a>, steps: u64) -> Result<Self, Spent> {
        let mut budget = Budget::new(steps);
        Ok(Self {
            automaton,
            approximation: Approximation::new(automaton, &mut budget)?,
            budget,
            growth: 1,
            exhaustive: true,
        })
    }

    /// Analyses all conflicts with `l1 = l2 = 1, 2, …, max_bound`.
    pub fn search(&mut self, max_bound: usize) -> Conclusion {
        let SrAutomaton { grammar, table, .. } = *self.automaton;
        let each_conflict = |entry| table.conflicts.iter().map(move |it| (entry, it));
        let mut open: Vec<_> = grammar.entries.ids().flat_map(each_conflict).collect();
        for bound in 1..=max_bound {
            for (entry, conflict) in std::mem::take(&mut open) {
                let analysis = self.analyse(entry, conflict, bound, bound);
                match analysis.conclusion {
                    _ if analysis.stage != Stage::Done => return Conclusion::Undecided,
                    Conclusion::Unambiguous => {}
                    Conclusion::Undecided => open.push((entry, conflict)),
                    ambiguous => return ambiguous,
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
    ) -> Analysis {
        (self.growth, self.exhaustive) = (l1.max(l2), true);
        let mut analysis = Analysis {
            stage: Stage::Gr,
            r: Vec::new(),
            gr: Vec::new(),
            vr: Vec::new(),
            vqs: Vec::new(),
            ways_out: Vec::new(),
            conclusion: Conclusion::Undecided,
        };
        if self.fill(&mut analysis, entry, conflict, [l1, l2]).is_ok() {
            analysis.stage = Stage::Done;
        }
        analysis
    }

    fn fill(
        &mut self,
        analysis: &mut Analysis,
        entry: EntryId,
        conflict: &Conflict,
        [l1, l2]: [usize; 2],
    ) -> Result<(), Spent> {
        let (automaton, at) = (self.automaton, StateSet::from([conflict.state]));
        analysis.r.extend(
            self.approximation
                .prospecting(at, conflict.token, &mut self.budget)?,
        );
        for &r in &analysis.r {
            let words = self.guess(automaton.table.initial(entry), r, l1)?;
            analysis.gr.extend(words.into_iter().map(|word| (word, r)));
        }
        analysis.stage = Stage::Vr;
        for (word, r) in &analysis.gr {
            analysis
                .vr
                .extend(self.validate(automaton.initial(entry), word, *r)?);
        }
        analysis.stage = Stage::Vqs;
        for configuration in &analysis.vr {
            analysis
                .vqs
                .extend(self.part(configuration.clone(), conflict)?);
        }
        analysis.stage = Stage::WaysOut;
        let start = &automaton.table.states[automaton.table.initial(entry)];
        let parsed = start.goto(automaton.grammar.entry_rule(entry));
        // Precedence may have removed the shift of `$`, and with it every run.
        if let Some(last) = parsed.and_then(|it| automaton.table.states[it].shift(TokenId::END)) {
            for (pair, configurations) in analysis.vqs.iter().enumerate() {
                let guesses = self.guess(configurations[0].top(), last, l2)?;
                let mut way = WayOut {
                    pair,
                    last,
                    guesses,
                    failures: Vec::new(),
                };
                let accepted = self.way_out(configurations, &mut way);
                analysis.ways_out.push(way);
                if let Some(accepted) = accepted? {
                    analysis.conclusion = Conclusion::Ambiguous(entry, accepted);
                    return Ok(());
                }
            }
        }
        if self.exhaustive {
            analysis.conclusion = Conclusion::Unambiguous;
        }
        Ok(())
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
            let mut earlier: Vec<(Action, Configuration)> = Vec::new();
            for &action in &conflict.actions {
                let branch = match action {
                    Action::Shift => Vec::from_iter(automaton.shift(fork.clone(), x)),
                    Action::Reduce(production) => {
                        let reduced = automaton.reduce(fork.clone(), x, production);
                        self.read(Vec::from_iter(reduced), x)?
                    }
                };
                for second in &branch {
                    for (rival, first) in &earlier {
                        self.budget.spend(size(first) + size(second))?;
                        if !automaton.table.tiebreaks.order([*rival, action]) {
                            pairs.push([first.clone(), second.clone()]);
                        }
                    }
                }
                earlier.extend(branch.into_iter().map(|it| (action, it)));
            }
        }
        Ok(pairs)
    }

    /// Step 3: where `pair` ends by the first of the guesses of `way` that both can take.
    fn way_out(
        &mut self,
        [first, second]: &[Configuration; 2],
        way: &mut WayOut,
    ) -> Result<Option<[Configuration; 2]>, Spent> {
        let top = StateSet::from([second.top()]);
        for word in &way.guesses {
            let ends = self.approximation.read(&top, word, &mut self.budget)?;
            way.failures.push(if !ends.contains(&way.last) {
                Failure::Unmatched
            } else if let Some(first) = self.validate(first.clone(), word, way.last)?.pop() {
                match self.validate(second.clone(), word, way.last)?.pop() {
                    Some(second) => return Ok(Some([first, second])),
                    None => Failure::Invalid(1),
                }
            } else {
                Failure::Invalid(0)
            });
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
            self.budget.spend(size(&at))?;
            for production in self.automaton.table.states[at.top()].reductions_on(x) {
                self.budget.spend(size(&at))?;
                match self.automaton.reduce(at.clone(), x, production) {
                    Some(next) if next.states.len() > tallest.saturating_add(self.growth) => {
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

/// The steps for a copy of `configuration`.
fn size(configuration: &Configuration) -> usize {
    8 + configuration.states.len() + configuration.word.len() + configuration.productions.len()
}
