//! The search that macros share. It is compiled here, once, and takes a pattern as data.

pub mod factor;

use crate::engine::automata::anchored::Run;
use crate::engine::meter;
use crate::engine::prefilter::filter::{self, FilterState, Prefilter};
use crate::engine::prefilter::inner::{Head, Inner, SHORT_TEXT, TextEnd};
use crate::engine::search::searcher::{Progress, Searcher};
use crate::engine::span::{NONE, Span};

/// The length of a line is hard to predict, so it is only worth a branch if it rules many lines out.
const LONG_MATCH: usize = 40;

/// A program links only the kernels that its patterns name.
type Factor = &'static dyn factor::Factor;

/// The type of [`next_start_from_end`], which a program links only if a pattern names it.
type NextStart = fn(&TextEnd<Factor>, &[u8], usize, &mut FilterState) -> Option<usize>;

pub fn next_start_from_end(
    filter: &TextEnd<Factor>,
    text: &[u8],
    at: usize,
    cursor: &mut FilterState,
) -> Option<usize> {
    filter.next_start(text, at, cursor)
}

/// Each of the engine's filters.
#[derive(Clone, Copy)]
pub enum Filter {
    Everywhere,
    TextStart,
    TextEnd(&'static Head<'static>, Option<Factor>, NextStart),
    Prefix(Factor),
    LineStart(Factor),
    Inner(&'static Head<'static>, Factor),
}

impl Prefilter for Filter {
    #[inline(always)]
    fn next_start(&self, text: &[u8], at: usize, cursor: &mut FilterState) -> Option<usize> {
        match *self {
            Filter::Everywhere => filter::Everywhere.next_start(text, at, cursor),
            Filter::TextStart => filter::TextStart.next_start(text, at, cursor),
            Filter::TextEnd(head, factor, next_start) => next_start(&TextEnd(head, factor), text, at, cursor),
            Filter::Prefix(factor) => filter::Prefix(factor).next_start(text, at, cursor),
            Filter::LineStart(factor) => filter::LineStart(factor).next_start(text, at, cursor),
            Filter::Inner(head, factor) => Inner(head, factor).next_start(text, at, cursor),
        }
    }
}

/// One pattern's search.
pub struct Search {
    pub searcher: Searcher<'static, Filter>,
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
            Filter::TextStart => true,
            Filter::LineStart(factor) => at == 0 && text.len() <= SHORT_TEXT && factor.first_hit(text) == NONE,
            Filter::TextEnd(Head { reverse: Some(reverse), .. }, ..) if self.is_reversible => {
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
            Filter::Inner(head, _) => Some(earliest_start(head, text, hit)),
            Filter::TextEnd(head, ..) => TextEnd(head, None::<Factor>).next_start(text, 0, &mut FilterState::default()),
            _ => Some(hit),
        }
    }

    /// Rules most short texts out before any loop is set up. It gives the first hit of a prefix or
    /// an inner factor, and otherwise `at`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn first_hit(&self, text: &[u8], at: usize) -> Option<usize> {
        let rest = text.get(at..).filter(|rest| self.shortest < LONG_MATCH || rest.len() >= self.shortest)?;
        match self.searcher.filter {
            Filter::TextStart if at > 0 || text.len() > self.longest_text => None,
            Filter::TextEnd(head, ..) if !head.may_end(text) => None,
            Filter::TextEnd(_, Some(factor), _) if rest.len() <= SHORT_TEXT && factor.first_hit(rest) == NONE => None,
            Filter::Prefix(factor) | Filter::Inner(_, factor) => match factor.first_hit(rest) {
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
        let progress = &mut Progress::new(at);
        if let Filter::Prefix(_) | Filter::Inner(..) = self.searcher.filter {
            (progress.cursor.base, progress.cursor.hits, progress.cursor.scanned) = (hit, 1, hit + 1);
        }
        self.advance(text, progress, any)
    }

    /// One copy of the loop serves all patterns.
    #[inline(never)]
    pub fn advance(&self, text: &[u8], progress: &mut Progress, any: bool) -> Option<Span> {
        self.searcher.advance(text, progress, any)
    }
}

/// A position before which no match starts, if the first hit is at `hit`.
#[inline]
fn earliest_start(head: &Head, text: &[u8], hit: usize) -> usize {
    head.first_start(text, head.starts(text, 0, hit).0.start, hit).unwrap_or(hit)
}
