//! Counts the runs of all words, shortest first.
//!
//! That is hopeless for a large grammar. But a census minds neither empty phrases nor what
//! precedence forbids, and the walk minds both. So on a small grammar this makes sure of the
//! shortest ambiguous word.

use super::Findings;
use crate::build::sr::{Census, Chart, Parses, Tries};
use crate::support::{Budget, Spent};

/// How many ambiguous words of one length are parsed.
const WORDS: usize = 32;

/// A sweep. Each run starts afresh.
#[derive(Default)]
pub struct Sweep {
    /// No word with fewer tokens than this has two runs.
    pub covered_len: u32,
}

impl Sweep {
    /// Goes on until no word that is left is shorter than one that is known, or within the bounds.
    pub fn run(&mut self, findings: &mut Findings, budget: &mut Budget) -> Result<(), Spent> {
        let (grammar, table) = (findings.automaton.grammar, findings.automaton.table);
        let longest = Census::LONGEST.min(findings.max_len as usize);
        let is_wanted = |findings: &Findings, len| {
            len <= longest && findings.shortest().is_none_or(|it| len < it as usize)
        };
        // It leaves its steps to others unless they pay for some lengths.
        if budget.left() < 16 * Census::steps_for(table) {
            return if is_wanted(findings, 0) {
                Err(Spent)
            } else {
                Ok(())
            };
        }
        let (mut tries, mut chart) = (Tries::new(true, budget.left()), Chart::new(grammar, table));
        let swept = Census::new(grammar, table, true, &mut tries).and_then(|mut census| {
            let (mut len, mut is_clear) = (0, true);
            while is_wanted(findings, len) {
                for (entry, &words) in census.next(&mut tries)?.entries() {
                    let doubles = tries.doubles(words);
                    tries.budget.spend(1)?;
                    is_clear &= doubles.is_none();
                    // Where tiebreaks order the runs, a word is no finding.
                    for word in tries.words(doubles, WORDS) {
                        if let Parses::Two(runs) =
                            chart.parse(entry, &word[..len], &mut tries.budget)?
                        {
                            findings.offer(entry, runs);
                        }
                    }
                }
                len += 1;
                self.covered_len = self.covered_len.max(if is_clear { len as u32 } else { 0 });
            }
            Ok(())
        });
        budget.charge(tries.budget.used() as usize);
        swept
    }
}
