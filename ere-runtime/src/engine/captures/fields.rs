//! The self-loops of an automaton that reads one short record, such as a line or a form's field.
//!
//! A vector loop cannot begin before the previous one has found its end, which takes some twenty
//! cycles, and a plain loop mispredicts its end. Here one pass over a block finds where every loop
//! would stop, and each loop is then a shift and a count.

use super::simd::cpu;
use super::simd::vector::{BLOCK, Kernel, Nibbles, Simd, low_bits};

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

/// Runs `N` loops.
#[derive(Debug)]
pub struct Fields<'a, const N: usize> {
    delimiters: &'a Delimiters<'a>,
    text: &'a [u8],
    /// Where the block starts. It moves in whole steps, so a read need not wait for a loop to end.
    base: usize,
    /// For each loop, one bit for each position of the block. The end of the text stops them all.
    stops: &'a mut [u64; N],
}

impl<'a, const N: usize> Fields<'a, N> {
    /// For loops that start at `at` or later.
    #[inline(always)]
    pub fn new(delimiters: &'a Delimiters<'a>, text: &'a [u8], at: usize, stops: &'a mut [u64; N]) -> Self {
        Fields { delimiters, text, base: at.wrapping_sub(BLOCK), stops }
    }

    /// Where loop number `index` ends if it starts at `at`, which is not before the end of the previous loop.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn skip(&mut self, index: usize, mut at: usize) -> usize {
        loop {
            let passed = at.wrapping_sub(self.base);
            if passed < BLOCK && self.stops[index] >> passed != 0 {
                return at + (self.stops[index] >> passed).trailing_zeros() as usize;
            }
            self.base = self.base.wrapping_add(BLOCK);
            at = at.max(self.base);
            read(self.delimiters, self.text, self.base, self.stops);
        }
    }
}

#[inline(never)]
fn read(delimiters: &Delimiters, text: &[u8], base: usize, stops: &mut [u64]) {
    if cpu::dispatch(FieldScan(delimiters, text, base, stops)) && delimiters.wide != 0 {
        pass_wide(delimiters.wide, &text[base..], stops);
    }
}

/// Finds where each loop stops in the block at a position, if it takes no character of several
/// bytes. It says whether there may be such.
#[derive(Debug)]
pub struct FieldScan<'a>(pub &'a Delimiters<'a>, pub &'a [u8], pub usize, pub &'a mut [u64]);

impl Kernel for FieldScan<'_> {
    type Output = bool;

    #[inline(always)]
    fn run<S: Simd>(self, simd: S) -> bool {
        let FieldScan(Delimiters { table, buckets, .. }, text, base, stops) = self;
        // The last block overlaps the one before it, so only a short text needs a partial load.
        let from = text.len().saturating_sub(BLOCK).min(base).max(base.saturating_sub(BLOCK - 1));
        let (past_end, mut lane, mut high) = (!low_bits(text.len() - base), 0, 0);
        while lane < BLOCK {
            let rest = &text[text.len().min(from + lane)..];
            let [first, second] = match rest.get(..2 * S::WIDTH) {
                Some(bytes) => [simd.load(bytes), simd.load(&bytes[S::WIDTH..])],
                None => simd.load_two(rest),
            };
            high |= simd.bits(simd.either(simd.within(first, 0x80, 0xFF), simd.within(second, 0x80, 0xFF)));
            let (first, second) = (simd.look_up(table, first), simd.look_up(table, second));
            for (stops, &(buckets, inverse)) in stops.iter_mut().zip(*buckets) {
                let (buckets, zero) = (simd.splat(buckets), simd.splat(0));
                let near = simd.bits(simd.equal(simd.and(first, buckets), zero));
                let far = simd.bits(simd.equal(simd.and(second, buckets), zero));
                let others = (near | far.checked_shl(S::WIDTH as u32).unwrap_or(0)) ^ inverse & low_bits(2 * S::WIDTH);
                *stops = others << lane >> (base - from) | if lane == 0 { past_end } else { *stops };
            }
            lane += 2 * S::WIDTH;
        }
        high != 0
    }
}

/// Takes the stops at characters of several bytes from the loops in `wide`.
#[inline(never)]
fn pass_wide(wide: u64, text: &[u8], stops: &mut [u64]) {
    let passed = cpu::dispatch(PlainCharacters(text));
    for (index, stops) in stops.iter_mut().enumerate() {
        *stops &= !(passed * (wide >> index & 1));
    }
}

/// The bytes of the valid characters of two and three bytes that lie within the first block of
/// a text. Any other character stops a loop, and the automaton decodes it.
#[derive(Debug)]
pub struct PlainCharacters<'a>(pub &'a [u8]);

impl Kernel for PlainCharacters<'_> {
    type Output = u64;

    #[inline(always)]
    fn run<S: Simd>(self, simd: S) -> u64 {
        let text = self.0;
        const RANGES: [(u8, u8); 6] =
            [(0x80, 0x9F), (0xA0, 0xBF), (0xC2, 0xDF), (0xE0, 0xEF), (0xE0, 0xE0), (0xED, 0xED)];
        let (mut members, mut lane) = ([0; 6], 0);
        while lane < BLOCK && lane < text.len() {
            let bytes = simd.load_up_to(&text[lane..]);
            for (bits, (low, high)) in members.iter_mut().zip(RANGES) {
                *bits |= simd.bits(simd.within(bytes, low, high)) << lane;
            }
            lane += S::WIDTH;
        }
        let [low, high, lead_2, lead_3, e0, ed] = members;
        let continuing = low | high;
        let pairs = lead_2 & continuing >> 1;
        // After 0xE0 a low byte is overlong, and after 0xED a high one is a surrogate.
        let triples = lead_3 & !(e0 & low >> 1) & !(ed & high >> 1) & continuing >> 1 & continuing >> 2;
        (pairs * 0b11) | (triples * 0b111)
    }
}
