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

/// Finds where a factor of the pattern may stand, a block at a time.
pub trait Scan {
    /// Puts in `cursor` the next block from `from` on that has hits. It may give up, with no
    /// hits, once it has reached `limit`, which is above `from` and within the text.
    fn scan(&self, text: &[u8], from: usize, limit: usize, cursor: &mut Cursor);

    /// The first hit from `at` on, or else a position at or past `limit` with no hit before it.
    #[inline(always)]
    fn next_hit(&self, text: &[u8], mut at: usize, limit: usize, cursor: &mut Cursor) -> Result<usize, usize> {
        loop {
            if at < cursor.scanned {
                let passed = at.saturating_sub(cursor.base);
                let ahead = if passed < 64 { cursor.hits >> passed << passed } else { 0 };
                if ahead != 0 {
                    return Ok(cursor.base + ahead.trailing_zeros() as usize);
                }
                at = cursor.scanned;
            }
            if at >= text.len() {
                return Err(usize::MAX);
            }
            if at >= limit {
                return Err(at);
            }
            self.scan(text, at, limit.min(text.len()), cursor);
        }
    }
}

impl<S: Scan> Scan for &S {
    #[inline(always)]
    fn scan(&self, text: &[u8], from: usize, limit: usize, cursor: &mut Cursor) {
        S::scan(self, text, from, limit, cursor);
    }
}

/// Lists, in order, positions that include the start of every match.
pub trait Prefilter {
    /// The first such position from `at` on, where `at` is at most the length of the text and
    /// never goes back. Past `limit` it may give up: `Err` holds the `at` to go on from.
    fn next_start(&self, text: &[u8], at: usize, limit: usize, cursor: &mut Cursor) -> Result<usize, usize>;

    /// The first such position of all.
    #[inline(always)]
    fn first_start(&self, text: &[u8]) -> Result<usize, usize> {
        self.next_start(text, 0, usize::MAX, &mut Cursor::default())
    }
}

/// No filter at all.
#[derive(Clone, Copy, Debug)]
pub struct Everywhere;

impl Prefilter for Everywhere {
    #[inline(always)]
    fn next_start(&self, _: &[u8], at: usize, _: usize, _: &mut Cursor) -> Result<usize, usize> {
        Ok(at)
    }
}

/// For a pattern that only matches at the start of the text.
#[derive(Clone, Copy, Debug)]
pub struct TextStart;

impl Prefilter for TextStart {
    #[inline(always)]
    fn next_start(&self, _: &[u8], at: usize, _: usize, _: &mut Cursor) -> Result<usize, usize> {
        if at == 0 { Ok(0) } else { Err(usize::MAX) }
    }
}

/// For a pattern that only matches at the end of the text, and at most this many bytes.
#[derive(Clone, Copy, Debug)]
pub struct TextEnd(pub usize);

impl Prefilter for TextEnd {
    #[inline(always)]
    fn next_start(&self, text: &[u8], at: usize, _: usize, _: &mut Cursor) -> Result<usize, usize> {
        // Backing up to the start of a character is also harmless where each byte is one.
        Ok(match text.len().saturating_sub(self.0) {
            earliest if earliest > at && earliest < text.len() => utf8::start_of(text, earliest).max(at),
            earliest => earliest.max(at),
        })
    }
}

/// For a pattern that starts with the factor.
#[derive(Clone, Copy, Debug)]
pub struct Prefix<S>(pub S);

impl<S: Scan> Prefilter for Prefix<S> {
    #[inline(always)]
    fn next_start(&self, text: &[u8], at: usize, limit: usize, cursor: &mut Cursor) -> Result<usize, usize> {
        self.0.next_hit(text, at, limit, cursor)
    }
}

/// For a pattern that starts a line: the factor is the line end and what follows it.
#[derive(Clone, Copy, Debug)]
pub struct LineStart<S>(pub S);

impl<S: Scan> Prefilter for LineStart<S> {
    #[inline(always)]
    fn next_start(&self, text: &[u8], at: usize, limit: usize, cursor: &mut Cursor) -> Result<usize, usize> {
        if at == 0 {
            return Ok(0);
        }
        self.0.next_hit(text, at - 1, limit, cursor).map(|line_end| line_end + 1)
    }
}
