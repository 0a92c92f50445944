//! The self-loops of an automaton that reads one short record, such as a line or a form's field.
//!
//! A vector loop cannot begin before the previous one has found its end, which takes some twenty
//! cycles, and a plain loop mispredicts its end. Here one pass over a block finds where every loop
//! would stop, and each loop is then a shift and a count.

use super::simd::classes::{self, ByteClass};
use super::simd::cpu;
use super::simd::vector::{BLOCK, Kernel, Simd, low_bits};

/// The bytes that end each loop.
#[derive(Clone, Copy, Debug)]
pub struct Delimiters {
    /// A class for each.
    pub classes: &'static [ByteClass],
    /// One bit for each loop that takes every character of several bytes. Its class has all bytes
    /// from 0x80 on.
    pub wide: u64,
}

/// Runs `N` loops.
#[derive(Debug)]
pub struct Fields<'a, const N: usize> {
    delimiters: &'a Delimiters,
    text: &'a [u8],
    /// Where the block starts. It moves in whole steps, so a read need not wait for a loop to end.
    base: usize,
    /// For each loop, one bit for each position at which it stops. The end of the text stops all.
    stops: &'a mut [u64; N],
}

impl<'a, const N: usize> Fields<'a, N> {
    /// For loops that start at `at` or later.
    #[inline(always)]
    pub fn new(delimiters: &'a Delimiters, text: &'a [u8], at: usize, stops: &'a mut [u64; N]) -> Self {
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
    cpu::dispatch(FieldScan { delimiters, text: &text[base..], stops });
}

/// Finds the stops in the first block of a text.
#[derive(Debug)]
pub struct FieldScan<'a> {
    /// The bytes that end each loop.
    pub delimiters: &'a Delimiters,
    /// The text.
    pub text: &'a [u8],
    /// Takes the stops of each loop.
    pub stops: &'a mut [u64],
}

impl Kernel for FieldScan<'_> {
    type Output = ();

    #[inline(always)]
    fn run<S: Simd>(self, simd: S) {
        let FieldScan { delimiters: &Delimiters { classes, wide }, text, stops } = self;
        let high = classes::classify(simd, classes, text, !low_bits(text.len()), stops);
        if high != 0 && wide != 0 {
            let passed = plain_characters(simd, text);
            stops.iter_mut().enumerate().for_each(|(index, bits)| *bits &= !(passed * (wide >> index & 1)));
        }
    }
}

/// The bytes of the valid characters of two and three bytes that lie within the first block of
/// `text`. Any other character stops a loop, and the automaton decodes it.
#[cfg_attr(not(debug_assertions), inline(always))]
fn plain_characters<S: Simd>(simd: S, text: &[u8]) -> u64 {
    const RANGES: [(u8, u8); 6] = [(0x80, 0x9F), (0xA0, 0xBF), (0xC2, 0xDF), (0xE0, 0xEF), (0xE0, 0xE0), (0xED, 0xED)];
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
