//! Vector self-loops over characters of any length.

use super::cpu;
use super::skip::Ranges;
use super::vector::{PAYS, Simd, in_ranges, low_bits};

/// Passes over valid characters from `at` on, but over no byte of ASCII that is in `stops`. It may stop at any earlier
/// character, and does once the text has turned to ASCII.
#[inline(never)]
pub fn skip_characters(text: &[u8], at: usize, stops: &Ranges) -> usize {
    if PAYS { skip_characters_by(cpu::BASELINE, text, at, stops) } else { at }
}

/// Does the work of [`skip_characters`] with the vectors of `simd`, which have at most 32 bytes.
#[inline(always)]
pub fn skip_characters_by<S: Simd>(simd: S, text: &[u8], mut at: usize, stops: &Ranges) -> usize {
    // The lanes that must continue a character of the vector before.
    let mut expected = 0;
    while let Some(bytes) = text.get(at..at.wrapping_add(S::WIDTH + 1)) {
        let (vector, following) = (simd.load(bytes), simd.load(&bytes[1..]));
        let between = |low: u8, high: u8| simd.within(vector, low, high);
        let (leads, long_leads) = (simd.bits(between(0xC0, 0xFF)), simd.bits(between(0xE0, 0xFF)));
        let mut bad = between(0xC0, 0xC1);
        expected |= leads << 1;
        if long_leads != 0 {
            // Before these second bytes, these leads make an overlong form, a surrogate or too high a code point.
            let pair = |lead: u8, low: u8, high: u8| {
                simd.both(simd.equal(vector, simd.splat(lead)), simd.within(following, low, high))
            };
            bad = simd.either(bad, simd.either(pair(0xE0, 0x80, 0x9F), pair(0xED, 0xA0, 0xBF)));
            bad = simd.either(bad, simd.either(pair(0xF0, 0x80, 0x8F), pair(0xF4, 0x90, 0xBF)));
            bad = simd.either(bad, between(0xF5, 0xFF));
            expected |= long_leads << 2 | simd.bits(between(0xF0, 0xFF)) << 3;
        }
        if !stops.is_empty() {
            bad = simd.either(bad, in_ranges(simd, vector, stops));
        }
        let faults = simd.bits(bad) | (expected ^ simd.bits(between(0x80, 0xBF))) & low_bits(S::WIDTH);
        let passed = (faults.trailing_zeros() as usize).min(S::WIDTH);
        if faults != 0 || leads == 0 {
            (at, expected) = (at + passed, expected >> passed);
            break;
        }
        (at, expected) = (at + S::WIDTH, expected >> S::WIDTH);
    }
    // A character that is unfinished here is left to the caller.
    if expected & 1 == 0 { at } else { text[..at].iter().rposition(|&byte| byte >= 0xC0).unwrap_or(0) }
}
