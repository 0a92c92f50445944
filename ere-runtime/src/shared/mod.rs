//! The search that macros share. It is compiled here, once, and takes a pattern as data.

pub mod factor;

use crate::engine::automata::anchored::Run;
use crate::engine::meter;
use crate::engine::prefilter::any::AnyFilter;
use crate::engine::prefilter::filter::{FilterState, Hits, Prefilter};
use crate::engine::prefilter::inner::{Head, SHORT_TEXT, TextEnd};
use crate::engine::search::searcher::{SearchState, Searcher};
use crate::engine::span::{NONE, Span};

/// The length of a line is hard to predict, so it is only worth a branch if it rules many lines out.
const LONG_MATCH: usize = 40;

/// A program links only the kernels that its patterns name.
type Factor = &'static dyn factor::Factor;

/// A filter whose parts are constants.
pub type SharedFilter = AnyFilter<&'static Head<'static>, Factor>;

/// One pattern's search.
pub struct Search {
    pub searcher: Searcher<'static, SharedFilter>,
    /// No match has fewer bytes.
    pub shortest: usize,
    /// No longer text has a match. It is [`NONE`] unless a match is the whole text.
    pub longest_text: usize,
    /// Whether its only assertion is the end of the text, so that a reverse DFA finds a match by itself.
    pub is_reversible: bool,
}

impl Search {
    /// The searcher with a filter of the pattern's own.
    #[inline(always)]
    pub fn with<F>(&self, filter: F) -> Searcher<'static, F> {
        let Searcher { automaton, fallback, prices, leading, boundary_from, .. } = self.searcher;
        Searcher { filter, automaton, fallback, prices, leading, boundary_from }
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
        let hit = self.first_hit(text, at)?;
        let has_one_start = match self.searcher.filter {
            AnyFilter::TextStart => true,
            AnyFilter::LineStart(factor) => at == 0 && text.len() <= SHORT_TEXT && factor.first_hit(text) == NONE,
            AnyFilter::TextEnd(Head { reverse: Some(reverse), .. }, ..) if self.is_reversible => {
                let start = reverse.run_back(text, at, text.len()).end;
                return if start == NONE { None } else { Some(Span::new(start, text.len())) };
            }
            _ => false,
        };
        if let (true, Some(automaton)) = (has_one_start, self.searcher.automaton) {
            let Run { end, stop } = automaton(text, 0, any);
            meter::count(stop + 1);
            return if end == NONE { None } else { Some(Span::new(0, end)) };
        }
        self.find_from_hit(text, at, hit, any)
    }

    /// A position before which no match starts, unless none does at all.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn first_start(&self, text: &[u8]) -> Option<usize> {
        let hit = self.first_hit(text, 0)?;
        match self.searcher.filter {
            AnyFilter::Inner(head, _) => Some(earliest_start(head, text, hit)),
            AnyFilter::TextEnd(head, ..) => {
                TextEnd(head, None::<Factor>).next_start(text, 0, &mut FilterState::default())
            }
            // The filter always proposes the start of the text, where most lines have no match.
            AnyFilter::LineStart(_) => self.find(text, 0, false).map(|span| span.start),
            _ => Some(hit),
        }
    }

    /// Rules most short texts out before any loop is set up. It gives the first hit of a prefix or
    /// an inner factor, and otherwise `at`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn first_hit(&self, text: &[u8], at: usize) -> Option<usize> {
        let rest = text.get(at..).filter(|rest| self.shortest < LONG_MATCH || rest.len() >= self.shortest)?;
        match self.searcher.filter {
            AnyFilter::TextStart if at > 0 || text.len() > self.longest_text => None,
            AnyFilter::TextEnd(head, ..) if !head.may_end(text) => None,
            AnyFilter::TextEnd(_, Some(factor)) if rest.len() <= SHORT_TEXT && factor.first_hit(rest) == NONE => None,
            AnyFilter::Prefix(factor) | AnyFilter::Inner(_, factor) => match factor.first_hit(rest) {
                NONE => None,
                hit => Some(at + hit),
            },
            _ => Some(at),
        }
    }

    fn find_from_hit(&self, text: &[u8], at: usize, hit: usize, any: bool) -> Option<Span> {
        if text.len() - at < self.shortest {
            return None;
        }
        let state = &mut SearchState::new(at);
        if let AnyFilter::Prefix(_) | AnyFilter::Inner(..) = self.searcher.filter {
            state.filter.hits = Hits::only(hit);
        }
        self.advance(text, state, any)
    }

    /// One copy of the loop serves all patterns.
    #[inline(never)]
    pub fn advance(&self, text: &[u8], state: &mut SearchState, any: bool) -> Option<Span> {
        self.searcher.advance(text, state, any)
    }
}

/// A position before which no match starts, if the first hit is at `hit`.
#[inline]
fn earliest_start(head: &Head, text: &[u8], hit: usize) -> usize {
    head.first_start(text, head.allowed(text, 0, hit).starts.start, hit).unwrap_or(hit)
}
