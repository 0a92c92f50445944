//! The self-loops of an automaton that reads one short record, such as a line or a form's field.
//!
//! A vector loop cannot begin before the previous one has found its end, which takes some twenty
//! cycles, and a plain loop mispredicts its end. Here one pass over a block finds where every loop
//! would stop, and each loop is then a shift and a count.

use super::simd::cpu;
use super::simd::vector::{BLOCK, Kernel, Nibbles, PAYS, Simd, low_bits};

/// The most loops that run on one block. Each costs about three cycles.
pub const MOST_LOOPS: usize = 8;

/// The bytes that end each of some loops.
#[derive(Clone, Copy, Debug)]
pub struct Delimiters<'a> {
    /// Sorts the bytes into buckets.
    pub table: Nibbles,
    /// For each loop some of those, and all ones if it ends at their bytes rather than at the others.
    pub buckets: &'a [(u8, u64)],
    /// One bit for each loop that takes every character of several bytes. It ends at all bytes
    /// from 0x80 on.
    pub wide: u64,
}

/// Where the loops stop in one block of a text.
#[derive(Debug)]
pub struct Block<'a> {
    /// The loops.
    pub delimiters: &'a Delimiters<'a>,
    /// All of the text.
    pub text: &'a [u8],
    /// Where the block starts.
    pub base: usize,
    /// For each loop, one bit for each position. The end of the text stops them all.
    pub stops: [u64; MOST_LOOPS],
}

/// Runs the loops.
#[derive(Debug)]
pub struct Fields<'b, 'a> {
    /// Where the block starts. It moves in whole steps, so a read need not wait for a loop to end.
    base: usize,
    block: &'b mut Block<'a>,
}

impl<'a> Block<'a> {
    /// Before any is read.
    #[inline(always)]
    pub fn new(delimiters: &'a Delimiters<'a>, text: &'a [u8]) -> Self {
        Block { delimiters, text, base: 0, stops: [0; MOST_LOOPS] }
    }

    /// For loops that start at `at` or later.
    #[inline(always)]
    pub fn fields(&mut self, at: usize) -> Fields<'_, 'a> {
        Fields { base: at.wrapping_sub(BLOCK), block: self }
    }

    #[inline(never)]
    fn read(&mut self, base: usize) {
        self.base = base;
        if self.text.len() >= BLOCK && base < self.text.len() {
            cpu::dispatch(Whole(self));
        } else {
            cpu::dispatch(Partial(self));
        }
    }
}

impl Fields<'_, '_> {
    /// Where loop number `index` ends if it starts at `at`, which is not before the end of the previous loop.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn skip(&mut self, index: usize, at: usize) -> usize {
        if PAYS { self.skip_by_blocks(index, at) } else { self.skip_by_bytes(index, at) }
    }

    /// As [`skip`](Self::skip), but it stops at every character of several bytes.
    pub fn skip_by_bytes(&self, index: usize, mut at: usize) -> usize {
        let Block { delimiters: Delimiters { table, buckets, .. }, text, .. } = *self.block;
        let (length, (buckets, inverse)) = (text.len(), buckets[index]);
        while at < length && (table.of(text[at]) & buckets == 0) == (inverse != 0) {
            at += 1;
        }
        at
    }

    /// As [`skip`](Self::skip).
    #[inline(always)]
    pub fn skip_by_blocks(&mut self, index: usize, mut at: usize) -> usize {
        loop {
            let passed = at.wrapping_sub(self.base);
            if passed < BLOCK && self.block.stops[index] >> passed != 0 {
                return at + (self.block.stops[index] >> passed).trailing_zeros() as usize;
            }
            self.base = self.base.wrapping_add(BLOCK);
            at = at.max(self.base);
            self.block.read(self.base);
        }
    }
}

/// The kernel that reads a block of a text that has at least so many bytes. It needs no stack frame.
#[derive(Debug)]
pub struct Whole<'b, 'a>(pub &'b mut Block<'a>);

impl Kernel for Whole<'_, '_> {
    type Output = ();

    #[inline(always)]
    fn run<S: Simd>(self, simd: S) {
        // The last block overlaps the one before it.
        let from = self.0.text.len().saturating_sub(BLOCK).min(self.0.base);
        if let Some(bytes) = self.0.text[from..].first_chunk::<BLOCK>() {
            self.0.find_stops(simd, bytes, self.0.base - from);
        }
    }
}

/// The kernel that reads a block of any text.
#[derive(Debug)]
pub struct Partial<'b, 'a>(pub &'b mut Block<'a>);

impl Kernel for Partial<'_, '_> {
    type Output = ();

    #[inline(always)]
    fn run<S: Simd>(self, simd: S) {
        let rest = &self.0.text[self.0.base..];
        self.0.find_stops(simd, &rest[..rest.len().min(BLOCK)], 0);
    }
}

impl Block<'_> {
    /// From `bytes`, of which `passed` lie before the block.
    #[inline(always)]
    fn find_stops<S: Simd>(&mut self, simd: S, bytes: &[u8], passed: usize) {
        let Delimiters { ref table, buckets, wide } = *self.delimiters;
        let (past_end, mut lane) = (!low_bits(self.text.len() - self.base), 0);
        while lane < BLOCK {
            let pair = match bytes.get(lane..lane + 2 * S::WIDTH) {
                Some(bytes) => [simd.load(bytes), simd.load(&bytes[S::WIDTH..])],
                None => simd.load_two(&bytes[bytes.len().min(lane)..]),
            };
            let (first, second) = (simd.look_up(table, pair[0]), simd.look_up(table, pair[1]));
            for (stops, &(buckets, inverse)) in self.stops.iter_mut().zip(buckets) {
                let (buckets, zero) = (simd.splat(buckets), simd.splat(0));
                let others = [simd.equal(simd.and(first, buckets), zero), simd.equal(simd.and(second, buckets), zero)];
                let ends = joined(simd, others) ^ inverse & low_bits(2 * S::WIDTH);
                *stops = ends << lane >> passed | if lane == 0 { past_end } else { *stops };
            }
            if wide != 0 && between(simd, pair, 0x80, 0xFF) != 0 {
                let (characters, mut loops) = (plain_characters(simd, pair) << lane >> passed, wide);
                while let Some(stops) = self.stops.get_mut(loops.trailing_zeros() as usize) {
                    *stops &= !characters;
                    loops &= loops - 1;
                }
            }
            lane += 2 * S::WIDTH;
        }
    }
}

/// One bit for each lane of two masks in a row, as far as a block goes.
#[inline(always)]
fn joined<S: Simd>(simd: S, [first, second]: [S::Mask; 2]) -> u64 {
    simd.bits(first) | simd.bits(second).checked_shl(S::WIDTH as u32).unwrap_or(0)
}

#[cfg_attr(not(debug_assertions), inline(always))]
fn between<S: Simd>(simd: S, [first, second]: [S::Vector; 2], low: u8, high: u8) -> u64 {
    joined(simd, [simd.within(first, low, high), simd.within(second, low, high)])
}

/// The bytes of the valid characters of two and three bytes that lie within `pair`. Any other
/// character stops a loop, and the automaton decodes it.
#[inline(always)]
fn plain_characters<S: Simd>(simd: S, pair: [S::Vector; 2]) -> u64 {
    let (continuing, lead_3) = (between(simd, pair, 0x80, 0xBF), between(simd, pair, 0xE0, 0xEF));
    let (pairs, mut triples) = (between(simd, pair, 0xC2, 0xDF) & continuing >> 1, 0);
    if lead_3 != 0 {
        // After 0xE0 a low byte is overlong, and after 0xED a high one is a surrogate.
        let low = between(simd, pair, 0x80, 0x9F) >> 1;
        let is_bad = between(simd, pair, 0xE0, 0xE0) & low | between(simd, pair, 0xED, 0xED) & !low;
        triples = lead_3 & !is_bad & continuing >> 1 & continuing >> 2;
    }
    (pairs * 0b11) | (triples * 0b111)
}
