//! A match, and the iterators over matches and over the pieces between them.

use super::haystack::{FIELD, Text, quoted};
use crate::pattern::{Pattern, SpanCursor};
use ere_runtime::engine::span::Span;
use std::fmt;
use std::iter::FusedIterator;
use std::ops::Range;

/// A part of the text that a pattern or a group matched. Positions count bytes.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Match<'h> {
    text: &'h Text,
    span: Span,
}

impl<'h> Match<'h> {
    #[inline]
    pub(super) fn new(text: &'h Text, span: Span) -> Self {
        Match { text, span }
    }

    #[inline]
    pub(super) fn matched(&self) -> &'h Text {
        &self.text[self.range()]
    }

    /// Returns the offset of the first byte.
    #[inline]
    pub fn start(&self) -> usize {
        self.span.start
    }

    /// Returns the offset just past the last byte.
    #[inline]
    pub fn end(&self) -> usize {
        self.span.end
    }

    /// Returns `start()..end()`.
    #[inline]
    pub fn range(&self) -> Range<usize> {
        self.start()..self.end()
    }

    /// Returns the length in bytes.
    #[inline]
    pub fn len(&self) -> usize {
        self.end() - self.start()
    }

    /// Returns whether the match is the empty text.
    #[inline]
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }
}

impl fmt::Debug for Match<'_> {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        let (Span { start, end }, text) = (self.span, quoted(self.matched()));
        out.debug_struct("Match").field("start", &start).field("end", &end).field(FIELD, &text).finish()
    }
}

impl<'h> From<Match<'h>> for &'h Text {
    fn from(found: Match<'h>) -> Self {
        found.matched()
    }
}

impl From<Match<'_>> for Range<usize> {
    fn from(found: Match<'_>) -> Self {
        found.range()
    }
}

/// The iterator of [`Regex::find_iter`](super::Regex::find_iter). It borrows the pattern for `'r`, and the text for `'h`.
pub struct Matches<'r, 'h> {
    text: &'h Text,
    cursor: SpanCursor<'r, 'h>,
}

impl<'r, 'h> Matches<'r, 'h> {
    #[inline(always)]
    pub(super) fn new(pattern: &'r Pattern, text: &'h Text) -> Self {
        Matches { text, cursor: pattern.spans(text.as_ref()) }
    }
}

impl<'h> Iterator for Matches<'_, 'h> {
    type Item = Match<'h>;

    #[inline(always)]
    fn next(&mut self) -> Option<Match<'h>> {
        self.cursor.next(self.text.as_ref()).map(|span| Match::new(self.text, span))
    }
}

impl FusedIterator for Matches<'_, '_> {}

impl fmt::Debug for Matches<'_, '_> {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.debug_struct("Matches").field("haystack", &self.text).finish_non_exhaustive()
    }
}

/// The iterator of [`Regex::split`](super::Regex::split).
#[derive(Debug)]
pub struct Split<'r, 'h> {
    matches: Matches<'r, 'h>,
    /// Where the next piece starts, unless the last has been handed out.
    from: Option<usize>,
}

impl<'r, 'h> Split<'r, 'h> {
    #[inline]
    pub(super) fn new(matches: Matches<'r, 'h>) -> Self {
        Split { matches, from: Some(0) }
    }

    /// Hands out the piece that ends at `separator`, or else the rest of the text.
    #[inline]
    fn piece_before(&mut self, separator: Option<Match>) -> Option<&'h Text> {
        let (text, from) = (self.matches.text, std::mem::replace(&mut self.from, separator.map(|found| found.end()))?);
        Some(&text[from..separator.map_or(text.len(), |found| found.start())])
    }
}

impl<'h> Iterator for Split<'_, 'h> {
    type Item = &'h Text;

    #[inline]
    fn next(&mut self) -> Option<&'h Text> {
        let separator = self.matches.next();
        self.piece_before(separator)
    }
}

impl FusedIterator for Split<'_, '_> {}

/// The iterator of [`Regex::splitn`](super::Regex::splitn).
#[derive(Debug)]
pub struct SplitN<'r, 'h> {
    pieces: Split<'r, 'h>,
    limit: usize,
}

impl<'r, 'h> SplitN<'r, 'h> {
    #[inline]
    pub(super) fn new(pieces: Split<'r, 'h>, limit: usize) -> Self {
        SplitN { pieces, limit }
    }
}

impl<'h> Iterator for SplitN<'_, 'h> {
    type Item = &'h Text;

    #[inline]
    fn next(&mut self) -> Option<&'h Text> {
        self.limit = self.limit.checked_sub(1)?;
        if self.limit > 0 { self.pieces.next() } else { self.pieces.piece_before(None) }
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        (0, Some(self.limit))
    }
}

impl FusedIterator for SplitN<'_, '_> {}
