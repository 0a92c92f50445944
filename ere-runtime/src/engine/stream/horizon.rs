//! Finds how far the end of a window cannot change the answers of a pattern's usual search.
//!
//! The usual search takes the end of the window for the end of the text, so it goes wrong at the first open start. The
//! *horizon* is a position at or before that start. There are two ways to learn that a start may be open:
//!
//! - The filter proposes it, and the run from there reaches the end of the window. This costs nothing.
//! - A DFA reads back from the end, and finds that a match can begin with the text from there on. This is needed only
//!   where the filter is blind, because its factor may be cut off, and where a fallback runs from all starts at once.

use super::automata::anchored::{LONGEST_LITERAL, Run};
use super::automata::table::Table;
use super::prefilter::filter::{FilterState, Prefilter};
use super::prefilter::inner::Head;
use super::span::Span;
use super::utf8;
use core::cell::Cell;

/// No scan for a factor looks further past a hit than this. Probes reach 32 bytes, and the samples of grams 40.
pub const FACTOR_REACH: usize = 48;

/// Reads backwards over the texts with which a match, or a match of one branch, can begin. It may accept more.
#[derive(Clone, Copy, Debug)]
pub struct Beginnings<'a> {
    pub reverse: &'a Table<'a>,
    /// The length in bytes of the longest match, or `NONE`.
    pub longest: usize,
}

/// What it takes to find a pattern's horizon.
#[derive(Clone, Copy, Debug)]
pub struct Lookout<'a> {
    pub beginnings: &'a [Beginnings<'a>],
    /// The filter is blind to the starts near the end of the window, and to those from which one of these heads reaches
    /// there. If this is `None`, it may miss any open start.
    pub heads: Option<&'a [&'a Head<'a>]>,
    /// A run that comes within so many bytes of the end may have asked about text that is still to come.
    pub margin: usize,
}

/// How far the usual search is right in one window.
#[derive(Clone, Copy, Debug, Default)]
pub struct Horizon {
    /// The horizon. The search may still move it back, but never behind a match that it has given.
    pub sure_before: usize,
    /// The starts from here on need not be examined, or have been.
    pub examined_from: usize,
}

/// Keeps the horizon of one window up to date while the usual search runs.
pub struct Watch<'a> {
    lookout: Lookout<'a>,
    window: &'a [u8],
    horizon: Cell<Horizon>,
}

impl<'a> Watch<'a> {
    #[inline(always)]
    pub fn new(lookout: Lookout<'a>, window: &'a [u8], horizon: Horizon) -> Self {
        Watch { lookout, window: before_margin(window, lookout.margin), horizon: Cell::new(horizon) }
    }

    #[inline(always)]
    pub fn horizon(&self) -> Horizon {
        self.horizon.get()
    }

    /// Whether `span` starts before the horizon.
    #[inline(always)]
    pub fn is_sure(&self, span: &Span) -> bool {
        span.start < self.horizon().sure_before
    }

    /// Examines the starts from `at` on that the filter is blind to.
    #[inline(always)]
    pub fn examine_blind_spot(&self, at: usize) {
        let near_end = self.window.len().saturating_sub(FACTOR_REACH).max(at);
        let mut blind_from = if self.lookout.heads.is_some() { near_end } else { at };
        for head in self.lookout.heads.unwrap_or(&[]) {
            blind_from = blind_from.min(head.allowed(self.window, at, near_end).starts.start);
        }
        self.examine(blind_from);
    }

    /// Moves the horizon back to the first start from `lowest` on that may be open.
    #[inline(always)]
    fn examine(&self, lowest: usize) {
        let (Horizon { mut sure_before, examined_from }, end) = (self.horizon(), self.window.len());
        if lowest < examined_from {
            for Beginnings { reverse, longest } in self.lookout.beginnings {
                sure_before = sure_before
                    .min(reverse.read_back(self.window, lowest.max(end.saturating_sub(*longest)), end, false).end);
            }
            self.horizon.set(Horizon { sure_before, examined_from: lowest });
        }
    }

    /// Moves the horizon back to `start`, if the `run` from there may have been cut short.
    #[inline(always)]
    pub fn note_run(&self, start: usize, run: Run) {
        let Horizon { sure_before, examined_from } = self.horizon();
        if run.stop + LONGEST_LITERAL >= self.window.len() && start < examined_from {
            self.horizon.set(Horizon { sure_before: sure_before.min(start), examined_from });
        }
    }

    /// Whether a fallback should run from `start`. It does not say how far it has read, so all its starts are examined.
    #[inline(always)]
    pub fn admits_fallback(&self, start: usize) -> bool {
        self.examine(start);
        start < self.horizon().sure_before
    }
}

/// The part of `window` that ends between characters, at least `margin` bytes before its end.
#[inline(always)]
pub fn before_margin(window: &[u8], margin: usize) -> &[u8] {
    if margin == 0 || window.is_empty() {
        window
    } else {
        &window[..utf8::start_of(window, window.len().saturating_sub(margin))]
    }
}

/// Proposes the starts of a filter that lie before the horizon.
pub struct BeforeHorizon<'a, F>(pub &'a F, pub &'a Watch<'a>);

impl<F: Prefilter> Prefilter for BeforeHorizon<'_, F> {
    #[inline(always)]
    fn next_start(&self, window: &[u8], at: usize, state: &mut FilterState) -> Option<usize> {
        self.0.next_start(window, at, state).filter(|&start| start < self.1.horizon().sure_before)
    }
}
