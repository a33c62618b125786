//! Arrays and matrices that are read in place from a byte string.
//!
//! A generated parser reads the headers at compile time, so the choices of width and layout cost
//! nothing in its loop, which uses the readers that are named `…_inline`. Code that all grammars
//! share knows no header, and calls the others: it would hold every choice at every use. Only where
//! it reads at every byte of the text is that worth the size.

/// A single number. It is stored as an array of one.
#[derive(Clone, Copy)]
pub struct Number(pub(crate) u32);

impl Number {
    pub(crate) const fn read(input: &mut &'static [u8]) -> Self {
        Self(Array::read(input).get(0))
    }
}

/// An array of numbers, each as wide as the greatest needs.
///
/// Its bytes are the width, the count in four bytes, and the numbers, all little-endian.
#[derive(Clone, Copy)]
pub struct Array {
    width: u8,
    bytes: &'static [u8],
}

impl Array {
    /// Takes an array off the front of `input`.
    pub(crate) const fn read(input: &mut &'static [u8]) -> Self {
        let (header, rest) = input.split_at(5);
        let count = u32::from_le_bytes([header[1], header[2], header[3], header[4]]);
        let width = header[0];
        let (bytes, rest) = rest.split_at(count as usize * width as usize);
        *input = rest;
        Self { width, bytes }
    }

    pub(crate) const fn bytes(&self) -> &'static [u8] {
        self.bytes
    }

    #[inline(always)]
    pub(crate) const fn is_empty(&self) -> bool {
        matches!(self.bytes, [])
    }

    #[inline(always)]
    pub(crate) const fn len(&self) -> usize {
        self.bytes.len() / self.width as usize
    }

    #[inline(never)]
    pub(crate) const fn get(&self, index: usize) -> u32 {
        self.get_inline(index)
    }

    /// An empty array stands for one of zeros.
    #[inline(always)]
    pub(crate) const fn get_or_zero(&self, index: usize) -> u32 {
        if self.is_empty() {
            0
        } else {
            self.get_inline(index)
        }
    }

    #[cfg_attr(debug_assertions, inline)]
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) const fn get_inline(&self, index: usize) -> u32 {
        match self.width {
            1 => self.bytes[index] as u32,
            2 => u16::from_le_bytes(self.bytes.as_chunks().0[index]) as u32,
            _ => u32::from_le_bytes(self.bytes.as_chunks().0[index]),
        }
    }
}

/// The cells in one page of a matrix.
pub(crate) const PAGE: usize = 32;

/// A matrix. A small one is dense; a large one cuts its rows into pages, and stores each page once.
#[derive(Clone, Copy)]
pub struct Matrix {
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
    pub(crate) const fn read(input: &mut &'static [u8]) -> Self {
        Self {
            columns: Number::read(input).0 as usize,
            cells: Array::read(input),
            common: Array::read(input),
            rows: Array::read(input),
            pages: Array::read(input),
        }
    }

    #[inline(always)]
    pub(crate) const fn is_empty(&self) -> bool {
        self.cells.is_empty()
    }

    #[inline(never)]
    pub(crate) fn get(&self, row: u32, column: u32) -> u32 {
        self.get_inline(row, column)
    }

    #[cfg_attr(debug_assertions, inline)]
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn get_inline(&self, row: u32, column: u32) -> u32 {
        let (row, column) = (row as usize, column as usize);
        if self.common.is_empty() {
            return self.cells.get_inline(row * self.columns + column);
        }
        let page = self
            .pages
            .get_inline(self.rows.get_inline(row) as usize + column / PAGE);
        match self.cells.get_inline(page as usize * PAGE + column % PAGE) {
            0 => self.common.get_inline(row),
            cell => cell - 1,
        }
    }
}
