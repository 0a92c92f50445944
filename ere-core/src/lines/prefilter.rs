//! Decides when the plan's filter is worth making, and when it is worth asking.

use crate::plan::Filter;
use std::sync::OnceLock;
use std::sync::atomic::{AtomicUsize, Ordering};

/// Planning a small pattern takes as long as an automaton does over this many bytes.
const PLANNING_COST: usize = 32 << 10;
/// The same for each further part of a pattern.
const PLANNING_COST_PER_PART: usize = 64;
/// A false start takes as long as an automaton does over this many bytes.
const FALSE_START_COST: usize = 12;
/// How many bytes' worth of time the filter may lose before it is put aside.
const PATIENCE: usize = 1024;
/// For how many bytes it then is.
pub const DENSE_STRETCH: usize = 64 << 10;

/// A filter that is planned once the text so far would have paid for it.
#[derive(Debug)]
pub struct LateFilter {
    filter: OnceLock<Filter>,
    searched: AtomicUsize,
    cost: usize,
}

impl LateFilter {
    /// For a pattern of so many parts.
    pub fn new(parts: usize) -> LateFilter {
        let cost = PLANNING_COST + PLANNING_COST_PER_PART * parts;
        LateFilter { filter: OnceLock::new(), searched: AtomicUsize::new(0), cost }
    }

    /// The filter for a further `length` bytes of text.
    pub fn get(&self, length: usize, plan: impl FnOnce() -> Filter) -> &Filter {
        if self.filter.get().is_none() && self.searched.fetch_add(length, Ordering::Relaxed) + length < self.cost {
            return &Filter::Everywhere;
        }
        self.filter.get_or_init(plan)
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
