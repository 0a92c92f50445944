//! The API that `str` and `[u8]` share, written once.

/// Defines `Regex` and the types that it returns, for searching `$text`.
macro_rules! regex_api {
    (text: $text:ty, owned: $owned:ty, $(#[$regex_doc:meta])* regex) => {
        use crate::Tier;
        use crate::engine::search::matches::{Spans};
        use crate::program::{Fill, Groups, Program, Slots};
        use core::fmt;
        use core::iter::FusedIterator;
        use core::ops::{Index, Range};

        $(#[$regex_doc])*
        #[derive(Clone, Copy)]
        pub struct Regex(pub(crate) &'static Program);

        impl Regex {
            #[doc(hidden)]
            pub const fn __new(program: &'static Program) -> Regex {
                Regex(program)
            }

            /// The pattern, as it was written.
            #[inline]
            pub const fn as_str(&self) -> &'static str {
                self.0.pattern
            }

            /// The form that the pattern was compiled into.
            #[inline]
            pub const fn tier(&self) -> Tier {
                self.0.tier
            }

            /// Whether the pattern matches anywhere in `text`.
            #[inline]
            pub fn is_match(&self, text: &$text) -> bool {
                (self.0.is_match)(text.as_ref())
            }

            /// Whether the pattern matches all of `text`.
            #[inline]
            pub fn is_full_match(&self, text: &$text) -> bool {
                (self.0.is_full_match)(text.as_ref())
            }

            /// The leftmost match, and of those the longest.
            #[inline]
            pub fn find<'t>(&self, text: &'t $text) -> Option<Match<'t>> {
                self.find_at(text, 0)
            }

            /// As [`find`](Self::find), among the matches that start at or after byte `start`.
            ///
            /// Anchors and word boundaries still see the text before `start`. A `start` inside a
            /// character counts as the end of that character, and one past the text finds nothing.
            #[inline]
            pub fn find_at<'t>(&self, text: &'t $text, start: usize) -> Option<Match<'t>> {
                (self.0.find_at)(text.as_ref(), start).map(|span| Match::new(text, span))
            }

            /// Every match that overlaps no earlier one, in linear time for all of them together.
            ///
            /// An empty match that touches the previous match is skipped.
            #[inline]
            pub fn find_iter<'t>(&self, text: &'t $text) -> Matches<'t> {
                Matches { text, fill: self.0.fill, spans: Spans::default() }
            }

            /// The pieces of `text` between the matches. There is one more than there are matches.
            #[inline]
            pub fn split<'t>(&self, text: &'t $text) -> Split<'t> {
                Split { matches: self.find_iter(text), from: Some(0) }
            }

            /// The groups of the first match, by the POSIX rules.
            #[cfg_attr(not(debug_assertions), inline(always))]
            pub fn captures<'t>(&self, text: &'t $text) -> Option<Captures<'t>> {
                Some(Captures { text, slots: Slots::of(self.0.groups, text.as_ref(), None)? })
            }

            /// The groups of each match that [`find_iter`](Self::find_iter) gives.
            #[inline]
            pub fn captures_iter<'t>(&self, text: &'t $text) -> CaptureMatches<'t> {
                CaptureMatches { matches: self.find_iter(text), groups: self.0.groups }
            }

            #[doc(hidden)]
            #[inline]
            pub fn __full_captures<'t>(&self, text: &'t $text) -> Option<Captures<'t>> {
                self.is_full_match(text).then(|| self.__groups_of_all(text)).flatten()
            }

            #[doc(hidden)]
            #[inline]
            pub fn __groups_of_all<'t>(&self, text: &'t $text) -> Option<Captures<'t>> {
                Captures::of(self.0.groups, Match::new(text, (0, text.len())))
            }
        }

        #[cfg(not(feature = "alloc"))]
        #[doc(hidden)]
        impl Regex {
            pub fn replace<'t>(&self, text: &'t $text, _: impl crate::program::NeedsAlloc) -> &'t $text {
                text
            }

            pub fn replace_all<'t>(&self, text: &'t $text, _: impl crate::program::NeedsAlloc) -> &'t $text {
                text
            }
        }

        impl fmt::Debug for Regex {
            fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
                out.debug_tuple("Regex").field(&self.as_str()).finish()
            }
        }

        impl fmt::Display for Regex {
            fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
                out.pad(self.as_str())
            }
        }

        /// A part of the text that a pattern or a group matched. Positions count bytes.
        #[derive(Clone, Copy, PartialEq, Eq)]
        pub struct Match<'t> {
            text: &'t $text,
            start: usize,
            end: usize,
        }

        impl<'t> Match<'t> {
            #[inline]
            fn new(text: &'t $text, (start, end): (usize, usize)) -> Self {
                Match { text, start, end }
            }

            #[inline]
            fn matched(&self) -> &'t $text {
                &self.text[self.range()]
            }

            /// Where it starts.
            #[inline]
            pub const fn start(&self) -> usize {
                self.start
            }

            /// Where it ends, exclusive.
            #[inline]
            pub const fn end(&self) -> usize {
                self.end
            }

            /// `start()..end()`.
            #[inline]
            pub const fn range(&self) -> Range<usize> {
                self.start..self.end
            }

            /// Its length in bytes.
            #[inline]
            pub const fn len(&self) -> usize {
                self.end - self.start
            }

            /// Whether it has no bytes.
            #[inline]
            pub const fn is_empty(&self) -> bool {
                self.start == self.end
            }
        }

        impl fmt::Debug for Match<'_> {
            fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
                out.debug_struct("Match").field("range", &self.range()).field("text", &self.matched()).finish()
            }
        }

        impl<'t> From<Match<'t>> for &'t $text {
            fn from(found: Match<'t>) -> Self {
                found.matched()
            }
        }

        impl From<Match<'_>> for Range<usize> {
            fn from(found: Match<'_>) -> Self {
                found.range()
            }
        }

        /// The iterator of [`Regex::find_iter`].
        #[derive(Clone)]
        #[must_use = "iterators are lazy"]
        pub struct Matches<'t> {
            text: &'t $text,
            fill: Fill,
            spans: Spans,
        }

        impl<'t> Iterator for Matches<'t> {
            type Item = Match<'t>;

            #[inline]
            fn next(&mut self) -> Option<Match<'t>> {
                self.spans.next(self.text.as_ref(), self.fill).map(|span| Match::new(self.text, span))
            }

            #[inline]
            fn fold<B, F: FnMut(B, Match<'t>) -> B>(mut self, first: B, mut step: F) -> B {
                let text = self.text;
                self.spans.fold(text.as_ref(), self.fill, first, |value, span| step(value, Match::new(text, span)))
            }
        }

        impl FusedIterator for Matches<'_> {}

        impl fmt::Debug for Matches<'_> {
            fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
                out.debug_struct("Matches").finish_non_exhaustive()
            }
        }

        /// The iterator of [`Regex::split`].
        #[derive(Clone, Debug)]
        #[must_use = "iterators are lazy"]
        pub struct Split<'t> {
            matches: Matches<'t>,
            from: Option<usize>,
        }

        impl<'t> Iterator for Split<'t> {
            type Item = &'t $text;

            #[inline]
            fn next(&mut self) -> Option<&'t $text> {
                let (text, from) = (self.matches.text, self.from?);
                let separator = self.matches.next();
                self.from = separator.map(|found| found.end);
                Some(&text[from..separator.map_or(text.len(), |found| found.start)])
            }
        }

        impl FusedIterator for Split<'_> {}

        /// The groups of one match. Group 0 is the whole match, and the others are numbered by
        /// their opening parentheses.
        ///
        /// Indexing by number or by name gives a group's text, and panics if the group does not
        /// exist or is unset.
        #[derive(Clone)]
        pub struct Captures<'t> {
            text: &'t $text,
            slots: Slots,
        }

        impl<'t> Captures<'t> {
            #[cfg_attr(not(debug_assertions), inline(always))]
            fn of(groups: &'static Groups, found: Match<'t>) -> Option<Self> {
                let slots = Slots::of(groups, found.text.as_ref(), Some((found.start, found.end)))?;
                Some(Captures { text: found.text, slots })
            }

            /// Group number `index`, if it exists and took part in the match.
            #[inline(always)]
            pub fn get(&self, index: usize) -> Option<Match<'t>> {
                self.slots.get(self.text.as_ref(), index).map(|span| Match::new(self.text, span))
            }

            /// The group called `name`, if it exists and took part in the match.
            #[inline]
            pub fn name(&self, name: &str) -> Option<Match<'t>> {
                self.get(self.slots.index_of(name)?)
            }

            /// How many groups the pattern has, group 0 and unset ones included.
            #[inline]
            #[allow(clippy::len_without_is_empty)]
            pub fn len(&self) -> usize {
                self.slots.groups.count
            }

            /// Each group in turn, from group 0.
            #[inline]
            pub fn iter(&self) -> SubCaptureMatches<'_, 't> {
                SubCaptureMatches { captures: self, indices: 0..self.len() }
            }
        }

        impl Index<usize> for Captures<'_> {
            type Output = $text;

            #[inline]
            #[track_caller]
            fn index(&self, index: usize) -> &$text {
                let Some(found) = self.get(index) else { panic!("group {index} does not exist or is unset") };
                found.matched()
            }
        }

        impl Index<&str> for Captures<'_> {
            type Output = $text;

            #[inline]
            #[track_caller]
            fn index(&self, name: &str) -> &$text {
                let Some(found) = self.name(name) else { panic!("group `{name}` does not exist or is unset") };
                found.matched()
            }
        }

        impl<'c, 't> IntoIterator for &'c Captures<'t> {
            type Item = Option<Match<'t>>;
            type IntoIter = SubCaptureMatches<'c, 't>;

            fn into_iter(self) -> Self::IntoIter {
                self.iter()
            }
        }

        impl fmt::Debug for Captures<'_> {
            fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
                out.debug_list().entries(self).finish()
            }
        }

        /// The iterator of [`Captures::iter`].
        #[derive(Clone, Debug)]
        #[must_use = "iterators are lazy"]
        pub struct SubCaptureMatches<'c, 't> {
            captures: &'c Captures<'t>,
            indices: Range<usize>,
        }

        impl<'t> Iterator for SubCaptureMatches<'_, 't> {
            type Item = Option<Match<'t>>;

            #[inline(always)]
            fn next(&mut self) -> Option<Self::Item> {
                self.indices.next().map(|index| self.captures.get(index))
            }

            #[inline(always)]
            fn nth(&mut self, skipped: usize) -> Option<Self::Item> {
                self.indices.nth(skipped).map(|index| self.captures.get(index))
            }

            fn size_hint(&self) -> (usize, Option<usize>) {
                self.indices.size_hint()
            }
        }

        impl ExactSizeIterator for SubCaptureMatches<'_, '_> {}
        impl FusedIterator for SubCaptureMatches<'_, '_> {}

        /// The iterator of [`Regex::captures_iter`].
        #[derive(Clone, Debug)]
        #[must_use = "iterators are lazy"]
        pub struct CaptureMatches<'t> {
            matches: Matches<'t>,
            groups: &'static Groups,
        }

        impl<'t> Iterator for CaptureMatches<'t> {
            type Item = Captures<'t>;

            #[inline]
            fn next(&mut self) -> Option<Captures<'t>> {
                Captures::of(self.groups, self.matches.next()?)
            }
        }

        impl FusedIterator for CaptureMatches<'_> {}

        #[cfg(feature = "alloc")]
        crate::replace::replace_api!(text: $text, owned: $owned);
    };
}
