//! Runs the self-loops of an automaton that reads one short record, such as a line of fields.
//!
//! A vector loop cannot begin before the previous one has found its end, which takes some twenty
//! cycles, and a plain loop mispredicts its end. So one pass over a block finds where every loop
//! would stop, and each loop is then a shift and a count of zeros.

use super::simd::cpu;
use super::simd::vector::{BLOCK, Kernel, Nibbles, PAYS, Simd, low_bits};

/// The most loops that run on one block. Each costs about three cycles.
pub const MOST_LOOPS: usize = 8;

/// The bytes at which each loop of an automaton stops.
#[derive(Clone, Copy, Debug)]
pub struct Delimiters<'a> {
    /// Sorts the bytes into buckets.
    pub table: Nibbles,
    /// The buckets that matter to each loop.
    pub loops: &'a [Loop],
    /// Whether any loop has `is_wide` set.
    pub has_wide: bool,
}

/// The bytes at which one loop stops. A flag is a mask of all ones or all zeros.
#[derive(Clone, Copy, Debug)]
pub struct Loop {
    /// A bit for each bucket that the loop tests for.
    pub buckets: u8,
    /// Whether the loop stops at the bytes in those buckets. Otherwise it stops at all other bytes.
    pub lists_ends: u64,
    /// Whether the loop takes every multi-byte character. The buckets alone stop it at all of them.
    pub is_wide: u64,
}

/// The positions at which the loops stop in one block of a text. Running it as a kernel finds them.
#[derive(Debug)]
pub struct Block<'a> {
    /// The bytes at which the loops stop.
    pub delimiters: &'a Delimiters<'a>,
    /// All of the text.
    pub text: &'a [u8],
    /// Where the block starts.
    pub base: usize,
    /// For each loop, one bit for each position. The end of the text stops them all.
    pub stops: [u64; MOST_LOOPS],
}

/// Runs the loops, and reads a new block whenever one is needed.
#[derive(Debug)]
pub struct Fields<'b, 'a> {
    /// Where the block starts. It moves in whole steps, so a read need not wait for a loop to end.
    base: usize,
    block: &'b mut Block<'a>,
}

impl<'a> Block<'a> {
    /// Makes a block that has read nothing yet.
    #[inline(always)]
    pub fn new(delimiters: &'a Delimiters<'a>, text: &'a [u8]) -> Self {
        Block { delimiters, text, base: 0, stops: [0; MOST_LOOPS] }
    }

    /// Prepares to run loops that start at `at` or later.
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
    /// Runs loop number `index` from `at`, and returns where it stops. Calls must move forwards.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn skip(&mut self, index: usize, at: usize) -> usize {
        if PAYS { self.skip_by_blocks(index, at) } else { self.skip_by_bytes(index, at) }
    }

    /// Does the work of [`skip`](Self::skip) without vectors. It stops at every multi-byte
    /// character.
    pub fn skip_by_bytes(&self, index: usize, mut at: usize) -> usize {
        let Block { delimiters: Delimiters { table, loops, .. }, text, .. } = *self.block;
        let (length, Loop { buckets, lists_ends, .. }) = (text.len(), loops[index]);
        while at < length && (table.of(text[at]) & buckets == 0) == (lists_ends != 0) {
            at += 1;
        }
        at
    }

    /// Does the work of [`skip`](Self::skip) with vectors.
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
            let pair = VectorPair::load(simd, text, base + lane);
            let sorted = VectorPair {
                vectors: [simd.look_up(table, pair.vectors[0]), simd.look_up(table, pair.vectors[1])],
                ..pair
            };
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

/// Two consecutive vectors of a block.
struct VectorPair<S: Simd> {
    simd: S,
    vectors: [S::Vector; 2],
    /// How many bytes too early each vector was loaded, to keep it within the text.
    early: [u32; 2],
}

impl<S: Simd> VectorPair<S> {
    /// The length of a line is hard to predict, so vectors overlap rather than stop at its end.
    #[inline(always)]
    fn load(simd: S, text: &[u8], at: usize) -> Self {
        let Some(last) = text.len().checked_sub(S::WIDTH).filter(|_| S::WIDTH < BLOCK) else {
            return VectorPair { simd, vectors: [simd.load_up_to(&text[at..]), simd.splat(0)], early: [0; 2] };
        };
        let (first, second) = (last.min(at), last.min(at + S::WIDTH));
        let early = [(at - first) as u32, (at + S::WIDTH - second) as u32];
        VectorPair { simd, vectors: [simd.load(&text[first..]), simd.load(&text[second..])], early }
    }

    /// Joins the two vectors' masks into one bit for each position. Bits past the text mean
    /// nothing.
    #[inline(always)]
    fn bits(&self, first: S::Mask, second: S::Mask) -> u64 {
        let second = self.simd.bits(second).wrapping_shr(self.early[1]).checked_shl(S::WIDTH as u32);
        self.simd.bits(first).wrapping_shr(self.early[0]) | second.unwrap_or(0)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn between(&self, low: u8, high: u8) -> u64 {
        self.bits(self.simd.within(self.vectors[0], low, high), self.simd.within(self.vectors[1], low, high))
    }

    /// The positions at which a loop stops. The vectors must hold each byte's buckets.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn ends(&self, one: &Loop) -> u64 {
        let (simd, [first, second]) = (self.simd, self.vectors);
        let (buckets, zero) = (simd.splat(one.buckets), simd.splat(0));
        let others = self.bits(simd.equal(simd.and(first, buckets), zero), simd.equal(simd.and(second, buckets), zero));
        (others ^ one.lists_ends) & low_bits(2 * S::WIDTH)
    }

    /// Whether either vector has a byte from `low` to `high`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn has(&self, low: u8, high: u8) -> bool {
        let (simd, [first, second]) = (self.simd, self.vectors);
        simd.any(simd.either(simd.within(first, low, high), simd.within(second, low, high)))
    }

    /// Marks the valid characters of two or three bytes that lie wholly within the vectors. Any
    /// other multi-byte character stops a loop, and the automaton decodes it.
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
