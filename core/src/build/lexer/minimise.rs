//! Merges the states that no text tells apart, by Moore's refinement.
//!
//! It looks only at blocks that still have several states, which in a lexer soon become few. A
//! smaller table is no more than a saving, so an automaton that would take long is left as it is.

use super::automaton::{Automaton, START};
use indexmap::IndexMap;
use std::hash::Hash;

/// How many transitions it may look at.
const EFFORT: usize = 4_000_000;

pub fn minimise(automaton: Automaton) -> Automaton {
    match equivalence(&automaton) {
        Some(blocks) => quotient(&automaton, &blocks),
        None => automaton,
    }
}

/// The first state that each state is equivalent to.
fn equivalence(automaton: &Automaton) -> Option<Vec<u32>> {
    let states = 0..automaton.len() as u32;
    let (mut blocks, mut open) = (vec![0; states.len()], Vec::new());
    // Each start stays apart, so that it keeps its number and nothing leads back to it.
    let start = |state| {
        (START..START + automaton.starts as u32)
            .contains(&state)
            .then_some(state)
    };
    let kinds = states.map(|it| ((automaton.label_ids[it as usize], start(it)), it));
    regroup(kinds.collect(), &mut blocks, &mut open);
    let (mut effort, mut is_stable) = (0, false);
    while !is_stable {
        is_stable = true;
        for members in std::mem::take(&mut open) {
            effort += members.len() * (automaton.width + 32);
            if effort > EFFORT {
                return None;
            }
            let rows = members
                .iter()
                .map(|&it| (mapped(automaton.row(it), &blocks), it));
            is_stable &= regroup(rows.collect(), &mut blocks, &mut open) == 1;
        }
    }
    Some(blocks)
}

/// Puts states with equal keys into one block, and says how many blocks that makes.
fn regroup<K: Hash + Eq>(
    states: Vec<(K, u32)>,
    blocks: &mut [u32],
    open: &mut Vec<Vec<u32>>,
) -> usize {
    let mut groups = IndexMap::<K, Vec<u32>>::new();
    for (key, state) in states {
        let members = groups.entry(key).or_default();
        members.push(state);
        blocks[state as usize] = members[0];
    }
    let count = groups.len();
    open.extend(groups.into_values().filter(|members| members.len() > 1));
    count
}

fn quotient(automaton: &Automaton, blocks: &[u32]) -> Automaton {
    let (mut kept, mut numbers) = (Vec::new(), Vec::new());
    for (state, &first) in (0..).zip(blocks) {
        if first == state {
            numbers.push(kept.len() as u32);
            kept.push(state);
        } else {
            numbers.push(numbers[first as usize]);
        }
    }
    let rows = Vec::from_iter(kept.iter().map(|&it| mapped(automaton.row(it), &numbers)));
    Automaton {
        width: automaton.width,
        transitions: rows.concat(),
        starts: automaton.starts,
        label_ids: kept
            .iter()
            .map(|&it| automaton.label_ids[it as usize])
            .collect(),
        labels: automaton.labels.clone(),
    }
}

/// `row` with each state replaced by its entry in `map`.
fn mapped(row: &[u32], map: &[u32]) -> Vec<u32> {
    let mut mapped = row.to_vec();
    let (entries, mut at) = (mapped.as_mut_slice(), 0);
    while at < entries.len() {
        entries[at] = map[entries[at] as usize];
        at += 1;
    }
    mapped
}
