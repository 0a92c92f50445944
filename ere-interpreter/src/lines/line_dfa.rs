//! The lazy DFA, as the selection of lines uses it for a pattern without tests.

use super::lanes::LaneTable;
use super::memory;
use crate::lazy::{Caches, Capacity, LazyPattern};
use ere_core::limits::grep::{LARGEST_CACHE, SMALLEST_CACHE};
use ere_runtime::engine::automata::alphabet::Kind;
use ere_runtime::engine::automata::anchored::Run;
use ere_runtime::engine::lazy::cache::Cache;
use ere_runtime::engine::lazy::dfa::{Cells, LazyDfa};
use ere_runtime::engine::lazy::subset::Mode;

/// A cache has this many bytes for each byte of the NFA's table, which is 256 for a node.
const CACHE_PER_NFA_BYTE: usize = 32;

/// How large the caches for `pattern` may grow. They are emptied sooner if the system has no more memory.
fn capacity(pattern: &LazyPattern) -> Capacity {
    let bytes = (pattern.dfa().nfa.nodes.len() * CACHE_PER_NFA_BYTE).clamp(SMALLEST_CACHE, LARGEST_CACHE);
    Capacity { bytes, may_allocate: |bytes| memory::claim(bytes).is_ok() }
}

/// One thread's states for finding the spans of `pattern`.
pub fn caches(pattern: &LazyPattern) -> Caches {
    Caches::new(capacity(pattern))
}

/// An automaton with one thread's states.
#[derive(Debug)]
pub struct LineDfa<'a> {
    dfa: LazyDfa<'a>,
    pub(super) cache: Cache,
}

impl<'a> LineDfa<'a> {
    pub fn new(pattern: &'a LazyPattern) -> Self {
        LineDfa { dfa: LazyDfa { cells: Cells::Bare, ..*pattern.dfa() }, cache: Cache::new(capacity(pattern)) }
    }

    /// Runs from `start` until there is a match or the automaton dies, which it does at the end of the line at the latest.
    #[inline(always)]
    pub fn run(&mut self, text: &[u8], start: usize) -> Run {
        self.dfa.run(&mut self.cache, text, start, true, &mut |_, _| false)
    }
}

impl LaneTable for LineDfa<'_> {
    #[inline(always)]
    fn cells(&self) -> &[u32] {
        self.cache.cells()
    }

    #[inline(always)]
    fn start(&mut self, before: Kind) -> u32 {
        self.dfa.start(&mut self.cache, Mode::Anywhere, before)
    }

    #[inline(always)]
    fn cell(&mut self, live: &mut [u32], lane: usize, class: usize) -> u32 {
        self.dfa.cell(&mut self.cache, live, lane, class)
    }

    /// A run from every position never dies, so a cell that stops the quick loop accepts.
    #[inline(always)]
    fn confirms(&mut self, _: u32, _: &[u8], _: usize) -> bool {
        true
    }
}
