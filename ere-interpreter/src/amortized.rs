//! Puts work off until the text that was searched without it would have paid for it.

use std::sync::OnceLock;
use std::sync::atomic::{AtomicUsize, Ordering};

/// Planning a small pattern takes as long as an automaton does over this many bytes.
const PLANNING_COST: usize = 32 << 10;
/// Each further part of a pattern adds the time of this many bytes.
const PLANNING_COST_PER_PART: usize = 64;

/// A value that is made once enough text has been searched.
#[derive(Debug)]
pub struct Amortized<T> {
    value: OnceLock<T>,
    searched: AtomicUsize,
    cost: usize,
}

impl<T> Amortized<T> {
    /// Waits with a value that takes as long to make as the plan for a pattern of so many parts.
    pub fn new(parts: usize) -> Self {
        let cost = PLANNING_COST + PLANNING_COST_PER_PART * parts;
        Amortized { value: OnceLock::new(), searched: AtomicUsize::new(0), cost }
    }

    /// The value for a further `length` bytes of text, if it is due. One thread makes it, and the others go on without.
    #[inline(always)]
    pub fn get(&self, length: usize, make: impl FnOnce() -> T) -> Option<&T> {
        self.value.get().or_else(|| self.count(length, make))
    }

    /// The value, if it has been made.
    #[inline(always)]
    pub fn made(&self) -> Option<&T> {
        self.value.get()
    }

    #[inline(never)]
    fn count(&self, length: usize, make: impl FnOnce() -> T) -> Option<&T> {
        let add = |searched: usize| (searched < self.cost).then(|| searched.saturating_add(length));
        let before = self.searched.fetch_update(Ordering::Relaxed, Ordering::Relaxed, add).ok()?;
        (before.saturating_add(length) >= self.cost).then(|| self.value.get_or_init(make))
    }
}
