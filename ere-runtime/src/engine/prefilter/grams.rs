//! Scans for any of thousands of literals by hashing a few bytes every few bytes.
//!
//! Each literal is at least `length + stride - 1` bytes long, so wherever it stands it covers
//! one sample whole. A Bloom filter holds the grams at its first `stride` offsets. A sample that
//! passes could belong to that many starts, so a second filter holds the heads of the literals.

use super::automata::alphabet::read_word;
use super::filter::{FilterState, Hits, Scan};
use super::meter;

/// The sampling and the Bloom filter.
#[derive(Clone, Copy, Debug)]
pub struct Grams<'a> {
    /// Bytes from one sample to the next, at most 32.
    pub stride: usize,
    /// The bits of eight bytes that make a gram. Leaving out bit 5 of each folds ASCII case.
    pub keep: u64,
    /// A power of two of `u32` words.
    pub bloom: &'a [u8],
    /// The bits of [`HEAD`] bytes that make a head.
    pub head_bits: u128,
    /// The Bloom filter of the heads.
    pub heads: &'a [u8],
}

/// The most bytes in a head.
pub const HEAD: usize = 16;

/// The key of a head.
#[inline(always)]
pub fn head_key(head: u128) -> u64 {
    head as u64 ^ ((head >> 64) as u64).wrapping_mul(0xD6E8_FEB8_6659_FD93).rotate_left(29)
}

/// A word of a Bloom filter, and the two bits in it that stand for one key.
pub struct BloomSlot {
    pub word: usize,
    pub bits: u32,
}

/// The slot of `key` in a Bloom filter of `words` words.
#[inline(always)]
pub fn slot(key: u64, words: usize) -> BloomSlot {
    let hash = key.wrapping_mul(0x9E37_79B9_7F4A_7C15);
    BloomSlot { word: (hash >> 36) as usize & (words - 1), bits: 1 << (hash >> 59) | 1 << (hash >> 54 & 31) }
}

/// Whether `key` may be in a Bloom filter.
#[inline(always)]
pub fn holds(bloom: &[u8], key: u64) -> bool {
    let BloomSlot { word, bits } = slot(key, bloom.len() / 4);
    read_word(bloom, word) & bits == bits
}

impl Grams<'_> {
    /// Whether a literal may start at `at`. Too near the end of the text, any may.
    #[inline(always)]
    fn has_head(&self, text: &[u8], at: usize) -> bool {
        let head = text[at..].first_chunk().map(|&head| u128::from_le_bytes(head) & self.head_bits);
        head.is_none_or(|head| holds(self.heads, head_key(head)))
    }
}

impl Scan for Grams<'_> {
    #[inline]
    fn scan(&self, text: &[u8], from: usize, state: &mut FilterState) {
        let (mut at, mut base, mut hits) = (from, from, 0);
        while hits == 0 && at < text.len() {
            let mut samples = text.get(at + self.stride - 1..).unwrap_or(&[]);
            while samples.first_chunk().is_some_and(|&bytes| !holds(self.bloom, u64::from_le_bytes(bytes) & self.keep))
            {
                (at, samples) = (at + self.stride, samples.get(self.stride..).unwrap_or(&[]));
            }
            (base, at) = (at, text.len().min(at + self.stride));
            hits = (base..at).fold(0, |hits, start| hits | (self.has_head(text, start) as u64) << (start - base));
        }
        meter::count(at - from);
        state.hits = Hits::new(base, hits, at);
    }
}
