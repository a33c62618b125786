//! Compares all the short words of two languages. On a small grammar, that misses no short loss.

use crate::build::lr::Table;
use crate::build::sr::{Census, Tries};
use crate::model::grammar::{EntryId, Grammar, TokenId};
use crate::support::{Budget, Spent};

/// The longest words to compare.
const LONGEST: usize = 12;

/// How many missing words of one length are looked at.
const WORDS: usize = 64;

/// A table whose census takes more steps than this for each length would get nowhere.
const LARGEST: u64 = 4_000;

/// Shows `visit` words that `before` has and `after` rejects, shortest first, until it has seen
/// enough. Unless it `obeys` its table, `before` has all the words of its grammar.
pub(super) fn compare(
    (before, obeys): ((&Grammar, &Table), bool),
    after: (&Grammar, &Table),
    budget: &mut Budget,
    visit: &mut dyn FnMut(EntryId, &[TokenId], &mut Budget) -> bool,
) {
    if Census::steps_for(after.1) > LARGEST {
        return;
    }
    let mut tries = Tries::new(false, budget.left());
    let mut run = || -> Result<(), Spent> {
        let mut had = Census::new(before.0, before.1, obeys, &mut tries)?;
        let mut has = Census::new(after.0, after.1, true, &mut tries)?;
        for len in 0..=LONGEST {
            let (old, new) = (had.next(&mut tries)?, has.next(&mut tries)?);
            for entry in old.ids() {
                let missing = tries.minus(old[entry], new[entry]);
                tries.budget.spend(1)?;
                if tries
                    .words(missing, WORDS)
                    .iter()
                    .any(|word| visit(entry, &word[..len], &mut tries.budget))
                {
                    return Ok(());
                }
            }
        }
        Ok(())
    };
    _ = run();
    budget.charge(tries.budget.used() as usize);
}
