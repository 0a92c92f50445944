//! Sets of patterns.

use super::haystack::{IS_BYTES, Text};
use super::set_matches::SetMatches;
use crate::compile::Settings;
use crate::error::Error;
use crate::pattern::checked_start;
use crate::run_time::Set;
use std::fmt;
use std::sync::Arc;

/// Patterns that are searched for together, in one pass over the text.
///
/// A set says which of its patterns match, and not where. The methods that end in `_at` work as those of a
/// [`Regex`](super::Regex) do.
#[derive(Clone, Default)]
pub struct RegexSet(pub(super) Arc<Set>);

impl RegexSet {
    /// Compiles `patterns` with the default settings of a [`RegexSetBuilder`](super::RegexSetBuilder).
    pub fn new<I, S>(patterns: I) -> Result<RegexSet, Error>
    where
        S: AsRef<str>,
        I: IntoIterator<Item = S>,
    {
        let patterns = patterns.into_iter().map(|pattern| pattern.as_ref().to_owned()).collect();
        Set::new(patterns, &Settings::new(IS_BYTES)).map(Arc::new).map(RegexSet)
    }

    /// Returns the set with no patterns, which matches nothing.
    pub fn empty() -> RegexSet {
        RegexSet::default()
    }

    /// Returns whether any pattern matches anywhere in `text`.
    #[inline]
    pub fn is_match(&self, text: &Text) -> bool {
        self.0.is_match(text.as_ref(), 0)
    }

    /// Like [`is_match`](Self::is_match), from `start` on.
    #[inline]
    #[track_caller]
    pub fn is_match_at(&self, text: &Text, start: usize) -> bool {
        self.0.is_match(text.as_ref(), checked_start(text.len(), start))
    }

    /// Returns which patterns match somewhere in `text`.
    #[inline]
    pub fn matches(&self, text: &Text) -> SetMatches {
        SetMatches(self.0.matches(text.as_ref(), 0))
    }

    /// Like [`matches`](Self::matches), from `start` on.
    #[inline]
    #[track_caller]
    pub fn matches_at(&self, text: &Text, start: usize) -> SetMatches {
        SetMatches(self.0.matches(text.as_ref(), checked_start(text.len(), start)))
    }

    /// Returns the number of patterns.
    #[inline]
    pub fn len(&self) -> usize {
        self.patterns().len()
    }

    /// Returns whether the set has no patterns.
    #[inline]
    pub fn is_empty(&self) -> bool {
        self.patterns().is_empty()
    }

    /// Returns the patterns, as they were written.
    #[inline]
    pub fn patterns(&self) -> &[String] {
        &self.0.patterns
    }
}

/// Older methods, which the `regex` crate still has.
#[doc(hidden)]
impl RegexSet {
    pub fn matches_read_at(&self, matched: &mut [bool], text: &Text, start: usize) -> bool {
        let matches = self.matches_at(text, start);
        matches.iter().for_each(|index| matched[index] = true);
        matches.matched_any()
    }

    pub fn read_matches_at(&self, matched: &mut [bool], text: &Text, start: usize) -> bool {
        self.matches_read_at(matched, text, start)
    }
}

impl fmt::Debug for RegexSet {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        write!(out, "RegexSet({:?})", self.patterns())
    }
}
