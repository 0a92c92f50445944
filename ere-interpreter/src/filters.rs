//! Runs a plan's filter and its probes from their data.

use ere_core::plan::probes::{Levels, Probe};
use ere_core::plan::{Factor, Filter};
use ere_runtime::engine::prefilter::filter::{self, FilterState, Prefilter, Scan};
use ere_runtime::engine::prefilter::inner::{Inner, TextEnd};
use ere_runtime::engine::prefilter::probes::{Blocks, Probes, TwoLevels};
use ere_runtime::engine::simd::probe;

/// A probe as the engine takes it.
#[inline(always)]
pub fn view(probe: &Probe) -> probe::Probe<'_> {
    match *probe {
        Probe::Byte(offset, value) => probe::Probe::Masked(offset, 0xFF, value),
        Probe::Masked(offset, keep, value) => probe::Probe::Masked(offset, keep, value),
        Probe::Between(offset, low, high) => probe::Probe::Between(offset, low, high),
        Probe::Buckets(ref tables) => probe::Probe::Buckets(tables),
    }
}

/// A plan's factor, as the engine scans for it.
#[derive(Debug)]
pub enum PlannedFactor<'a> {
    None,
    Grams(ere_runtime::engine::prefilter::grams::Grams<'a>),
    Pairs(ere_runtime::engine::prefilter::pairs::Pairs<'a>),
    Probes { first: Vec<probe::Probe<'a>>, farthest: Option<u8>, rest: Vec<probe::Probe<'a>> },
}

impl<'a> PlannedFactor<'a> {
    pub fn of(filter: &'a Filter) -> Self {
        match filter.factor() {
            None => PlannedFactor::None,
            Some(Factor::Grams(grams)) => PlannedFactor::Grams(grams.view()),
            Some(Factor::Pairs(pairs)) => PlannedFactor::Pairs(pairs.view().pairs),
            Some(Factor::Probes { quick, full }) => {
                let Levels { quick, farthest, rest } = Levels::new(quick, full);
                PlannedFactor::Probes {
                    first: quick.iter().map(view).collect(),
                    farthest,
                    rest: rest.iter().map(view).collect(),
                }
            }
        }
    }
}

impl Scan for PlannedFactor<'_> {
    fn scan(&self, text: &[u8], from: usize, cursor: &mut FilterState) {
        match self {
            PlannedFactor::None => cursor.scanned = text.len(),
            PlannedFactor::Grams(grams) => grams.scan(text, from, cursor),
            PlannedFactor::Pairs(pairs) => pairs.scan(text, from, cursor),
            PlannedFactor::Probes { first, farthest, rest } => {
                let levels = TwoLevels { quick: Probes { test: probe::All(first), farthest: *farthest }, rest };
                Blocks(|| &levels).scan(text, from, cursor)
            }
        }
    }
}

/// A plan's filter, with what scans for its factor.
#[derive(Debug)]
pub struct PlannedFilter<'a, S = PlannedFactor<'a>>(pub &'a Filter, pub S);

impl<'a> PlannedFilter<'a> {
    pub fn new(filter: &'a Filter) -> Self {
        PlannedFilter(filter, PlannedFactor::of(filter))
    }
}

impl<S: Scan> Prefilter for PlannedFilter<'_, S> {
    #[inline(always)]
    fn next_start(&self, text: &[u8], at: usize, cursor: &mut FilterState) -> Option<usize> {
        match self.0 {
            Filter::Everywhere => filter::Everywhere.next_start(text, at, cursor),
            Filter::TextStart => filter::TextStart.next_start(text, at, cursor),
            Filter::TextEnd(head, factor) => {
                TextEnd(&head.view(), factor.as_ref().map(|_| &self.1)).next_start(text, at, cursor)
            }
            Filter::Prefix(_) => filter::Prefix(&self.1).next_start(text, at, cursor),
            Filter::LineStart(_) => filter::LineStart(&self.1).next_start(text, at, cursor),
            Filter::Inner(head, _) => Inner(&head.view(), &self.1).next_start(text, at, cursor),
        }
    }
}
