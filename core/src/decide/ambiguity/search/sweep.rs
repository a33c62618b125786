//! Parses every word that the table can begin to read, shortest first.
//!
//! That is hopeless for a large grammar. But the chart does not mind how many empty phrases a word
//! holds, and the walk does. So on a small grammar this makes sure of the shortest ambiguous word.

use super::Findings;
use crate::build::sr::{Chart, Parses};
use crate::model::grammar::{EntryId, TokenId};
use crate::support::{Budget, Spent};
use std::collections::VecDeque;

/// A sweep that goes on where it stopped.
pub struct Sweep<'a> {
    chart: Chart<'a>,
    /// Prefixes that the table can read, whose extensions by one token are yet to be parsed.
    prefixes: VecDeque<(EntryId, Vec<TokenId>)>,
    /// How many extensions of the first prefix have been.
    extended: usize,
    /// How many entry points have had the empty word parsed.
    started: usize,
    /// The length of the first word with two runs that a tiebreak orders. It may have a third.
    tied_len: u32,
}

impl<'a> Sweep<'a> {
    /// A sweep of the automaton of `findings`.
    pub fn new(findings: &Findings<'a>) -> Self {
        Self {
            chart: Chart::new(findings.automaton.grammar, findings.automaton.table),
            prefixes: VecDeque::new(),
            extended: 0,
            started: 0,
            tied_len: u32::MAX,
        }
    }

    /// Every word with fewer tokens than this has been parsed, and its runs are known.
    pub fn covered_len(&self, findings: &Findings) -> u32 {
        match self.prefixes.front() {
            _ if self.started < findings.automaton.grammar.entries.len() => 0,
            Some((_, prefix)) => self.tied_len.min(prefix.len() as u32 + 1),
            None => self.tied_len,
        }
    }

    /// Goes on until no word that is left is shorter than one that is known, or within the bounds.
    pub fn run(&mut self, findings: &mut Findings, budget: &mut Budget) -> Result<(), Spent> {
        let grammar = findings.automaton.grammar;
        while self.started < grammar.entries.len() {
            self.visit(EntryId(self.started as u32), Vec::new(), findings, budget)?;
            self.started += 1;
        }
        while let Some((entry, prefix)) = self.prefixes.front()
            && prefix.len() < findings.max_len as usize
            && findings
                .shortest()
                .is_none_or(|len| prefix.len() + 1 < len as usize)
        {
            // The end marker is tried too, since a Bison file may use it in a rule.
            let word = [prefix.as_slice(), &[TokenId(self.extended as u32)]].concat();
            self.visit(*entry, word, findings, budget)?;
            self.extended = (self.extended + 1) % grammar.tokens.len();
            if self.extended == 0 {
                self.prefixes.pop_front();
            }
        }
        Ok(())
    }

    fn visit(
        &mut self,
        entry: EntryId,
        word: Vec<TokenId>,
        findings: &mut Findings,
        budget: &mut Budget,
    ) -> Result<(), Spent> {
        budget.spend(4)?;
        if let Parses::Two(runs) = self.chart.parse(entry, &word, budget)?
            && findings.offer(entry, runs).is_none()
        {
            self.tied_len = self.tied_len.min(word.len() as u32);
        }
        if self.chart.shifted() == word.len() {
            self.prefixes.push_back((entry, word));
        }
        Ok(())
    }
}
