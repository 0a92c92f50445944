//! Decides when the plan's filter is worth making, and when it is worth asking.

use super::strips::StripScan;
use super::word_filter::WordFilter;
use crate::filters::PlannedFilter;
use ere_core::plan::{Factor, Filter};
use ere_runtime::engine::prefilter::backoff::Policy;
use ere_runtime::engine::prefilter::filter::{FilterState, Prefilter};
use std::sync::OnceLock;
use std::sync::atomic::{AtomicUsize, Ordering};

/// Planning a small pattern takes as long as an automaton does over this many bytes.
const PLANNING_COST: usize = 32 << 10;
/// The same for each further part of a pattern.
const PLANNING_COST_PER_PART: usize = 64;
/// A scan by strips takes too long to set up for a shorter text.
const FEWEST_STRIP_BYTES: usize = 512;
/// When a filter gives way to an automaton that reads every byte once.
pub const FILTER: Policy = Policy { patience: 1024, pause: 64 << 10 };

/// A false start that read `read` bytes takes as long as that automaton does over this many.
#[inline]
pub const fn false_start_cost(read: usize) -> usize {
    12 + 2 * read
}

/// A filter that is made once the text so far would have paid for it.
#[derive(Debug)]
pub struct Amortized<T> {
    filter: OnceLock<T>,
    searched: AtomicUsize,
    cost: usize,
}

impl<T> Amortized<T> {
    /// For one that takes as long to make as the plan for a pattern of so many parts.
    pub fn new(parts: usize) -> Self {
        let cost = PLANNING_COST + PLANNING_COST_PER_PART * parts;
        Amortized { filter: OnceLock::new(), searched: AtomicUsize::new(0), cost }
    }

    /// The filter for a further `length` bytes of text, if it is due.
    pub fn get(&self, length: usize, make: impl FnOnce() -> T) -> Option<&T> {
        let is_due =
            self.filter.get().is_some() || self.searched.fetch_add(length, Ordering::Relaxed) + length >= self.cost;
        is_due.then(|| self.filter.get_or_init(make))
    }
}

/// Proposes the starts in one text.
#[derive(Debug)]
pub enum Starts<'a> {
    Planned(PlannedFilter<'a>),
    /// With a scan by strips in the place of the filter's own factor.
    ByStrips(Box<PlannedFilter<'a, StripScan>>),
    Words(&'a WordFilter),
}

impl<'a> Starts<'a> {
    /// The quickest form of `filter` for `text`.
    pub fn new(filter: Option<&'a Filter>, text: &[u8]) -> Self {
        let filter = filter.unwrap_or(&Filter::Everywhere);
        match filter.factor() {
            Some(Factor::Probes { quick, full }) if text.len() >= FEWEST_STRIP_BYTES => {
                Starts::ByStrips(Box::new(PlannedFilter(filter, StripScan::new(quick, full))))
            }
            _ => Starts::Planned(PlannedFilter::new(filter)),
        }
    }

    /// How many bytes at the start of the text it has seen to hold no NUL.
    pub fn nul_free(&self) -> usize {
        if let Starts::ByStrips(planned) = self { planned.1.nul_free.get() } else { 0 }
    }

    /// Whether it rules nothing out.
    pub fn is_everywhere(&self) -> bool {
        matches!(self, Starts::Planned(PlannedFilter(Filter::Everywhere, _)))
    }
}

impl Prefilter for Starts<'_> {
    #[inline(always)]
    fn next_start(&self, text: &[u8], at: usize, cursor: &mut FilterState) -> Option<usize> {
        match self {
            Starts::Planned(planned) => planned.next_start(text, at, cursor),
            Starts::ByStrips(planned) => planned.next_start(text, at, cursor),
            Starts::Words(words) => cursor.next_hit(*words, text, at),
        }
    }
}
