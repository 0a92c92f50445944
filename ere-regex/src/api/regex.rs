//! `Regex`, and its searches.

use super::captures::{CaptureLocations, CaptureMatches, CaptureNames, Captures};
use super::haystack::{IS_BYTES, Text};
use super::matches::{Match, Matches, Split, SplitN};
use crate::compile::Settings;
use crate::error::Error;
use crate::pattern::{Pattern, checked_start};
use crate::run_time;
use std::fmt;
use std::str::FromStr;

/// A compiled pattern.
///
/// A search finds the leftmost match. Of those that start there it is the one that the pattern prefers, or under
/// [`posix`](super::RegexBuilder::posix) the longest. Positions count bytes.
///
/// A clone shares everything with the original. Threads can search with one `Regex` at once, and do not wait for each other.
///
/// The methods that end in `_at` consider only the matches that begin at or after `start`. Anchors and word boundaries
/// still see the text before it. They panic if `start` is more than one byte past the end of the text.
#[derive(Clone)]
pub struct Regex(pub(crate) Pattern);

impl Regex {
    /// Compiles `pattern` with the default settings of a [`RegexBuilder`](super::RegexBuilder).
    pub fn new(pattern: &str) -> Result<Regex, Error> {
        run_time::pattern(pattern, &Settings::new(IS_BYTES)).map(Regex)
    }

    /// Returns whether the pattern matches anywhere in `text`.
    #[inline(always)]
    pub fn is_match(&self, text: &Text) -> bool {
        self.0.is_match(text.as_ref(), 0)
    }

    /// Like [`is_match`](Self::is_match), from `start` on.
    #[inline]
    #[track_caller]
    pub fn is_match_at(&self, text: &Text, start: usize) -> bool {
        self.0.is_match(text.as_ref(), checked_start(text.len(), start))
    }

    /// Returns the first match.
    #[inline(always)]
    pub fn find<'h>(&self, text: &'h Text) -> Option<Match<'h>> {
        self.0.find(text.as_ref(), 0).map(|span| Match::new(text, span))
    }

    /// Like [`find`](Self::find), from `start` on.
    #[inline]
    #[track_caller]
    pub fn find_at<'h>(&self, text: &'h Text, start: usize) -> Option<Match<'h>> {
        self.0.find(text.as_ref(), checked_start(text.len(), start)).map(|span| Match::new(text, span))
    }

    /// Iterates over the matches that do not overlap. The whole iteration takes linear time.
    ///
    /// An empty match that touches the previous match is skipped.
    #[inline(always)]
    pub fn find_iter<'r, 'h>(&'r self, text: &'h Text) -> Matches<'r, 'h> {
        Matches::new(&self.0, text)
    }

    /// Returns the end of some match, as soon as the search is sure that there is one.
    ///
    /// This is never after the end that [`find`](Self::find) gives. Where several ends are possible, two calls may give
    /// different ones.
    #[inline]
    pub fn shortest_match(&self, text: &Text) -> Option<usize> {
        self.0.shortest_match(text.as_ref(), 0)
    }

    /// Like [`shortest_match`](Self::shortest_match), from `start` on.
    #[inline]
    #[track_caller]
    pub fn shortest_match_at(&self, text: &Text, start: usize) -> Option<usize> {
        self.0.shortest_match(text.as_ref(), checked_start(text.len(), start))
    }

    /// Returns the groups of the first match.
    #[inline(always)]
    pub fn captures<'h>(&self, text: &'h Text) -> Option<Captures<'h>> {
        self.0.captures(text.as_ref(), 0).map(|groups| Captures::new(text, groups))
    }

    /// Like [`captures`](Self::captures), from `start` on.
    #[inline]
    #[track_caller]
    pub fn captures_at<'h>(&self, text: &'h Text, start: usize) -> Option<Captures<'h>> {
        self.0.captures(text.as_ref(), checked_start(text.len(), start)).map(|groups| Captures::new(text, groups))
    }

    /// Iterates over the groups of each match that [`find_iter`](Self::find_iter) gives.
    #[inline(always)]
    pub fn captures_iter<'r, 'h>(&'r self, text: &'h Text) -> CaptureMatches<'r, 'h> {
        CaptureMatches::new(&self.0, text)
    }

    /// Returns the first match, and writes the places of its groups into `locations`. This needs no allocation.
    #[inline]
    pub fn captures_read<'h>(&self, locations: &mut CaptureLocations, text: &'h Text) -> Option<Match<'h>> {
        locations.read(&self.0, text.as_ref(), 0).map(|span| Match::new(text, span))
    }

    /// Like [`captures_read`](Self::captures_read), from `start` on.
    #[inline]
    #[track_caller]
    pub fn captures_read_at<'h>(
        &self,
        locations: &mut CaptureLocations,
        text: &'h Text,
        start: usize,
    ) -> Option<Match<'h>> {
        locations.read(&self.0, text.as_ref(), checked_start(text.len(), start)).map(|span| Match::new(text, span))
    }

    /// Returns the buffer that [`captures_read`](Self::captures_read) takes.
    pub fn capture_locations(&self) -> CaptureLocations {
        CaptureLocations::new(&self.0)
    }

    /// Iterates over the pieces of `text` between the matches. There is one more piece than there are matches.
    #[inline]
    pub fn split<'r, 'h>(&'r self, text: &'h Text) -> Split<'r, 'h> {
        Split::new(self.find_iter(text))
    }

    /// Like [`split`](Self::split), with at most `limit` pieces. The last piece is the rest of the text.
    #[inline]
    pub fn splitn<'r, 'h>(&'r self, text: &'h Text, limit: usize) -> SplitN<'r, 'h> {
        SplitN::new(self.split(text), limit)
    }

    /// Returns the pattern, as it was written.
    #[inline]
    pub fn as_str(&self) -> &str {
        self.0.as_str()
    }

    /// Iterates over the names of the groups. It starts with group 0, which has no name.
    pub fn capture_names(&self) -> CaptureNames<'_> {
        CaptureNames(self.0.names())
    }

    /// Returns the number of groups, including group 0.
    #[inline]
    pub fn captures_len(&self) -> usize {
        self.0.group_count()
    }

    /// Returns how many groups a match sets, including group 0, if all matches set equally many.
    #[inline]
    pub fn static_captures_len(&self) -> Option<usize> {
        self.0.static_group_count()
    }
}

/// Older names, which the `regex` crate still has.
#[doc(hidden)]
impl Regex {
    pub fn read_captures_at<'h>(
        &self,
        locations: &mut CaptureLocations,
        text: &'h Text,
        start: usize,
    ) -> Option<Match<'h>> {
        self.captures_read_at(locations, text, start)
    }

    pub fn locations(&self) -> CaptureLocations {
        self.capture_locations()
    }
}

impl fmt::Display for Regex {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.write_str(self.as_str())
    }
}

impl fmt::Debug for Regex {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.debug_tuple("Regex").field(&self.as_str()).finish()
    }
}

impl FromStr for Regex {
    type Err = Error;

    fn from_str(pattern: &str) -> Result<Regex, Error> {
        Regex::new(pattern)
    }
}

impl TryFrom<&str> for Regex {
    type Error = Error;

    fn try_from(pattern: &str) -> Result<Regex, Error> {
        Regex::new(pattern)
    }
}

impl TryFrom<String> for Regex {
    type Error = Error;

    fn try_from(pattern: String) -> Result<Regex, Error> {
        Regex::new(&pattern)
    }
}
