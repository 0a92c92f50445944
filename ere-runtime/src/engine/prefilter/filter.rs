//! Filters: ways to list the positions at which a match may start.

use super::backoff::Backoff;

/// The hits of a factor among at most 64 positions.
#[derive(Clone, Copy, Debug, Default)]
pub struct Hits {
    /// The position of the lowest bit.
    pub base: usize,
    pub bits: u64,
    /// There is no other hit before this position.
    pub end: usize,
}

impl Hits {
    #[inline(always)]
    pub fn new(base: usize, bits: u64, end: usize) -> Hits {
        Hits { base, bits, end }
    }

    /// The hits of the 64 positions from `base` on.
    #[inline(always)]
    pub fn block(base: usize, bits: u64) -> Hits {
        Hits::new(base, bits, base + 64)
    }

    /// One hit.
    #[inline(always)]
    pub fn only(at: usize) -> Hits {
        Hits::new(at, 1, at + 1)
    }

    /// Says that the rest of `text` has no hit.
    #[inline(always)]
    pub fn none(text: &[u8]) -> Hits {
        Hits::new(text.len(), 0, text.len())
    }
}

/// What a filter remembers between calls.
#[derive(Clone, Copy, Debug, Default)]
pub struct FilterState {
    /// The result of the latest scan.
    pub hits: Hits,
    /// The end of the starts that the latest hit of an inner factor allows, or the end of the text.
    pub allowed: usize,
    /// Where the search for an inner factor goes on.
    pub factor: usize,
    /// How well the quick test has done.
    pub backoff: Backoff,
}

impl FilterState {
    /// The first hit of `factor` from `at` on.
    #[inline(always)]
    pub fn next_hit(&mut self, factor: &impl Scan, text: &[u8], mut at: usize) -> Option<usize> {
        loop {
            let Hits { base, bits, end } = self.hits;
            if at < end {
                let passed = at.saturating_sub(base);
                if passed < 64 && bits >> passed != 0 {
                    let ahead = bits >> passed << passed;
                    return Some(base + ahead.trailing_zeros() as usize);
                }
                at = end;
            }
            if at >= text.len() {
                return None;
            }
            factor.scan(text, at, self);
        }
    }
}

/// Finds where a factor of the pattern may stand, a block at a time.
pub trait Scan {
    /// Stores in `state` the first hits from `from` on, which is within the text. They may include hits just before
    /// `from`. Returning them instead would make a search with many hits a third slower, because the copy stalls.
    fn scan(&self, text: &[u8], from: usize, state: &mut FilterState);
}

impl<S: Scan + ?Sized> Scan for &S {
    #[inline(always)]
    fn scan(&self, text: &[u8], from: usize, state: &mut FilterState) {
        (**self).scan(text, from, state);
    }
}

/// Lists, in order, positions that include the start of every match.
pub trait Prefilter {
    /// The first of these positions from `at` on, where `at` is at most the length of the text and
    /// never goes back.
    fn next_start(&self, text: &[u8], at: usize, state: &mut FilterState) -> Option<usize>;
}

/// Proposes every position.
#[derive(Clone, Copy, Debug)]
pub struct Everywhere;

impl Prefilter for Everywhere {
    #[inline(always)]
    fn next_start(&self, _: &[u8], at: usize, _: &mut FilterState) -> Option<usize> {
        Some(at)
    }
}

/// Proposes only the start of the text.
#[derive(Clone, Copy, Debug)]
pub struct TextStart;

impl Prefilter for TextStart {
    #[inline(always)]
    fn next_start(&self, _: &[u8], at: usize, _: &mut FilterState) -> Option<usize> {
        if at == 0 { Some(0) } else { None }
    }
}

/// Proposes each hit of the factor that the pattern starts with.
#[derive(Clone, Copy, Debug)]
pub struct Prefix<S>(pub S);

impl<S: Scan> Prefilter for Prefix<S> {
    #[inline(always)]
    fn next_start(&self, text: &[u8], at: usize, state: &mut FilterState) -> Option<usize> {
        state.next_hit(&self.0, text, at)
    }
}

/// Proposes the starts of lines. The factor is a line end with the start of the pattern.
#[derive(Clone, Copy, Debug)]
pub struct LineStart<S>(pub S);

impl<S: Scan> Prefilter for LineStart<S> {
    #[inline(always)]
    fn next_start(&self, text: &[u8], at: usize, state: &mut FilterState) -> Option<usize> {
        if at == 0 { Some(0) } else { state.next_hit(&self.0, text, at - 1).map(|line_end| line_end + 1) }
    }
}
