//! Vector self-loops: passes over a run of bytes that leave a state where it is.

use super::cpu;
use super::vector::{Kernel, Simd, in_ranges, low_bits};

/// How far a run goes in the baseline form before a wider one is worth a call. With much less,
/// the compiler unrolls the whole loop at each place that it is used.
const NEAR: usize = 1024;

/// The first position from `at` on whose byte is in none of `ranges`, or the end of the text.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn skip_while(text: &[u8], at: usize, ranges: &[(u8, u8)]) -> usize {
    Skip::<true> { text, at, ranges }.near(cpu::BASELINE)
}

/// The first position from `at` on whose byte is in one of `ranges`, or the end of the text.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn skip_until(text: &[u8], at: usize, ranges: &[(u8, u8)]) -> usize {
    Skip::<false> { text, at, ranges }.near(cpu::BASELINE)
}

/// Passes over the repeats of the byte at `at`, but may stop sooner near the end of the text. A
/// word gives its answer in about half the time that a vector takes.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn skip_repeats(text: &[u8], mut at: usize) -> usize {
    let word = |bytes: &[u8]| bytes.first_chunk().map_or(0, |&eight| u64::from_le_bytes(eight));
    while let Some(nine) = text.get(at..at.wrapping_add(9)) {
        let changes = word(nine) ^ word(&nine[1..]);
        if changes != 0 {
            return at + 1 + changes.trailing_zeros() as usize / 8;
        }
        at += 8;
    }
    at
}

/// Passes over the bytes that are `INSIDE` the ranges, or over those that are not.
#[derive(Clone, Copy, Debug)]
pub struct Skip<'a, const INSIDE: bool> {
    /// The text.
    pub text: &'a [u8],
    /// Where the run starts.
    pub at: usize,
    /// At least one inclusive range.
    pub ranges: &'a [(u8, u8)],
}

impl<const INSIDE: bool> Skip<'_, INSIDE> {
    /// The lanes of the vector at `at` that end the run.
    #[inline(always)]
    fn stops<S: Simd>(&self, simd: S, at: usize) -> u64 {
        let inside = in_ranges(simd, simd.load(&self.text[at..]), self.ranges);
        if INSIDE { inside ^ low_bits(S::WIDTH) } else { inside }
    }

    #[inline(always)]
    fn passes(&self, byte: u8) -> bool {
        let (mut inside, mut index) = (false, 0);
        while index < self.ranges.len() {
            inside |= self.ranges[index].0 <= byte && byte <= self.ranges[index].1;
            index += 1;
        }
        inside == INSIDE
    }

    #[inline(always)]
    fn byte_by_byte(&self, mut at: usize) -> usize {
        while at < self.text.len() && self.passes(self.text[at]) {
            at += 1;
        }
        at
    }

    #[inline(always)]
    fn near<S: Simd>(self, simd: S) -> usize {
        let Some(last) = self.text.len().checked_sub(S::WIDTH) else { return self.byte_by_byte(self.at) };
        let mut at = self.at;
        while at <= last {
            let stops = self.stops(simd, at);
            if stops != 0 {
                return at + stops.trailing_zeros() as usize;
            }
            at += S::WIDTH;
            if at - self.at >= NEAR {
                return Self::far(self.text, at, self.ranges);
            }
        }
        // The last vector overlaps what was read, and the end of the text is one more stop.
        at + ((self.stops(simd, last) | 1 << S::WIDTH) >> (at - last)).trailing_zeros() as usize
    }

    #[cold]
    #[inline(never)]
    fn far(text: &[u8], at: usize, ranges: &[(u8, u8)]) -> usize {
        cpu::dispatch(Skip::<INSIDE> { text, at, ranges })
    }
}

impl<const INSIDE: bool> Kernel for Skip<'_, INSIDE> {
    type Output = usize;

    #[inline(always)]
    fn run<S: Simd>(self, simd: S) -> usize {
        let mut at = self.at;
        while self.text.len() - at >= S::WIDTH {
            let stops = self.stops(simd, at);
            if stops != 0 {
                return at + stops.trailing_zeros() as usize;
            }
            at += S::WIDTH;
        }
        self.byte_by_byte(at)
    }
}
