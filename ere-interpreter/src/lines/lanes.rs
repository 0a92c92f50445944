//! Runs a table of transitions over several ranges of lines side by side, so that the look-ups overlap.
//!
//! Each range is a *lane*, and the quick loop takes one byte of each lane in a round. In valid UTF-8, a lead byte and
//! the next mostly decide the class. The further bytes take a column that leads back to the same row, so no branch
//! depends on the length of a character.

use super::line_ends::line_end;
use ere_core::automata::lookup::AlphabetTables;
use ere_runtime::engine::automata::alphabet::{Alphabet, Classified, EDGE, Kind};
use ere_runtime::engine::lazy::cache::ROW;
use ere_runtime::engine::utf8::is_continuation;
use std::ops::Range;

/// This class is in no table, so it stops the quick loop too.
const STOP: u32 = 1 << 31;
const LANES: usize = 4;
/// Shorter texts are read in one lane.
pub const FEWEST_LANE_BYTES: usize = 2048;
/// A table of pairs is built after this much text with many characters of several bytes, which repays its cost.
const PAIRS_COST: usize = 48 << 10;

/// The class for a byte and the low six bits of the next.
type PairClasses = [[u32; 64]; 256];

/// An automaton that finds lines. Each row has a cell for each class, and then one that holds the row itself. A cell
/// above [`ROW`] stops the quick loop.
pub trait LaneTable {
    fn cells(&self) -> &[u32];
    /// Returns the row in which a search starts after a character of the kind `before`. Other rows stay valid.
    fn start(&mut self, before: Kind) -> u32;
    /// Returns the cell for `class` in the row `live[lane]`. This may renumber all the rows in `live`.
    fn cell(&mut self, live: &mut [u32], lane: usize, class: usize) -> u32;
    /// Whether the line matches, given that its character at `at` led to a `cell` that stopped the quick loop.
    fn confirms(&mut self, cell: u32, text: &[u8], at: usize) -> bool;
}

/// Reads lanes, with the alphabet in the forms that are quickest to look up.
#[derive(Debug)]
pub struct Lanes<'a> {
    alphabet: Alphabet<'a>,
    narrow: [u32; 256],
    pairs: Option<Box<PairClasses>>,
    wide_bytes: usize,
    /// Whether the present text is read by pairs.
    by_pairs: bool,
}

impl<'a> Lanes<'a> {
    pub fn new(tables: &'a AlphabetTables) -> Self {
        let narrow = std::array::from_fn(|byte| tables.narrow.get(byte).map_or(STOP, |&class| class.into()));
        Lanes { alphabet: tables.view(), narrow, pairs: None, wide_bytes: 0, by_pairs: false }
    }

    /// Adds the end of each line in which a match starts within `range`, which ends with a line.
    pub fn select(&mut self, table: &mut impl LaneTable, text: &[u8], range: Range<usize>, ends: &mut Vec<usize>) {
        self.adapt_to(&text[range.clone()]);
        let (first, row) = (ends.len(), table.start(self.alphabet.kind_before(text, range.start)));
        if range.len() < FEWEST_LANE_BYTES {
            return self.read(table, text, &mut [range], &mut [row], 0, ends);
        }
        let cut = |lane| line_end(text, range.start + (range.len() - 1) * lane / LANES);
        let mut lanes: [_; LANES] = std::array::from_fn(|lane| cut(lane)..cut(lane + 1));
        let mut rows = [table.start(EDGE); LANES];
        (lanes[0].start, rows[0]) = (range.start, row);
        self.read(table, text, &mut lanes, &mut rows, 0, ends);
        for (lane, rest) in lanes.into_iter().enumerate() {
            self.read(table, text, &mut [rest], &mut rows, lane, ends);
        }
        ends[first..].sort();
    }

    fn adapt_to(&mut self, text: &[u8]) {
        let sample = text.iter().step_by(text.len() / 128 + 1);
        let is_wide =
            text.len() >= FEWEST_LANE_BYTES && sample.filter(|&&byte| self.narrow[byte as usize] == STOP).count() > 2;
        self.wide_bytes = self.wide_bytes.saturating_add(if is_wide { text.len() } else { 0 });
        self.by_pairs = is_wide && self.wide_bytes >= PAIRS_COST && simdutf8::basic::from_utf8(text).is_ok();
        if self.by_pairs && self.pairs.is_none() {
            let row = |first: u8| std::array::from_fn(|low| self.pair_class(first, 0x80 | low as u8));
            self.pairs = (0..=0xFF).map(row).collect::<Box<[[u32; 64]]>>().try_into().ok();
        }
    }

    fn pair_class(&self, first: u8, second: u8) -> u32 {
        let class = |third: u8| self.alphabet.class_at(&[first, second, third], 0).class as u32;
        match first {
            0x80..=0xBF => self.alphabet.kinds.len() as u32,
            ..=0xDF => class(0),
            0xE0..=0xEF if (0x81..=0xBF).all(|third| class(third) == class(0x80)) => class(0x80),
            _ => STOP,
        }
    }

    /// Reads `lanes` in step until one of them ends. Their rows are those of `live` from `first` on.
    fn read<const N: usize>(
        &self,
        table: &mut impl LaneTable,
        text: &[u8],
        lanes: &mut [Range<usize>; N],
        live: &mut [u32],
        first: usize,
        ends: &mut Vec<usize>,
    ) {
        loop {
            let rows = live[first..].first_chunk_mut().expect("a row for each lane");
            if let Some(pairs) = self.pairs.as_deref().filter(|_| self.by_pairs) {
                run(table.cells(), text, lanes, rows, |byte, next| pairs[byte as usize][next as usize % 64]);
                for lane in lanes.iter_mut() {
                    lane.start +=
                        text[lane.start..].iter().take(lane.len()).take_while(|&&byte| is_continuation(byte)).count();
                }
            } else if text.get(lanes[0].start).is_some_and(|&byte| self.narrow[byte as usize] != STOP) {
                run(table.cells(), text, lanes, rows, |byte, _| self.narrow[byte as usize]);
            }
            for (lane, index) in lanes.iter_mut().zip(first..) {
                if lane.start >= lane.end {
                    return;
                }
                let Classified { class, length } = self.alphabet.class_at(text, lane.start);
                let cell = table.cell(live, index, class);
                if cell <= ROW {
                    (live[index], lane.start) = (cell, lane.start + length);
                    continue;
                }
                let matches = table.confirms(cell, text, lane.start);
                lane.start = line_end(text, lane.start);
                ends.extend(matches.then_some(lane.start));
                live[index] = table.start(EDGE);
            }
        }
    }
}

/// Runs the quick loop. It stops before the last byte of a lane, or at a cell that is not a plain row.
#[inline(never)]
fn run<const N: usize>(
    cells: &[u32],
    text: &[u8],
    lanes: &mut [Range<usize>; N],
    rows: &mut [u32; N],
    class: impl Fn(u8, u8) -> u32,
) {
    let length = lanes.iter().map(Range::len).min().unwrap_or(0);
    let texts: [&[u8]; N] = std::array::from_fn(|lane| &text[lanes[lane].start..][..length]);
    let (mut now, mut at) = (*rows, 0);
    'text: while at + 1 < length {
        let mut next = now;
        for (row, text) in next.iter_mut().zip(texts) {
            match cells.get((*row + class(text[at], text[at + 1])) as usize) {
                Some(&cell) if cell <= ROW => *row = cell,
                _ => break 'text,
            }
        }
        (now, at) = (next, at + 1);
    }
    *rows = now;
    lanes.iter_mut().for_each(|lane| lane.start += at);
}
