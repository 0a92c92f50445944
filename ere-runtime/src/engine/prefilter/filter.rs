//! Filters: ways to list the positions at which a match may start.

use super::backoff::Backoff;

/// What a filter remembers between calls.
#[derive(Clone, Copy, Debug, Default)]
pub struct FilterState {
    /// The position of the lowest bit of `hits`.
    pub base: usize,
    /// The hits of the latest block.
    pub hits: u64,
    /// Where scanning goes on.
    pub scanned: usize,
    /// The end of the starts that the latest hit of an inner factor allows, or the end of the text.
    pub allowed: usize,
    /// Where the search for an inner factor goes on.
    pub factor: usize,
    /// How a quick test has done.
    pub backoff: Backoff,
}

impl FilterState {
    /// The first hit of `factor` from `at` on.
    #[inline(always)]
    pub fn next_hit(&mut self, factor: &impl Scan, text: &[u8], mut at: usize) -> Option<usize> {
        loop {
            if at < self.scanned {
                let passed = at.saturating_sub(self.base);
                let ahead = if passed < 64 { self.hits >> passed << passed } else { 0 };
                if ahead != 0 {
                    return Some(self.base + ahead.trailing_zeros() as usize);
                }
                at = self.scanned;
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
    /// Puts in `cursor` the next block from `from` on that has hits, or else no hits, having
    /// scanned to the end. `from` is within the text.
    fn scan(&self, text: &[u8], from: usize, cursor: &mut FilterState);
}

impl<S: Scan + ?Sized> Scan for &S {
    #[inline(always)]
    fn scan(&self, text: &[u8], from: usize, cursor: &mut FilterState) {
        (**self).scan(text, from, cursor);
    }
}

/// Lists, in order, positions that include the start of every match.
pub trait Prefilter {
    /// The first such position from `at` on, where `at` is at most the length of the text and
    /// never goes back.
    fn next_start(&self, text: &[u8], at: usize, cursor: &mut FilterState) -> Option<usize>;
}

/// No filter at all.
#[derive(Clone, Copy, Debug)]
pub struct Everywhere;

impl Prefilter for Everywhere {
    #[inline(always)]
    fn next_start(&self, _: &[u8], at: usize, _: &mut FilterState) -> Option<usize> {
        Some(at)
    }
}

/// For a pattern that only matches at the start of the text.
#[derive(Clone, Copy, Debug)]
pub struct TextStart;

impl Prefilter for TextStart {
    #[inline(always)]
    fn next_start(&self, _: &[u8], at: usize, _: &mut FilterState) -> Option<usize> {
        if at == 0 { Some(0) } else { None }
    }
}

/// For a pattern that starts with a factor.
#[derive(Clone, Copy, Debug)]
pub struct Prefix<S>(pub S);

impl<S: Scan> Prefilter for Prefix<S> {
    #[inline(always)]
    fn next_start(&self, text: &[u8], at: usize, cursor: &mut FilterState) -> Option<usize> {
        cursor.next_hit(&self.0, text, at)
    }
}

/// For a pattern that starts a line: the factor is the line end and what follows it.
#[derive(Clone, Copy, Debug)]
pub struct LineStart<S>(pub S);

impl<S: Scan> Prefilter for LineStart<S> {
    #[inline(always)]
    fn next_start(&self, text: &[u8], at: usize, cursor: &mut FilterState) -> Option<usize> {
        if at == 0 { Some(0) } else { cursor.next_hit(&self.0, text, at - 1).map(|line_end| line_end + 1) }
    }
}
