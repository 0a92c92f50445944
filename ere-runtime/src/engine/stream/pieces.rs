//! What the search of a stream hands on.

use super::captures::slots::Out;
use super::span::{NONE, Span};
use core::fmt;
use core::ops::Range;
use core::panic::RefUnwindSafe;

/// A part of a stream. The pieces put together are the stream's text.
#[derive(Clone, Copy, Debug)]
pub enum Piece<'a> {
    /// Text that is in no match. It is never empty, and several gaps may come in a row.
    Gap(&'a [u8]),
    /// One whole match.
    Match(Match<'a>),
}

impl<'a> Piece<'a> {
    /// Returns the text of the gap or of the match.
    #[inline]
    pub fn as_bytes(&self) -> &'a [u8] {
        match self {
            Piece::Gap(bytes) => bytes,
            Piece::Match(found) => found.as_bytes(),
        }
    }
}

/// A pattern's groups.
#[derive(Clone, Copy)]
pub struct StreamGroups<'a> {
    /// How many groups there are, group 0 included.
    pub count: usize,
    /// The name and the number of each named group.
    pub names: &'a [(&'a str, usize)],
    /// Works like a [`WriteSlots`](super::captures::slots::WriteSlots).
    pub write: &'a (dyn Fn(&[u8], Span, Out) -> usize + Sync + RefUnwindSafe),
}

/// A match in a stream.
#[derive(Clone, Copy)]
pub struct Match<'a> {
    /// The text around the match, with the characters that its assertions look at.
    pub(crate) window: &'a [u8],
    pub(crate) span: Span,
    /// The offset of the window in the stream.
    pub(crate) offset: u64,
    pub(crate) groups: &'a StreamGroups<'a>,
}

impl<'a> Match<'a> {
    /// Returns the bytes of the whole stream that the match covers.
    #[inline]
    pub fn range(&self) -> Range<u64> {
        self.offset + self.span.start as u64..self.offset + self.span.end as u64
    }

    /// Returns the text that was matched.
    #[inline]
    pub fn as_bytes(&self) -> &'a [u8] {
        &self.window[self.span.start..self.span.end]
    }

    /// Returns the text of group number `index`, if it exists and took part in the match. Group 0 is the whole match.
    ///
    /// Each call reads the match again. [`groups`](Self::groups) finds several groups at once.
    pub fn group(&self, index: usize) -> Option<&'a [u8]> {
        self.groups_from::<1>(index)[0]
    }

    /// Like [`group`](Self::group), for the group called `name`.
    pub fn name(&self, name: &str) -> Option<&'a [u8]> {
        self.group(self.groups.names.iter().find(|entry| entry.0 == name)?.1)
    }

    /// Returns the first `N` groups, starting with group 0.
    pub fn groups<const N: usize>(&self) -> [Option<&'a [u8]>; N] {
        self.groups_from(0)
    }

    fn groups_from<const N: usize>(&self, first: usize) -> [Option<&'a [u8]>; N] {
        let mut slots = [[NONE; 2]; N];
        if first < self.groups.count {
            let wanted = &mut slots[..N.min(self.groups.count - first)];
            (self.groups.write)(self.window, self.span, Out::From(2 * first, wanted.as_flattened_mut()));
        }
        slots.map(|[start, end]| self.window.get(start..end))
    }
}

impl fmt::Debug for Match<'_> {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        let text = self.as_bytes().escape_ascii();
        out.debug_struct("Match").field("range", &self.range()).field("text", &format_args!("\"{}\"", text)).finish()
    }
}

/// The error of a search that would have to keep more text than its buffer or its limit allows.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct TooLong {
    pub(crate) start: u64,
    pub(crate) kept: usize,
    pub(crate) taken: usize,
}

impl TooLong {
    /// Returns the offset in the stream at which the possible match starts. All text before it has been handed on.
    pub fn start(&self) -> u64 {
        self.start
    }

    /// Returns how many bytes of the chunk were handed on or buffered. The rest of the chunk is left to the caller.
    pub fn taken(&self) -> usize {
        self.taken
    }
}

impl fmt::Display for TooLong {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        write!(out, "a possible match at byte {} is too long: the search can keep only {} bytes", self.start, self.kept)
    }
}

impl core::error::Error for TooLong {}
