//! Decides whether a short text matches as a whole, without a branch on its bytes.
//!
//! Bit `i` of a set of *markers* says that the pattern so far can match the first `i` bytes. Each
//! part of the pattern moves all markers at once, by shifts and carries on the masks of its
//! classes. The method is that of Cameron and others' Parabix.

use super::meter;
use super::simd::classes::{self, ByteClass};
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

/// Sets each of `masks` to the members of its class, and says whether markers can decide. They
/// cannot for a text that is long, or that is not ASCII where the pattern `is_wide`.
#[inline]
pub fn classify(classes: &[ByteClass], is_wide: bool, text: &[u8], masks: &mut [u64]) -> bool {
    text.len() < BLOCK && high_bytes(classes, text, masks) & (1 << 63 | (is_wide as u64).wrapping_neg()) == 0
}

fn high_bytes(classes: &[ByteClass], text: &[u8], masks: &mut [u64]) -> u64 {
    meter::count(text.len());
    cpu::dispatch(MarkerScan { classes, text, masks })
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

/// The kernel of [`classify`]. It gives one bit for each byte from 0x80 on, or all bits if it declines.
#[derive(Debug)]
pub struct MarkerScan<'a> {
    /// The classes.
    pub classes: &'a [ByteClass],
    /// The text, which is shorter than a block.
    pub text: &'a [u8],
    /// Takes the members.
    pub masks: &'a mut [u64],
}

impl Kernel for MarkerScan<'_> {
    type Output = u64;

    #[inline(always)]
    fn run<S: Simd>(self, simd: S) -> u64 {
        // The other forms must copy a short text first, and are then slower than a DFA.
        if S::SHUFFLES { classes::classify(simd, self.classes, self.text, 0, self.masks) } else { !0 }
    }
}
