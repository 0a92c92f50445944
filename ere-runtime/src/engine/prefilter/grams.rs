//! Scans for any of thousands of literals by hashing a few bytes every few bytes.
//!
//! Each literal is at least `length + stride - 1` bytes long, so wherever it stands it covers
//! one sample whole. A Bloom filter holds the grams at its first `stride` offsets.

use super::automata::alphabet::read32;
use super::filter::{Cursor, Scan};
use super::meter;
use super::simd::vector::low_bits;

/// The sampling and the Bloom filter.
#[derive(Clone, Copy, Debug)]
pub struct Grams<'a> {
    /// Bytes from one sample to the next, at most 32.
    pub stride: usize,
    /// The bits of eight bytes that make a gram. Leaving out bit 5 of each folds ASCII case.
    pub keep: u64,
    /// A power of two of `u32` words.
    pub bloom: &'a [u8],
}

/// The word and the two bits in it that stand for `key` in a Bloom filter of `words` words.
#[inline(always)]
pub fn slot(key: u64, words: usize) -> (usize, u32) {
    let hash = key.wrapping_mul(0x9E37_79B9_7F4A_7C15);
    ((hash >> 36) as usize & (words - 1), 1 << (hash >> 59) | 1 << (hash >> 54 & 31))
}

/// Whether `key` may be in a Bloom filter.
#[inline(always)]
pub fn holds(bloom: &[u8], key: u64) -> bool {
    let (word, bits) = slot(key, bloom.len() / 4);
    read32(bloom, word) as u32 & bits == bits
}

impl Scan for Grams<'_> {
    #[inline]
    fn scan(&self, text: &[u8], from: usize, cursor: &mut Cursor) {
        let mut at = from;
        let hits = loop {
            if at >= text.len() {
                break 0;
            }
            match text.get(at + self.stride - 1..).and_then(|rest| rest.first_chunk()) {
                Some(&bytes) if !holds(self.bloom, u64::from_le_bytes(bytes) & self.keep) => at += self.stride,
                // Too near the end for a sample, every position is a hit.
                _ => break low_bits(self.stride.min(text.len() - at)),
            }
        };
        (cursor.base, cursor.hits) = (at, hits);
        cursor.scanned = if hits == 0 { at } else { at + self.stride };
        meter::count(cursor.scanned - from);
    }
}
