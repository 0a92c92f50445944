//! The groups of a match.

use super::haystack::{Owned, Text, append, quoted};
use super::matches::Match;
use crate::groups::{Groups, Layout, NameCursor, span_in};
use crate::pattern::{GroupCursor, Pattern};
use ere_runtime::engine::span::{NONE, Span};
use ere_runtime::replace::{TemplatePart, template_parts};
use std::fmt;
use std::iter::FusedIterator;
use std::ops::{Index, Range};

/// The groups of one match. Group 0 is the whole match, and the others are numbered by their opening parentheses.
///
/// Indexing by number or by name gives a group's text, and panics if the group does not exist or is unset.
pub struct Captures<'h> {
    text: &'h Text,
    groups: Groups<'h>,
}

impl<'h> Captures<'h> {
    #[inline]
    pub(super) fn new(text: &'h Text, groups: Groups<'h>) -> Self {
        Captures { text, groups }
    }

    /// Returns group number `index`, if it exists and took part in the match.
    #[inline]
    pub fn get(&self, index: usize) -> Option<Match<'h>> {
        self.groups.get(index).map(|span| Match::new(self.text, span))
    }

    /// Returns the whole match, which is group 0.
    #[inline]
    pub fn get_match(&self) -> Match<'h> {
        self.get(0).expect("every match sets group 0")
    }

    /// Returns the group called `name`, if it exists and took part in the match.
    #[inline]
    pub fn name(&self, name: &str) -> Option<Match<'h>> {
        self.groups.named(name).map(|span| Match::new(self.text, span))
    }

    /// Returns the text of the match, and the texts of the `N` other groups that are set.
    ///
    /// # Panics
    ///
    /// Panics unless every match of the pattern sets exactly `N` groups besides group 0.
    #[track_caller]
    pub fn extract<const N: usize>(&self) -> (&'h Text, [&'h Text; N]) {
        let count = self.groups.static_count().expect("number of capture groups can vary in a match") - 1;
        assert!(N == count, "asked for {N} groups, but must ask for {count}");
        let mut texts = self.iter().skip(1).flatten().map(|group| group.matched());
        (self.get_match().matched(), std::array::from_fn(|_| texts.next().unwrap_or_default()))
    }

    /// Appends `template` to `out`, with its references filled in as [`Replacer`](super::Replacer) describes.
    pub fn expand(&self, template: &Text, out: &mut Owned) {
        for part in template_parts(AsRef::<[u8]>::as_ref(template), true) {
            match part {
                TemplatePart::Text(range) => append(out, &template[range]),
                TemplatePart::Group(name) => {
                    let found = name.parse().map_or_else(|_| self.name(name), |index| self.get(index));
                    append(out, found.map(|found| found.matched()).unwrap_or_default());
                }
            }
        }
    }

    /// Iterates over the groups, starting with group 0.
    #[inline]
    pub fn iter<'c>(&'c self) -> SubCaptureMatches<'c, 'h> {
        SubCaptureMatches { captures: self, indices: 0..self.len() }
    }

    /// Returns the number of groups, including group 0 and those that are unset.
    #[inline]
    #[allow(clippy::len_without_is_empty)]
    pub fn len(&self) -> usize {
        self.groups.count()
    }
}

impl Index<usize> for Captures<'_> {
    type Output = Text;

    #[inline]
    #[track_caller]
    fn index(&self, index: usize) -> &Text {
        let Some(found) = self.get(index) else { panic!("no group at index '{index}'") };
        found.matched()
    }
}

impl Index<&str> for Captures<'_> {
    type Output = Text;

    #[inline]
    #[track_caller]
    fn index(&self, name: &str) -> &Text {
        let Some(found) = self.name(name) else { panic!("no group named '{name}'") };
        found.matched()
    }
}

/// Shows itself as its function writes.
struct Shown<F>(F);

impl<F: Fn(&mut fmt::Formatter) -> fmt::Result> fmt::Debug for Shown<F> {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        self.0(out)
    }
}

impl fmt::Debug for Captures<'_> {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        let group = |number: usize| {
            let found = self.get(number)?;
            Some(Shown(move |out: &mut fmt::Formatter| {
                write!(out, "{:?}/{:?}", found.range(), quoted(found.matched()))
            }))
        };
        let map = Shown(|out: &mut fmt::Formatter| self.groups.layout().fmt_map(out, group));
        out.debug_tuple("Captures").field(&map).finish()
    }
}

/// The iterator of [`Captures::iter`]. It gives `None` for a group that is unset.
#[derive(Clone, Debug)]
pub struct SubCaptureMatches<'c, 'h> {
    captures: &'c Captures<'h>,
    indices: Range<usize>,
}

impl<'h> Iterator for SubCaptureMatches<'_, 'h> {
    type Item = Option<Match<'h>>;

    #[inline]
    fn next(&mut self) -> Option<Self::Item> {
        self.indices.next().map(|index| self.captures.get(index))
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        self.indices.size_hint()
    }
}

impl ExactSizeIterator for SubCaptureMatches<'_, '_> {}
impl FusedIterator for SubCaptureMatches<'_, '_> {}

/// The iterator of [`Regex::captures_iter`](super::Regex::captures_iter).
pub struct CaptureMatches<'r, 'h> {
    text: &'h Text,
    cursor: GroupCursor<'r, 'h>,
}

impl<'r, 'h> CaptureMatches<'r, 'h> {
    #[inline(always)]
    pub(super) fn new(pattern: &'r Pattern, text: &'h Text) -> Self {
        CaptureMatches { text, cursor: pattern.groups(text.as_ref()) }
    }
}

impl<'h> Iterator for CaptureMatches<'_, 'h> {
    type Item = Captures<'h>;

    #[inline(always)]
    fn next(&mut self) -> Option<Captures<'h>> {
        self.cursor.next(self.text.as_ref()).map(|groups| Captures::new(self.text, groups))
    }
}

impl FusedIterator for CaptureMatches<'_, '_> {}

impl fmt::Debug for CaptureMatches<'_, '_> {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.debug_struct("CaptureMatches").field("haystack", &self.text).finish_non_exhaustive()
    }
}

/// The iterator of [`Regex::capture_names`](super::Regex::capture_names). It gives `None` for a group with no name.
#[derive(Clone, Debug)]
pub struct CaptureNames<'r>(pub(super) NameCursor<'r>);

impl<'r> Iterator for CaptureNames<'r> {
    type Item = Option<&'r str>;

    fn next(&mut self) -> Option<Self::Item> {
        self.0.next()
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        (self.0.remaining(), Some(self.0.remaining()))
    }
}

impl ExactSizeIterator for CaptureNames<'_> {}
impl FusedIterator for CaptureNames<'_> {}

/// A buffer for the places of a match's groups, which [`Regex::captures_read`](super::Regex::captures_read) fills.
#[derive(Clone)]
pub struct CaptureLocations {
    layout: Layout,
    slots: Vec<usize>,
    /// Whether the last search found a match. Otherwise the slots mean nothing.
    is_match: bool,
}

/// An older name, which the `regex` crate still has.
#[doc(hidden)]
pub type Locations = CaptureLocations;

impl CaptureLocations {
    pub(super) fn new(pattern: &Pattern) -> Self {
        CaptureLocations { layout: pattern.layout(), slots: vec![NONE; 2 * pattern.group_count()], is_match: false }
    }

    /// Searches from `at` on, and returns the span of the match.
    #[inline(always)]
    pub(super) fn read(&mut self, pattern: &Pattern, text: &[u8], at: usize) -> Option<Span> {
        self.is_match = pattern.read_captures(text, at, &mut self.slots);
        span_in(&self.slots, 0).filter(|_| self.is_match)
    }

    /// Returns the start and the end of group number `index`, if it exists and took part in the last match.
    #[inline]
    pub fn get(&self, index: usize) -> Option<(usize, usize)> {
        span_in(&self.slots, index).filter(|_| self.is_match).map(|span| (span.start, span.end))
    }

    /// Returns the number of groups, including group 0 and those that are unset.
    #[inline]
    #[allow(clippy::len_without_is_empty)]
    pub fn len(&self) -> usize {
        self.slots.len() / 2
    }

    /// An older name, which the `regex` crate still has.
    #[doc(hidden)]
    pub fn pos(&self, index: usize) -> Option<(usize, usize)> {
        self.get(index)
    }
}

/// The form is that of the `regex` crate, which names its own inner types.
impl fmt::Debug for CaptureLocations {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        let pattern = Shown(|out: &mut fmt::Formatter| out.debug_tuple("PatternID").field(&0).finish());
        let range = |number: usize| self.get(number).map(|(start, end)| start..end);
        let spans = Shown(|out: &mut fmt::Formatter| self.layout.fmt_map(out, range));
        let inner = Shown(|out: &mut fmt::Formatter| match self.is_match {
            true => out.debug_struct("Captures").field("pid", &Some(&pattern)).field("spans", &spans).finish(),
            false => out.debug_struct("Captures").field("pid", &None::<()>).finish(),
        });
        out.debug_tuple("CaptureLocations").field(&inner).finish()
    }
}
