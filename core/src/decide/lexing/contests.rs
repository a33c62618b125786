//! Finds the definitions that tie on some text, and those that never win.
//!
//! Unmarked definitions compete everywhere. A tie with a marked one counts only where both compete,
//! so it is reported with the tokens that lead there, and those are replayed.

use super::Reader;
use crate::build::context::{Goal, Places, Prefixes};
use crate::build::lexer::{DefinitionId, GuardId, Patterns, Reach};
use crate::model::grammar::{EntryId, TokenId};
use crate::support::{Budget, IdVec, Spent, include};
use indexmap::IndexSet;
use std::cell::LazyCell;

/// The steps for finding the places of all ties: so many, and more for each state of the table.
const STEPS: (u64, u64) = (200_000, 400);
/// The steps for following the stacks of open conflicts.
const FORK_STEPS: u64 = 60_000;
/// How many stacks that take two tokens are replayed.
const TRIES: usize = 16;

/// Two definitions of one rank match one text.
#[derive(Clone, Debug)]
pub struct Tie {
    /// The definitions, in the order written.
    pub definitions: [DefinitionId; 2],
    /// The text.
    pub text: String,
    /// If one is marked, tokens after which both compete.
    pub after: Option<Vec<TokenId>>,
}

/// A definition that wins no text.
#[derive(Clone, Debug)]
pub struct Loser {
    /// The definition.
    pub definition: DefinitionId,
    /// If it matches any text at all, one that goes to another.
    pub lost: Option<(String, DefinitionId)>,
}

/// How the definitions fare against each other.
#[derive(Clone, Debug, Default)]
pub struct Contests {
    /// At most one for each definition that comes second.
    pub ties: Vec<Tie>,
    /// In the order written.
    pub losers: Vec<Loser>,
    /// Whether a tie was neither found nor ruled out.
    pub may_meet_ties: bool,
}

/// Weighs the definitions of `patterns`. Without `places`, marked ones are taken to meet no other.
pub fn contests(patterns: &Patterns, places: Option<&Places>) -> Contests {
    let (definitions, automaton) = (&patterns.definitions, patterns.automaton());
    let mut contests = Contests::default();
    let mut fates = IdVec::<DefinitionId, _>::filled(Fate::Unmatched, definitions.len());
    let (mut is_seen, mut meetings) = (vec![false; automaton.labels.len()], Vec::new());
    for state in 0..automaton.len() as u32 {
        if std::mem::replace(
            &mut is_seen[automaton.label_ids[state as usize] as usize],
            true,
        ) {
            continue;
        }
        let looks_ahead = automaton
            .label(state)
            .matches
            .iter()
            .any(|it| it.guard != GuardId::ANY);
        let others = 0..if looks_ahead { automaton.width } else { 0 };
        let mut seen = Vec::new();
        for next in [automaton.width].into_iter().chain(others) {
            let matches = Vec::from_iter(patterns.matches(state, next));
            if include(&mut seen, matches.clone()) + 1 == seen.len() {
                judge(patterns, state, &matches, &mut fates);
                if matches.iter().any(|&id| definitions[id].is_marked()) {
                    meetings.push((state, patterns.samples().get(next).copied(), matches));
                }
            }
        }
    }
    let meets_marked = |token| {
        places.is_none_or(|places| {
            let mut marked = definitions.iter().filter(|it| it.is_marked());
            marked.any(|it| {
                it.token()
                    .is_some_and(|it| places.companions(it).contains(token))
            })
        })
    };
    for (definition, &fate) in fates.entries().filter(|it| !definitions[it.0].is_fallback) {
        let mut loses = |lost| contests.losers.push(Loser { definition, lost });
        match fate {
            Fate::Ties(state, first) => contests.ties.push(Tie {
                definitions: [first, definition],
                text: patterns.text(state),
                after: None,
            }),
            // Beside a marked token, the one that beats it may stand back.
            Fate::Loses(..)
                if patterns.in_context()
                    && definitions[definition].token().is_some_and(meets_marked) => {}
            Fate::Loses(state, winner) => loses(Some((patterns.text(state), winner))),
            Fate::Unmatched => loses(None),
            Fate::Wins => {}
        }
    }
    if let Some(places) = places {
        ties_in_context(patterns, places, &meetings, &mut contests);
    }
    contests
}

/// How a definition fares. A tie or a loss holds its first state, and the winner there.
#[derive(Clone, Copy)]
enum Fate {
    Unmatched,
    Loses(u32, DefinitionId),
    Wins,
    Ties(u32, DefinitionId),
}

/// Notes how each of `matches` fares in `state` against the unmarked ones.
fn judge(
    patterns: &Patterns,
    state: u32,
    matches: &[DefinitionId],
    fates: &mut IdVec<DefinitionId, Fate>,
) {
    let all = &patterns.definitions;
    let best = patterns.best(matches.iter().copied().filter(|&id| !all[id].is_marked()));
    for &id in matches {
        let winner = best.filter(|_| !all[id].is_marked()).unwrap_or(id);
        fates[id] = match fates[id] {
            tie @ Fate::Ties(..) => tie,
            _ if all[id].ties_with(&all[winner]) => Fate::Ties(state, winner),
            _ if all[id].accept == all[winner].accept => Fate::Wins,
            Fate::Unmatched => Fate::Loses(state, winner),
            earlier => earlier,
        };
    }
}

/// A state, the next character, and the definitions that then match, one of them marked.
type Meeting = (u32, Option<char>, Vec<DefinitionId>);

fn ties_in_context(
    patterns: &Patterns,
    places: &Places,
    meetings: &[Meeting],
    into: &mut Contests,
) {
    let all = &patterns.definitions;
    let mut budget = Budget::new(STEPS.0 + STEPS.1 * places.table.states.len() as u64);
    let (mut apart, forks) = (IndexSet::new(), LazyCell::new(|| forked_prefixes(places)));
    for (state, next, matches) in meetings {
        let pairs = matches
            .iter()
            .flat_map(|&b| matches.iter().map(move |&a| [a, b]));
        for pair @ [a, b] in pairs.filter(|[a, b]| a < b) {
            if budget.spend(1).is_err() {
                into.may_meet_ties = true;
                return;
            }
            let reaches = [a, b].map(|id| all[id].reach);
            let skips = all[a].token().is_none() || all[b].token().is_none();
            if !all[a].ties_with(&all[b])
                || reaches == [Reach::Everywhere; 2]
                || skips && reaches.contains(&Reach::Verbatim)
                || into.ties.iter().any(|it| it.definitions[1] == b)
            {
                continue;
            }
            let text = patterns.text(*state);
            let followed = text.chars().chain(*next).collect::<String>();
            let (mut after, mut tries) = (None, 0);
            let mut replay = |entry, word: &[TokenId], budget: &mut Budget| {
                let mut reader = Reader::new(patterns, places, entry, &[]);
                let is_read = reader.prefixes.of(entry, word).is_some();
                let rivals = reader.rivals(word, &followed);
                let best = patterns.best(rivals.iter().map(|it| it.0));
                budget.charge(reader.prefixes.budget.used() as usize);
                let ties = is_read
                    && pair.iter().all(|&id| rivals.contains(&(id, text.len())))
                    && best.is_some_and(|it| all[it].rank() == all[a].rank());
                after = ties.then(|| word.to_vec());
                ties
            };
            let mut is_found = false;
            if !apart.contains(&pair) {
                let goals = pair.map(|id| Goal::takes(all[id].token().as_slice()));
                let searched =
                    places.search(places.resting(), &goals, &mut budget, &mut |top, budget| {
                        tries += 1;
                        is_found = places
                            .word(top, budget)
                            .is_ok_and(|it| replay(it.0, &it.1, budget));
                        is_found || tries == TRIES
                    });
                match (searched, tries) {
                    (Ok(false), 0) => _ = apart.insert(pair),
                    _ => into.may_meet_ties = true,
                }
            }
            if !is_found && !places.table.conflicts.is_empty() {
                into.may_meet_ties = true;
                let tokens = pair.map(|id| all[id].token());
                let fits =
                    |it: &&Fork| tokens.iter().flatten().all(|token| it.next.contains(token));
                _ = forks
                    .iter()
                    .filter(fits)
                    .take(TRIES)
                    .any(|it| replay(it.entry, &it.word, &mut budget));
            }
            if after.is_some() {
                into.ties.push(Tie {
                    definitions: pair,
                    text,
                    after,
                });
            }
        }
    }
}

/// The start of a word after which there are several stacks.
struct Fork {
    entry: EntryId,
    word: Vec<TokenId>,
    /// The tokens that some of them can take.
    next: Vec<TokenId>,
}

/// Follows each open conflict for as long as its stacks stay apart and look new.
fn forked_prefixes(places: &Places) -> Vec<Fork> {
    let mut prefixes = Prefixes::new(places, Budget::new(FORK_STEPS));
    let (mut todo, mut seen, mut forks) = (Vec::new(), IndexSet::new(), Vec::new());
    let mut budget = Budget::new(FORK_STEPS);
    for conflict in &places.table.conflicts {
        match places.word(&[conflict.state], &mut budget) {
            Ok((entry, word)) => todo.push((entry, [&word[..], &[conflict.token]].concat())),
            Err(Spent) => break,
        }
    }
    let mut at = 0;
    while let Some((entry, word)) = todo
        .get(at)
        .cloned()
        .filter(|_| !prefixes.budget.is_spent())
    {
        at += 1;
        prefixes.budget.charge(word.len());
        let prefix = prefixes
            .of(entry, &word)
            .filter(|&it| prefixes.is_forked(it));
        let Some(prefix) = prefix.filter(|&it| seen.insert(prefixes.tops(it))) else {
            continue;
        };
        let mut next = Vec::new();
        for top in prefixes.tops(prefix) {
            for token in places.tokens(top[0]).iter() {
                if !next.contains(&token) && prefixes.next(prefix, token).is_some() {
                    next.push(token);
                    todo.push((entry, [&word[..], &[token]].concat()));
                }
            }
        }
        forks.push(Fork { entry, word, next });
    }
    forks
}
