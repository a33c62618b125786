//! The lexer's tables: its DFA, and what the first byte of a match tells by itself.

use super::packed::Writer;
use crate::build::lexer::{Accept, Dfa, DfaState};

/// What a first byte calls for, unless it is a whole token.
const SCAN: u32 = 0;
const SPACE: u32 = 1;
const SCAN_WITH_SPACES: u32 = 2;

/// The number by which the runtime knows what a state accepts.
pub fn accept_code(accept: Option<Accept>) -> u32 {
    match accept {
        None => 0,
        Some(Accept::Skip) => 1,
        Some(Accept::Token(token)) => token.0 + 2,
    }
}

pub(super) fn write(out: &mut Writer, dfa: Option<&Dfa>) {
    let Some(dfa) = dfa else {
        (0..3).for_each(|_| out.array([]));
        return out.matrix(0, std::iter::empty());
    };
    out.array((0..=u8::MAX).map(|byte| first_byte(dfa, byte)));
    out.array(dfa.classes.map(u32::from));
    out.array(dfa.accepts.iter().copied().map(accept_code));
    let rows = dfa.transitions.chunks(dfa.class_count).map(|targets| {
        let cells = (0..).zip(targets.iter().map(|target| target.0));
        cells.filter(|&(_, target)| target != 0).collect()
    });
    out.matrix(dfa.class_count, rows);
}

/// Most matches are punctuation or white space, and need no run of the DFA.
///
/// A byte that leads where a space does, and stays there, can be passed at once. But where the
/// match that such bytes start could go on with another byte, it has to be scanned from them.
fn first_byte(dfa: &Dfa, byte: u8) -> u32 {
    let state = dfa.next(DfaState::START, byte);
    let space = dfa.next(DfaState::START, b' ');
    if dfa.accepts[space] == Some(Accept::Skip) {
        let after_space = dfa.next(space, byte);
        if state == space && (after_space == space || is_final(dfa, space)) {
            return SPACE;
        } else if after_space != DfaState::DEAD {
            return SCAN_WITH_SPACES;
        }
    }
    match dfa.accepts[state] {
        token @ Some(Accept::Token(_)) if is_final(dfa, state) => accept_code(token),
        _ => SCAN,
    }
}

/// Whether no match goes on from `state`.
fn is_final(dfa: &Dfa, state: DfaState) -> bool {
    let targets = &dfa.transitions[state.0 as usize * dfa.class_count..][..dfa.class_count];
    targets.iter().all(|&target| target == DfaState::DEAD)
}
