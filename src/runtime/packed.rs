//! Arrays and matrices that are read in place from a byte string.
//!
//! `univocal_core::export` writes these formats. A generated parser reads the headers at compile
//! time, so the choices of width and layout cost nothing when it runs.

/// An array of numbers, each as wide as the greatest needs.
///
/// Its bytes are the width, the count in four bytes, and the numbers, all little-endian.
#[derive(Clone, Copy)]
pub(super) struct Array {
    width: u8,
    pub bytes: &'static [u8],
}

impl Array {
    /// Takes an array off the front of `input`.
    pub const fn read(input: &mut &'static [u8]) -> Self {
        let (header, rest) = input.split_at(5);
        let count = u32::from_le_bytes([header[1], header[2], header[3], header[4]]);
        let width = header[0];
        let (bytes, rest) = rest.split_at(count as usize * width as usize);
        *input = rest;
        Self { width, bytes }
    }

    /// Takes an array of one number off the front of `input`.
    pub const fn read_number(input: &mut &'static [u8]) -> u32 {
        Self::read(input).get(0)
    }

    #[inline(always)]
    pub const fn len(&self) -> usize {
        self.bytes.len() / self.width as usize
    }

    #[inline(always)]
    pub const fn get(&self, index: usize) -> u32 {
        match self.width {
            1 => self.bytes[index] as u32,
            2 => u16::from_le_bytes(self.bytes.as_chunks().0[index]) as u32,
            _ => u32::from_le_bytes(self.bytes.as_chunks().0[index]),
        }
    }
}

/// The cells in one page of a matrix.
const PAGE: usize = 32;

/// A matrix. A small one is dense; a large one cuts its rows into pages, and stores each page once.
#[derive(Clone, Copy)]
pub(super) struct Matrix {
    columns: usize,
    /// The cells by rows, or else the pages. A page holds 0 for its row's common value, and any
    /// other value plus one.
    cells: Array,
    /// Each row's common value. A dense matrix has none.
    common: Array,
    /// Where each row's pages are listed.
    rows: Array,
    /// Lists of pages.
    pages: Array,
}

impl Matrix {
    /// Takes a matrix off the front of `input`.
    pub const fn read(input: &mut &'static [u8]) -> Self {
        Self {
            columns: Array::read_number(input) as usize,
            cells: Array::read(input),
            common: Array::read(input),
            rows: Array::read(input),
            pages: Array::read(input),
        }
    }

    #[inline(always)]
    pub fn get(&self, row: u32, column: u32) -> u32 {
        let (row, column) = (row as usize, column as usize);
        if self.common.bytes.is_empty() {
            return self.cells.get(row * self.columns + column);
        }
        let page = self.pages.get(self.rows.get(row) as usize + column / PAGE);
        match self.cells.get(page as usize * PAGE + column % PAGE) {
            0 => self.common.get(row),
            cell => cell - 1,
        }
    }
}
