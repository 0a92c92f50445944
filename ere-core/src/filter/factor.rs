//! Chooses how to scan for a factor, which is a part that every match contains.

use super::buckets;
use super::cost::{Costed, START_COST};
use super::grams::{self, GramTables};
use super::pairs::{self, PairTables};
use super::probes::{self, ProbeTests, offsets};
use super::text_model::TextModel;
use crate::hir::Hir;
use crate::sort;
use std::fmt;

/// A way to find the places where a part of the pattern may begin.
#[derive(Clone, Debug)]
pub enum Factor {
    /// Tests of bytes at fixed offsets.
    Probes(ProbeTests),
    /// Hashes of samples.
    Grams(GramTables),
    /// Look-ups of each pair of bytes.
    Pairs(PairTables),
}

/// The cheapest way to find where `parts` may begin, unless they can be empty.
pub(super) fn best(parts: &[Hir], text: &TextModel) -> Option<Costed<Factor>> {
    if parts.iter().all(|part| part.chars().min == 0) {
        return None;
    }
    let probes = probes::offer(parts, text);
    let may_lose = probes.as_ref().is_none_or(|probes| probes.total(START_COST) > buckets::least_cost(text));
    let by_probes = [probes, may_lose.then(|| buckets::offer(parts, text)).flatten()].into_iter().flatten();
    let by_grams = grams::offer(parts, text).map(|offer| offer.map(Factor::Grams));
    let offers = by_probes.map(|offer| offer.map(Factor::Probes)).chain(by_grams);
    let best = offers.min_by(|a, b| a.total(START_COST).total_cmp(&b.total(START_COST)))?;
    Some(pairs::offer(parts, best.total(START_COST), text).map_or(best, |offer| offer.map(Factor::Pairs)))
}

/// Whether any factor for `parts` may cost less than `rival`. Asking this spares weighing buckets, which is slow.
pub(super) fn may_cost_less(parts: &[Hir], hit_cost: f64, rival: f64, text: &TextModel) -> bool {
    rival > buckets::least_cost(text)
        || probes::offer(parts, text).is_some_and(|offer| offer.total(hit_cost) < rival)
        || grams::offer(parts, text).is_some_and(|offer| offer.total(hit_cost) < rival)
}

impl fmt::Display for Factor {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Factor::Grams(grams) => write!(out, "hashed samples every {} bytes", grams.stride),
            Factor::Pairs(pairs) => write!(out, "pairs of bytes from {} factors", pairs.count()),
            Factor::Probes(ProbeTests { full, .. }) => {
                let mut all: Vec<u8> = full.iter().flat_map(offsets).collect();
                sort::distinct(&mut all);
                let bucketed = full.iter().any(|probe| offsets(probe).len() > 1);
                write!(out, "vector {} at offsets {all:?}", if bucketed { "buckets" } else { "probes" })
            }
        }
    }
}
