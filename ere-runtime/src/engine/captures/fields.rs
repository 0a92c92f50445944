//! The self-loops of an automaton that reads one short record, such as a line or a form's field.
//!
//! A vector loop cannot begin before the previous one has found its end, which takes some twenty
//! cycles, and a plain loop mispredicts its end. Here one pass over a block finds where every loop
//! would stop, and each loop is then a shift and a count.

use super::simd::classes::{self, ByteClass};
use super::simd::cpu;
use super::simd::vector::{BLOCK, Kernel, Simd, low_bits};

/// The bytes that end each of `N` loops.
#[derive(Clone, Copy, Debug)]
pub struct Delimiters<const N: usize> {
    /// A class for each.
    pub classes: [ByteClass; N],
    /// One bit for each loop that takes every character of several bytes. Its class has all bytes
    /// from 0x80 on.
    pub wide: u64,
}

/// Where each loop stops in one block of a text.
#[derive(Clone, Copy, Debug)]
pub struct Block<'t, const N: usize> {
    /// All of the text.
    pub text: &'t [u8],
    /// One bit for each position. The end of the text stops every loop.
    pub stops: [u64; N],
}

/// Runs `N` loops.
#[derive(Debug)]
pub struct Fields<'a, 't, const N: usize> {
    read: fn(&mut Block<N>, usize),
    /// Where the block starts. It moves in whole steps, so a read need not wait for a loop to end.
    base: usize,
    block: &'a mut Block<'t, N>,
}

impl<'a, 't, const N: usize> Fields<'a, 't, N> {
    /// For loops that start at `at` or later. `read` calls [`read`] with their delimiters.
    #[inline(always)]
    pub fn new(read: fn(&mut Block<N>, usize), block: &'a mut Block<'t, N>, at: usize) -> Self {
        Fields { read, base: at.wrapping_sub(BLOCK), block }
    }

    /// Where loop number `index` ends if it starts at `at`, which is not before the end of the previous loop.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn skip(&mut self, index: usize, mut at: usize) -> usize {
        loop {
            let passed = at.wrapping_sub(self.base);
            if passed < BLOCK && self.block.stops[index] >> passed != 0 {
                return at + (self.block.stops[index] >> passed).trailing_zeros() as usize;
            }
            self.base = self.base.wrapping_add(BLOCK);
            at = at.max(self.base);
            (self.read)(self.block, self.base);
        }
    }
}

/// Finds the stops in the block at `base`. See "Constants in kernels".
#[inline(always)]
pub fn read<const N: usize>(delimiters: impl Fn() -> &'static Delimiters<N>, block: &mut Block<N>, base: usize) {
    cpu::dispatch(FieldScan(delimiters, block, base));
}

/// The kernel of [`read`], with its arguments.
#[derive(Debug)]
pub struct FieldScan<'a, 't, D, const N: usize>(pub D, pub &'a mut Block<'t, N>, pub usize);

impl<D: Fn() -> &'static Delimiters<N>, const N: usize> Kernel for FieldScan<'_, '_, D, N> {
    type Output = ();

    #[inline(always)]
    fn run<S: Simd>(self, simd: S) {
        let FieldScan(delimiters, block, base) = self;
        // The narrow forms are seldom run, so patterns share them.
        if S::SHUFFLES {
            find_stops(simd, delimiters(), block, base)
        } else {
            find_stops_shared(simd, delimiters(), block, base)
        }
    }
}

#[inline(never)]
fn find_stops_shared<S: Simd, const N: usize>(simd: S, delimiters: &Delimiters<N>, block: &mut Block<N>, base: usize) {
    find_stops(simd, delimiters, block, base);
}

#[inline(always)]
fn find_stops<S: Simd, const N: usize>(simd: S, delimiters: &Delimiters<N>, block: &mut Block<N>, base: usize) {
    let rest = &block.text[base..];
    let (stops, high) = classes::classify(simd, &delimiters.classes, rest);
    block.stops = stops;
    block.stops.iter_mut().for_each(|bits| *bits |= !low_bits(rest.len()));
    if delimiters.wide != 0 && high != 0 {
        let passed = plain_characters(rest);
        block
            .stops
            .iter_mut()
            .enumerate()
            .for_each(|(index, bits)| *bits &= !(passed * (delimiters.wide >> index & 1)));
    }
}

#[inline(never)]
fn plain_characters(text: &[u8]) -> u64 {
    cpu::dispatch(PlainCharacters(text))
}

/// The bytes of the valid characters of two and three bytes that lie within the first block of
/// a text. Any other character stops a loop, and the automaton decodes it.
struct PlainCharacters<'a>(&'a [u8]);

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
