//! The search loop: a filter proposes starts, and an anchored automaton decides each.
//!
//! The loop is compiled once for all patterns. It reaches a pattern's own code through pointers,
//! so a program links only the kernels and engines that its patterns name.

use super::automata::anchored::{Run, RunFn};
use super::guard::{Fallback, Goal, Guard};
use super::meter;
use super::prefilter::filter::{Cursor, Filter, Prefilter};
use super::simd::skip;
use super::span::{NONE, Span};
use super::utf8;

/// Where an iteration over matches stands.
#[derive(Clone, Debug)]
pub struct Progress {
    /// No match that is still to come starts before this. Past the text, none is to come.
    pub at: usize,
    /// The end of the previous match, or [`NONE`].
    pub last_end: usize,
    /// The filter's state.
    pub cursor: Cursor,
    /// The guard's state.
    pub guard: Guard,
}

impl Progress {
    /// Before the first match from `at` on.
    #[inline(always)]
    pub fn new(at: usize) -> Self {
        Progress { at, last_end: NONE, cursor: Cursor::default(), guard: Guard::new(at) }
    }
}

/// All that it takes to search for one pattern.
#[derive(Clone, Copy, Debug)]
pub struct Searcher<'a, F = Filter, A = RunFn, G = Fallback> {
    /// Proposes starts.
    pub filter: F,
    /// Decides them. Without it the fallback does.
    pub automaton: Option<A>,
    /// Takes over when the guard trips. Without it, retries must be linear by themselves.
    pub fallback: Option<G>,
    /// Bytes of a repeat that opens the pattern. A match after one of them would also match
    /// from it, so a failure rules out the whole run.
    pub leading: &'a [(u8, u8)],
    /// No match has fewer bytes.
    pub shortest: usize,
    /// Whether characters are UTF-8 rather than bytes.
    pub utf8: bool,
}

impl<F, A, G> Searcher<'_, F, A, G>
where
    F: Prefilter,
    A: Fn(&[u8], usize, bool) -> Run,
    G: Fn(&[u8], usize, Goal, &mut Guard) -> Result<Span, usize>,
{
    /// The next match. With `any`, it may be another than the leftmost and longest.
    #[inline(always)]
    pub fn advance(&self, text: &[u8], progress: &mut Progress, any: bool) -> Option<Span> {
        let Progress { mut at, last_end, ref mut cursor, ref mut guard } = *progress;
        while at <= text.len() {
            // Only an empty match could start inside a character.
            if self.shortest == 0 && self.utf8 {
                at = utf8::boundary_from(text, at);
            }
            // Doomed threads must be stepped over every character, whatever the filter says.
            if guard.doomed_at.is_none() {
                let Some(start) = self.filter.next_start(text, at, cursor) else { break };
                at = start;
            }
            match self.verify(text, at, any, guard) {
                Ok((start, end)) if start == end && end == last_end => at = end + 1,
                Ok((start, end)) => {
                    (progress.at, progress.last_end) = (end + (start == end) as usize, end);
                    return Some((start, end));
                }
                Err(resume) if self.leading.is_empty() => at = resume.max(at + 1),
                Err(resume) => {
                    let run_end = skip::skip_while(text, at, self.leading);
                    meter::count(run_end - at);
                    at = resume.max(run_end).max(at + 1);
                }
            }
        }
        progress.at = NONE;
        None
    }

    /// What a proposed start leads to, as for a [`Fallback`].
    #[inline(always)]
    fn verify(&self, text: &[u8], start: usize, any: bool, guard: &mut Guard) -> Result<Span, usize> {
        match (&self.automaton, &self.fallback) {
            (Some(automaton), fallback) if fallback.is_none() || !guard.is_tripped(start) => {
                let Run { end, stop } = automaton(text, start, any);
                meter::count(stop - start + 1);
                guard.wasted += (stop - if end == NONE { start } else { end }) as u64;
                if end == NONE { Err(start) } else { Ok((start, end)) }
            }
            (_, Some(fallback)) => fallback(text, start, if any { Goal::Any } else { Goal::Longest }, guard),
            (_, None) => Err(NONE),
        }
    }

    /// Whether the longest match at the start of the text is all of it.
    #[inline]
    pub fn is_full_match(&self, text: &[u8]) -> bool {
        match (&self.automaton, &self.fallback) {
            (Some(automaton), _) => automaton(text, 0, false).end == text.len(),
            (_, Some(fallback)) => fallback(text, 0, Goal::LongestAnchored, &mut Guard::new(0)) == Ok((0, text.len())),
            (_, None) => false,
        }
    }
}

impl Searcher<'_> {
    /// The same with another form of its filter.
    pub const fn with_filter(&self, filter: Filter) -> Self {
        Searcher { filter, ..*self }
    }

    /// The first start that the filter proposes.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn first_start(&self, text: &[u8]) -> Option<usize> {
        let mut cursor = Cursor::default();
        if !self.may_match(text, 0, &mut cursor) {
            return None;
        }
        match self.filter {
            Filter::Prefix(_) => Some(cursor.base + cursor.hits.trailing_zeros() as usize),
            Filter::Inner(_, next_start) | Filter::Other(next_start) => next_start(text, 0, &mut cursor),
            Filter::Everywhere | Filter::TextStart => Some(0),
        }
    }

    /// The first match that starts at or after `at`.
    #[inline(always)]
    pub fn find_at(&self, text: &[u8], at: usize) -> Option<Span> {
        self.first_match(text, at, false)
    }

    /// The end of the first match from `at` on that the search comes upon.
    #[inline(always)]
    pub fn shortest_at(&self, text: &[u8], at: usize) -> Option<usize> {
        self.first_match(text, at, true).map(|span| span.1)
    }

    /// Rules most short texts out before any loop is set up. It leaves the factor's first hits in `cursor`.
    #[inline(always)]
    fn may_match(&self, text: &[u8], at: usize, cursor: &mut Cursor) -> bool {
        match self.filter {
            _ if at > text.len() || text.len() - at < self.shortest => false,
            Filter::Prefix(factor) | Filter::Inner(factor, _) => {
                factor(text, at, cursor);
                cursor.hits != 0
            }
            Filter::TextStart => at == 0,
            Filter::Everywhere | Filter::Other(_) => true,
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn first_match(&self, text: &[u8], at: usize, any: bool) -> Option<Span> {
        let mut cursor = Cursor::default();
        match (self.filter, self.automaton) {
            _ if !self.may_match(text, at, &mut cursor) => None,
            (Filter::TextStart, Some(automaton)) => {
                let Run { end, stop } = automaton(text, 0, any);
                meter::count(stop + 1);
                if end == NONE { None } else { Some((0, end)) }
            }
            _ => self.search_from(text, at, any, &cursor),
        }
    }

    /// One copy of the loop serves all patterns.
    #[inline(never)]
    fn search_from(&self, text: &[u8], at: usize, any: bool, cursor: &Cursor) -> Option<Span> {
        self.advance(text, &mut Progress { cursor: *cursor, ..Progress::new(at) }, any)
    }
}
