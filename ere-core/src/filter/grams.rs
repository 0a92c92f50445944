//! Strategy: for many literals, hash samples of the text.

use super::branches::{Branch, branches, choices};
use super::cost::{Costed, START_COST};
use super::probes::INDEPENDENCE;
use super::text_model::TextModel;
use crate::byteset::ByteSet;
use crate::hir::Hir;
use ere_runtime::engine::prefilter::grams::{self as engine, HEAD};
use rustc_hash::FxHashSet;
use std::ops::Deref;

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

/// Which bytes of the text are hashed.
#[derive(Clone, Copy, Debug)]
pub struct Sampling {
    /// Bytes in a gram.
    pub length: usize,
    /// Bytes from one sample to the next.
    pub stride: usize,
    /// The bits of each byte that count.
    pub keep_byte: u8,
}

impl Sampling {
    /// For literals of at least `shortest` bytes. About half of those make a gram, and the rest the stride.
    pub fn new(shortest: usize, folds_ascii: bool) -> Sampling {
        let length = (shortest / 2 + 2).min(shortest).min(8);
        Sampling { length, stride: shortest - length + 1, keep_byte: if folds_ascii { !0x20 } else { 0xFF } }
    }
}

/// A Bloom filter, in the layout that the engine reads.
#[derive(Clone, Debug)]
pub struct Bloom(Vec<u8>);

impl Bloom {
    /// An empty one of `words` words of 32 bits, which is a power of two.
    pub fn new(words: usize) -> Bloom {
        Bloom(vec![0; 4 * words])
    }

    #[inline]
    pub fn insert(&mut self, key: u64) {
        let engine::BloomSlot { word, bits } = engine::slot(key, self.0.len() / 4);
        let word = &mut self.0.as_chunks_mut().0[word];
        *word = (u32::from_le_bytes(*word) | bits).to_le_bytes();
    }
}

impl Deref for Bloom {
    type Target = [u8];

    #[inline]
    fn deref(&self) -> &[u8] {
        &self.0
    }
}

/// Owns what [`engine::Grams`] borrows, field for field.
#[derive(Clone, Debug)]
pub struct GramTables {
    pub stride: usize,
    pub keep: u64,
    pub bloom: Bloom,
    pub head_bits: u128,
    pub heads: Bloom,
}

impl GramTables {
    /// A filter that passes nothing yet, with so many `words` for grams and for heads.
    pub fn new(Sampling { length, stride, keep_byte }: Sampling, words: [usize; 2]) -> GramTables {
        let keep = u64::from_le_bytes([keep_byte; 8]) >> (8 * (8 - length));
        let head_bits = u128::from_le_bytes([keep_byte; HEAD]) >> (8 * HEAD.saturating_sub(length + stride - 1));
        GramTables { stride, keep, bloom: Bloom::new(words[0]), head_bits, heads: Bloom::new(words[1]) }
    }

    /// Lets a start pass that begins as the little-endian `bytes` do.
    #[inline]
    pub fn insert_head(&mut self, bytes: u128) {
        self.heads.insert(engine::head_key(bytes & self.head_bits));
    }

    /// Lets a sample pass that begins as the little-endian `bytes` do.
    #[inline]
    pub fn insert(&mut self, bytes: u64) {
        self.bloom.insert(bytes & self.keep);
    }

    /// As the engine takes it.
    #[inline]
    pub fn view(&self) -> engine::Grams<'_> {
        let GramTables { stride, keep, ref bloom, head_bits, ref heads } = *self;
        engine::Grams { stride, keep, bloom, head_bits, heads }
    }
}

/// The filter for the start of `parts`, if that is a choice of many literals.
pub(super) fn offer(parts: &[Hir], text: &TextModel) -> Option<Costed<GramTables>> {
    if !text.uses(crate::Mechanism::Grams) {
        return None;
    }
    let choices = choices(parts);
    if choices < FEWEST_CHOICES {
        return None;
    }
    let depth = parts.iter().map(|part| part.bytes(text.utf8).min).sum::<usize>().min(DEPTH);
    let branches = branches(parts, text, depth, (32 * choices).min(MOST_BRANCHES));
    let shortest = branches.iter().map(Vec::len).min().filter(|&shortest| shortest >= 2)?;
    let has_both_cases = |set: &ByteSet| set.len() <= 4 && set.iter().any(|byte| set.contains(byte ^ 0x20));
    let sampling = Sampling::new(shortest, branches.iter().flatten().any(has_both_cases));
    let Sampling { length, stride, keep_byte } = sampling;

    let (mut grams, mut heads, mut real_hits) = (FxHashSet::default(), Some(Vec::new()), 0.0);
    for branch in &branches {
        let shares: Vec<f64> = branch.iter().map(|set| text.frequencies.of(set)).collect();
        let bytes = kept_bytes(branch, keep_byte);
        for offset in 0..stride {
            let known = grams.len();
            grams.extend(spellings(&bytes[offset..offset + length])?.into_iter().map(|gram| gram as u64));
            if grams.len() > known {
                real_hits += shares[offset..offset + length].iter().product::<f64>().powf(INDEPENDENCE);
            }
        }
        let own = heads.take().filter(|heads| heads.len() < MOST_GRAMS).zip(spellings(&bytes[..shortest.min(HEAD)]));
        heads = own.map(|(mut heads, own)| {
            heads.extend(own);
            heads
        });
        if grams.len() > MOST_GRAMS {
            return None;
        }
    }

    let words = (grams.len()).next_power_of_two().clamp(64, MOST_WORDS);
    // With too many spellings, every start has the empty head.
    let (heads, has_heads) = heads.map_or((vec![0], false), |heads| (heads, true));
    let mut filter = GramTables::new(sampling, [words, heads.len().next_power_of_two().min(MOST_WORDS)]);
    filter.head_bits *= u128::from(has_heads);
    heads.into_iter().for_each(|head| filter.insert_head(head));
    grams.iter().for_each(|&gram| filter.insert(gram));
    let false_hits = (2.0 * (grams.len() as f64 / words as f64 + 1.0) / 32.0).powi(2);
    let samples_passing = (false_hits + real_hits).min(1.0);
    Some(Costed {
        factor: filter,
        scan: (SAMPLE_COST + samples_passing * START_COST) / stride as f64,
        // The starts of one sample are tried in a row, which is cheaper than meeting each alone.
        hits: samples_passing / 2.0,
    })
}

fn kept_bytes(branch: &Branch, keep: u8) -> Vec<Vec<u8>> {
    branch.iter().map(|set| set.iter().map(|byte| byte & keep).collect::<ByteSet>().iter().collect()).collect()
}

/// Every way to take one byte at each offset, unless there are too many.
fn spellings(offsets: &[Vec<u8>]) -> Option<Vec<u128>> {
    let mut grams = vec![0];
    for (offset, bytes) in offsets.iter().enumerate() {
        let placed = |byte: u8| u128::from(byte) << (8 * offset);
        match bytes[..] {
            [only] => grams.iter_mut().for_each(|gram| *gram |= placed(only)),
            _ if grams.len() * bytes.len() > MOST_SPELLINGS => return None,
            _ => grams = grams.iter().flat_map(|gram| bytes.iter().map(move |&byte| gram | placed(byte))).collect(),
        }
    }
    Some(grams)
}
