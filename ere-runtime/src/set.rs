//! Sets of patterns, for `str` and `[u8]` alike.

use crate::engine::search::set::first_member;
use crate::program::{INLINE_PATTERNS, SetProgram};
use core::fmt;
use core::iter::FusedIterator;
use core::ops::Range;

/// Says which patterns of a `RegexSet` match a text. It needs no heap for up to 1,024 patterns.
#[derive(Clone, PartialEq, Eq)]
pub struct SetMatches {
    len: usize,
    inline: [u64; INLINE_PATTERNS / 64],
    /// Takes the place of `inline` for a larger set.
    #[cfg(feature = "alloc")]
    spilled: alloc::vec::Vec<u64>,
}

impl SetMatches {
    #[inline]
    pub(crate) fn new(set: &SetProgram, text: &[u8]) -> SetMatches {
        let len = set.patterns.len();
        let mut matches = SetMatches {
            len,
            inline: [0; _],
            #[cfg(feature = "alloc")]
            spilled: alloc::vec::Vec::new(),
        };
        #[cfg(feature = "alloc")]
        if len > INLINE_PATTERNS {
            matches.spilled = alloc::vec![0; len.div_ceil(64)];
            (set.mark)(text, &mut matches.spilled);
            return matches;
        }
        (set.mark)(text, &mut matches.inline);
        matches
    }

    #[inline]
    fn words(&self) -> &[u64] {
        #[cfg(feature = "alloc")]
        if self.len > INLINE_PATTERNS {
            return &self.spilled;
        }
        &self.inline[..self.len.div_ceil(64)]
    }

    /// Returns whether the pattern with this index exists and matches.
    #[inline]
    pub fn matched(&self, index: usize) -> bool {
        self.words().get(index / 64).is_some_and(|word| word >> (index % 64) & 1 == 1)
    }

    /// Returns whether any pattern matches.
    #[inline]
    pub fn matched_any(&self) -> bool {
        self.words().iter().any(|&word| word != 0)
    }

    /// Returns whether every pattern matches.
    #[inline]
    pub fn matched_all(&self) -> bool {
        self.iter().count() == self.len
    }

    /// Returns the number of patterns in the set, whether they match or not.
    #[inline]
    #[allow(clippy::len_without_is_empty)]
    pub fn len(&self) -> usize {
        self.len
    }

    /// Iterates in order over the indices of the patterns that match.
    #[inline]
    pub fn iter(&self) -> SetMatchesIter<'_> {
        SetMatchesIter { matches: self, indices: 0..self.len }
    }
}

impl fmt::Debug for SetMatches {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.debug_set().entries(self).finish()
    }
}

impl<'a> IntoIterator for &'a SetMatches {
    type Item = usize;
    type IntoIter = SetMatchesIter<'a>;

    #[inline]
    fn into_iter(self) -> SetMatchesIter<'a> {
        self.iter()
    }
}

impl IntoIterator for SetMatches {
    type Item = usize;
    type IntoIter = SetMatchesIntoIter;

    #[inline]
    fn into_iter(self) -> SetMatchesIntoIter {
        SetMatchesIntoIter { indices: 0..self.len, matches: self }
    }
}

/// The iterator of [`SetMatches::iter`].
#[derive(Clone, Debug)]
#[must_use = "iterators are lazy"]
pub struct SetMatchesIter<'a> {
    matches: &'a SetMatches,
    indices: Range<usize>,
}

/// The iterator of [`SetMatches::into_iter`].
#[derive(Clone, Debug)]
#[must_use = "iterators are lazy"]
pub struct SetMatchesIntoIter {
    matches: SetMatches,
    indices: Range<usize>,
}

macro_rules! iterators {
    ($($type:ty),*) => {$(
        impl Iterator for $type {
            type Item = usize;

            #[inline]
            fn next(&mut self) -> Option<usize> {
                let index = first_member(self.matches.words(), self.indices.start)?;
                self.indices.nth(index - self.indices.start)
            }

            fn size_hint(&self) -> (usize, Option<usize>) {
                (0, Some(self.indices.len()))
            }
        }

        impl DoubleEndedIterator for $type {
            fn next_back(&mut self) -> Option<usize> {
                self.indices.rfind(|&index| self.matches.matched(index))
            }
        }

        impl FusedIterator for $type {}
    )*};
}

iterators!(SetMatchesIter<'_>, SetMatchesIntoIter);

/// Adds `RegexSet` to the API of `regex_api!`.
macro_rules! set_api {
    (text: $text:ty) => {
        /// Compiled patterns that are searched for together. `regex_set!` makes one.
        ///
        /// It is one pointer to constant data, so it can be a `const` or a `static`.
        #[derive(Clone, Copy)]
        pub struct RegexSet(pub(crate) &'static crate::program::SetProgram);

        impl Default for RegexSet {
            fn default() -> RegexSet {
                RegexSet::empty()
            }
        }

        impl RegexSet {
            /// Returns the set with no patterns, which matches nothing.
            #[inline]
            pub const fn empty() -> RegexSet {
                RegexSet(&crate::program::SET_STUB)
            }

            /// Returns whether any pattern matches anywhere in `text`.
            #[inline]
            pub fn is_match(&self, text: &$text) -> bool {
                (self.0.mark)(text.as_ref(), &mut [])
            }

            /// Returns which patterns match somewhere in `text`.
            #[inline]
            pub fn matches(&self, text: &$text) -> crate::SetMatches {
                crate::SetMatches::new(self.0, text.as_ref())
            }

            /// Returns the number of patterns.
            #[inline]
            pub const fn len(&self) -> usize {
                self.0.patterns.len()
            }

            /// Returns whether the set has no patterns.
            #[inline]
            pub const fn is_empty(&self) -> bool {
                self.0.patterns.is_empty()
            }

            /// Returns the patterns, as they were written.
            #[inline]
            pub const fn patterns(&self) -> &'static [&'static str] {
                self.0.patterns
            }
        }

        impl fmt::Debug for RegexSet {
            fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
                out.debug_tuple("RegexSet").field(&self.patterns()).finish()
            }
        }
    };
}

pub(crate) use set_api;
