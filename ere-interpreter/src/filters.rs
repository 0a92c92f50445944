//! Runs a plan's filter and its probes from their data.

use ere_core::plan::probes::Probe;
use ere_core::plan::{Factor, Filter};
use ere_runtime::engine::prefilter::filter::{self, Cursor, Prefilter, Scan};
use ere_runtime::engine::prefilter::probes::{FullOnly, Probes};
use ere_runtime::engine::simd::vector::{self, Nibbles, Simd, Source, Test};

/// Evaluates `$body` with `$test` bound to the engine's test for a probe. A closure would be
/// compiled without the vector features of the kernel around it.
macro_rules! with_test {
    ($probe:expr, $test:ident => $body:expr) => {{
        use ere_runtime::engine::simd::vector::{Between, Byte, Masked};
        match *$probe {
            Probe::Byte(offset, value) => with_test!(@let $test = Byte(offset, value), $body),
            Probe::Masked(offset, keep, value) => with_test!(@let $test = Masked(offset, keep, value), $body),
            Probe::Between(offset, low, high) => with_test!(@let $test = Between(offset, low, high), $body),
            Probe::Buckets(ref tables) => with_test!(@let $test = $crate::filters::AnyBuckets(tables), $body),
        }
    }};
    (@let $test:ident = $value:expr, $body:expr) => {{
        let $test = $value;
        $body
    }};
}
pub(crate) use with_test;

/// The test of buckets, for any number of offsets.
pub struct AnyBuckets<'a>(pub &'a [(u8, Nibbles)]);

impl Test for AnyBuckets<'_> {
    #[inline(always)]
    fn test<S: Simd>(&self, simd: S, window: impl Source<S>, lane: usize) -> S::Mask {
        vector::in_one_bucket(simd, self.0, window, lane)
    }
}

/// All of some probes, at least one.
#[derive(Clone, Copy)]
pub struct All<'a>(pub &'a [Probe]);

impl Test for All<'_> {
    #[inline(always)]
    fn test<S: Simd>(&self, simd: S, window: impl Source<S>, lane: usize) -> S::Mask {
        let mut mask = with_test!(&self.0[0], test => test.test(simd, window, lane));
        for probe in &self.0[1..] {
            mask = simd.both(mask, with_test!(probe, test => test.test(simd, window, lane)));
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

impl Prefilter for PlannedFilter<'_> {
    #[inline]
    fn next_start(&self, text: &[u8], at: usize, limit: usize, cursor: &mut Cursor) -> Result<usize, usize> {
        next_start(self.0, PlannedFactor, text, at, limit, cursor)
    }
}

/// [`Prefilter::next_start`] for a plan's filter, whose factor is found by what `scan` makes of it.
#[inline(always)]
pub fn next_start<'a, S: Scan>(
    filter: &'a Filter,
    scan: impl FnOnce(&'a Factor) -> S,
    text: &[u8],
    at: usize,
    limit: usize,
    cursor: &mut Cursor,
) -> Result<usize, usize> {
    match filter {
        Filter::Everywhere => filter::Everywhere.next_start(text, at, limit, cursor),
        Filter::TextStart => filter::TextStart.next_start(text, at, limit, cursor),
        Filter::TextEnd(longest) => filter::TextEnd(*longest).next_start(text, at, limit, cursor),
        Filter::Prefix(factor) => filter::Prefix(scan(factor)).next_start(text, at, limit, cursor),
        Filter::LineStart(factor) => filter::LineStart(scan(factor)).next_start(text, at, limit, cursor),
        Filter::Inner(head, factor) => head.view(scan(factor)).next_start(text, at, limit, cursor),
    }
}
