//! Strategy: keep a few literals apart in eight buckets, so that a hit needs all its bytes from
//! one of them. The idea is that of Hyperscan's Teddy.

use super::branches::{branches, column};
use super::byteset::ByteSet;
use super::probes::{LOOK_UP_COST, LOOP_COST, Probe, Step, narrowing, pays, two_levels};
use super::{Costed, Text};
use crate::hir::Hir;
use crate::sort;
use ere_runtime::engine::simd::vector::{BLOCK, Nibbles};

const BUCKETS: usize = 8;
/// The offsets to choose from.
const DEPTH: usize = 8;
/// The most offsets in a test.
const MOST_OFFSETS: usize = 6;
const MOST_BRANCHES: usize = 192;
/// No offer costs less than one look-up that nothing passes.
pub(super) const LEAST_COST: f64 = (LOOP_COST + LOOK_UP_COST) / BLOCK as f64;

/// The bytes whose low half and high half are both among these.
#[derive(Clone, Copy, Default)]
struct Product {
    lows: u16,
    highs: u16,
}

impl Product {
    fn covering(set: &ByteSet) -> Product {
        let rows = (0..16).filter(|&high| set.row(high) != 0);
        rows.fold(Product::default(), |all, high| all.union(Product { lows: set.row(high), highs: 1 << high }))
    }

    fn union(self, other: Product) -> Product {
        Product { lows: self.lows | other.lows, highs: self.highs | other.highs }
    }

    fn share(self, text: &Text) -> f64 {
        text.share_of_product(self.lows, self.highs)
    }
}

/// A product and its share of the text at each offset.
#[derive(Clone, Copy)]
struct Bucket([(Product, f64); DEPTH]);

impl Bucket {
    fn new(product_at: impl Fn(usize) -> Product, text: &Text) -> Bucket {
        Bucket(std::array::from_fn(|offset| (product_at(offset), product_at(offset).share(text))))
    }

    fn union(&self, other: &Bucket, text: &Text) -> Bucket {
        Bucket::new(|offset| self.0[offset].0.union(other.0[offset].0), text)
    }

    /// The hits of a test at about half of the offsets.
    fn hits(&self) -> f64 {
        self.0.iter().map(|column| column.1).product::<f64>().sqrt()
    }
}

/// The buckets for the start of `parts`, if it has a choice.
pub(super) fn offer(parts: &[Hir], text: &Text) -> Option<Costed> {
    let branches = branches(parts, text, DEPTH, MOST_BRANCHES);
    if branches.len() < 2 {
        return None;
    }
    let alone = branches.iter().map(|branch| Bucket::new(|offset| Product::covering(&column(branch, offset)), text));
    let buckets = cluster(alone.collect(), text);

    let (mut offsets, mut steps, mut passing) = (Vec::new(), Vec::<Step>::new(), vec![1.0; buckets.len()]);
    while offsets.len() < MOST_OFFSETS {
        let with = |offset: usize| -> Vec<f64> {
            buckets
                .iter()
                .zip(&passing)
                .map(|(bucket, before)| before * narrowing(bucket.0[offset].1, steps.len()))
                .collect()
        };
        let total = |offset: usize| with(offset).iter().sum::<f64>();
        let best =
            (0..DEPTH).filter(|offset| !offsets.contains(offset)).min_by(|&a, &b| total(a).total_cmp(&total(b)))?;
        if steps.last().is_some_and(|step| !pays(step.passing, total(best))) {
            break;
        }
        let step = Step { cost: LOOK_UP_COST, passing: total(best) };
        passing = with(best);
        steps.push(step);
        offsets.push(best);
    }
    let test = |count: usize| offsets[..count].iter().map(|&offset| (offset as u8, table(&buckets, offset))).collect();
    Some(two_levels(&steps, |count| vec![Probe::Buckets(test(count))]))
}

/// The commonest branches get a bucket each; the others go where they add the fewest hits.
fn cluster(mut branches: Vec<Bucket>, text: &Text) -> Vec<Bucket> {
    sort::by(&mut branches, |a, b| b.hits().total_cmp(&a.hits()));
    let mut buckets: Vec<Bucket> = Vec::new();
    for branch in branches {
        let merges = buckets.iter().map(|bucket| bucket.union(&branch, text)).enumerate();
        let growths = merges.map(|(index, merged)| (merged.hits() - buckets[index].hits(), index, merged));
        match growths.min_by(|a, b| a.0.total_cmp(&b.0)) {
            Some((growth, index, merged)) if buckets.len() == BUCKETS || growth <= 1.5 * branch.hits() => {
                buckets[index] = merged;
            }
            _ => buckets.push(branch),
        }
    }
    buckets
}

fn table(buckets: &[Bucket], offset: usize) -> Nibbles {
    let members = |halves: fn(Product) -> u16| {
        std::array::from_fn(|half| {
            let bit = |(index, bucket): (usize, &Bucket)| ((halves(bucket.0[offset].0) >> half & 1) as u8) << index;
            buckets.iter().enumerate().map(bit).sum()
        })
    };
    Nibbles { low: members(|product| product.lows), high: members(|product| product.highs) }
}
