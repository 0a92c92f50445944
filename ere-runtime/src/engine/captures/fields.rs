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
    /// The loops.
    pub loops: &'a [Loop],
    /// Whether any of them is wide.
    pub has_wide: bool,
}

/// The bytes that end one loop. Each flag is all ones or none.
#[derive(Clone, Copy, Debug)]
pub struct Loop {
    /// Some of the buckets.
    pub buckets: u8,
    /// Whether it ends at their bytes, rather than at the others.
    pub lists_ends: u64,
    /// Whether it takes every character of several bytes. By the buckets, it ends at all from 0x80 on.
    pub is_wide: u64,
}

/// Where the loops stop in one block of a text. As a kernel, it works that out.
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
        cpu::dispatch(self);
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
        let Block { delimiters: Delimiters { table, loops, .. }, text, .. } = *self.block;
        let (length, Loop { buckets, lists_ends, .. }) = (text.len(), loops[index]);
        while at < length && (table.of(text[at]) & buckets == 0) == (lists_ends != 0) {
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

impl Kernel for &mut Block<'_> {
    type Output = ();

    #[inline(always)]
    fn run<S: Simd>(self, simd: S) {
        let (Delimiters { table, loops, has_wide }, text, base) = (self.delimiters, self.text, self.base);
        let (past_end, mut lane) = (!low_bits(text.len() - base), 0);
        while lane == 0 || lane < BLOCK.min(text.len() - base) {
            let pair = Pair::load(simd, text, base + lane);
            let sorted =
                Pair { vectors: [simd.look_up(table, pair.vectors[0]), simd.look_up(table, pair.vectors[1])], ..pair };
            let each = self.stops.iter_mut().zip(*loops);
            let earlier = |stops: u64| if lane == 0 { past_end } else { stops };
            if *has_wide && pair.has(0x80, 0xFF) {
                let characters = pair.plain_characters();
                for (stops, one) in each {
                    *stops = (sorted.ends(one) & !(characters & one.is_wide)) << lane | earlier(*stops);
                }
            } else {
                for (stops, one) in each {
                    *stops = sorted.ends(one) << lane | earlier(*stops);
                }
            }
            lane += 2 * S::WIDTH;
        }
    }
}

/// Two vectors in a row, as far as a block goes.
struct Pair<S: Simd> {
    simd: S,
    vectors: [S::Vector; 2],
    /// How many bytes too early each was loaded.
    early: [u32; 2],
}

impl<S: Simd> Pair<S> {
    /// The length of a line is hard to predict, so vectors overlap rather than stop at its end.
    #[inline(always)]
    fn load(simd: S, text: &[u8], at: usize) -> Self {
        let Some(last) = text.len().checked_sub(S::WIDTH).filter(|_| S::WIDTH < BLOCK) else {
            return Pair { simd, vectors: [simd.load_up_to(&text[at..]), simd.splat(0)], early: [0; 2] };
        };
        let (first, second) = (last.min(at), last.min(at + S::WIDTH));
        let early = [(at - first) as u32, (at + S::WIDTH - second) as u32];
        Pair { simd, vectors: [simd.load(&text[first..]), simd.load(&text[second..])], early }
    }

    /// One bit for each position, from a mask for each vector. Those past the end of the text mean nothing.
    #[inline(always)]
    fn bits(&self, first: S::Mask, second: S::Mask) -> u64 {
        let second = self.simd.bits(second).wrapping_shr(self.early[1]).checked_shl(S::WIDTH as u32);
        self.simd.bits(first).wrapping_shr(self.early[0]) | second.unwrap_or(0)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn between(&self, low: u8, high: u8) -> u64 {
        self.bits(self.simd.within(self.vectors[0], low, high), self.simd.within(self.vectors[1], low, high))
    }

    /// Where `one` ends, if the vectors hold each byte's buckets.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn ends(&self, one: &Loop) -> u64 {
        let (simd, [first, second]) = (self.simd, self.vectors);
        let (buckets, zero) = (simd.splat(one.buckets), simd.splat(0));
        let others = self.bits(simd.equal(simd.and(first, buckets), zero), simd.equal(simd.and(second, buckets), zero));
        (others ^ one.lists_ends) & low_bits(2 * S::WIDTH)
    }

    /// Whether either vector has such a byte.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn has(&self, low: u8, high: u8) -> bool {
        let (simd, [first, second]) = (self.simd, self.vectors);
        simd.any(simd.either(simd.within(first, low, high), simd.within(second, low, high)))
    }

    /// The bytes of the valid characters of two and three bytes that lie within it. Any other
    /// character stops a loop, and the automaton decodes it.
    #[inline(always)]
    fn plain_characters(&self) -> u64 {
        let continuing = self.between(0x80, 0xBF);
        let (pairs, mut triples) = (self.between(0xC2, 0xDF) & continuing >> 1, 0);
        if self.has(0xE0, 0xFF) {
            // After 0xE0 a low byte is overlong, and after 0xED a high one is a surrogate.
            let low = self.between(0x80, 0x9F) >> 1;
            let is_bad = self.between(0xE0, 0xE0) & low | self.between(0xED, 0xED) & !low;
            triples = self.between(0xE0, 0xEF) & !is_bad & continuing >> 1 & continuing >> 2;
        }
        (pairs * 0b11) | (triples * 0b111)
    }
}
