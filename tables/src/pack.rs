//! Writes arrays and matrices, in the formats that `packed` describes.

use crate::packed::PAGE;
use crate::{Array, LexerParts, LexerTables, Matrix, Number};
use indexmap::IndexSet;
use std::marker::PhantomData;

/// A matrix with more cells than this is paged. A dense one is quicker to read.
const DENSE_CELLS: usize = 1 << 18;

/// The columns and values of a row's cells, but for zeros. Of two for one column the later counts.
pub type Row = Vec<(u32, u32)>;

/// The bytes from which a `T` is read.
pub struct Packed<T>(Vec<u8>, PhantomData<T>);

impl<T> Packed<T> {
    pub(crate) fn join(parts: &[&[u8]]) -> Self {
        Self(parts.concat(), PhantomData)
    }

    /// The bytes.
    pub fn bytes(&self) -> &[u8] {
        &self.0
    }
}

impl From<u32> for Packed<Number> {
    fn from(number: u32) -> Self {
        Self(Packed::from_iter([number]).0, PhantomData)
    }
}

impl FromIterator<u32> for Packed<Array> {
    fn from_iter<I: IntoIterator<Item = u32>>(numbers: I) -> Self {
        let mut writer = Writer::default();
        writer.slice(&Vec::from_iter(numbers));
        Self(writer.bytes, PhantomData)
    }
}

impl Packed<Matrix> {
    /// The matrix of `rows`.
    pub fn matrix(columns: usize, rows: &mut dyn ExactSizeIterator<Item = Row>) -> Self {
        let mut writer = Writer::default();
        writer.slice(&[columns as u32]);
        if rows.len() * columns <= DENSE_CELLS {
            writer.dense(columns, rows);
        } else {
            writer.paged(columns, rows);
        }
        Self(writer.bytes, PhantomData)
    }
}

impl Default for Packed<Number> {
    fn default() -> Self {
        0.into()
    }
}

impl Default for Packed<Array> {
    fn default() -> Self {
        Self::from_iter([])
    }
}

impl Default for Packed<Matrix> {
    fn default() -> Self {
        Self::matrix(0, &mut std::iter::empty())
    }
}

impl Default for Packed<LexerTables> {
    fn default() -> Self {
        LexerParts::default().pack()
    }
}

#[derive(Default)]
struct Writer {
    bytes: Vec<u8>,
}

impl Writer {
    fn dense(&mut self, columns: usize, rows: impl Iterator<Item = Row>) {
        let mut cells = Vec::new();
        for row in rows {
            let start = cells.len();
            cells.resize(start + columns, 0);
            for (column, value) in row {
                cells[start + column as usize] = value;
            }
        }
        for part in [&cells[..], &[], &[], &[]] {
            self.slice(part);
        }
    }

    /// Large tables repeat themselves: hundreds of states shift the same keywords, or reduce on the
    /// same lookaheads. Setting each row's common value aside lets the latter share pages too.
    fn paged(&mut self, columns: usize, rows: impl Iterator<Item = Row>) {
        // A page stores each value plus one.
        const ZEROS: [u32; PAGE] = [1; PAGE];
        let width = columns.div_ceil(PAGE);
        let mut pages = IndexSet::from([ZEROS]);
        let mut lists = IndexSet::<Vec<u32>>::new();
        let (mut commons, mut starts) = (Vec::new(), Vec::new());
        for row in rows {
            let common = common_value(&row);
            let mut cells = vec![ZEROS; width].into_boxed_slice();
            for (column, value) in row {
                let cell = if value == common { 0 } else { value + 1 };
                cells[column as usize / PAGE][column as usize % PAGE] = cell;
            }
            let list = cells.iter().map(|page| match *page == ZEROS {
                true => 0,
                false => pages.insert_full(*page).0 as u32,
            });
            starts.push((lists.insert_full(list.collect()).0 * width) as u32);
            commons.push(common);
        }
        self.slice(Vec::from_iter(pages).as_flattened());
        self.slice(&commons);
        self.slice(&starts);
        self.slice(&Vec::from_iter(lists).concat());
    }

    /// The loops count by hand: at opt-level 0 an iterator costs a call a step.
    fn slice(&mut self, numbers: &[u32]) {
        let (mut bits, mut at) = (0, 0);
        while at < numbers.len() {
            bits |= numbers[at];
            at += 1;
        }
        let width = match bits {
            0..=0xff => 1,
            0x100..=0xffff => 2,
            _ => 4,
        };
        let mut bytes = vec![0; numbers.len() * width].into_boxed_slice();
        at = 0;
        while at < bytes.len() {
            bytes[at] = (numbers[at / width] >> (at % width * 8)) as u8;
            at += 1;
        }
        self.bytes.push(width as u8);
        self.bytes.extend((numbers.len() as u32).to_le_bytes());
        self.bytes.extend_from_slice(&bytes);
    }
}

/// A value that fills much of `row`, by Boyer and Moore's majority vote, or else zero.
fn common_value(row: &[(u32, u32)]) -> u32 {
    let (mut leader, mut lead) = (0, 0);
    for &(_, value) in row {
        if lead == 0 {
            leader = value;
        }
        lead += if value == leader { 1 } else { -1 };
    }
    if lead > 1 { leader } else { 0 }
}
