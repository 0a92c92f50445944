//! A set of patterns, as one lazy DFA whose states say which of them have matched.

use super::pattern::{LazyPattern, LendCaches};
use ere_core::hir::Hir;
use ere_core::{Diagnostic, Options};
use ere_runtime::engine::automata::conditions::Memo;
use ere_runtime::engine::lazy::subset::Mode;
use ere_runtime::engine::prefilter::any::AnyFilter;
use ere_runtime::engine::prefilter::filter::{FilterState, Prefilter};

/// The part of a set that threads share.
pub struct LazySet {
    /// Matches wherever one of the patterns does.
    union: LazyPattern,
}

impl LazySet {
    /// Prepares to search for `trees`, of which there must be at least one.
    pub fn new(trees: Vec<Hir>, options: Options) -> Result<LazySet, Diagnostic> {
        Ok(LazySet { union: LazyPattern::for_set(trees, options)? })
    }

    /// Whether some pattern has a match that starts at or after `at`.
    #[inline]
    pub fn is_match(&self, caches: &impl LendCaches, text: &[u8], at: usize) -> bool {
        self.union.find(caches, text, at, true).is_some()
    }

    /// Sets the entry in `matched` of each pattern that has such a match. All entries must be `false` before.
    pub fn mark(&self, caches: &impl LendCaches, text: &[u8], at: usize, matched: &mut [bool]) {
        let (plan, dfa) = (self.union.plan(text, at), self.union.dfa());
        let first = (at <= text.len()).then(|| plan.filter().next_start(text, at, &mut FilterState::default()));
        let Some(first) = first.flatten() else { return };
        let mut unmatched = matched.len();
        let mut found = |pattern: usize| {
            unmatched -= usize::from(!std::mem::replace(&mut matched[pattern], true));
            unmatched > 0
        };
        let mode = if let AnyFilter::TextStart = plan.filter() { Mode::Anchored } else { Mode::Anywhere };
        let start = dfa.nfa.alphabet.boundary_from(text, first);
        let memo = &mut Memo::default();
        let ask = &mut self.union.asker(text, memo);
        caches.with_caches(|caches| {
            if start > first && self.union.program().options.builder.splits_characters {
                dfa.each_match(&mut caches.forward, Mode::Anchored, text, first, ask, &mut found);
            }
            dfa.each_match(&mut caches.forward, mode, text, start, ask, found);
        });
    }
}
