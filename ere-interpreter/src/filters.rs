//! Runs a plan's filter and its probes from their data.

use ere_core::plan::probes::Probe;
use ere_core::plan::{Factor, Filter};
use ere_runtime::engine::prefilter::filter::{self, Cursor, Scan};
use ere_runtime::engine::prefilter::probes::{FullOnly, Probes};
use ere_runtime::engine::simd::vector::{self, Simd, Source, Test};

/// Any probe, looked at anew for each block.
pub struct One<'a>(pub &'a Probe);

impl Test for One<'_> {
    #[inline(always)]
    fn test<S: Simd>(&self, simd: S, window: impl Source<S>, lane: usize) -> S::Mask {
        match *self.0 {
            Probe::Byte(offset, value) => vector::Byte(offset, value).test(simd, window, lane),
            Probe::Masked(offset, keep, value) => vector::Masked(offset, keep, value).test(simd, window, lane),
            Probe::Between(offset, low, high) => vector::Between(offset, low, high).test(simd, window, lane),
            Probe::Buckets(ref tables) => vector::in_one_bucket(simd, tables, window, lane),
        }
    }
}

/// All of some probes, at least one.
#[derive(Clone, Copy)]
pub struct All<'a>(pub &'a [Probe]);

impl Test for All<'_> {
    #[inline(always)]
    fn test<S: Simd>(&self, simd: S, window: impl Source<S>, lane: usize) -> S::Mask {
        let mut mask = One(&self.0[0]).test(simd, window, lane);
        for probe in &self.0[1..] {
            mask = simd.both(mask, One(probe).test(simd, window, lane));
        }
        mask
    }
}

struct PlannedFactor<'a>(&'a Factor);

impl Scan for PlannedFactor<'_> {
    fn scan(&self, text: &[u8], from: usize, limit: usize, cursor: &mut Cursor) {
        match self.0 {
            Factor::Grams(grams) => grams.view().scan(text, from, limit, cursor),
            Factor::Probes { quick, full } if quick.is_empty() => {
                Probes { quick: FullOnly, full: All(full) }.scan(text, from, limit, cursor);
            }
            Factor::Probes { quick, full } => {
                Probes { quick: All(quick), full: All(full) }.scan(text, from, limit, cursor)
            }
        }
    }
}

/// A plan's filter, as the engine's search takes it.
pub struct PlannedFilter<'a>(pub &'a Filter);

impl filter::Prefilter for PlannedFilter<'_> {
    #[inline]
    fn next_start(&self, text: &[u8], at: usize, limit: usize, cursor: &mut Cursor) -> Result<usize, usize> {
        match self.0 {
            Filter::Everywhere => filter::Everywhere.next_start(text, at, limit, cursor),
            Filter::TextStart => filter::TextStart.next_start(text, at, limit, cursor),
            Filter::TextEnd(longest) => filter::TextEnd(*longest).next_start(text, at, limit, cursor),
            Filter::Prefix(factor) => filter::Prefix(&PlannedFactor(factor)).next_start(text, at, limit, cursor),
            Filter::LineStart(factor) => filter::LineStart(&PlannedFactor(factor)).next_start(text, at, limit, cursor),
            Filter::Inner(head, factor) => head.view(&PlannedFactor(factor)).next_start(text, at, limit, cursor),
        }
    }
}
