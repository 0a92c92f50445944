//! Filters: ways to list the positions at which a match may start.

use super::backoff::Backoff;
use super::utf8;

/// What a filter remembers between calls.
#[derive(Clone, Copy, Debug, Default)]
pub struct Cursor {
    /// The position of the lowest bit of `hits`.
    pub base: usize,
    /// The hits of the latest block.
    pub hits: u64,
    /// Where scanning goes on.
    pub scanned: usize,
    /// The end of the starts that the latest hit of an inner factor allows.
    pub allowed: usize,
    /// Where the search for an inner factor goes on.
    pub factor: usize,
    /// How a quick test has done.
    pub backoff: Backoff,
}

impl Cursor {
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
    fn scan(&self, text: &[u8], from: usize, cursor: &mut Cursor);
}

impl<F: Fn(&[u8], usize, &mut Cursor)> Scan for F {
    #[inline(always)]
    fn scan(&self, text: &[u8], from: usize, cursor: &mut Cursor) {
        self(text, from, cursor);
    }
}

/// [`Scan::scan`] for the factor of one pattern.
pub type ScanFn = fn(&[u8], usize, &mut Cursor);

/// [`Prefilter::next_start`] for one pattern.
pub type NextStart = fn(&[u8], usize, &mut Cursor) -> Option<usize>;

/// Lists, in order, positions that include the start of every match.
pub trait Prefilter {
    /// The first such position from `at` on, where `at` is at most the length of the text and
    /// never goes back.
    fn next_start(&self, text: &[u8], at: usize, cursor: &mut Cursor) -> Option<usize>;
}

/// [`Prefilter::next_start`], in one copy for all filters of a type.
#[inline(never)]
pub fn next_start_shared(filter: &impl Prefilter, text: &[u8], at: usize, cursor: &mut Cursor) -> Option<usize> {
    filter.next_start(text, at, cursor)
}

/// The filter of one pattern. The commonest kinds cost no call for each start.
#[derive(Clone, Copy, Debug)]
pub enum Filter {
    /// None at all.
    Everywhere,
    /// For a pattern that only matches at the start of the text.
    TextStart,
    /// For a pattern that starts with a factor.
    Prefix(ScanFn),
    /// For one that has a factor further in, with the way from its hits to starts.
    Inner(ScanFn, NextStart),
    /// Any other kind.
    Other(NextStart),
}

impl Prefilter for Filter {
    #[inline(always)]
    fn next_start(&self, text: &[u8], at: usize, cursor: &mut Cursor) -> Option<usize> {
        match self {
            Filter::Prefix(factor) => cursor.next_hit(factor, text, at),
            Filter::Inner(_, next_start) | Filter::Other(next_start) => next_start(text, at, cursor),
            Filter::TextStart if at > 0 => None,
            Filter::TextStart | Filter::Everywhere => Some(at),
        }
    }
}

/// For a pattern that only matches at the end of the text, and at most this many bytes.
#[derive(Clone, Copy, Debug)]
pub struct TextEnd(pub usize);

impl Prefilter for TextEnd {
    fn next_start(&self, text: &[u8], at: usize, _: &mut Cursor) -> Option<usize> {
        // Backing up to the start of a character is also harmless where each byte is one.
        Some(match text.len().saturating_sub(self.0) {
            earliest if earliest > at && earliest < text.len() => utf8::start_of(text, earliest).max(at),
            earliest => earliest.max(at),
        })
    }
}

/// For a pattern that starts a line: the factor is the line end and what follows it.
#[derive(Clone, Copy, Debug)]
pub struct LineStart<S = ScanFn>(pub S);

impl<S: Scan> Prefilter for LineStart<S> {
    #[inline(always)]
    fn next_start(&self, text: &[u8], at: usize, cursor: &mut Cursor) -> Option<usize> {
        if at == 0 { Some(0) } else { cursor.next_hit(&self.0, text, at - 1).map(|line_end| line_end + 1) }
    }
}
