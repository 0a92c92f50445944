//! Decides when a filter is worth asking.

use crate::filters::{self, RunningFilter};
use ere_core::filter::offer::Filter;
use ere_runtime::engine::prefilter::any::AnyFilter;
use ere_runtime::engine::prefilter::backoff::Policy;

/// When a filter gives way to an automaton that reads every byte once.
pub const FILTER: Policy = Policy { patience: 1024, pause: 64 << 10 };

/// A false start that read `read` bytes takes as long as that automaton does over this many.
#[inline]
pub const fn false_start_cost(read: usize) -> usize {
    12 + 2 * read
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
