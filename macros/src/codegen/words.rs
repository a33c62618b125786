//! Scans names and keywords alike as one run of letters, and looks the keywords up afterwards.
//!
//! In a DFA each start of a keyword is a state, and passing through them costs a branch or a load
//! for every byte. But all those states read the same letters, and only differ in what they accept.

use indexmap::{IndexMap, IndexSet};
use univocal_core::build::lexer::{Dfa, DfaState};
use univocal_core::support::Rng;
use univocal_tables::Keywords;

/// With fewer starts of keywords than this, code for each is as quick.
const FEWEST: usize = 12;

/// The search gives up on more starts of keywords, as when they match in any case.
const MOST: usize = 3000;

/// No keyword is longer than this.
const LONGEST: usize = 40;

/// A perfect hash for more keywords than this would take a large table.
const MOST_KEYWORDS: usize = 250;

/// The words of one mode.
pub struct Words {
    /// The bytes that start one.
    pub firsts: Vec<u8>,
    /// The state of a name that is no start of a keyword. Its loop has the letters.
    pub name: DfaState,
    /// The key and the outcome of each word that is not read as a name is. The first has no word.
    pub entries: Vec<(u64, u32)>,
    pub multiplier: u64,
    /// The entry for each hash. Their number is a power of two.
    pub slots: Vec<u8>,
}

impl Words {
    /// The words from `start` on, if there are enough keywords among them.
    pub fn new(dfa: &Dfa, start: DfaState) -> Option<Self> {
        let name = b"zQ_"
            .iter()
            .map(|&it| (0..LONGEST).fold(start, |state, _| dfa.next(state, it)));
        let name = name.into_iter().find(|&it| it != DfaState::DEAD)?;
        let (letters, others): (Vec<u8>, Vec<u8>) =
            (1..0x80).partition(|&it| dfa.next(name, it) == name);
        let goes_on = |state| {
            others
                .iter()
                .chain(&[0])
                .any(|&it| dfa.next(state, it) != DfaState::DEAD)
        };
        if goes_on(name) {
            return None;
        }
        let (mut firsts, mut keywords, mut states) = (Vec::new(), IndexMap::new(), IndexSet::new());
        let mut steps = MOST;
        for &first in &letters {
            let (mut todo, mut own, mut is_word) = (
                vec![(vec![first], dfa.next(start, first))],
                Vec::new(),
                true,
            );
            while let Some((text, state)) = todo.pop() {
                steps = steps.checked_sub(1)?;
                if state == DfaState::DEAD || text.len() > LONGEST {
                    is_word = false;
                    break;
                } else if state == name {
                    continue;
                }
                let is_open = text.len() >= Keywords::KEY_LEN || goes_on(state);
                let outcome = if is_open {
                    Keywords::SCAN_AGAIN
                } else {
                    dfa.outcome(state).encode()
                };
                own.push((Keywords::key(&text), outcome, state));
                for &letter in &letters {
                    let next = dfa.next(state, letter);
                    if next != name {
                        todo.push(([&text[..], &[letter]].concat(), next));
                    }
                }
            }
            if is_word {
                firsts.push(first);
                states.extend(own.iter().map(|it| it.2));
                let special = own
                    .into_iter()
                    .filter(|it| it.1 != dfa.outcome(name).encode());
                keywords.extend(special.map(|(key, outcome, _)| (key, outcome)));
            }
        }
        if states.len() < FEWEST || keywords.len() > MOST_KEYWORDS {
            return None;
        }
        let entries = Vec::from_iter([(0, 0)].into_iter().chain(keywords));
        let (multiplier, slots) = perfect_hash(&entries);
        Some(Self {
            firsts,
            name,
            entries,
            multiplier,
            slots,
        })
    }
}

/// A multiplier under which no two of `entries` share a slot, and the slots.
fn perfect_hash(entries: &[(u64, u32)]) -> (u64, Vec<u8>) {
    let (mut random, mut len) = (
        Rng::new(0),
        (entries.len().pow(2) / 8).next_power_of_two().max(16),
    );
    for attempt in 1.. {
        let (multiplier, mut slots) = (random.bits() | 1, vec![0; len]);
        let mut all = (0..=u8::MAX).zip(entries).skip(1);
        if all.all(|(at, it)| {
            std::mem::replace(&mut slots[Keywords::slot(it.0, multiplier, len)], at) == 0
        }) {
            return (multiplier, slots);
        }
        len <<= usize::from(attempt % 256 == 0);
    }
    unreachable!("the slots grow until the keys fit")
}
