//! Decides when the plan's filter is worth making, and when it is worth asking.

use super::strips::StripScan;
use super::word_filter::WordFilter;
use crate::filters::PlannedFilter;
use ere_core::plan::{Factor, Filter};
use ere_runtime::engine::prefilter::filter::{self, Cursor, LineStart, Prefix};
use std::sync::OnceLock;
use std::sync::atomic::{AtomicUsize, Ordering};

/// Planning a small pattern takes as long as an automaton does over this many bytes.
const PLANNING_COST: usize = 32 << 10;
/// The same for each further part of a pattern.
const PLANNING_COST_PER_PART: usize = 64;
/// A scan by strips takes too long to set up for a shorter text.
const FEWEST_STRIP_BYTES: usize = 512;
/// A false start takes as long as an automaton does over this many bytes.
const FALSE_START_COST: usize = 12;
/// How many bytes' worth of time the filter may lose before it is put aside.
const PATIENCE: usize = 1024;
/// For how many bytes it then is.
pub const DENSE_STRETCH: usize = 64 << 10;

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
    Planned(&'a Filter),
    /// With a scan by strips in the place of the filter's own factor.
    ByStrips(&'a Filter, Box<StripScan>),
    Words(&'a WordFilter),
}

impl<'a> Starts<'a> {
    /// The quickest form of `filter` for `text`.
    pub fn new(filter: Option<&'a Filter>, text: &[u8]) -> Self {
        let filter = filter.unwrap_or(&Filter::Everywhere);
        match filter {
            Filter::Prefix(factor) | Filter::LineStart(factor) | Filter::Inner(_, factor) => match factor {
                Factor::Probes { quick, full } if text.len() >= FEWEST_STRIP_BYTES => {
                    Starts::ByStrips(filter, Box::new(StripScan::new(quick, full)))
                }
                _ => Starts::Planned(filter),
            },
            _ => Starts::Planned(filter),
        }
    }

    /// Whether it rules nothing out.
    pub fn is_everywhere(&self) -> bool {
        matches!(self, Starts::Planned(Filter::Everywhere))
    }
}

impl filter::Prefilter for Starts<'_> {
    #[inline(always)]
    fn next_start(&self, text: &[u8], at: usize, limit: usize, cursor: &mut Cursor) -> Result<usize, usize> {
        match self {
            Starts::Planned(planned) => PlannedFilter(planned).next_start(text, at, limit, cursor),
            Starts::ByStrips(Filter::LineStart(_), sieve) => LineStart(&**sieve).next_start(text, at, limit, cursor),
            Starts::ByStrips(Filter::Inner(head, _), sieve) => head.view(&**sieve).next_start(text, at, limit, cursor),
            Starts::ByStrips(_, sieve) => Prefix(&**sieve).next_start(text, at, limit, cursor),
            Starts::Words(words) => Prefix(*words).next_start(text, at, limit, cursor),
        }
    }
}

/// The time that a filter has lost against an automaton that reads every byte once.
#[derive(Clone, Copy, Debug, Default)]
pub struct Debt {
    owed: usize,
    at: usize,
}

impl Debt {
    /// Notes a false start at `at` that read `read` bytes, and says whether to put the filter aside.
    #[inline]
    pub fn is_too_high_after(&mut self, at: usize, read: usize) -> bool {
        let owed = self.owed.saturating_sub(at - self.at) + FALSE_START_COST + 2 * read;
        *self = Debt { owed: if owed > PATIENCE { 0 } else { owed }, at };
        owed > PATIENCE
    }
}
