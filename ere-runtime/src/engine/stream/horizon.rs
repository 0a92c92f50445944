//! Runs a pattern's usual search on a window, as far as the end of the window cannot change its answers.
//!
//! The usual search takes the end of the window for the end of the text, so it goes wrong at the first open start. The
//! *horizon* is a position at or before that start. There are two ways to learn that a start may be open:
//!
//! - The filter proposes it, and the run from there reaches the end of the window. This costs nothing.
//! - A DFA reads back from the end, and finds that a match can begin with the text from there on. This is needed only
//!   where the filter is blind, because its factor may be cut off, and where a fallback runs from all starts at once.

use super::automata::anchored::{LONGEST_LITERAL, ReadBack, Run, RunFn};
use super::prefilter::filter::{Everywhere, FilterState, Prefilter};
use super::prefilter::inner::Head;
use super::search::guard::{Guard, SLOW_FALLBACK};
use super::search::split::{Factors, Split};
use super::batch::Batch;
use super::search::matches::{MatchBlock, Spans, next_span, on_a_copy};
use super::search::searcher::{SearchState, Searcher};
use super::span::{NONE, Span};
use core::cell::Cell;

/// No scan for a factor looks further past a hit than this. Probes reach 32 bytes, and the samples of grams 40.
pub const FACTOR_REACH: usize = 48;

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
    /// Those near the end of the window, and those from which one of these heads reaches there.
    NearEnd(&'a [&'a Head<'a>]),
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

    /// The horizon for a search of the `starts` of `window`. It lies at their end at the latest.
    #[inline]
    pub fn new(beginnings: &'a [Beginnings<'a>], blind_spot: BlindSpot, window: &[u8], starts: Span) -> Self {
        let (at, near_end) = (starts.start, window.len().saturating_sub(FACTOR_REACH).max(starts.start));
        let blind_from = match blind_spot {
            BlindSpot::NearEnd(heads) => heads.iter().map(|head| head.allowed(window, at, near_end).starts.start).fold(near_end, usize::min),
            BlindSpot::Anywhere => at,
        };
        Horizon { beginnings, sure_before: starts.end, examined_from: starts.end }.examine(window, blind_from)
    }

    /// Moves the horizon back to the first start from `lowest` on that may be open.
    #[inline]
    fn examine(mut self, window: &[u8], lowest: usize) -> Self {
        if lowest >= self.examined_from {
            return self;
        }
        for Beginnings { reverse, longest } in self.beginnings {
            let lowest = lowest.max(window.len().saturating_sub(*longest));
            self.sure_before = self.sure_before.min(reverse.run_back(window, lowest, window.len()).end);
        }
        Horizon { examined_from: lowest, ..self }
    }

    /// Fills `batch` with the next matches of `searcher` before the horizon. If it is not full afterwards, there are no more.
    #[inline(always)]
    pub fn search<F, A, G>(
        &mut self,
        searcher: &Searcher<F, A, G>,
        find_block: Option<impl Fn(&[u8], usize, &mut MatchBlock) -> usize + Copy>,
        window: &[u8],
        spans: &mut Spans,
        batch: &mut Batch,
    ) where
        F: Prefilter,
        A: Fn(&[u8], usize, bool) -> Run,
        G: Fn(&[u8], usize, bool, &mut Guard) -> Result<Span, usize>,
    {
        // With copies, the compiler can keep these in registers.
        let (horizon, mut found) = (&Cell::new(*self), spans.found);
        let find_block = find_block.map(|find_block| {
            move |window: &[u8], at: usize, found: &mut MatchBlock| on_a_copy(found, |found| find_block(window, at, found))
        });
        let automaton = searcher.automaton.as_ref().map(|automaton| {
            move |window: &[u8], start: usize, any: bool| {
                let run = automaton(window, start, any);
                note_run(horizon, window, start, run);
                run
            }
        });
        let fallback = searcher.fallback.as_ref().map(|fallback| {
            move |window: &[u8], start: usize, any: bool, guard: &mut Guard| {
                if admits_fallback(horizon, window, start) { fallback(window, start, any, guard) } else { Err(NONE) }
            }
        });
        let (filter, &Searcher { prices, leading, boundary_from, .. }) = (Before(&searcher.filter, horizon), searcher);
        let searcher = Searcher { filter, automaton, fallback, prices, leading, boundary_from };
        batch.fill_with(|| {
            let next_match = |state: &mut SearchState| searcher.advance(window, state, false);
            next_span(&mut spans.state, &mut found, window, find_block, next_match).filter(|span| span.start < horizon.get().sure_before)
        });
        (*self, spans.found) = (horizon.get(), found);
    }

    /// Like [`search`](Self::search), for a split pattern that searches as [`Split::search`] does.
    pub fn search_by_branches<A, G>(
        &mut self,
        split: &Split<A, G>,
        factors: &Factors,
        simulate: impl Fn(&[u8], usize, bool, &mut Guard) -> Result<Span, usize>,
        window: &[u8],
        state: &mut SearchState,
        batch: &mut Batch,
    ) where
        A: Fn(&[u8], usize, bool) -> Run,
        G: Fn(&[u8], usize, bool, &mut Guard) -> Result<Span, usize>,
    {
        let horizon = &Cell::new(*self);
        let simulate = |window: &[u8], start: usize, any: bool, guard: &mut Guard| {
            if admits_fallback(horizon, window, start) { simulate(window, start, any, guard) } else { Err(NONE) }
        };
        let fallback = |window: &[u8], from: usize, any: bool, guard: &mut Guard| {
            let watch = |start: usize, run: Run| note_run(horizon, window, start, run);
            split.search(factors, simulate, watch, window, from, any, guard)
        };
        let (filter, automaton) = (Before(&Everywhere, horizon), None::<RunFn>);
        let searcher = Searcher { filter, automaton, fallback: Some(fallback), prices: SLOW_FALLBACK, leading: None, boundary_from: None };
        batch.fill_with(|| searcher.advance(window, state, false).filter(|span| span.start < horizon.get().sure_before));
        *self = horizon.get();
    }
}

/// Moves the horizon back to `start`, if the `run` from there may have been cut short.
#[inline(always)]
fn note_run(horizon: &Cell<Horizon>, window: &[u8], start: usize, run: Run) {
    let old = horizon.get();
    if run.stop + LONGEST_LITERAL >= window.len() && start < old.examined_from {
        horizon.set(Horizon { sure_before: old.sure_before.min(start), ..old });
    }
}

/// Whether `start` is still before the horizon once the reverse DFAs have examined the starts from there on. They must
/// before a fallback runs, since it does not say how far it has read.
#[inline(always)]
fn admits_fallback(horizon: &Cell<Horizon>, window: &[u8], start: usize) -> bool {
    horizon.set(horizon.get().examine(window, start));
    start < horizon.get().sure_before
}

/// Proposes the starts of a filter that lie before the horizon.
struct Before<'a, 'h, F>(&'a F, &'a Cell<Horizon<'h>>);

impl<F: Prefilter> Prefilter for Before<'_, '_, F> {
    #[inline(always)]
    fn next_start(&self, window: &[u8], at: usize, state: &mut FilterState) -> Option<usize> {
        self.0.next_start(window, at, state).filter(|&start| start < self.1.get().sure_before)
    }
}
