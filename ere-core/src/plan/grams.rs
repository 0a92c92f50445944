//! Strategy: for many literals, hash samples of the text.

use super::branches::{Branch, branches};
use super::byteset::ByteSet;
use super::{Costed, Factor, START_COST, Text};
use crate::hir::Hir;
use ere_runtime::engine::prefilter::grams as engine;
use rustc_hash::FxHashSet;

/// Below this many choices, buckets do better.
const FEWEST_CHOICES: usize = 12;
const MOST_BRANCHES: usize = 200_000;
const MOST_GRAMS: usize = 400_000;
/// How many grams one offset of one branch may stand for.
const MOST_SPELLINGS: usize = 256;
/// Bytes of each literal that are looked at.
const DEPTH: usize = 20;
/// The filter stays within the second-level cache.
const MOST_WORDS: usize = 1 << 16;
/// Cycles for a sample.
const SAMPLE_COST: f64 = 2.0;

/// Owns what [`engine::Grams`] borrows, field for field.
#[derive(Clone, Debug)]
pub struct Grams {
    pub stride: usize,
    pub keep: u64,
    pub bloom: Vec<u8>,
}

impl Grams {
    /// As the engine takes it.
    pub fn view(&self) -> engine::Grams<'_> {
        engine::Grams { stride: self.stride, keep: self.keep, bloom: &self.bloom }
    }
}

/// The filter for the start of `parts`, if that is a choice of many literals.
pub(super) fn offer(parts: &[Hir], text: &Text) -> Option<Costed> {
    let choices = |node: &Hir| if let Hir::Alternation(branches) = node { branches.len() - 1 } else { 0 };
    let choices: usize = parts.iter().take(3).flat_map(Hir::nodes).map(choices).sum();
    if choices < FEWEST_CHOICES {
        return None;
    }
    let depth = parts.iter().map(|part| part.bytes(text.utf8).min).sum::<usize>().min(DEPTH);
    let branches = branches(parts, text.utf8, depth, (32 * choices).min(MOST_BRANCHES));
    let shortest = branches.iter().map(Vec::len).min().filter(|&shortest| shortest >= 2)?;
    let length = (shortest / 2 + 2).min(shortest).min(8);
    let stride = shortest - length + 1;
    let has_both_cases = |set: &ByteSet| set.len() <= 4 && set.iter().any(|byte| set.contains(byte ^ 0x20));
    let keep_byte = if branches.iter().flatten().any(has_both_cases) { !0x20 } else { 0xFF };

    let (mut grams, mut real_hits) = (FxHashSet::default(), 0.0);
    for branch in &branches {
        let shares: Vec<f64> = branch.iter().map(|set| text.frequencies.of(set)).collect();
        let bytes = kept_bytes(branch, keep_byte);
        for offset in 0..stride {
            let known = grams.len();
            grams.extend(spellings(&bytes[offset..offset + length])?);
            if grams.len() > known {
                real_hits += shares[offset..offset + length].iter().product::<f64>().powf(0.8);
            }
        }
        if grams.len() > MOST_GRAMS {
            return None;
        }
    }

    let words = (grams.len() * 3 / 4).next_power_of_two().clamp(64, MOST_WORDS);
    let mut bloom = vec![0u32; words];
    for &gram in &grams {
        let (word, bits) = engine::Grams::slot(gram, words);
        bloom[word] |= bits;
    }
    let false_hits = (2.0 * (grams.len() as f64 / words as f64 + 1.0) / 32.0).powi(2);
    let samples_passing = (false_hits + real_hits).min(1.0);
    let keep = u64::from_le_bytes(std::array::from_fn(|offset| if offset < length { keep_byte } else { 0 }));
    Some(Costed {
        factor: Factor::Grams(Grams { stride, keep, bloom: bloom.into_iter().flat_map(u32::to_le_bytes).collect() }),
        scan: (SAMPLE_COST + samples_passing * START_COST) / stride as f64,
        // The starts of one sample are tried in a row, which is cheaper than meeting each alone.
        hits: samples_passing / 2.0,
    })
}

fn kept_bytes(branch: &Branch, keep: u8) -> Vec<Vec<u8>> {
    branch.iter().map(|set| set.iter().map(|byte| byte & keep).collect::<ByteSet>().iter().collect()).collect()
}

/// Every way to take one byte at each offset, unless there are too many.
fn spellings(offsets: &[Vec<u8>]) -> Option<Vec<u64>> {
    let mut grams = vec![0];
    for (offset, bytes) in offsets.iter().enumerate() {
        let placed = |byte: u8| u64::from(byte) << (8 * offset);
        match bytes[..] {
            [only] => grams.iter_mut().for_each(|gram| *gram |= placed(only)),
            _ if grams.len() * bytes.len() > MOST_SPELLINGS => return None,
            _ => grams = grams.iter().flat_map(|gram| bytes.iter().map(move |&byte| gram | placed(byte))).collect(),
        }
    }
    Some(grams)
}
