//! Vector self-loops: passes over a run of bytes that leave a state where it is.

use super::cpu;
use super::vector::{PAYS, Simd, in_ranges, low_bits};

/// Bytes as inclusive ranges.
pub type Ranges = [(u8, u8)];

/// Bytes to pass over.
#[derive(Clone, Copy, Debug)]
pub struct Skip<'a> {
    /// This is always [`skip_while`], which a program then links only if a pattern needs it.
    pub by: fn(&[u8], usize, &Ranges) -> usize,
    pub bytes: &'a Ranges,
}

impl Skip<'_> {
    /// The end of the run of these bytes that starts at `at`.
    #[inline(always)]
    pub fn end(self, text: &[u8], at: usize) -> usize {
        (self.by)(text, at, self.bytes)
    }
}

/// The first position from `at` on whose byte is in none of `ranges`, or the end of the text.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn skip_while(text: &[u8], at: usize, ranges: &[(u8, u8)]) -> usize {
    #[cfg(not(omit = "vectors"))]
    if PAYS {
        return skip(cpu::BASELINE, text, at, ranges, true);
    }
    skip_bytes(text, at, ranges, true)
}

/// The first position from `at` on whose byte is in one of `ranges`, or the end of the text.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn skip_until(text: &[u8], at: usize, ranges: &[(u8, u8)]) -> usize {
    if PAYS { skip(cpu::BASELINE, text, at, ranges, false) } else { skip_bytes(text, at, ranges, false) }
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

/// Passes over the bytes that are `inside` at least one range, or else over the others. Most runs
/// are short, so a wider form than the baseline would not pay for its call.
#[inline(always)]
pub fn skip<S: Simd>(simd: S, text: &[u8], mut at: usize, ranges: &[(u8, u8)], inside: bool) -> usize {
    while let Some(bytes) = text.get(at..at.wrapping_add(S::WIDTH)) {
        if let Some(lane) = simd.first(in_ranges(simd, simd.load(bytes), ranges), !inside) {
            return at + lane;
        }
        at += S::WIDTH;
    }
    let Some(last) = text.len().checked_sub(S::WIDTH) else { return skip_bytes(text, at, ranges, inside) };
    // The last vector overlaps what was read, and the end of the text is one more stop.
    let others = if inside { low_bits(S::WIDTH) } else { 0 };
    let stops = simd.bits(in_ranges(simd, simd.load(&text[last..]), ranges)) ^ others;
    at + ((stops | 1 << S::WIDTH) >> (at - last)).trailing_zeros() as usize
}

/// As [`skip`], a byte at a time and in one copy for all callers.
#[inline(never)]
fn skip_bytes(text: &[u8], mut at: usize, ranges: &[(u8, u8)], inside: bool) -> usize {
    let length = text.len();
    while at < length {
        let (byte, mut left) = (text[at], ranges);
        while let [(low, high), ref others @ ..] = *left {
            if low <= byte && byte <= high {
                break;
            }
            left = others;
        }
        if left.is_empty() == inside {
            break;
        }
        at += 1;
    }
    at
}
