//! Decides whether a short text matches as a whole, without a branch on its bytes.
//!
//! Bit `i` of a set of *markers* says that the pattern so far can match the first `i` bytes. Each
//! part of the pattern moves all markers at once, by shifts and carries on the masks of its
//! classes. The method is that of Cameron and others' Parabix.

use super::meter;
use super::simd::classes::Classes;
use super::simd::cpu;
use super::simd::vector::{BLOCK, Kernel, Simd, ones_in_a_row};
use super::span::NONE;
use core::ops::{BitAnd, BitOr, BitXor, Not, Shl, Shr};

/// An integer with one bit for each position.
pub trait Bits:
    Copy
    + Default
    + Eq
    + Not<Output = Self>
    + BitAnd<Output = Self>
    + BitOr<Output = Self>
    + BitXor<Output = Self>
    + Shl<usize, Output = Self>
    + Shr<usize, Output = Self>
{
    /// The sum, which may wrap.
    fn carry(self, other: Self) -> Self;
}

impl Bits for u64 {
    #[inline(always)]
    fn carry(self, other: u64) -> u64 {
        self.wrapping_add(other)
    }
}

impl Bits for u128 {
    #[inline(always)]
    fn carry(self, other: u128) -> u128 {
        self.wrapping_add(other)
    }
}

/// A pattern as moves of markers over `N` classes.
pub trait Moves<const N: usize>: Classes<N> {
    /// Whether a character of several bytes can match. The last class is then the bytes from 0x80 on.
    const WIDE: bool;

    /// Where `markers` end up. Must be inlined in an optimised build.
    fn apply(self, markers: u64, classes: &[u64; N]) -> u64;

    /// Whether the whole text matches, by the pattern's automaton. Should not be inlined.
    fn by_automaton(self, text: &[u8]) -> bool;

    /// Whether the whole text matches.
    #[inline(always)]
    fn is_full_match(self, text: &[u8]) -> bool {
        cpu::dispatch(MarkerScan(self, text))
    }
}

/// Moves markers over `least` to `most` members of `class`. Both are below 64, or `most` is [`NONE`].
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn run<B: Bits>(mut markers: B, class: B, least: usize, most: usize) -> B {
    if least > 0 {
        markers = (markers & ones_in_a_row(class, least)) << least;
    }
    if most == NONE {
        // A carry runs from each marker to the end of its run.
        return markers | ((markers & class).carry(class) ^ class);
    }
    let mut covered = 0;
    while covered < most - least {
        let step = (covered + 1).min(most - least - covered);
        markers = markers | (markers & ones_in_a_row(class, step)) << step;
        covered += step;
    }
    markers
}

/// Moves markers over any number of rounds.
#[inline(always)]
pub fn star<B: Bits>(mut markers: B, round: impl Fn(B) -> B) -> B {
    let mut newest = markers;
    while newest != B::default() {
        newest = round(newest) & !markers;
        markers = markers | newest;
    }
    markers
}

/// The kernel of [`Moves::is_full_match`].
#[derive(Debug)]
pub struct MarkerScan<'a, M, const N: usize>(pub M, pub &'a [u8]);

impl<M: Moves<N>, const N: usize> Kernel for MarkerScan<'_, M, N> {
    type Output = bool;

    #[inline(always)]
    fn run<S: Simd>(self, simd: S) -> bool {
        let MarkerScan(moves, text) = self;
        // The other forms must copy a short text first, and are then slower than a DFA.
        if S::SHUFFLES && text.len() < BLOCK {
            meter::count(text.len());
            let classes = moves.classify(simd, text);
            if !M::WIDE || classes[N - 1] == 0 {
                return moves.apply(1, &classes) >> text.len() & 1 == 1;
            }
        }
        moves.by_automaton(text)
    }
}
