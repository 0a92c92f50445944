//! The self-loops of an automaton that reads one short record, such as a line or a form's field.
//!
//! A vector loop cannot begin before the previous one has found its end, which takes some twenty
//! cycles, and a plain loop mispredicts its end. Here one pass over a block finds where every loop
//! would stop, and each loop is then a shift and a count.

use super::simd::classes::Classes;
use super::simd::cpu;
use super::simd::vector::{BLOCK, Kernel, Simd, low_bits};

/// The bytes that end each of `N` loops.
pub trait Delimiters<const N: usize>: Classes<N> {
    /// One bit for each loop that takes every character of several bytes. Its class has all bytes
    /// from 0x80 on, and if there is such a loop, the last class has those alone.
    const WIDE: u64;
}

/// Runs `N` loops.
#[derive(Debug)]
pub struct Fields<'a, 't, C, const N: usize> {
    delimiters: C,
    /// Where the block starts. It moves in whole steps, so a read need not wait for a loop to end.
    base: usize,
    block: &'a mut Block<'t, N>,
}

/// Where each loop stops in one block of a text.
#[derive(Clone, Copy, Debug)]
pub struct Block<'t, const N: usize> {
    /// All of the text.
    pub text: &'t [u8],
    /// One bit for each position. The end of the text stops every loop.
    pub stops: [u64; N],
}

impl<'a, 't, C: Delimiters<N>, const N: usize> Fields<'a, 't, C, N> {
    /// For loops that start at `at` or later.
    #[inline(always)]
    pub fn new(delimiters: C, block: &'a mut Block<'t, N>, at: usize) -> Self {
        Fields { delimiters, base: at.wrapping_sub(BLOCK), block }
    }

    /// Where loop number `LOOP` ends if it starts at `at`, which is not before the end of the previous loop.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn skip<const LOOP: usize>(&mut self, mut at: usize) -> usize {
        loop {
            let passed = at.wrapping_sub(self.base);
            if passed < BLOCK && self.block.stops[LOOP] >> passed != 0 {
                return at + (self.block.stops[LOOP] >> passed).trailing_zeros() as usize;
            }
            self.base = self.base.wrapping_add(BLOCK);
            at = at.max(self.base);
            read(self.delimiters, self.block, self.base);
        }
    }
}

#[inline(never)]
fn read<C: Delimiters<N>, const N: usize>(delimiters: C, block: &mut Block<N>, base: usize) {
    cpu::dispatch(FieldScan(delimiters, block, base));
}

/// Finds the stops in the block at a position.
#[derive(Debug)]
pub struct FieldScan<'a, 't, C, const N: usize>(pub C, pub &'a mut Block<'t, N>, pub usize);

impl<C: Delimiters<N>, const N: usize> Kernel for FieldScan<'_, '_, C, N> {
    type Output = ();

    #[inline(always)]
    fn run<S: Simd>(self, simd: S) {
        let FieldScan(delimiters, block, base) = self;
        let rest = &block.text[base..];
        if rest.len() >= BLOCK {
            block.stops = delimiters.classify(simd, &rest[..BLOCK]);
        } else {
            block.stops = delimiters.classify(simd, rest);
            block.stops.iter_mut().for_each(|bits| *bits |= !low_bits(rest.len()));
        }
        if C::WIDE != 0 && block.stops[N - 1] & low_bits(rest.len()) != 0 {
            let passed = plain_characters(simd, rest);
            block.stops.iter_mut().enumerate().for_each(|(index, bits)| *bits &= !(passed * (C::WIDE >> index & 1)));
        }
    }
}

/// The bytes of the valid characters of two and three bytes that lie within the first block of
/// `text`. Any other character stops a loop, and the automaton decodes it.
#[cfg_attr(not(debug_assertions), inline(always))]
fn plain_characters<S: Simd>(simd: S, text: &[u8]) -> u64 {
    let [low, high, lead_2, lead_3, e0, ed] = Utf8Bytes.classify(simd, text);
    let continuing = low | high;
    let pairs = lead_2 & continuing >> 1;
    // After 0xE0 a low byte is overlong, and after 0xED a high one is a surrogate.
    let triples = lead_3 & !(e0 & low >> 1) & !(ed & high >> 1) & continuing >> 1 & continuing >> 2;
    (pairs * 0b11) | (triples * 0b111)
}

#[derive(Clone, Copy)]
struct Utf8Bytes;

impl Classes<6> for Utf8Bytes {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn members<S: Simd>(self, simd: S, bytes: S::Vector) -> [u64; 6] {
        const RANGES: [(u8, u8); 6] =
            [(0x80, 0x9F), (0xA0, 0xBF), (0xC2, 0xDF), (0xE0, 0xEF), (0xE0, 0xE0), (0xED, 0xED)];
        let mut members = [0; 6];
        for (bits, (low, high)) in members.iter_mut().zip(RANGES) {
            *bits = simd.bits(simd.within(bytes, low, high));
        }
        members
    }
}
