//! Spells an automaton over characters out in UTF-8.
//!
//! States that treat all characters beyond ASCII alike, such as every prefix of a keyword, share
//! one tree of states inside characters, and equal subtrees are one state. The input is always
//! valid UTF-8, so invalid sequences go wherever makes the table smallest.

use super::DfaState;
use super::alphabet::Alphabet;
use super::automaton::{Automaton, DEAD};
use super::limits::{Passed, Work, check_states};
use indexmap::{IndexMap, IndexSet};
use std::ops::Range;

/// The transitions on the 64 continuation bytes, or on the 64 bytes that lead a sequence.
type Row = [u32; 64];

/// The leading bytes, less `0xC0`, of the sequences with one, two and three bytes to follow.
const LEADS: [Range<u32>; 3] = [0..32, 32..48, 48..56];

/// The table of a [`Dfa`](super::Dfa).
pub struct Bytes {
    pub classes: [u8; 256],
    pub class_count: usize,
    pub transitions: Vec<DfaState>,
}

pub fn encode(
    automaton: &Automaton,
    alphabet: &Alphabet,
    work: &mut Work,
) -> Result<Bytes, Passed> {
    // The alphabet starts with a stretch for each ASCII character.
    let (ascii, beyond) = alphabet.stretches.split_at(0x80);
    let classes = IndexSet::<usize>::from_iter(beyond.iter().map(|&(_, class)| class));
    let mut trees = Trees {
        first_state: automaton.len(),
        inner: IndexSet::new(),
        stretches: Vec::new(),
    };
    let mut leads = IndexMap::<Vec<u32>, Row>::new();
    let mut lead_rows = Vec::new();
    for state in 0..automaton.len() as u32 {
        let row = automaton.row(state);
        let entry = leads.entry(classes.iter().map(|&class| row[class]).collect());
        lead_rows.push(entry.index());
        if let indexmap::map::Entry::Vacant(entry) = entry {
            entry.insert(trees.leads(row, beyond, work)?);
        }
        check_states(trees.first_state + trees.inner.len())?;
    }
    let inner = Columns::of(trees.inner.iter());
    let leads = Columns::of(leads.values());
    let ascii = Vec::from_iter(ascii.iter().map(|&(_, class)| class));
    Ok(assemble(automaton, &ascii, &inner, &leads, &lead_rows))
}

/// The states inside characters.
struct Trees {
    /// The number of the first of them.
    first_state: usize,
    inner: IndexSet<Row>,
    /// For the row at hand, the stretches of code points still ahead and their targets, last first.
    stretches: Vec<(u32, u32)>,
}

impl Trees {
    /// The transitions on leading bytes of the state that has `row`.
    fn leads(
        &mut self,
        row: &[u32],
        beyond: &[(u32, usize)],
        work: &mut Work,
    ) -> Result<Row, Passed> {
        self.stretches = beyond
            .iter()
            .map(|&(start, class)| (start, row[class]))
            .collect();
        self.stretches.dedup_by_key(|&mut (_, target)| target);
        self.stretches.reverse();
        work.spend(beyond.len() + 128 * self.stretches.len())?;
        let mut leads = [DEAD; 64];
        for (following, bytes) in (1..).zip(LEADS) {
            let start = bytes.start as usize;
            self.fill(&mut leads[start..bytes.end as usize], 0, following);
        }
        Ok(leads)
    }

    /// Fills `row` with the states for blocks of code points from `start` on, each of which
    /// `following` more bytes tell apart. Calls come in the order of the valid code points.
    fn fill(&mut self, row: &mut [u32], start: u32, following: u32) {
        let size = 1 << (6 * following);
        let mut at = 0;
        while at < row.len() {
            let first = start + at as u32 * size;
            let (target, end) = self.stretch(first);
            // How many blocks lie wholly in this stretch. They share a state.
            let whole = (row.len() - at).min(((end - first) / size) as usize);
            if whole > 0 {
                let state = (0..following).fold(target, |next, _| self.state([next; 64]));
                row[at..at + whole].fill(state);
                at += whole;
            } else {
                let mut inner = [DEAD; 64];
                self.fill(&mut inner, first, following - 1);
                row[at] = self.state(inner);
                at += 1;
            }
        }
    }

    /// The target of the code point `at`, and where its stretch ends.
    fn stretch(&mut self, at: u32) -> (u32, u32) {
        loop {
            match self.stretches[..] {
                [.., (next, _), _] if next <= at => _ = self.stretches.pop(),
                [.., (next, _), (_, target)] => return (target, next),
                _ => return (self.stretches[0].1, u32::MAX),
            }
        }
    }

    fn state(&mut self, row: Row) -> u32 {
        if row == [DEAD; 64] {
            return DEAD;
        }
        (self.first_state + self.inner.insert_full(row).0) as u32
    }
}

/// Rows without the columns that repeat others.
struct Columns {
    /// The column that stands for each of the 64 bytes.
    of_byte: Vec<usize>,
    count: usize,
    rows: Vec<Vec<DfaState>>,
}

impl Columns {
    fn of<'a>(rows: impl Iterator<Item = &'a Row> + Clone) -> Self {
        let mut columns = IndexSet::<Vec<u32>>::new();
        let column = |byte| {
            columns
                .insert_full(rows.clone().map(|row| row[byte]).collect())
                .0
        };
        let of_byte = (0..64).map(column).collect();
        let row = |(at, _)| {
            columns
                .iter()
                .map(|column: &Vec<u32>| DfaState(column[at]))
                .collect()
        };
        Self {
            of_byte,
            count: columns.len(),
            rows: rows.enumerate().map(row).collect(),
        }
    }
}

/// Lays out the table: the classes of ASCII, of continuation bytes, and of leading bytes.
fn assemble(
    automaton: &Automaton,
    ascii: &[usize],
    inner: &Columns,
    leads: &Columns,
    lead_rows: &[usize],
) -> Bytes {
    let mut ascii_classes = IndexSet::new();
    let mut classes = Vec::from_iter(ascii.iter().map(|&it| ascii_classes.insert_full(it).0));
    let ascii_classes = Vec::from_iter(ascii_classes);
    let inner_start = ascii_classes.len();
    let lead_start = inner_start + inner.count;
    classes.extend(inner.of_byte.iter().map(|column| inner_start + column));
    classes.extend(leads.of_byte.iter().map(|column| lead_start + column));

    let class_count = lead_start + leads.count;
    let dead_row = vec![DfaState::DEAD; class_count];
    let mut transitions = dead_row.repeat(automaton.len() + inner.rows.len());
    let mut rows = transitions.chunks_mut(class_count);
    for ((state, &lead_row), row) in (0..).zip(lead_rows).zip(rows.by_ref()) {
        let (targets, classes, mut at) = (automaton.row(state), ascii_classes.as_slice(), 0);
        while at < inner_start {
            row[at] = DfaState(targets[classes[at]]);
            at += 1;
        }
        row[lead_start..].copy_from_slice(&leads.rows[lead_row]);
    }
    for (row, targets) in rows.zip(&inner.rows) {
        row[inner_start..lead_start].copy_from_slice(targets);
    }
    Bytes {
        classes: std::array::from_fn(|byte| classes[byte] as u8),
        class_count,
        transitions,
    }
}
