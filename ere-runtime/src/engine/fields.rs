//! The self-loops of an automaton that reads one short record, such as a line or a form's field.
//!
//! A vector loop cannot begin before the previous one has found its end, which takes some twenty
//! cycles, and a plain loop mispredicts its end. Here one pass over a block finds where every loop
//! would stop, and each loop is then a shift and a count.

use super::classes::Classes;
use super::cpu;
use super::vector::{BLOCK, Kernel, Simd, low_bits};

/// Runs `N` loops, which end at the members of the classes `C`.
#[derive(Debug)]
pub struct Fields<'a, 't, C, const N: usize> {
    enders: C,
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

impl<'a, 't, C: Classes<N>, const N: usize> Fields<'a, 't, C, N> {
    /// For loops that start at `at` or later.
    #[inline(always)]
    pub fn new(enders: C, block: &'a mut Block<'t, N>, at: usize) -> Self {
        Fields { enders, base: at.wrapping_sub(BLOCK), block }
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
            read(self.enders, self.block, self.base);
        }
    }
}

#[inline(never)]
fn read<C: Classes<N>, const N: usize>(enders: C, block: &mut Block<N>, base: usize) {
    cpu::dispatch(FieldScan(enders, block, base));
}

/// Finds the stops in the block at a position.
#[derive(Debug)]
pub struct FieldScan<'a, 't, C, const N: usize>(pub C, pub &'a mut Block<'t, N>, pub usize);

impl<C: Classes<N>, const N: usize> Kernel for FieldScan<'_, '_, C, N> {
    type Output = ();

    #[inline(always)]
    fn run<S: Simd>(self, simd: S) {
        let FieldScan(enders, block, base) = self;
        let rest = &block.text[base..];
        if rest.len() >= BLOCK {
            block.stops = enders.classify(simd, &rest[..BLOCK]);
        } else {
            block.stops = enders.classify(simd, rest);
            block.stops.iter_mut().for_each(|bits| *bits |= !low_bits(rest.len()));
        }
    }
}
