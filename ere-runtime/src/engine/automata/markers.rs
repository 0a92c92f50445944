//! Decides whether a short text matches as a whole, without a branch on its bytes.
//!
//! Bit `i` of a set of *markers* says that the pattern so far can match the first `i` bytes. Each
//! part of the pattern moves all markers at once, by shifts and carries on the masks of its
//! classes. The method is that of Cameron and others' Parabix.

use super::meter;
use super::simd::classes::{self, ByteClass};
use super::simd::cpu;
use super::simd::vector::{BLOCK, Kernel, PAYS, Simd, ones_in_a_row};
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
    /// Adds two masks, and drops the last carry.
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

/// The classes of a pattern.
#[derive(Clone, Copy, Debug)]
pub struct Classes<const N: usize> {
    /// The one-byte members of each class.
    pub narrow: [ByteClass; N],
    /// Whether any class has longer members, which markers cannot follow.
    pub is_wide: bool,
}

/// Returns whether all of `text` matches. `moves` moves the markers through the pattern, and
/// `automaton` decides the texts that markers cannot. See "Constants in kernels".
#[inline(always)]
pub fn is_full_match<const N: usize>(
    classes: impl Fn() -> &'static Classes<N>,
    moves: impl Fn(u64, &[u64; N]) -> u64,
    automaton: impl Fn(&[u8]) -> bool,
    text: &[u8],
) -> bool {
    if PAYS { cpu::dispatch(MarkerScan((classes, moves, automaton), text)) } else { automaton(text) }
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

/// Moves markers over any number of repeats of `round`.
#[inline(always)]
pub fn star<B: Bits>(mut markers: B, round: impl Fn(B) -> B) -> B {
    let mut newest = markers;
    while newest != B::default() {
        newest = round(newest) & !markers;
        markers = markers | newest;
    }
    markers
}

/// The kernel of [`is_full_match`], with its arguments.
#[derive(Debug)]
pub struct MarkerScan<'a, C, M, A>(pub (C, M, A), pub &'a [u8]);

impl<const N: usize, C, M, A> Kernel for MarkerScan<'_, C, M, A>
where
    C: Fn() -> &'static Classes<N>,
    M: Fn(u64, &[u64; N]) -> u64,
    A: Fn(&[u8]) -> bool,
{
    type Output = bool;

    #[inline(always)]
    fn run<S: Simd>(self, simd: S) -> bool {
        let MarkerScan((classes, moves, automaton), text) = self;
        // The DFA is quicker for a text that is too short to be loaded without a copy.
        match if text.len() < BLOCK { classes::classify(simd, &classes().narrow, text) } else { None } {
            Some(classes::ClassMasks { masks, high }) if !classes().is_wide || high == 0 => {
                meter::count(text.len());
                moves(1, &masks) >> text.len() & 1 == 1
            }
            _ => automaton(text),
        }
    }
}
