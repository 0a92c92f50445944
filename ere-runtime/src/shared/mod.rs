//! The search that macros share. It is compiled here, once, and takes a pattern as data.

pub mod factor;
pub mod screen;

use crate::engine::automata::anchored::{ReadBack, RunFn};
use crate::engine::prefilter::any::AnyFilter;
use crate::engine::prefilter::inner::Head;
use crate::engine::search::searcher::{SearchState, Searcher};
use crate::engine::span::Span;
use screen::Screen;

/// A program links only the kernels that its patterns name.
type Factor = &'static dyn factor::Factor;

/// A filter whose parts are constants.
pub type SharedFilter = AnyFilter<&'static Head<'static>, Factor>;

/// One pattern's search. The fields after the first are those of a [`Screen`].
pub struct Search {
    pub searcher: Searcher<'static, SharedFilter>,
    pub shortest: usize,
    pub longest_text: usize,
    pub reverse: Option<&'static dyn ReadBack>,
}

impl Search {
    /// The searcher with a filter of the pattern's own.
    #[inline(always)]
    pub fn with<F>(&self, filter: F) -> Searcher<'static, F> {
        let Searcher { automaton, fallback, prices, leading, resumes, boundary_from, .. } = self.searcher;
        Searcher { filter, automaton, fallback, prices, leading, resumes, boundary_from }
    }

    /// Whether there is a match. `whole` decides that if every match is the whole text.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn is_match(&self, whole: Option<fn(&[u8]) -> bool>, text: &[u8]) -> bool {
        match whole {
            Some(is_full_match) => is_full_match(text),
            None => self.find(text, 0, true).is_some(),
        }
    }

    /// The first match that starts at or after `at`. With `any`, the first that the search comes upon.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn find(&self, text: &[u8], at: usize, any: bool) -> Option<Span> {
        let automaton = self.searcher.automaton.map(|run: RunFn| move || run(text, 0, any));
        self.screen().find(text, at, any, automaton, |hit| self.find_from_hit(text, at, hit, any))
    }

    /// A position before which no match starts, unless none does at all.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn first_start(&self, text: &[u8]) -> Option<usize> {
        self.screen().first_start(text, || self.find(text, 0, false))
    }

    #[inline(always)]
    fn screen(&self) -> Screen<'_, &'static Head<'static>, Factor> {
        let Search { ref searcher, shortest, longest_text, reverse } = *self;
        Screen { filter: &searcher.filter, shortest, longest_text, reverse }
    }

    fn find_from_hit(&self, text: &[u8], at: usize, hit: usize, any: bool) -> Option<Span> {
        self.advance(text, &mut self.screen().state_at_hit(text, at, hit)?, any)
    }

    /// One copy of the loop serves all patterns.
    #[inline(never)]
    pub fn advance(&self, text: &[u8], state: &mut SearchState, any: bool) -> Option<Span> {
        self.searcher.advance(text, state, any)
    }
}
