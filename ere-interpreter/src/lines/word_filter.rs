//! Fills the planner's filter of grams straight from the bytes of a long list of words, so that a
//! list of millions never becomes a tree.
//!
//! Such a filter is full enough to pass many samples. Each start that it proposes is therefore
//! tested against the heads of the words too.

use super::query::Query;
use ere_core::plan::grams::{Bloom, Grams, Sampling};
use ere_runtime::engine::prefilter::filter::{Cursor, Scan};
use ere_runtime::engine::prefilter::grams::holds;

/// With fewer words, the planner's vector filters do better.
pub const FEWEST_WORDS: usize = 64;
/// Shorter words are everywhere.
const SHORTEST: usize = 3;
/// Lanes read every byte sooner than samples are taken at a shorter stride.
const WIDE_STRIDE: usize = 4;
/// Bytes of each word that are looked at.
const HEAD: usize = 16;

/// The characters beyond ASCII that fold to a letter of it: the Kelvin sign and the long s.
const FOLDING_TO_ASCII: [&str; 2] = ["\u{212A}", "\u{17F}"];

/// The size of a Bloom filter for so many keys. It leaves the cache only when it would be too full.
fn bloom_words(keys: usize) -> usize {
    (2 * keys).next_power_of_two().min(1 << 18).max(keys.next_power_of_two() / 2).min(1 << 24)
}

/// The two levels.
#[derive(Debug)]
pub struct WordFilter {
    grams: Grams,
    /// The bits that make a head.
    head_bits: u128,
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
        let sampling @ Sampling { stride, keep_byte, .. } = Sampling::new(shortest, fold);
        let mut filter = WordFilter {
            grams: Grams::new(sampling, bloom_words(count * stride)),
            head_bits: u128::from_le_bytes([keep_byte; HEAD]) >> (8 * (HEAD - shortest)),
            heads: Bloom::new(bloom_words(count)),
            folds_unicode: fold && !query.bytes,
        };
        for word in each() {
            let mut head = [0; HEAD];
            head[..shortest].copy_from_slice(&word[..shortest]);
            filter.heads.insert(filter.head_key(head));
            (0..stride).for_each(|offset| filter.grams.insert((u128::from_le_bytes(head) >> (8 * offset)) as u64));
        }
        Some(filter)
    }

    /// Whether it is quicker than lanes.
    pub fn is_sparse(&self) -> bool {
        self.grams.stride >= WIDE_STRIDE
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

    /// Whether a word may start at `at`. Too near the end of the text, any may.
    #[inline(always)]
    fn has_head(&self, text: &[u8], at: usize) -> bool {
        text[at..].first_chunk().is_none_or(|&head| holds(&self.heads, self.head_key(head)))
    }
}

impl Scan for WordFilter {
    fn scan(&self, text: &[u8], mut from: usize, cursor: &mut Cursor) {
        let (grams, mut sampled) = (self.grams.view(), Cursor::default());
        let mut hits = 0;
        while hits == 0 && from < text.len() {
            grams.scan(text, from, &mut sampled);
            // The hits of one sample lie in a row.
            for start in 0..sampled.hits.trailing_ones() as usize {
                hits |= u64::from(self.has_head(text, sampled.base + start)) << start;
            }
            from = sampled.scanned;
        }
        (cursor.base, cursor.hits, cursor.scanned) = (sampled.base, hits, from);
    }
}
