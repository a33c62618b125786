//! The ambiguous words found so far. Every search hands its runs in here, and nothing is kept that
//! the SR-automaton has not replayed: a fault in a search can lose a word, but not make one up.

use super::{Contexts, Phrases};
use crate::build::lr::{Action, StateId};
use crate::build::sr::{SrAutomaton, Step, parting, word_of};
use crate::model::grammar::{EntryId, RuleId};
use crate::model::verdict::Ambiguity;
use crate::support::{Budget, Rng, Spent, sort_by_rank};

/// The best word known for each conflict.
pub struct Findings<'a> {
    /// The automaton that is searched.
    pub automaton: &'a SrAutomaton<'a>,
    /// Its phrases.
    pub phrases: Phrases<'a>,
    /// Its contexts.
    pub contexts: Contexts<'a>,
    /// The longest word to keep.
    pub max_len: u32,
    words: Vec<Option<Ambiguity>>,
    count: usize,
    shortest: Option<u32>,
}

impl<'a> Findings<'a> {
    /// No findings.
    pub fn new(automaton: &'a SrAutomaton<'a>, max_len: u32) -> Self {
        let SrAutomaton { grammar, table, .. } = *automaton;
        Self {
            automaton,
            phrases: Phrases::new(grammar, &table.facts),
            contexts: Contexts::new(grammar, table),
            max_len,
            words: vec![None; table.conflicts.len()],
            count: 0,
            shortest: None,
        }
    }

    /// The length of the word for the table's conflict at position `conflict`.
    pub fn len_of(&self, conflict: usize) -> Option<u32> {
        self.words[conflict].as_ref().map(|it| it.word.len() as u32)
    }

    /// How many conflicts have a word.
    pub fn count(&self) -> usize {
        self.count
    }

    /// The length of the shortest word.
    pub fn shortest(&self) -> Option<u32> {
        self.shortest
    }

    /// The words, by their conflicts.
    pub(super) fn words(&self) -> impl Iterator<Item = &Ambiguity> {
        self.words.iter().flatten()
    }

    /// The words, the best to show first.
    pub fn into_words(self) -> Vec<Ambiguity> {
        let mut words: Vec<Ambiguity> = self.words.into_iter().flatten().collect();
        sort_by_rank(&mut words, &|it| {
            self.automaton.grammar.word_rank(&it.word).into()
        });
        words
    }

    /// Offers two runs that reduce one phrase to `rule` from `state`, in their shortest context.
    /// With `choices`, what stands around the phrase is random.
    pub fn offer_phrase(
        &mut self,
        (state, rule): (StateId, RuleId),
        runs: [&[Step]; 2],
        (choices, rng): (usize, &mut Rng),
        budget: &mut Budget,
    ) -> Result<Option<usize>, Spent> {
        let mut offer_in = |findings: &mut Self, state| {
            let context = findings.contexts.of(state, rule, budget)?;
            let Some(context) = context.filter(|it| it.len <= findings.max_len) else {
                return Ok(None);
            };
            let [before, after] = findings
                .phrases
                .around(&context.spine, choices, rng, budget)?;
            let runs = runs.map(|run| [&before, run, &after].concat());
            budget.charge(runs[0].len() + runs[1].len());
            Ok(findings.offer(context.entry, runs))
        };
        let found = offer_in(self, state)?;
        // From another state the same phrase may make a shorter word, perhaps for another conflict.
        if let Some(nearest) = self.contexts.nearest(rule).filter(|&it| it != state) {
            _ = offer_in(self, nearest);
        }
        Ok(found)
    }

    /// Offers two runs. If both accept one word and differ, returns the conflict where they part.
    pub fn offer(&mut self, entry: EntryId, runs: [Vec<Step>; 2]) -> Option<usize> {
        let found = confirm(self.automaton, entry, runs)?;
        let (conflict, len) = (found.conflict, found.word.len());
        if len > self.max_len as usize {
            return None;
        }
        self.shortest = Some(self.shortest.unwrap_or(u32::MAX).min(len as u32));
        // Among equal words, runs by earlier alternatives make the plainer message.
        let rank = |it: &Ambiguity| {
            let numbers = it.runs.iter().flatten().map(|step| match step {
                Step::Shift(_) => 0,
                Step::Reduce(production) => u64::from(production.0),
            });
            (
                self.automaton.grammar.word_rank(&it.word),
                numbers.sum::<u64>(),
            )
        };
        let best = &mut self.words[conflict];
        self.count += usize::from(best.is_none());
        if best.as_ref().is_none_or(|best| rank(best) > rank(&found)) {
            *best = Some(found);
        }
        Some(conflict)
    }
}

/// The ambiguity that `runs` show, if they are two accepting runs on one word that no tiebreak orders.
fn confirm(automaton: &SrAutomaton, entry: EntryId, mut runs: [Vec<Step>; 2]) -> Option<Ambiguity> {
    let first = automaton.replay(entry, &runs[0])?;
    let second = automaton.replay(entry, &runs[1])?;
    if first.word != second.word || runs[0] == runs[1] {
        return None;
    }
    let (shared, actions) = parting(&runs);
    if automaton.table.tiebreaks.order(actions) {
        return None;
    }
    let (fork, token) = automaton.execute(entry, &runs[0], shared)?;
    if actions[0] == Action::Shift || (actions[1] != Action::Shift && actions[1] < actions[0]) {
        runs.reverse();
    }
    Some(Ambiguity {
        entry,
        word: word_of(&runs[0]),
        conflict: automaton.table.conflict_at(fork.top(), token)?,
        runs,
    })
}
