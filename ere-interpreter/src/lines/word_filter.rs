//! A filter for a long list of words, made straight from their bytes.
//!
//! It samples the text as the planner's filter of grams does, and then tests each start that a
//! sample allows against the first bytes of the words. A list of millions never becomes a tree.

use super::query::Query;
use ere_runtime::engine::prefilter::filter::{Cursor, Scan};
use ere_runtime::engine::prefilter::grams::Grams;
use ere_runtime::engine::simd::vector::low_bits;
use std::ops::Range;

/// With fewer words, the planner's vector filters do better.
pub const FEWEST_WORDS: usize = 64;
/// Shorter words are everywhere.
const SHORTEST: usize = 3;
/// Lanes read every byte sooner than samples are taken at a shorter stride.
const WIDE_STRIDE: usize = 4;
/// Bytes of each word that are looked at.
const HEAD: usize = 16;
/// Samples in one window of the text.
const GROUP: usize = 4;

/// The characters beyond ASCII that fold to a letter of it: the Kelvin sign and the long s.
const FOLDING_TO_ASCII: [&str; 2] = ["\u{212A}", "\u{17F}"];

/// A Bloom filter.
#[derive(Debug)]
struct Bloom(Vec<u32>);

impl Bloom {
    fn new(keys: usize) -> Bloom {
        Bloom(vec![0; (2 * keys).next_power_of_two().min(1 << 18).max(keys.next_power_of_two() / 2).min(1 << 24)])
    }

    fn insert(&mut self, key: u64) {
        let (word, bits) = Grams::slot(key, self.0.len());
        self.0[word] |= bits;
    }

    #[inline(always)]
    fn holds(&self, key: u64) -> bool {
        let (word, bits) = Grams::slot(key, self.0.len());
        self.0[word] & bits == bits
    }
}

/// The two levels.
#[derive(Debug)]
pub struct WordFilter {
    /// Bytes from one sample to the next.
    stride: usize,
    /// The bits that make a gram, and those that make a head. Leaving out bit 5 folds ASCII case.
    gram_bits: u64,
    head_bits: u128,
    grams: Bloom,
    heads: Bloom,
    folds_unicode: bool,
}

impl WordFilter {
    /// The filter for `words`, each ending in `\n`, if they suit.
    pub fn new(words: &str, query: &Query) -> Option<WordFilter> {
        let fold = query.ignore_case;
        // Otherwise the bytes of a word are not those that it matches.
        if (fold || query.bytes) && !words.is_ascii() {
            return None;
        }
        let each = || words.split_terminator('\n').map(str::as_bytes);
        let (count, shortest) = each().fold((0, HEAD), |(count, shortest), word| (count + 1, shortest.min(word.len())));
        if count < FEWEST_WORDS || shortest < SHORTEST {
            return None;
        }
        let length = (shortest / 2 + 2).min(shortest).min(8);
        let kept =
            |length: usize| u128::from_le_bytes([if fold { !0x20 } else { 0xFF }; HEAD]) >> (8 * (HEAD - length));
        let stride = shortest - length + 1;
        let (gram_bits, head_bits) = (kept(length) as u64, kept(shortest));
        let mut filter = WordFilter {
            stride,
            gram_bits,
            head_bits,
            grams: Bloom::new(count * stride),
            heads: Bloom::new(count),
            folds_unicode: fold && !query.bytes,
        };
        for word in each() {
            let mut head = [0; HEAD];
            head[..shortest].copy_from_slice(&word[..shortest]);
            filter.heads.insert(filter.head_key(head));
            (0..stride)
                .for_each(|offset| filter.grams.insert((u128::from_le_bytes(head) >> (8 * offset)) as u64 & gram_bits));
        }
        Some(filter)
    }

    /// Whether it is quicker than lanes.
    pub fn is_sparse(&self) -> bool {
        self.stride >= WIDE_STRIDE
    }

    /// Whether it passes every match in `text`.
    pub fn suits(&self, text: &[u8]) -> bool {
        !self.folds_unicode
            || FOLDING_TO_ASCII.iter().all(|letter| memchr::memmem::find(text, letter.as_bytes()).is_none())
    }

    #[inline(always)]
    fn head_key(&self, bytes: [u8; HEAD]) -> u64 {
        let head = u128::from_le_bytes(bytes) & self.head_bits;
        head as u64 ^ ((head >> 64) as u64).wrapping_mul(0xD6E8_FEB8_6659_FD93).rotate_left(29)
    }
}

impl Scan for WordFilter {
    fn scan(&self, text: &[u8], from: usize, limit: usize, cursor: &mut Cursor) {
        let (at, hits) = self.sample(text, from, limit);
        (cursor.base, cursor.hits, cursor.scanned) = (at, hits, if hits == 0 { at } else { at + GROUP * self.stride });
    }
}

impl WordFilter {
    /// The first group with hits, or where the scan stopped. This is no vector kernel, because
    /// gathering the samples takes twice as long as loading each.
    fn sample(&self, text: &[u8], mut at: usize, limit: usize) -> (usize, u64) {
        let stride = self.stride % HEAD;
        while at < limit {
            // Too near the end, every position is a hit.
            let Some(window) = text[at..].first_chunk::<{ GROUP * HEAD + HEAD }>() else {
                return (at, low_bits((GROUP * stride).min(text.len() - at)));
            };
            let mut hits = 0;
            for first in (0..GROUP).map(|sample| sample * stride) {
                let bytes = window[(first + stride).saturating_sub(1)..].first_chunk().expect("within the window");
                if self.grams.holds(u64::from_le_bytes(*bytes) & self.gram_bits) {
                    hits |= self.starts_among(window, first..first + stride);
                }
            }
            if hits != 0 {
                return (at, hits);
            }
            at += GROUP * stride;
        }
        (at, 0)
    }

    /// One bit for each of `starts` at which `window` has the head of a word.
    #[cold]
    fn starts_among(&self, window: &[u8], starts: Range<usize>) -> u64 {
        starts.fold(0, |hits, start| {
            let head = window[start..].first_chunk().expect("within the window");
            hits | u64::from(self.heads.holds(self.head_key(*head))) << start
        })
    }
}
