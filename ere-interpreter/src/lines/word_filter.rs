//! Fills a Bloom filter of n-grams straight from a long list of words, so that millions never become a tree.

use super::prefilter::Starts;
use super::query::Query;
use ere_core::filter::grams::{GramTables, Sampling};
use ere_runtime::engine::prefilter::any::AnyFilter;
use ere_runtime::engine::prefilter::grams::HEAD;

/// With fewer words, the planner's vector filters do better.
pub const FEWEST_WORDS: usize = 64;
/// Shorter words occur so often that a filter does not help.
const SHORTEST: usize = 3;
/// With a shorter stride between samples, the filter is slower than lanes that read every byte.
const WIDE_STRIDE: usize = 4;

/// The characters beyond ASCII that fold to a letter of it: the Kelvin sign and the long s.
const FOLDING_TO_ASCII: [&str; 2] = ["\u{212A}", "\u{17F}"];

/// Returns how many words a Bloom filter for `keys` has. It outgrows the cache only if it would be too full otherwise.
fn bloom_words(keys: usize) -> usize {
    (2 * keys).next_power_of_two().min(1 << 18).max(keys.next_power_of_two() / 2).min(1 << 24)
}

#[derive(Debug)]
pub struct WordFilter {
    grams: GramTables,
    folds_unicode: bool,
}

impl WordFilter {
    /// Builds the filter for `words`, each ending in `\n`. Returns `None` if it would not help.
    pub fn new(words: &str, query: &Query) -> Option<WordFilter> {
        let fold = query.ignore_case;
        // Such a word matches other bytes than those that it is spelled with.
        if (fold || query.bytes) && !words.is_ascii() {
            return None;
        }
        let each = || words.split_terminator('\n').map(str::as_bytes);
        let (count, shortest) = each().fold((0, HEAD), |(count, shortest), word| (count + 1, shortest.min(word.len())));
        if count < FEWEST_WORDS || shortest < SHORTEST {
            return None;
        }
        let sampling @ Sampling { stride, .. } = Sampling::new(shortest, fold);
        let grams = GramTables::new(sampling, [count * stride, count].map(bloom_words));
        let mut filter = WordFilter { grams, folds_unicode: fold && !query.bytes };
        for word in each() {
            let mut head = [0; HEAD];
            head[..shortest].copy_from_slice(&word[..shortest]);
            filter.grams.insert_head(u128::from_le_bytes(head));
            (0..stride).for_each(|offset| filter.grams.insert((u128::from_le_bytes(head) >> (8 * offset)) as u64));
        }
        Some(filter)
    }

    pub fn starts(&self) -> Starts<'_> {
        Starts { filter: AnyFilter::Prefix(Box::new(self.grams.view())), skips_much: self.grams.stride >= WIDE_STRIDE }
    }

    /// Whether the filter is sure to pass every match in `text`.
    pub fn suits(&self, text: &[u8]) -> bool {
        !self.folds_unicode
            || FOLDING_TO_ASCII.iter().all(|letter| memchr::memmem::find(text, letter.as_bytes()).is_none())
    }
}
