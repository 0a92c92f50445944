//! The search that macros share. It is compiled here, once, and takes a pattern as data.

use crate::engine::automata::anchored::Run;
use crate::engine::meter;
use crate::engine::prefilter::filter::{self, Cursor, Prefilter, Scan, TextEnd};
use crate::engine::prefilter::inner::{Head, Inner};
use crate::engine::prefilter::probes::{Blocks, TwoLevels};
use crate::engine::search::searcher::{Progress, Searcher};
use crate::engine::simd::probe::{Byte, Probe};
use crate::engine::span::{NONE, Span};

/// Probes whose quick test is two bytes, as most are.
pub struct TwoBytes(pub TwoLevels<'static, (Byte, Byte)>);

impl Scan for TwoBytes {
    fn scan(&self, text: &[u8], from: usize, cursor: &mut Cursor) {
        Blocks(|| &self.0).scan(text, from, cursor);
    }
}

/// Any probes.
pub struct AnyProbes(pub TwoLevels<'static, &'static [Probe<'static>]>);

impl Scan for AnyProbes {
    fn scan(&self, text: &[u8], from: usize, cursor: &mut Cursor) {
        Blocks(|| &self.0).scan(text, from, cursor);
    }
}

/// Finds a factor. A program links only the kernels that its patterns name.
pub type Factor = &'static (dyn Scan + Sync);

/// Each of the engine's filters.
#[derive(Clone, Copy)]
pub enum Filter {
    Everywhere,
    TextStart,
    TextEnd(&'static TextEnd),
    Prefix(Factor),
    LineStart(Factor),
    Inner(&'static Head, Factor),
}

impl Prefilter for Filter {
    #[inline(always)]
    fn next_start(&self, text: &[u8], at: usize, cursor: &mut Cursor) -> Option<usize> {
        match *self {
            Filter::Everywhere => filter::Everywhere.next_start(text, at, cursor),
            Filter::TextStart => filter::TextStart.next_start(text, at, cursor),
            Filter::TextEnd(end) => end.next_start(text, at, cursor),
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
}

impl Search {
    /// The searcher with a filter of the pattern's own.
    #[inline(always)]
    pub fn with<F>(&self, filter: F) -> Searcher<'static, F> {
        let Searcher { automaton, fallback, leading, boundary_from, .. } = self.searcher;
        Searcher { filter, automaton, fallback, leading, boundary_from }
    }

    /// The first match that starts at or after `at`. With `any`, the first that the search comes upon.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn find(&self, text: &[u8], at: usize, any: bool) -> Option<Span> {
        match (self.searcher.filter, self.searcher.automaton) {
            (Filter::TextStart, Some(automaton)) if at == 0 => {
                let Run { end, stop } = automaton(text, 0, any);
                meter::count(stop + 1);
                if end == NONE { None } else { Some((0, end)) }
            }
            _ => self.find_by_filter(text, at, any),
        }
    }

    fn find_by_filter(&self, text: &[u8], at: usize, any: bool) -> Option<Span> {
        let mut cursor = Cursor::default();
        if !self.may_match(text, at, &mut cursor) {
            return None;
        }
        self.searcher.advance(text, &mut Progress { cursor, ..Progress::new(at) }, any)
    }

    /// The first start that the filter proposes.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn first_start(&self, text: &[u8]) -> Option<usize> {
        if let Filter::TextStart = self.searcher.filter { Some(0) } else { self.first_start_by_filter(text) }
    }

    fn first_start_by_filter(&self, text: &[u8]) -> Option<usize> {
        let mut cursor = Cursor::default();
        if self.may_match(text, 0, &mut cursor) { self.searcher.filter.next_start(text, 0, &mut cursor) } else { None }
    }

    /// Rules most short texts out before any loop is set up. It leaves the factor's first hits in `cursor`.
    #[inline(always)]
    fn may_match(&self, text: &[u8], at: usize, cursor: &mut Cursor) -> bool {
        match self.searcher.filter {
            _ if at > text.len() || text.len() - at < self.shortest => false,
            Filter::Prefix(factor) | Filter::Inner(_, factor) => {
                factor.scan(text, at, cursor);
                cursor.hits != 0
            }
            _ => true,
        }
    }
}
