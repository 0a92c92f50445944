//! Strategy: keep a few literals apart in eight buckets, so that a hit needs all its bytes from
//! one of them. The idea is that of Hyperscan's Teddy.

use super::branches::branches;
use super::cost::Costed;
use super::probes::{LOOP_COST, Probe, ProbeTests, Step, look_up_cost, narrowing, pays, two_levels};
use super::text_model::TextModel;
use crate::byteset::{ByteSet, Product};
use crate::hir::Hir;
use crate::sort;
use ere_runtime::engine::simd::probe::{Buckets, LookUp};
use ere_runtime::engine::simd::vector::{BLOCK, Nibbles};

const BUCKETS: usize = 8;
/// The offsets to choose from.
const DEPTH: usize = 8;
/// The most offsets in a test.
const MOST_OFFSETS: usize = 6;
const MOST_BRANCHES: usize = 192;

/// No offer costs less than one look-up that nothing passes.
pub(super) fn least_cost(text: &TextModel) -> f64 {
    (LOOP_COST + look_up_cost(text.vectors)) / BLOCK as f64
}

#[derive(Clone, Copy)]
struct Bucket {
    /// The bytes that it admits at each offset.
    products: [Product; DEPTH],
    /// Their shares of the text.
    shares: [f64; DEPTH],
    /// The hits of a test at about half of the offsets.
    hits: f64,
}

impl Bucket {
    fn new(products: [Product; DEPTH], text: &TextModel) -> Bucket {
        let (mut shares, mut passing, mut offset) = ([0.0; DEPTH], 1.0, 0);
        while offset < DEPTH {
            shares[offset] = text.share_of_product(products[offset].lows, products[offset].highs);
            passing *= shares[offset];
            offset += 1;
        }
        Bucket { products, shares, hits: passing.sqrt() }
    }

    fn covering(branch: &[ByteSet], text: &TextModel) -> Bucket {
        let (mut products, mut offset) = ([Product { lows: !0, highs: !0 }; DEPTH], 0);
        while offset < branch.len() {
            products[offset] = branch[offset].halves();
            offset += 1;
        }
        Bucket::new(products, text)
    }

    fn union(&self, other: &Bucket, text: &TextModel) -> Bucket {
        let (mut products, mut offset) = (self.products, 0);
        while offset < DEPTH {
            products[offset].lows |= other.products[offset].lows;
            products[offset].highs |= other.products[offset].highs;
            offset += 1;
        }
        Bucket::new(products, text)
    }
}

/// The buckets for the start of `parts`, if it has a choice.
pub(super) fn offer(parts: &[Hir], text: &TextModel) -> Option<Costed<ProbeTests>> {
    if !text.uses(crate::Mechanism::Buckets) {
        return None;
    }
    let branches = branches(parts, text, DEPTH, MOST_BRANCHES);
    if branches.len() < 2 {
        return None;
    }
    let buckets = cluster(branches.iter().map(|branch| Bucket::covering(branch, text)).collect(), text);

    let (mut offsets, mut steps, mut passing) = (Vec::new(), Vec::<Step>::new(), [1.0; BUCKETS]);
    while offsets.len() < MOST_OFFSETS {
        let with = |offset: usize| {
            let (mut each, mut total, mut index) = (passing, 0.0, 0);
            for bucket in &buckets {
                each[index] *= narrowing(bucket.shares[offset], steps.len());
                (total, index) = (total + each[index], index + 1);
            }
            (total, offset, each)
        };
        let unused = (0..DEPTH).filter(|offset| !offsets.contains(offset));
        let (total, best, each) = unused.map(with).min_by(|a, b| a.0.total_cmp(&b.0))?;
        if steps.last().is_some_and(|step| !pays(step.passing, total)) {
            break;
        }
        passing = each;
        steps.push(Step { cost: look_up_cost(text.vectors), passing: total });
        offsets.push(best);
    }
    let test = |count: usize| {
        offsets[..count].iter().map(|&offset| LookUp { offset: offset as u8, table: table(&buckets, offset) }).collect()
    };
    Some(two_levels(&steps, text, |count| vec![Probe::Buckets(Buckets(test(count)))]))
}

/// The commonest branches get a bucket each; the others go where they add the fewest hits.
fn cluster(mut branches: Vec<Bucket>, text: &TextModel) -> Vec<Bucket> {
    sort::by(&mut branches, |a, b| b.hits.total_cmp(&a.hits));
    let mut buckets: Vec<Bucket> = Vec::new();
    for branch in branches {
        let (mut least_growth, mut best) = (f64::INFINITY, (0, branch));
        for (index, bucket) in buckets.iter().enumerate() {
            let merged = bucket.union(&branch, text);
            if merged.hits - bucket.hits < least_growth {
                (least_growth, best) = (merged.hits - bucket.hits, (index, merged));
            }
        }
        if buckets.len() == BUCKETS || least_growth <= 1.5 * branch.hits {
            buckets[best.0] = best.1;
        } else {
            buckets.push(branch);
        }
    }
    buckets
}

fn table(buckets: &[Bucket], offset: usize) -> Nibbles {
    let mut table = Nibbles::default();
    for (index, bucket) in buckets.iter().enumerate() {
        let (Product { lows, highs }, mut half) = (bucket.products[offset], 0);
        while half < 16 {
            table.low[half] |= ((lows >> half & 1) as u8) << index;
            table.high[half] |= ((highs >> half & 1) as u8) << index;
            half += 1;
        }
    }
    table
}
