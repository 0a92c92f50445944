//! The table in which the engine looks keywords up.

use crate::sort;
use ere_runtime::engine::lexer::keywords::{Folding, KeyHash, hash};
use rustc_hash::FxHashMap;

/// The most words that are taken from one rule, or put in one table.
pub(super) const MOST_WORDS: usize = 8_192;
/// Up to this many words, a multiplier can be found that needs no displacements.
const MOST_UNMOVED: usize = 48;

/// The tables of the engine's `Keywords`.
#[derive(Clone, Debug)]
pub struct KeywordTable {
    /// The rule that the automaton finds for these words.
    pub host: usize,
    pub folding: Folding,
    pub multiplier: u64,
    pub moves: Vec<u8>,
    pub keys: Vec<u8>,
    pub rules: Vec<u8>,
}

/// Builds a perfect hash table by the method "hash and displace".
pub(super) fn table(host: usize, folding: Folding, words: &FxHashMap<u128, usize>) -> Option<KeywordTable> {
    let is_small = words.len() <= MOST_UNMOVED;
    let slots = (words.len() * if is_small { 4 } else { 2 }).next_power_of_two();
    let buckets = if is_small { 1 } else { slots / 4 };
    let tries = if words.len() > MOST_WORDS { 0 } else { 2_000 };
    let multipliers = std::iter::successors(Some(1_u64), |last| Some(last.wrapping_mul(0x9E37_79B9_7F4A_7C15)));
    multipliers.skip(1).take(tries).find_map(|multiplier| {
        let mut members = vec![Vec::new(); buckets];
        for (&key, &rule) in words {
            let KeyHash { bucket, slot } = hash(key, multiplier);
            members[bucket & (buckets - 1)].push((slot & (slots - 1), key, rule));
        }
        let mut order: Vec<usize> = (0..buckets).collect();
        sort::by(&mut order, |&a, &b| members[b].len().cmp(&members[a].len()));
        let (mut moves, mut placed) = (vec![0; buckets], vec![None; slots]);
        for bucket in order {
            moves[bucket] =
                (0..slots).find(|moved| members[bucket].iter().all(|word| placed[word.0 ^ moved].is_none()))?;
            for &(slot, key, rule) in &members[bucket] {
                if placed[slot ^ moves[bucket]].replace((key, rule)).is_some() {
                    return None;
                }
            }
        }
        let entries = || placed.iter().map(|entry| entry.unwrap_or((u128::MAX, 0)));
        Some(KeywordTable {
            host,
            folding,
            multiplier,
            moves: moves.iter().filter(|_| !is_small).flat_map(|&moved| (moved as u16).to_le_bytes()).collect(),
            keys: entries().flat_map(|entry| entry.0.to_le_bytes()).collect(),
            rules: entries().flat_map(|entry| (entry.1 as u16).to_le_bytes()).collect(),
        })
    })
}
