//! Decides when the plan's filter is worth making, and when it is worth asking.

use crate::filters::{self, RunningFilter};
use ere_core::filter::offer::Filter;
use ere_runtime::engine::prefilter::any::AnyFilter;
use ere_runtime::engine::prefilter::backoff::Policy;
use std::sync::OnceLock;
use std::sync::atomic::{AtomicUsize, Ordering};

/// Planning a small pattern takes as long as an automaton does over this many bytes.
const PLANNING_COST: usize = 32 << 10;
/// Each further part of a pattern adds the time of this many bytes.
const PLANNING_COST_PER_PART: usize = 64;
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
    /// Waits with a filter that takes as long to make as the plan for a pattern of so many parts.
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
pub struct Starts<'a> {
    pub filter: RunningFilter<'a>,
    /// Whether the filter is quicker than lanes that read every byte.
    pub skips_much: bool,
}

impl<'a> Starts<'a> {
    pub fn new(filter: Option<&'a Filter>) -> Self {
        let filter = filters::running(filter.unwrap_or(&Filter::Everywhere));
        Starts { skips_much: !matches!(filter, AnyFilter::Everywhere), filter }
    }

    /// Whether it rules nothing out.
    pub fn is_everywhere(&self) -> bool {
        matches!(self.filter, AnyFilter::Everywhere)
    }
}
