//! Which patterns of a set matched.

use std::fmt;
use std::iter::FusedIterator;
use std::ops::Range;

/// Says which patterns of a [`RegexSet`](super::RegexSet) match a text.
#[derive(Clone)]
pub struct SetMatches(pub(super) Box<[bool]>);

impl SetMatches {
    /// Returns whether any pattern matches.
    #[inline]
    pub fn matched_any(&self) -> bool {
        self.0.contains(&true)
    }

    /// Returns whether every pattern matches.
    #[inline]
    pub fn matched_all(&self) -> bool {
        !self.0.contains(&false)
    }

    /// Returns whether the pattern with this index exists and matches.
    #[inline]
    pub fn matched(&self, index: usize) -> bool {
        self.0.get(index) == Some(&true)
    }

    /// Returns the number of patterns in the set, whether they match or not.
    #[inline]
    #[allow(clippy::len_without_is_empty)]
    pub fn len(&self) -> usize {
        self.0.len()
    }

    /// Iterates in order over the indices of the patterns that match.
    #[inline]
    pub fn iter(&self) -> SetMatchesIter<'_> {
        SetMatchesIter { indices: 0..self.len(), matches: self }
    }
}

/// The form is that of the `regex` crate, which names its own inner type.
impl fmt::Debug for SetMatches {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        #[derive(Debug)]
        #[expect(dead_code, reason = "the fields are only shown")]
        struct PatternSet<'a> {
            len: usize,
            which: &'a [bool],
        }
        out.debug_tuple("SetMatches").field(&PatternSet { len: self.iter().count(), which: &self.0 }).finish()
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
        SetMatchesIntoIter { indices: 0..self.len(), matches: self }
    }
}

/// The iterator of [`SetMatches::iter`].
#[derive(Clone, Debug)]
pub struct SetMatchesIter<'a> {
    matches: &'a SetMatches,
    indices: Range<usize>,
}

/// The iterator of [`SetMatches::into_iter`].
#[derive(Debug)]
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
                self.indices.find(|&index| self.matches.matched(index))
            }

            fn size_hint(&self) -> (usize, Option<usize>) {
                (0, Some(self.indices.len()))
            }
        }

        impl DoubleEndedIterator for $type {
            #[inline]
            fn next_back(&mut self) -> Option<usize> {
                self.indices.rfind(|&index| self.matches.matched(index))
            }
        }

        impl FusedIterator for $type {}
    )*};
}

iterators!(SetMatchesIter<'_>, SetMatchesIntoIter);
