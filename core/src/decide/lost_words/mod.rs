//! The precedence audit: finds words that the grammar derives and its settled table rejects.
//!
//! Settling a conflict is meant to choose among a word's parses. Where the two actions lead to
//! different words, it drops some of them instead. A lost word must use an action that was removed,
//! so the audit derives words around each one (`probes`, `words`) and runs the table on them
//! (`trace`). It never builds the unsettled table. Every word that it names is lost. But whether
//! any is lost cannot be decided in general, so its silence proves nothing.

mod probes;
mod routes;
mod shadowed;
mod trace;
mod warnings;
mod words;

pub(crate) use probes::decision;
pub(crate) use warnings::warnings;

use crate::build::lr::{Settled, Settler, Table};
use crate::model::diagnostic::Site;
use crate::model::grammar::{Associativity, EntryId, Grammar, ProductionId, TokenId};
use crate::support::{Budget, Interner, include, sort_by_rank};
use trace::{Fate, trace};
use words::{Sample, Words};

/// A word of the grammar that its table rejects.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Loss {
    /// The entry point that derives it.
    pub entry: EntryId,
    /// The word.
    pub word: Vec<TokenId>,
    /// The removed action that is to blame.
    pub settled: Settled,
    /// How many tokens the parser has read when it comes to that.
    pub position: usize,
    /// The declarations that steered the parser on this word, the one to blame first.
    pub declarations: Vec<Site>,
}

/// Searches for lost words, and returns the shortest found for each declaration that loses some.
pub fn losses(grammar: &Grammar, table: &Table, budget: &mut Budget) -> Vec<Loss> {
    let suspects = table.settled.iter().filter(|it| !is_meant(grammar, it));
    let mut words = Words::around(grammar, table, suspects.collect(), &[], budget);
    let mut found: Vec<Loss> = Vec::new();
    while let Some(sample) = words.next(budget) {
        let Some(suspect) = sample.suspect else {
            continue;
        };
        let blamed = declaration(grammar, suspect);
        let known = found.iter().find(|loss| loss.declarations == [blamed]);
        if let Some(known) = known {
            words.give_up();
            if known.word.len() <= sample.word.len() {
                continue;
            }
        }
        if let Fate::Rejected(met) = trace(grammar, table, sample.entry, &sample.word, budget)
            && !met.iter().any(|(_, settled)| is_meant(grammar, settled))
            && let Some(&(position, settled)) =
                met.iter().rfind(|it| it.1 == suspect).or(met.last())
        {
            let mut declarations = vec![declaration(grammar, settled)];
            for (_, other) in &met {
                include(&mut declarations, declaration(grammar, other));
            }
            let loss = Loss {
                entry: sample.entry,
                word: sample.word,
                settled: *settled,
                position,
                declarations,
            };
            match found
                .iter_mut()
                .find(|it| it.declarations == loss.declarations)
            {
                Some(known) if known.word.len() > loss.word.len() => *known = loss,
                Some(_) => {}
                None => found.push(loss),
            }
        }
    }
    clearest(found)
}

/// Where several declarations steered the parser, one that is known to lose words explains it.
fn clearest(mut found: Vec<Loss>) -> Vec<Loss> {
    sort_by_rank(&mut found, &|loss| {
        (loss.declarations.len() << 16 | loss.word.len()) as u64
    });
    let mut clearest: Vec<Loss> = Vec::new();
    for loss in found {
        if !clearest
            .iter()
            .any(|it| loss.declarations.contains(&it.declarations[0]))
        {
            clearest.push(loss);
        }
    }
    sort_by_rank(&mut clearest, &|loss| loss.declarations[0].0.into());
    clearest
}

/// Searches for a word that `before` accepts and `after` rejects. `after` is the same grammar with
/// more precedence, or with the productions `dropped` out of use.
pub(crate) fn newly_lost(
    before: (&Grammar, &Table),
    after: (&Grammar, &Table),
    dropped: &[ProductionId],
    budget: &mut Budget,
) -> Option<Vec<TokenId>> {
    let mut decisions = Interner::new();
    for settled in &before.1.settled {
        decisions.intern(&decision(settled));
    }
    let old = decisions.len() as u32;
    let new = after
        .1
        .settled
        .iter()
        .filter(|it| decisions.intern(&decision(it)).0 >= old);
    let mut words = match dropped {
        [] => Words::around(after.0, after.1, new.collect(), &[], budget),
        _ => Words::around(before.0, before.1, Vec::new(), dropped, budget),
    };
    while let Some(Sample { entry, word, .. }) = words.next(budget) {
        let mut fate = |(grammar, table)| trace(grammar, table, entry, &word, budget);
        if matches!(fate(after), Fate::Rejected(_)) && !matches!(fate(before), Fate::Rejected(_)) {
            return Some(word);
        }
    }
    None
}

/// The declarations behind `settled`: that of the lookahead first, if there are two.
fn declarations(grammar: &Grammar, settled: &Settled) -> [Site; 2] {
    match settled.by {
        Settler::Levels { token, production } => {
            [token, production].map(|it| grammar.levels[it].site)
        }
        Settler::Prefer(production) => [grammar.productions[production].site; 2],
    }
}

fn declaration(grammar: &Grammar, settled: &Settled) -> Site {
    declarations(grammar, settled)[0]
}

/// Whether the author asked for the words that this loses to be rejected.
fn is_meant(grammar: &Grammar, settled: &Settled) -> bool {
    let is_allowed = |site| grammar.allowed_losses.contains(site);
    let is_nonassoc = matches!(settled.by, Settler::Levels { token, production }
        if token == production && grammar.levels[token].associativity == Associativity::NonAssoc);
    is_nonassoc || declarations(grammar, settled).iter().any(is_allowed)
}
