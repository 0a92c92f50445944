//! Runs a filter from its data.

use ere_core::filter::factor::Factor;
use ere_core::filter::offer::Filter;
use ere_core::filter::probes::{Probe, ProbeTests};
use ere_core::filter::shape::{self, Fitted, Shape};
use ere_runtime::engine::prefilter::any::AnyFilter;
use ere_runtime::engine::prefilter::filter::{FilterState, Scan};
use ere_runtime::engine::prefilter::inner::Head;
use ere_runtime::engine::prefilter::probes::{Blocks, Probes, TwoLevels};
use ere_runtime::engine::simd::probe::{Both, Buckets};
use ere_runtime::engine::simd::vector::Test;
use ere_runtime::shared::factor::{self, first_hits_of};
use std::panic::{RefUnwindSafe, UnwindSafe};

pub type BoxedScan<'a> = Box<dyn factor::Factor + Send + UnwindSafe + 'a>;

/// A filter as the engine runs it.
pub type RunningFilter<'a> = AnyFilter<Box<Head<'a>>, BoxedScan<'a>>;

pub fn running(filter: &Filter) -> RunningFilter<'_> {
    filter.map(
        |head| Box::new(head.view()),
        |factor| -> BoxedScan {
            match factor {
                Factor::Probes(tests) => by_shape(tests),
                Factor::Grams(grams) => Box::new(grams.view()),
                Factor::Pairs(pairs) => Box::new(pairs.view().pairs),
            }
        },
    )
}

/// Looking at the kind of each probe would take longer than its test, so each shape has a kernel.
fn by_shape(tests: &ProbeTests) -> BoxedScan<'_> {
    fn scan<'a, T: Test + Copy + Send + Sync + UnwindSafe + RefUnwindSafe + 'a>(
        test: T,
        Fitted { farthest, rest, .. }: Fitted<'a>,
    ) -> BoxedScan<'a> {
        Box::new(ShapeScan(TwoLevels { quick: Probes { test, farthest, may_overhang: false }, rest }))
    }
    let fitted = shape::fit(tests);
    match fitted.shape {
        Shape::Byte(a) => scan(a, fitted),
        Shape::TwoBytes([a, b]) => scan(Both(a, b), fitted),
        Shape::ThreeBytes([a, b, c]) => scan(Both(Both(a, b), c), fitted),
        Shape::ThreeRanges([a, b, c]) => scan(Both(Both(a, b), c), fitted),
        Shape::SixRanges([a, b, c, d, e, f]) => scan(Both(Both(Both(a, b), c), Both(Both(d, e), f)), fitted),
        Shape::Set(a) => scan(Buckets([a]), fitted),
        Shape::ThreeSets([a, b, c]) => scan(Both(Both(Buckets([a]), Buckets([b])), Buckets([c])), fitted),
        Shape::Buckets(look_ups) => scan(Buckets(look_ups), fitted),
    }
}

struct ShapeScan<'a, T>(TwoLevels<'a, T, Probe>);

impl<T: Test + Copy> Scan for ShapeScan<'_, T> {
    fn scan(&self, text: &[u8], from: usize, state: &mut FilterState) {
        Blocks(|| &self.0).scan(text, from, state);
    }
}

impl<T: Test + Copy + Sync + RefUnwindSafe> factor::Factor for ShapeScan<'_, T> {
    fn first_hit(&self, text: &[u8]) -> usize {
        first_hits_of(&self.0.quick, text).first
    }
}
