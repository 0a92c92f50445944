//! Runs a table of transitions over several stretches of lines side by side, so that the look-ups overlap.

use crate::automata::alphabet::AlphabetTables;
use ere_runtime::engine::alphabet::Alphabet;
use std::ops::Range;

/// The bits of a cell that hold the next row. A cell with any other stops the run.
pub const ROW: u32 = (1 << 29) - 1;
/// A class that is in no table, and so stops the run too.
const STOP: u32 = 1 << 31;
/// The characters of up to two bytes.
const SHORT: usize = 0x800;

/// An alphabet in the form that is quickest to read.
#[derive(Debug)]
pub struct Classes<'a> {
    alphabet: Alphabet<'a>,
    narrow: [u32; 256],
    /// Made for the first text that has many characters of several bytes.
    short: Option<Box<[u32; SHORT]>>,
    is_wide: bool,
}

impl<'a> Classes<'a> {
    pub fn new(tables: &'a AlphabetTables) -> Self {
        let narrow = std::array::from_fn(|byte| tables.narrow.get(byte).map_or(STOP, |&class| class.into()));
        Classes { alphabet: tables.view(), narrow, short: None, is_wide: false }
    }

    /// Chooses the loop that suits `text`.
    pub fn adapt_to(&mut self, text: &[u8]) {
        let sample = text.iter().step_by(text.len() / 128 + 1);
        self.is_wide = sample.filter(|&&byte| self.narrow[byte as usize] == STOP).count() > 4;
        if self.is_wide && self.short.is_none() {
            let class = |point: usize| {
                let letter = char::from_u32(point as u32).unwrap_or_default();
                self.alphabet.class_at(letter.encode_utf8(&mut [0; 4]).as_bytes(), 0).0 as u32
            };
            self.short = Some(Box::new(std::array::from_fn(class)));
        }
    }

    /// Moves all `lanes` on from their `rows`, and stops at the latest before one ends or meets a cell that is no row.
    #[inline(always)]
    pub fn run<const N: usize>(&self, cells: &[u32], text: &[u8], lanes: &mut [Range<usize>; N], rows: &mut [u32; N]) {
        match &self.short {
            Some(short) if self.is_wide => self.run_wide(short, cells, text, lanes, rows),
            _ => self.run_narrow(cells, text, lanes, rows),
        }
    }

    #[inline(never)]
    fn run_narrow<const N: usize>(
        &self,
        cells: &[u32],
        text: &[u8],
        lanes: &mut [Range<usize>; N],
        rows: &mut [u32; N],
    ) {
        let length = lanes.iter().map(Range::len).min().unwrap_or(0);
        let texts: [&[u8]; N] = std::array::from_fn(|lane| &text[lanes[lane].start..][..length]);
        let (mut now, mut at) = (*rows, 0);
        while at < length {
            let classes = std::array::from_fn(|lane| self.narrow[texts[lane][at] as usize]);
            let Some(next) = step(cells, now, classes) else { break };
            (now, at) = (next, at + 1);
        }
        *rows = now;
        lanes.iter_mut().for_each(|lane| lane.start += at);
    }

    #[inline(never)]
    fn run_wide<const N: usize>(
        &self,
        short: &[u32; SHORT],
        cells: &[u32],
        text: &[u8],
        lanes: &mut [Range<usize>; N],
        rows: &mut [u32; N],
    ) {
        // No character has over four bytes.
        let steps = lanes.iter().map(Range::len).min().unwrap_or(0) / 4;
        let (mut now, mut places) = (*rows, std::array::from_fn::<_, N, _>(|lane| lanes[lane].start));
        for _ in 0..steps {
            let (mut classes, mut after) = ([STOP; N], places);
            for lane in 0..N {
                let (class, length) = self.class_at(short, text, places[lane]);
                (classes[lane], after[lane]) = (class, places[lane] + length);
            }
            let Some(next) = step(cells, now, classes) else { break };
            (now, places) = (next, after);
        }
        *rows = now;
        lanes.iter_mut().zip(places).for_each(|(lane, place)| lane.start = place);
    }

    /// A branch between one byte and two would be mispredicted at every space.
    #[inline(always)]
    fn class_at(&self, short: &[u32; SHORT], text: &[u8], at: usize) -> (u32, usize) {
        let Some(&[first, second]) = text.get(at..at + 2) else { return (STOP, 0) };
        let (is_pair, first, second) = (first >= 0x80, usize::from(first), usize::from(second));
        let pair = (first << 8 | second).wrapping_sub(0xC280);
        if std::hint::select_unpredictable(is_pair, pair & 0xC0 | usize::from(pair >= 0x1E00), 0) != 0 {
            let (class, length) = self.alphabet.wide_class_at(text, at);
            return (class as u32, length);
        }
        let point = std::hint::select_unpredictable(is_pair, (first & 0x1F) << 6 | second & 0x3F, first);
        (short[point % SHORT], 1 + usize::from(is_pair))
    }
}

/// The next rows, if all are rows.
#[inline(always)]
fn step<const N: usize>(cells: &[u32], rows: [u32; N], classes: [u32; N]) -> Option<[u32; N]> {
    let mut next = [0; N];
    for lane in 0..N {
        next[lane] = *cells.get((rows[lane] + classes[lane]) as usize)?;
        if next[lane] > ROW {
            return None;
        }
    }
    Some(next)
}
