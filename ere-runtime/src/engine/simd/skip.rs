//! Vector self-loops: passes over a run of bytes that leave a state where it is.

use super::cpu;
use super::vector::{Kernel, Simd, in_ranges, low_bits};

/// How far a run goes in the baseline form before a wider one is worth a call. With much less,
/// the compiler unrolls the whole loop at each place that it is used.
const NEAR: usize = 1024;

/// The first position from `at` on whose byte is in none of `ranges`, or the end of the text.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn skip_while(text: &[u8], at: usize, ranges: &[(u8, u8)]) -> usize {
    Skip { text, at, ranges, inside: true }.near(cpu::BASELINE)
}

/// The first position from `at` on whose byte is in one of `ranges`, or the end of the text.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn skip_until(text: &[u8], at: usize, ranges: &[(u8, u8)]) -> usize {
    Skip { text, at, ranges, inside: false }.near(cpu::BASELINE)
}

/// As [`skip_while`] if `inside`, and otherwise as [`skip_until`], in one copy for all callers.
#[inline(never)]
pub fn skip_far(text: &[u8], at: usize, ranges: &[(u8, u8)], inside: bool) -> usize {
    cpu::dispatch(Skip { text, at, ranges, inside })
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

/// Passes over a run of bytes.
#[derive(Clone, Copy, Debug)]
pub struct Skip<'a> {
    /// The text.
    pub text: &'a [u8],
    /// Where the run starts.
    pub at: usize,
    /// At least one inclusive range.
    pub ranges: &'a [(u8, u8)],
    /// Whether the run's bytes are those in the ranges, or the others.
    pub inside: bool,
}

impl Skip<'_> {
    /// The lanes of `bytes` that end the run.
    #[inline(always)]
    fn stops<S: Simd>(&self, simd: S, bytes: S::Vector) -> u64 {
        in_ranges(simd, bytes, self.ranges) ^ if self.inside { low_bits(S::WIDTH) } else { 0 }
    }

    /// Every state with a loop has a copy of this, so all that is rare is left to a call.
    #[inline(always)]
    fn near<S: Simd>(self, simd: S) -> usize {
        let (text, mut at) = (self.text, self.at);
        while at - self.at < NEAR {
            let stops = if let Some(bytes) = text.get(at..at.wrapping_add(S::WIDTH)) {
                self.stops(simd, simd.load(bytes))
            } else if let Some(last) = text.len().checked_sub(S::WIDTH) {
                // The last vector overlaps what was read, and the end of the text is one more stop.
                (self.stops(simd, simd.load(&text[last..])) | 1 << S::WIDTH) >> (at - last)
            } else {
                break;
            };
            if stops != 0 {
                return at + stops.trailing_zeros() as usize;
            }
            at += S::WIDTH;
        }
        skip_far(text, at, self.ranges, self.inside)
    }
}

impl Kernel for Skip<'_> {
    type Output = usize;

    #[inline(always)]
    fn run<S: Simd>(self, simd: S) -> usize {
        let mut at = self.at;
        while at < self.text.len() {
            let stops = self.stops(simd, simd.load_up_to(&self.text[at..]));
            if stops != 0 {
                return self.text.len().min(at + stops.trailing_zeros() as usize);
            }
            at += S::WIDTH;
        }
        self.text.len()
    }
}
