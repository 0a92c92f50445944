//! A DFA as a table whose sparse rows are laid into each other's gaps.

use super::alphabet::{Alphabet, EDGE, KIND_COUNT, Kind, Place, read32};
use super::anchored::Run;
use super::span::NONE;
use super::stepped::{StateSet, Stepped};

/// The low bits of a cell, which say which column it belongs to.
pub const COLUMN_BITS: usize = 12;
/// Selects them. A cell with all of them set is empty.
pub const COLUMN: usize = (1 << COLUMN_BITS) - 1;
/// The column of the first class.
pub const FIRST_CLASS: usize = 2;

/// A row is its offset in `cells`. Column 0 has a bit for each kind of character before which the
/// state accepts, column 1 the state's number, and the column of each class the next row.
#[derive(Clone, Copy, Debug)]
pub struct Table<'a> {
    /// The classes of characters.
    pub alphabet: Alphabet<'a>,
    /// `u32` cells: the content above the column.
    pub cells: &'a [u8],
    /// The `u32` row of each state.
    pub rows: &'a [u8],
    /// The start state after each kind of character, or [`NONE`].
    pub starts: [usize; KIND_COUNT],
}

impl Table<'_> {
    /// The row that `row` leads to over a character of `class`.
    #[inline(always)]
    pub fn follow(&self, row: usize, class: usize) -> Option<usize> {
        let cell = read32(self.cells, row + FIRST_CLASS + class);
        if cell & COLUMN == FIRST_CLASS + class { Some(cell >> COLUMN_BITS) } else { None }
    }

    /// The number of the state at `row`.
    #[inline(always)]
    pub fn state(&self, row: usize) -> usize {
        read32(self.cells, row + 1) >> COLUMN_BITS
    }

    /// Whether the state at `row` accepts before a character of this kind.
    #[inline(always)]
    pub fn accepts(&self, row: usize, after: Kind) -> bool {
        read32(self.cells, row) >> (COLUMN_BITS + after as usize) & 1 == 1
    }

    /// The state that all of `text` leads to.
    pub fn last_state(&self, text: &[u8]) -> Option<usize> {
        let (mut row, mut at) = (read32(self.rows, self.start(EDGE)?), 0);
        while at < text.len() {
            let (class, length) = self.alphabet.class_at(text, at);
            (row, at) = (self.follow(row, class)?, at + length);
        }
        Some(self.state(row))
    }

    /// As a [`RunFn`](super::anchored::RunFn).
    pub fn run(&self, text: &[u8], start: usize, any: bool) -> Run {
        let (mut at, mut end) = (start, NONE);
        let Some(state) = self.start(self.alphabet.kind_before(text, start)) else {
            return Run { end, stop: at };
        };
        let mut row = read32(self.rows, state);
        while at < text.len() {
            let (class, length) = self.alphabet.class_at(text, at);
            if self.accepts(row, self.alphabet.kinds[class]) {
                end = at;
            }
            match self.follow(row, class) {
                Some(next) if !any || end == NONE => (row, at) = (next, at + length),
                _ => return Run { end, stop: at },
            }
        }
        Run { end: if self.accepts(row, EDGE) { at } else { end }, stop: at }
    }
}

impl Stepped for Table<'_> {
    fn alphabet(&self) -> &Alphabet<'_> {
        &self.alphabet
    }

    fn states(&self) -> usize {
        self.rows.len() / 4
    }

    #[inline]
    fn start(&self, before: Kind) -> Option<usize> {
        Some(self.starts[before as usize]).filter(|&state| state != NONE)
    }

    #[inline]
    fn step(&self, state: usize, place: Place, _: &mut StateSet, next: &mut StateSet) -> bool {
        let row = read32(self.rows, state);
        if let Some(target) = self.follow(row, place.class) {
            next.insert(self.state(target));
        }
        self.accepts(row, place.after)
    }
}
