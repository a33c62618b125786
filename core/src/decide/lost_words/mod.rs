//! The precedence audit: finds words that the grammar derives and its settled table rejects.
//!
//! Settling a conflict is meant to choose among a word's parses. Where the two actions lead to
//! different words, it drops some of them instead. A lost word must use an action that was removed,
//! so the audit derives words around each one (`probes`, `words`), then random ones
//! (`swarm`), and runs the table on them (`trace`). On a small grammar it also compares all the words
//! of up to 12 tokens (`exhaustive`). It never builds the unsettled table. Every word that it names is lost. But whether
//! any is lost cannot be decided in general, so its silence proves nothing.

mod exhaustive;
mod probes;
mod routes;
mod shadowed;
mod swarm;
mod trace;
mod warnings;
mod words;

pub(crate) use probes::decision;
pub(crate) use warnings::warnings;

use crate::build::lr::{Settled, Settler, Table};
use crate::model::diagnostic::Site;
use crate::model::grammar::{Associativity, EntryId, Grammar, ProductionId, TokenId};
use crate::support::{Budget, Interner, include, sort_by_rank};
use swarm::Swarm;
use trace::{Fate, trace};
use words::{Sample, Words};

/// Derived words and random ones each get one part in this many of the steps. The rest are for the
/// comparison, which only a small grammar can use.
const PARTS: u64 = 16;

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

/// Searches for lost words, and returns the shortest found for each cause.
pub fn losses(grammar: &Grammar, table: &Table, budget: &mut Budget) -> Vec<Loss> {
    let suspects = Vec::from_iter(table.settled.iter().filter(|it| !is_meant(grammar, it)));
    let mut words = Words::around(grammar, table, &suspects, &[], budget);
    if words.is_empty() {
        return Vec::new();
    }
    let mut found: Vec<Loss> = Vec::new();
    let part = budget.left() / PARTS;
    budget.lend(part + 100 * table.states.len() as u64, |budget| {
        while let Some(Sample {
            suspect,
            entry,
            word,
        }) = words.next(budget)
        {
            let blamed = suspect.map(|it| declaration(grammar, it));
            let known = found
                .iter()
                .find(|loss| loss.declarations == blamed.as_slice());
            if let Some(known) = known {
                words.give_up();
                if known.word.len() <= word.len() {
                    continue;
                }
            }
            note(
                &mut found,
                loss(grammar, table, (entry, &word), suspect, budget),
            );
        }
    });
    let mut swarm = Swarm::around(grammar, table, &suspects, &words.productions());
    let share = &mut Budget::new(part);
    while let Some(tree) = swarm.next(share) {
        let mut new_loss = |entry, word: &[TokenId]| {
            let loss = loss(grammar, table, (entry, word), None, share)?;
            (!found
                .iter()
                .any(|it| loss.declarations.contains(&it.declarations[0])))
            .then_some(loss)
        };
        let (entry, word) = swarm.word(&tree);
        if new_loss(entry, &word).is_some() {
            let tree = swarm.shrink(tree, &mut |entry, word| new_loss(entry, word).is_some());
            let (entry, word) = swarm.word(&tree);
            let loss = new_loss(entry, &word);
            note(&mut found, loss);
        }
    }
    budget.charge(share.used() as usize);
    if found.is_empty() {
        let subject = (grammar, table);
        exhaustive::compare(
            (subject, false),
            subject,
            budget,
            &mut |entry, word, budget| {
                found.extend(loss(grammar, table, (entry, word), None, budget));
                !found.is_empty()
            },
        );
    }
    clearest(grammar, found)
}

/// The loss of a word of the grammar, if the table rejects it and the author did not ask for that.
fn loss(
    grammar: &Grammar,
    table: &Table,
    (entry, word): (EntryId, &[TokenId]),
    suspect: Option<&Settled>,
    budget: &mut Budget,
) -> Option<Loss> {
    let Fate::Rejected(met) = trace(grammar, table, entry, word, budget) else {
        return None;
    };
    if met.iter().any(|(_, settled)| is_meant(grammar, settled)) {
        return None;
    }
    let &(position, settled) = met
        .iter()
        .rfind(|it| Some(it.1) == suspect)
        .or(met.last())?;
    let mut declarations = vec![declaration(grammar, settled)];
    for (_, other) in &met {
        include(&mut declarations, declaration(grammar, other));
    }
    Some(Loss {
        entry,
        word: word.to_vec(),
        settled: *settled,
        position,
        declarations,
    })
}

/// Keeps `loss`, unless a shorter one has its declarations.
fn note(found: &mut Vec<Loss>, loss: Option<Loss>) {
    let Some(loss) = loss else { return };
    match found
        .iter_mut()
        .find(|it| it.declarations == loss.declarations)
    {
        Some(known) if known.word.len() > loss.word.len() => *known = loss,
        Some(_) => {}
        None => found.push(loss),
    }
}

/// Where several declarations steered the parser, one that is known to lose words explains it. And
/// one alternative that loses words against the tokens of several levels is one cause, its own level.
fn clearest(grammar: &Grammar, mut found: Vec<Loss>) -> Vec<Loss> {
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
    let mut causes: Vec<Loss> = Vec::new();
    for loss in clearest {
        let own = declarations(grammar, &loss.settled)[1];
        match causes
            .iter_mut()
            .find(|it| declarations(grammar, &it.settled)[1] == own)
        {
            Some(known) => {
                known.declarations.insert(0, own);
                known.declarations.extend(loss.declarations);
            }
            None => causes.push(loss),
        }
    }
    sort_by_rank(&mut causes, &|loss| loss.declarations[0].0.into());
    causes
}

/// Searches for a word that `before` accepts and `after` rejects. `after` is the same grammar with
/// more precedence, or with the productions `dropped` out of use. Returns the word, and the new
/// decision that is to blame.
pub(crate) fn newly_lost(
    before: (&Grammar, &Table),
    after: (&Grammar, &Table),
    dropped: &[ProductionId],
    budget: &mut Budget,
) -> Option<(Vec<TokenId>, Option<Settled>)> {
    let mut decisions = Interner::new();
    for settled in &before.1.settled {
        decisions.intern(&decision(settled));
    }
    let old = decisions.len() as u32;
    let mut is_new = |it: &Settled| decisions.intern(&decision(it)).0 >= old;
    let ((grammar, table), suspects) = match dropped {
        [] => (
            after,
            Vec::from_iter(after.1.settled.iter().filter(|it| is_new(it))),
        ),
        _ => (before, Vec::new()),
    };
    let mut blame = |entry, word: &[TokenId], suspect: Option<&Settled>, budget: &mut Budget| {
        let Fate::Rejected(mut met) = trace(after.0, after.1, entry, word, budget) else {
            return None;
        };
        met.retain(|it| is_new(it.1));
        let blamed = met
            .iter()
            .find(|it| suspect.is_some_and(|suspect| decision(suspect) == decision(it.1)))
            .or(met.last());
        let was_lost = matches!(
            trace(before.0, before.1, entry, word, budget),
            Fate::Rejected(_)
        );
        (!was_lost).then_some(blamed.map(|it| *it.1))
    };
    let mut words = Words::around(grammar, table, &suspects, dropped, budget);
    // A new decision that is harmless by itself may lead the parser to an old one that is not.
    let olds = Vec::from_iter(after.1.settled.iter());
    if words.is_empty()
        && Words::around(after.0, after.1, &olds, &[], budget).is_empty()
        && !olds.iter().any(|it| is_meant(grammar, it))
    {
        return None;
    }
    let part = budget.left() / PARTS / 2;
    let derived = |budget: &mut Budget| {
        loop {
            let Sample {
                suspect,
                entry,
                word,
            } = words.next(budget)?;
            if let Some(blamed) = blame(entry, &word, suspect, budget) {
                return Some((word, blamed));
            }
        }
    };
    if let Some(lost) = budget.lend(part, derived) {
        return Some(lost);
    }
    let mut lost = None;
    budget.lend(budget.left().saturating_sub(part), |budget| {
        exhaustive::compare((before, true), after, budget, &mut |entry, word, budget| {
            lost = blame(entry, word, None, budget).map(|blamed| (word.to_vec(), blamed));
            lost.is_some()
        });
    });
    let mut swarm = Swarm::around(grammar, table, &suspects, &words.productions());
    let random = |budget: &mut Budget| {
        loop {
            let tree = swarm.next(budget)?;
            let (entry, word) = swarm.word(&tree);
            if let Some(blamed) = blame(entry, &word, None, budget) {
                let tree = swarm.shrink(tree, &mut |entry, word| {
                    blame(entry, word, None, budget).is_some()
                });
                let (entry, word) = swarm.word(&tree);
                let blamed = blame(entry, &word, None, budget).unwrap_or(blamed);
                return Some((word, blamed));
            }
        }
    };
    lost.or_else(|| budget.lend(part, random))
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
