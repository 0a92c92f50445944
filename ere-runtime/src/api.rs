//! The API that `str` and `[u8]` share, written once.

/// Defines `Regex` and the types that it returns, for searching `$text`.
macro_rules! regex_api {
    (text: $text:ty, owned: $owned:ty, $(#[$regex_doc:meta])* regex) => {
        use crate::Tier;
        use crate::engine::span::Span;
        use crate::iteration::Iteration;
        use crate::program::{Groups, Program, Slots};
        use crate::shared::Search;
        use core::fmt;
        use core::iter::FusedIterator;
        use core::ops::{Index, Range};

        $(#[$regex_doc])*
        #[derive(Clone, Copy)]
        pub struct Regex(pub(crate) &'static Program);

        impl Regex {
            /// Makes a call of `Regex::new` a compile error that points to `regex!`.
            #[doc(hidden)]
            pub fn new(_: impl crate::expansion::NeedsMacro) -> Result<Regex, core::convert::Infallible> {
                Ok(Regex(&crate::program::STUB))
            }

            /// Returns the pattern, as it was written.
            #[inline]
            pub const fn as_str(&self) -> &'static str {
                self.0.pattern
            }

            /// Returns the form that the pattern was compiled into.
            #[inline]
            pub const fn tier(&self) -> Tier {
                self.0.tier
            }

            /// Returns whether the pattern matches anywhere in `text`.
            #[inline(always)]
            pub fn is_match(&self, text: &$text) -> bool {
                self.0.any_match.is_match(self.0.is_whole_match, text.as_ref())
            }

            /// Returns whether a match starts at or after byte `start`. See
            /// [`find_at`](Self::find_at).
            #[inline(always)]
            pub fn is_match_at(&self, text: &$text, start: usize) -> bool {
                self.0.any_match.find(text.as_ref(), start, true).is_some()
            }

            /// Returns the end of a match as soon as the search is sure that there is one.
            ///
            /// This is never after the end that [`find`](Self::find) gives. If several ends are
            /// possible, the tier may decide which is returned.
            #[inline(always)]
            pub fn shortest_match(&self, text: &$text) -> Option<usize> {
                self.shortest_match_at(text, 0)
            }

            /// Like [`shortest_match`](Self::shortest_match), for the matches that start at or
            /// after byte `start`.
            #[inline(always)]
            pub fn shortest_match_at(&self, text: &$text, start: usize) -> Option<usize> {
                self.0.search.find(text.as_ref(), start, self.0.ends_soonest_for_any).map(|span| span.end)
            }

            /// Returns whether the pattern matches all of `text`.
            #[inline(always)]
            pub fn is_full_match(&self, text: &$text) -> bool {
                (self.0.is_full_match)(text.as_ref())
            }

            /// Returns the leftmost match.
            ///
            /// Of the matches that start there, it is the longest. Under `perl`, it is the one that
            /// the pattern prefers.
            #[inline(always)]
            pub fn find<'t>(&self, text: &'t $text) -> Option<Match<'t>> {
                self.find_at(text, 0)
            }

            /// Like [`find`](Self::find), for the matches that start at or after byte `start`.
            ///
            /// Anchors and word boundaries still see the text before `start`. A `start` inside a
            /// character moves to the end of that character. A `start` past the text finds nothing.
            #[inline(always)]
            pub fn find_at<'t>(&self, text: &'t $text, start: usize) -> Option<Match<'t>> {
                self.0.search.find(text.as_ref(), start, false).map(|span| Match::new(text, span))
            }

            /// Iterates over the matches that do not overlap. The whole iteration takes linear
            /// time.
            ///
            /// An empty match that touches the previous match is skipped.
            #[inline(always)]
            pub fn find_iter<'t>(&self, text: &'t $text) -> Matches<'t> {
                let iteration = Iteration::new(self.0.search, self.0.next_match, self.0.find_block, None, text.as_ref());
                Matches { text, iteration }
            }

            /// Iterates over the pieces of `text` between the matches. There is one more piece than
            /// there are matches.
            #[inline]
            pub fn split<'t>(&self, text: &'t $text) -> Split<'t> {
                Split { matches: self.find_iter(text), from: Some(0) }
            }

            /// Like [`split`](Self::split), with at most `limit` pieces. The last piece is the rest
            /// of the text.
            #[inline]
            pub fn splitn<'t>(&self, text: &'t $text, limit: usize) -> SplitN<'t> {
                SplitN { pieces: self.split(text), limit }
            }

            /// Returns the groups of the match that [`find`](Self::find) gives.
            #[cfg_attr(not(debug_assertions), inline(always))]
            pub fn captures<'t>(&self, text: &'t $text) -> Option<Captures<'t>> {
                Some(Captures { text, slots: Slots::first(self.0.groups, self.0.search, text.as_ref())? })
            }

            /// Returns the groups of the match that [`find_at`](Self::find_at) gives.
            #[inline]
            pub fn captures_at<'t>(&self, text: &'t $text, start: usize) -> Option<Captures<'t>> {
                Captures::first_from(self.0.groups, self.0.search, text, start)
            }

            /// Iterates over the names of the groups. It starts with group 0, which has no name.
            #[inline]
            pub fn capture_names(&self) -> crate::CaptureNames {
                crate::CaptureNames::new(self.0.groups)
            }

            /// Returns the number of groups, including group 0.
            #[inline]
            pub const fn captures_len(&self) -> usize {
                self.0.groups.count
            }

            /// Returns how many groups a match sets, including group 0, if all matches set equally
            /// many.
            #[inline]
            pub const fn static_captures_len(&self) -> Option<usize> {
                self.0.groups.static_count
            }

            /// Iterates over the groups of each match that [`find_iter`](Self::find_iter) gives.
            #[inline(always)]
            pub fn captures_iter<'t>(&self, text: &'t $text) -> CaptureMatches<'t> {
                let Program { search, next_match, find_block, groups, .. } = *self.0;
                let iteration = Iteration::new(search, next_match, find_block, Some(groups), text.as_ref());
                CaptureMatches { matches: Matches { text, iteration }, groups }
            }

            /// Returns the groups of a text that is known to match as a whole.
            #[inline]
            pub(crate) fn groups_of_all<'t>(&self, text: &'t $text) -> Option<Captures<'t>> {
                Captures::of(self.0.groups, Match::new(text, Span::new(0, text.len())))
            }
        }

        #[cfg(not(feature = "alloc"))]
        #[doc(hidden)]
        impl Regex {
            pub fn replace<'t>(&self, text: &'t $text, _: impl crate::program::NeedsAlloc) -> &'t $text {
                text
            }

            pub fn replacen<'t>(&self, text: &'t $text, _: usize, _: impl crate::program::NeedsAlloc) -> &'t $text {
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
            fn new(text: &'t $text, Span { start, end }: Span) -> Self {
                Match { text, start, end }
            }

            #[inline]
            fn matched(&self) -> &'t $text {
                &self.text[self.range()]
            }

            /// Returns the offset of the first byte.
            #[inline]
            pub const fn start(&self) -> usize {
                self.start
            }

            /// Returns the offset just past the last byte.
            #[inline]
            pub const fn end(&self) -> usize {
                self.end
            }

            /// Returns `start()..end()`.
            #[inline]
            pub const fn range(&self) -> Range<usize> {
                self.start..self.end
            }

            /// Returns the length in bytes.
            #[inline]
            pub const fn len(&self) -> usize {
                self.end - self.start
            }

            /// Returns whether the match is the empty text.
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
            iteration: Iteration,
        }

        impl<'t> Iterator for Matches<'t> {
            type Item = Match<'t>;

            #[cfg_attr(not(debug_assertions), inline(always))]
            fn next(&mut self) -> Option<Match<'t>> {
                self.iteration.next(self.text.as_ref()).map(|span| Match::new(self.text, span))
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

        /// The iterator of [`Regex::splitn`].
        #[derive(Clone, Debug)]
        #[must_use = "iterators are lazy"]
        pub struct SplitN<'t> {
            pieces: Split<'t>,
            limit: usize,
        }

        impl<'t> Iterator for SplitN<'t> {
            type Item = &'t $text;

            #[inline]
            fn next(&mut self) -> Option<&'t $text> {
                self.limit = self.limit.checked_sub(1)?;
                if self.limit > 0 { self.pieces.next() } else { Some(&self.pieces.matches.text[self.pieces.from?..]) }
            }

            fn size_hint(&self) -> (usize, Option<usize>) {
                (0, Some(self.limit))
            }
        }

        impl FusedIterator for SplitN<'_> {}

        crate::captures::captures_api!(text: $text);
        crate::set::set_api!(text: $text);

        #[cfg(feature = "alloc")]
        crate::replace::replace_api!(text: $text, owned: $owned);
    };
}
