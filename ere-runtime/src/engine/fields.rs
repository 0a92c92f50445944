//! The self-loops of an automaton that reads one short record, such as a line or a form's field.
//!
//! A vector loop cannot begin before the previous one has found its end, which takes some twenty
//! cycles, and a plain loop mispredicts its end. Here one pass over a block finds where every loop
//! would stop, and each loop is then a shift and a count.

use super::classes::Classes;
use super::cpu;
use super::vector::{BLOCK, Kernel, Simd, low_bits};

/// Where each of `N` loops stops in the latest block that was read.
#[derive(Clone, Copy, Debug)]
pub struct Fields<C, const N: usize> {
    enders: C,
    base: usize,
    stops: [u64; N],
}

impl<C: Classes<N>, const N: usize> Fields<C, N> {
    /// For loops that end at the members of `enders`.
    #[inline(always)]
    pub fn new(enders: C) -> Self {
        // No text is so long that a position lies in this block.
        Fields { enders, base: usize::MAX - BLOCK, stops: [0; N] }
    }

    /// Where loop number `LOOP` ends if it starts at `at`. `text` is always the same.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn skip<const LOOP: usize>(&mut self, text: &[u8], mut at: usize) -> usize {
        let passed = at.wrapping_sub(self.base);
        let mut ahead = if passed < BLOCK { self.stops[LOOP] >> passed } else { 0 };
        if ahead == 0 {
            at += read(self.enders, &text[at..], LOOP, &mut self.stops);
            (self.base, ahead) = (at, self.stops[LOOP]);
        }
        at + ahead.trailing_zeros() as usize
    }
}

#[inline(never)]
fn read<C: Classes<N>, const N: usize>(enders: C, text: &[u8], running: usize, stops: &mut [u64; N]) -> usize {
    let mut at = 0;
    loop {
        cpu::dispatch(FieldScan(enders, &text[at..], stops));
        if stops[running] != 0 {
            return at;
        }
        at += BLOCK;
    }
}

/// Finds the stops of each loop in the first block of a text. The end of the text stops them all.
#[derive(Debug)]
pub struct FieldScan<'a, C, const N: usize>(pub C, pub &'a [u8], pub &'a mut [u64; N]);

impl<C: Classes<N>, const N: usize> Kernel for FieldScan<'_, C, N> {
    type Output = ();

    #[inline(always)]
    fn run<S: Simd>(self, simd: S) {
        let FieldScan(enders, text, stops) = self;
        *stops = enders.classify(simd, text);
        stops.iter_mut().for_each(|bits| *bits |= !low_bits(text.len()));
    }
}
