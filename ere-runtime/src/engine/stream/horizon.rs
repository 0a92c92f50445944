//! Runs a pattern's usual search on a window, as far as the end of the window cannot change its answers.
//!
//! The usual search takes the end of the window for the end of the text, so it goes wrong at the first open start. The
//! *horizon* is a position at or before that start. There are two ways to learn that a start may be open:
//!
//! - The filter proposes it, and the run from there reaches the end of the window. This costs nothing.
//! - A DFA reads back from the end, and finds that a match can begin with the text from there on. This is needed only
//!   where the filter is blind, because its factor may be cut off, and where a fallback runs from all starts at once.

use super::automata::anchored::{LONGEST_LITERAL, ReadBack, Run};
use super::prefilter::filter::{FilterState, Prefilter};
use super::prefilter::inner::Head;
use super::search::guard::Guard;
use super::search::searcher::{SearchState, Searcher};
use super::span::{NONE, Span};
use core::cell::Cell;

/// No scan for a factor looks further past a hit than this. Probes reach 32 bytes, and the samples of grams 40.
const FACTOR_REACH: usize = 48;

/// Reads backwards over the texts with which a match, or a match of one branch, can begin. It may accept more.
#[derive(Clone, Copy, Debug)]
pub struct Beginnings<'a> {
    pub reverse: &'a dyn ReadBack,
    /// The length in bytes of the longest match, or [`NONE`].
    pub longest: usize,
}

/// The open starts that a pattern's filter may fail to propose.
#[derive(Clone, Copy, Debug)]
pub enum BlindSpot<'a> {
    /// Those near the end of the window.
    NearEnd,
    /// Those from which this head reaches near the end.
    Head(&'a Head<'a>),
    /// Any of them.
    Anywhere,
}

/// How far the usual search is right in one window.
#[derive(Clone, Copy, Debug)]
pub struct Horizon<'a> {
    beginnings: &'a [Beginnings<'a>],
    /// The horizon. The search may still move it back, but never behind a match that it has given.
    pub sure_before: usize,
    /// The reverse DFAs have examined the starts from here on.
    examined_from: usize,
}

impl<'a> Horizon<'a> {
    /// A horizon at `position`, before which no start is open.
    #[inline]
    pub fn fixed(position: usize) -> Self {
        Horizon { beginnings: &[], sure_before: position, examined_from: 0 }
    }

    /// The horizon for a search of `window` from `at` on.
    #[inline]
    pub fn new(beginnings: &'a [Beginnings<'a>], blind_spot: BlindSpot, window: &[u8], at: usize) -> Self {
        let near_end = window.len().saturating_sub(FACTOR_REACH).max(at);
        let blind_from = match blind_spot {
            BlindSpot::NearEnd => near_end,
            BlindSpot::Head(head) => head.allowed(window, at, near_end).starts.start.min(near_end),
            BlindSpot::Anywhere => at,
        };
        Horizon { beginnings, sure_before: window.len(), examined_from: NONE }.examine(window, blind_from)
    }

    /// Moves the horizon back to the first start from `lowest` on that may be open.
    fn examine(mut self, window: &[u8], lowest: usize) -> Self {
        for Beginnings { reverse, longest } in self.beginnings {
            let lowest = lowest.max(window.len().saturating_sub(*longest));
            self.sure_before = self.sure_before.min(reverse.run_back(window, lowest, window.len()).end);
        }
        Horizon { examined_from: lowest, ..self }
    }

    /// The next match of `searcher`. It is right only if it starts before the horizon.
    #[inline(always)]
    pub fn next_match<F, A, G>(
        &mut self,
        searcher: &Searcher<F, A, G>,
        window: &[u8],
        state: &mut SearchState,
    ) -> Option<Span>
    where
        F: Prefilter,
        A: Fn(&[u8], usize, bool) -> Run,
        G: Fn(&[u8], usize, bool, &mut Guard) -> Result<Span, usize>,
    {
        let horizon = Cell::from_mut(self);
        let automaton = searcher.automaton.as_ref().map(|automaton| {
            move |window: &[u8], start: usize, any: bool| {
                let run = automaton(window, start, any);
                if run.stop + LONGEST_LITERAL >= window.len() && start < horizon.get().examined_from {
                    horizon.set(Horizon::fixed(start));
                }
                run
            }
        });
        let fallback = searcher.fallback.as_ref().map(|fallback| {
            move |window: &[u8], start: usize, any: bool, guard: &mut Guard| {
                if start < horizon.get().examined_from {
                    horizon.set(horizon.get().examine(window, start));
                }
                if start < horizon.get().sure_before { fallback(window, start, any, guard) } else { Err(NONE) }
            }
        });
        let (filter, &Searcher { prices, leading, boundary_from, .. }) = (Before(&searcher.filter, horizon), searcher);
        Searcher { filter, automaton, fallback, prices, leading, boundary_from }.advance(window, state, false)
    }
}

/// Proposes the starts of a filter that lie before the horizon.
struct Before<'a, 'h, F>(&'a F, &'a Cell<Horizon<'h>>);

impl<F: Prefilter> Prefilter for Before<'_, '_, F> {
    #[inline(always)]
    fn next_start(&self, window: &[u8], at: usize, state: &mut FilterState) -> Option<usize> {
        self.0.next_start(window, at, state).filter(|&start| start < self.1.get().sure_before)
    }
}
