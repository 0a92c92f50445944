//! The groups of a match, for `str` and `[u8]` alike.

use crate::program::Groups;
use core::iter::FusedIterator;
use core::ops::Range;

/// The iterator of `Regex::capture_names`.
#[derive(Clone, Debug)]
#[must_use = "iterators are lazy"]
pub struct CaptureNames {
    names: &'static [(&'static str, usize)],
    indices: Range<usize>,
}

impl CaptureNames {
    #[inline]
    pub(crate) fn new(groups: &Groups) -> Self {
        CaptureNames { names: groups.names, indices: 0..groups.count }
    }
}

impl Iterator for CaptureNames {
    type Item = Option<&'static str>;

    #[inline]
    fn next(&mut self) -> Option<Self::Item> {
        let index = self.indices.next()?;
        Some(match *self.names {
            [(name, named), ref rest @ ..] if named == index => {
                self.names = rest;
                Some(name)
            }
            _ => None,
        })
    }

    #[inline]
    fn size_hint(&self) -> (usize, Option<usize>) {
        self.indices.size_hint()
    }
}

impl ExactSizeIterator for CaptureNames {}
impl FusedIterator for CaptureNames {}

/// Adds `Captures` and its iterators to the API of `regex_api!`.
macro_rules! captures_api {
    (text: $text:ty) => {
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
                let slots = Slots::at(groups, found.text.as_ref(), Span::new(found.start, found.end))?;
                Some(Captures { text: found.text, slots })
            }

            #[cfg_attr(not(debug_assertions), inline(always))]
            fn first_from(groups: &'static Groups, search: &Search, text: &'t $text, start: usize) -> Option<Self> {
                Captures::of(groups, Match::new(text, search.find(text.as_ref(), start, false)?))
            }

            /// Returns group number `index`, if it exists and took part in the match.
            #[inline(always)]
            pub fn get(&self, index: usize) -> Option<Match<'t>> {
                self.slots.get(self.text.as_ref(), index).map(|span| Match::new(self.text, span))
            }

            /// Returns the whole match, which is group 0.
            #[inline]
            pub fn get_match(&self) -> Match<'t> {
                Match::new(self.text, self.slots.span)
            }

            /// Returns the text of the match, and the texts of the `N` other groups that are set.
            ///
            /// # Panics
            ///
            /// Panics unless every match of the pattern sets exactly `N` groups besides group 0.
            #[inline]
            #[track_caller]
            pub fn extract<const N: usize>(&self) -> (&'t $text, [&'t $text; N]) {
                let Some(count) = self.slots.groups.static_count else {
                    panic!("asked for {N} groups, but the number that a match sets can vary")
                };
                assert!(count == N + 1, "asked for {N} groups, but every match sets {}", count - 1);
                let mut texts = self.iter().skip(1).flatten().map(|group| group.matched());
                (self.get_match().matched(), core::array::from_fn(|_| texts.next().unwrap_or_default()))
            }

            /// Returns the group called `name`, if it exists and took part in the match.
            #[inline]
            pub fn name(&self, name: &str) -> Option<Match<'t>> {
                self.get(self.slots.index_of(name)?)
            }

            /// Returns the number of groups, including group 0 and those that are unset.
            #[inline]
            #[allow(clippy::len_without_is_empty)]
            pub fn len(&self) -> usize {
                self.slots.groups.count
            }

            /// Iterates over the groups, starting with group 0.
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

            /// Groups that cannot be set get loops of their own, so that `flatten` optimises them
            /// away.
            #[inline]
            fn fold<T, F: FnMut(T, Self::Item) -> T>(self, first: T, mut step: F) -> T {
                let (Range { start, end }, captures) = (self.indices, self.captures);
                let [low, high] = captures.slots.may_be_set().map(|bound| bound.max(start).min(end));
                let all = (start..low.min(1)).fold(first, |all, _| step(all, Some(captures.get_match())));
                let all = (start.max(1)..low).fold(all, |all, _| step(all, None));
                let all = (low..high).fold(all, |all, index| step(all, captures.get(index)));
                (high..end).fold(all, |all, _| step(all, None))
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

            #[cfg_attr(not(debug_assertions), inline(always))]
            fn next(&mut self) -> Option<Captures<'t>> {
                let Matches { text, iteration } = &mut self.matches;
                Some(Captures { text, slots: iteration.next_slots(self.groups, (*text).as_ref())? })
            }
        }

        impl FusedIterator for CaptureMatches<'_> {}
    };
}

pub(crate) use captures_api;
