//! A DFA as a table, compressed by row displacement: sparse rows fill each other's gaps.

use super::alphabet::{Alphabet, Classified, EDGE, KIND_COUNT, Kind, Place, read_word, read32};
use super::anchored::{ReadBack, Run};
use super::meter;
use super::span::{NONE, Span};
use super::stepped::{StateSet, Stepped};

/// The low bits of a cell, which say which column it belongs to.
pub const COLUMN_BITS: usize = 12;
/// The mask of the column bits. A cell that has all of them set is empty.
pub const COLUMN: usize = (1 << COLUMN_BITS) - 1;
/// The column of the first class.
pub const FIRST_CLASS: usize = 2;
/// A flag in column 0. Most bytes lead the state back to itself, and whether it accepts does not
/// depend on the next character.
pub const LOOPS: usize = 1 << KIND_COUNT;

/// A DFA in which a row is known by its offset in `cells`. Column 0 has a bit for each kind of
/// character before which the state accepts. Column 1 has the state's number. Each other column has
/// the next row for one class.
#[derive(Clone, Copy, Debug)]
pub struct Table<'a> {
    /// The classes of characters.
    pub alphabet: Alphabet<'a>,
    /// The `u32` cells. Each has its column in the low bits and its content in the others.
    pub cells: &'a [u8],
    /// The `u32` row of each state.
    pub rows: &'a [u8],
    /// The start state after each kind of character, or [`NONE`].
    pub starts: [usize; KIND_COUNT],
}

/// A position in the text, and the row of the DFA's state there.
pub struct Stop {
    pub at: usize,
    pub row: usize,
}

impl Table<'_> {
    /// The content of a cell, without its column.
    #[inline(always)]
    fn content(&self, cell: usize) -> usize {
        (read_word(self.cells, cell) >> COLUMN_BITS) as usize
    }

    /// The row that `row` leads to over a character of `class`.
    #[inline(always)]
    pub fn follow(&self, row: usize, class: usize) -> Option<usize> {
        let cell = read_word(self.cells, row + FIRST_CLASS + class);
        if cell as usize & COLUMN == FIRST_CLASS + class { Some((cell >> COLUMN_BITS) as usize) } else { None }
    }

    /// The number of the state at `row`.
    #[inline(always)]
    pub fn state(&self, row: usize) -> usize {
        self.content(row + 1)
    }

    /// Whether the state at `row` accepts before a character of this kind.
    #[inline(always)]
    pub fn accepts(&self, row: usize, after: Kind) -> bool {
        self.content(row) >> after & 1 == 1
    }

    /// The start state's row, after a character of this kind.
    #[inline(always)]
    pub fn first_row(&self, kind: Kind) -> Option<usize> {
        Some(read32(self.rows, self.start(kind)?))
    }

    /// The fast path: reads one-byte characters from `at` on, until a state may accept. If
    /// `is_greedy` is set, it also follows that state's self-loop.
    #[inline(always)]
    pub fn coast(&self, text: &[u8], mut at: usize, mut row: usize, is_greedy: bool) -> Stop {
        let next =
            |row: usize, at: usize| self.follow(row, *self.alphabet.narrow.get(*text.get(at)? as usize)? as usize);
        loop {
            let flags = self.content(row);
            if flags != 0 {
                if flags == LOOPS || flags > LOOPS && is_greedy {
                    // The row stays the same, so the processor can overlap these steps.
                    while next(row, at) == Some(row) {
                        at += 1;
                    }
                }
                if flags != LOOPS {
                    return Stop { at, row };
                }
            }
            let Some(target) = next(row, at) else { return Stop { at, row } };
            (at, row) = (at + 1, target);
        }
    }

    /// The state that the DFA is in after it has read a span of `text`.
    pub fn state_after(&self, text: &[u8], Span { start: mut at, end }: Span) -> Option<usize> {
        let mut row = self.first_row(self.alphabet.kind_before(text, at))?;
        while at < end {
            let Classified { class, length } = self.alphabet.class_at(text, at);
            (row, at) = (self.follow(row, class)?, at + length);
        }
        Some(self.state(row))
    }

    /// Runs the DFA from `start`. If `any` is set, it may stop at the first match.
    #[inline]
    pub fn run(&self, text: &[u8], start: usize, any: bool) -> Run {
        let (mut at, mut end) = (start, NONE);
        let Some(mut row) = self.first_row(self.alphabet.kind_before(text, start)) else {
            return Run { end, stop: at };
        };
        loop {
            Stop { at, row } = self.coast(text, at, row, !any);
            let place @ Place { length, .. } = self.alphabet.place(text, at, EDGE);
            if self.accepts(row, place.after) {
                end = at;
            }
            match self.follow(row, place.class) {
                Some(next) if at < text.len() && (!any || end == NONE) => (row, at) = (next, at + length),
                _ => return Run { end, stop: at },
            }
        }
    }
}

impl ReadBack for Table<'_> {
    fn run_back(&self, text: &[u8], lowest: usize, end: usize, any: bool) -> Run {
        self.read_back(text, lowest, end, any)
    }
}

impl Table<'_> {
    /// Works like [`ReadBack::run_back`]. The table must be that of the reversed pattern.
    #[inline(always)]
    pub fn read_back(&self, text: &[u8], lowest: usize, end: usize, any: bool) -> Run {
        let (mut at, mut start) = (end, NONE);
        let Some(mut row) = self.first_row(self.alphabet.kind_after(text, end)) else {
            return Run { end: NONE, stop: end };
        };
        loop {
            while let Some(&class) = text[lowest..at].last().and_then(|&byte| self.alphabet.narrow.get(byte as usize)) {
                let Some(next) = self.follow(row, class as usize).filter(|_| !any || start == NONE) else { break };
                start = if self.accepts(row, self.alphabet.kinds[class as usize]) { at } else { start };
                (row, at) = (next, at - 1);
            }
            if at == 0 {
                start = if self.accepts(row, EDGE) { 0 } else { start };
                break;
            }
            let Classified { class, length } = self.alphabet.class_before(text, at);
            if self.accepts(row, self.alphabet.kinds[class]) {
                start = at;
            }
            match self.follow(row, class) {
                Some(next) if at - length >= lowest && (!any || start == NONE) => (row, at) = (next, at - length),
                _ => break,
            }
        }
        meter::count(end - at);
        Run { end: start, stop: at }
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
