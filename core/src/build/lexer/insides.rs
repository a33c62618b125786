//! Finds the states within strings and comments, so that an error can say what is not closed.

use super::DefinitionId;
use super::alphabet::Alphabet;
use super::automaton::{Automaton, DEAD, START};

/// A state is broad if it reads at least this many of ASCII's 95 printable characters.
const BROAD: usize = 64;

/// For each state that awaits a closing part: the definition, and whether the state is broad.
///
/// Such a state matches nothing, and is broad, or else follows a quote at once or loops after one.
pub fn of(automaton: &Automaton, alphabet: &Alphabet) -> Vec<Option<(DefinitionId, bool)>> {
    let next = |state, letter: u8| automaton.row(state)[alphabet.stretches[usize::from(letter)].1];
    let is_open = |state| state != DEAD && automaton.label(state).matches.is_empty();
    let starts = START..START + automaton.starts as u32;
    let openings = starts
        .clone()
        .flat_map(|it| b"\"'`".map(|quote| next(it, quote)));
    let openings = Vec::from_iter(openings.filter(|&state| is_open(state)));
    let (mut is_quoted, mut todo) = (vec![false; automaton.len()], openings.clone());
    while let Some(state) = todo.pop() {
        if is_open(state) && !std::mem::replace(&mut is_quoted[state as usize], true) {
            todo.extend(automaton.row(state));
        }
    }
    let inside = |state: u32| {
        if !is_open(state) || starts.contains(&state) {
            return None;
        }
        let is_broad = (b' '..=b'~').filter(|&it| next(state, it) != DEAD).count() >= BROAD;
        let loops = is_quoted[state as usize] && automaton.row(state).contains(&state);
        (is_broad || loops || openings.contains(&state)).then_some(is_broad)
    };
    let insides = Vec::from_iter((0..automaton.len() as u32).map(inside));
    let owners = match insides.iter().any(Option::is_some) {
        true => owners(automaton),
        false => Vec::new(),
    };
    std::iter::zip(owners, insides)
        .map(|(owner, it)| owner.zip(it))
        .collect()
}

/// For each state, the best definition of the nearest state that has a match.
fn owners(automaton: &Automaton) -> Vec<Option<DefinitionId>> {
    let states = 0..automaton.len() as u32;
    let best = |state| Some(automaton.label(state).matches.first()?.definition);
    let mut owners = Vec::from_iter(states.clone().map(best));
    let mut order = Vec::from_iter(states.filter(|&it| owners[it as usize].is_some()));
    let (predecessors, mut next) = (automaton.predecessors(), 0);
    while let Some(&state) = order.get(next) {
        for &earlier in &predecessors[state as usize] {
            if owners[earlier as usize].is_none() {
                owners[earlier as usize] = owners[state as usize];
                order.push(earlier);
            }
        }
        next += 1;
    }
    owners
}
