//! Strategy: look each pair of bytes up, for a choice of dozens of short words. The branches of a split
//! pattern and of a set share such a filter too.

use super::branches::{Branch, brief_branches, choices};
use super::cost::{Costed, START_COST};
use super::probes::{INDEPENDENCE, hits_of};
use super::text_model::TextModel;
use crate::byteset::{ByteSet, Product};
use crate::frequency::Frequencies;
use crate::hir::Hir;
use crate::sort;
use ere_runtime::engine::prefilter::pairs::{self as engine, DEPTH, HALVES_BYTES, ROW_BYTES, TABLE_BYTES};
use ere_runtime::engine::search::split::Factors;

const BUCKETS: usize = 8;
/// Buckets may end at about so many places, besides those where the factors get longer.
const CUTS: usize = 40;
/// Cycles for a byte, as measured on rebar's rules for secrets, whose hits are rare.
pub const SCAN_COST: f64 = 1.6;
/// Cycles to decide a hit, as measured on Rust's keywords: three mispredicted branches, and the false hits.
const HIT_COST: f64 = 100.0;
/// The share of texts that are taken to have other bytes than ASCII all over.
const WIDE_TEXTS: f64 = 0.01;
/// Below this many choices, buckets do as well.
const FEWEST_CHOICES: usize = 16;
/// Each 64 factors take 2 kB, and past this many the buckets pass most positions.
const MOST_FACTORS: usize = 1024;

/// The filter for the start of `parts`, if that is a choice of words and it costs less than `rival`.
pub(super) fn offer(parts: &[Hir], rival: f64, text: &TextModel) -> Option<Costed<PairTables>> {
    if !text.uses(crate::Mechanism::Pairs) {
        return None;
    }
    if rival <= SCAN_COST || !(FEWEST_CHOICES..=MOST_FACTORS).contains(&choices(parts)) {
        return None;
    }
    let factors = brief_branches(parts, text, DEPTH + 1, MOST_FACTORS);
    let hits = factors.iter().map(|factor| hits_of(factor, text)).sum::<f64>().min(1.0);
    let scan = SCAN_COST + hits * HIT_COST;
    (scan + hits * START_COST < rival).then(|| Costed { factor: PairTables::new(&[&factors]), scan, hits })
}

/// Owns what the engine's `Factors` and its `Pairs` borrow.
#[derive(Clone, Debug)]
pub struct PairTables {
    pub rows: Box<[u8; TABLE_BYTES]>,
    pub buckets: [usize; BUCKETS + 1],
    pub wide_buckets: u8,
    pub halves: Vec<u8>,
    pub owners: Vec<u8>,
}

struct Factor<'a> {
    owner: usize,
    sets: &'a [ByteSet],
    /// For each offset, the values of the five bits that a row goes by.
    values: [u32; DEPTH + 1],
}

impl PairTables {
    /// The filter for the branches with these factors.
    pub(crate) fn new(branches: &[&[Branch]]) -> PairTables {
        let mut factors: Vec<Factor> = Vec::new();
        for (owner, spellings) in branches.iter().enumerate() {
            for sets in *spellings {
                let values = |offset: usize| {
                    sets.get(offset).map_or(!0, |set| set.iter().fold(0, |all, byte| all | 1 << (byte & 31)))
                };
                factors.push(Factor { owner, sets, values: std::array::from_fn(values) });
            }
        }
        // A bucket tests no more offsets than its shortest factor has.
        sort::by(&mut factors, |a, b| (a.is_wide(), a.length(), a.values).cmp(&(b.is_wide(), b.length(), b.values)));
        let buckets = cut(&factors);
        let owners = factors.iter().flat_map(|factor| (factor.owner as u16).to_le_bytes()).collect();
        let is_wide = |bucket: &usize| factors.get(buckets[*bucket]).is_some_and(Factor::is_wide);
        let wide_buckets = (0..BUCKETS).filter(is_wide).fold(0, |all, bucket| all | 1 << bucket);
        PairTables { rows: rows(&factors, &buckets), buckets, wide_buckets, halves: halves(&factors), owners }
    }

    /// How many factors it looks for.
    pub fn count(&self) -> usize {
        self.buckets[BUCKETS]
    }

    /// As the engine takes it.
    pub fn view(&self) -> Factors<'_> {
        Factors {
            pairs: engine::Pairs {
                rows: &self.rows,
                buckets: self.buckets,
                wide_buckets: self.wide_buckets,
                halves: &self.halves,
            },
            owners: &self.owners,
        }
    }
}

impl Factor<'_> {
    /// Whether it needs a byte that is not ASCII.
    fn is_wide(&self) -> bool {
        self.sets.iter().take(DEPTH).any(|set| !set.intersects(&ByteSet::range(0, 0x7F)))
    }

    /// Up to the last offset that tells much.
    fn length(&self) -> usize {
        self.values.iter().rposition(|values| values.count_ones() < 16).map_or(0, |last| last + 1)
    }
}

/// The bounds of the buckets that leave the fewest factors to test, by dynamic programming.
fn cut(factors: &[Factor]) -> [usize; BUCKETS + 1] {
    let (frequencies, mut of_value) = (Frequencies::ordinary(), [0.0; 32]);
    (0..=0xFF).for_each(|byte: u8| of_value[usize::from(byte & 31)] += frequencies.of_byte(byte));
    let total: f64 = of_value.iter().sum();
    let share = |values: u32| {
        (0..32).filter(|value| values >> value & 1 == 1).map(|value| of_value[value] / total).sum::<f64>()
    };
    // Each cut has, for each offset, the shares of the pairs of all the factors before it.
    let (mut cuts, mut sums) = (vec![(0, [0.0; DEPTH])], [0.0; DEPTH]);
    for (index, factor) in factors.iter().enumerate() {
        let shares = factor.values.map(share);
        (0..DEPTH).for_each(|offset| sums[offset] += shares[offset] * shares[offset + 1]);
        let is_last_of_its_length = factors
            .get(index + 1)
            .is_none_or(|next| next.length() != factor.length() || next.is_wide() != factor.is_wide());
        if is_last_of_its_length || index % factors.len().div_ceil(CUTS) == 0 {
            cuts.push((index + 1, sums));
        }
    }
    // Neighbouring pairs share a byte, so each tells about half as much.
    let passing = |from: usize, to: usize| {
        let pairs: f64 = (0..DEPTH).map(|offset| (cuts[to].1[offset] - cuts[from].1[offset]).min(1.0)).product();
        let (first, end) = (cuts[from].0, cuts[to].0);
        let share = if factors[first].is_wide() { WIDE_TEXTS } else { 1.0 };
        share * pairs.powf(INDEPENDENCE / 2.0) * (1.0 + (end - first) as f64 / 64.0)
    };
    let mut best: Vec<(f64, [usize; BUCKETS + 1])> =
        (0..cuts.len()).map(|to| (if to == 0 { 0.0 } else { f64::MAX }, [0; _])).collect();
    for bucket in 1..=BUCKETS {
        for to in (0..cuts.len()).rev() {
            for from in 0..to {
                let cost = best[from].0 + passing(from, to);
                if cost < best[to].0 {
                    best[to] = (cost, best[from].1);
                }
            }
            best[to].1[bucket] = cuts[to].0;
        }
    }
    best[cuts.len() - 1].1
}

fn rows(factors: &[Factor], buckets: &[usize; BUCKETS + 1]) -> Box<[u8; TABLE_BYTES]> {
    let mut rows = Box::new([0; TABLE_BYTES]);
    rows[8..].chunks_mut(ROW_BYTES).for_each(|row| row[..8].fill(0xFF));
    for (bucket, bounds) in buckets.windows(2).enumerate() {
        for (offset, first) in (0..DEPTH).flat_map(|offset| (0..32).map(move |first| (offset, first))) {
            let with_first =
                factors[bounds[0]..bounds[1]].iter().filter(|factor| factor.values[offset] >> first & 1 == 1);
            let seconds = with_first.fold(0, |all, factor| all | factor.values[offset + 1]);
            for second in (0..32).filter(|second| seconds >> second & 1 == 1) {
                rows[8 + engine::row(first, second) * ROW_BYTES + 7 - offset] &= !(1 << bucket);
            }
        }
    }
    rows
}

fn halves(factors: &[Factor]) -> Vec<u8> {
    let mut halves = vec![0; factors.len().div_ceil(64) * HALVES_BYTES];
    for (index, factor) in factors.iter().enumerate() {
        for offset in 0..DEPTH {
            let Product { lows, highs } = factor.sets.get(offset).unwrap_or(&ByteSet::ALL).halves();
            let admitted = u32::from(highs) << 16 | u32::from(lows);
            for half in (0..32).filter(|half| admitted >> half & 1 == 1) {
                halves[index / 64 * HALVES_BYTES + 8 * (32 * offset + half) + index % 64 / 8] |= 1 << (index % 8);
            }
        }
    }
    halves
}
