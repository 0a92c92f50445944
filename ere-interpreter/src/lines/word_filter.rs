//! Fills the planner's filter of grams straight from the bytes of a long list of words, so that a
//! list of millions never becomes a tree.

use super::query::Query;
use ere_core::plan::grams::{Grams, Sampling};
use ere_runtime::engine::prefilter::filter::{FilterState, Scan};
use ere_runtime::engine::prefilter::grams::HEAD;

/// With fewer words, the planner's vector filters do better.
pub const FEWEST_WORDS: usize = 64;
/// Shorter words are everywhere.
const SHORTEST: usize = 3;
/// Lanes read every byte sooner than samples are taken at a shorter stride.
const WIDE_STRIDE: usize = 4;

/// The characters beyond ASCII that fold to a letter of it: the Kelvin sign and the long s.
const FOLDING_TO_ASCII: [&str; 2] = ["\u{212A}", "\u{17F}"];

/// The size of a Bloom filter for so many keys. It leaves the cache only when it would be too full.
fn bloom_words(keys: usize) -> usize {
    (2 * keys).next_power_of_two().min(1 << 18).max(keys.next_power_of_two() / 2).min(1 << 24)
}

/// The filter.
#[derive(Debug)]
pub struct WordFilter {
    grams: Grams,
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
        let sampling @ Sampling { stride, .. } = Sampling::new(shortest, fold);
        let grams = Grams::new(sampling, [count * stride, count].map(bloom_words));
        let mut filter = WordFilter { grams, folds_unicode: fold && !query.bytes };
        for word in each() {
            let mut head = [0; HEAD];
            head[..shortest].copy_from_slice(&word[..shortest]);
            filter.grams.insert_head(u128::from_le_bytes(head));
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
}

impl Scan for WordFilter {
    fn scan(&self, text: &[u8], from: usize, cursor: &mut FilterState) {
        self.grams.view().scan(text, from, cursor);
    }
}
