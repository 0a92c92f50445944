//! A pattern that can search a stream.

use crate::engine::stream::feeding::{Search, search};
use crate::engine::stream::kept::{DEFAULT_LIMIT, Kept};
use crate::engine::stream::window::StreamProgram;
use crate::program::Program;
use core::fmt;
use core::ops::Deref;

/// A compiled pattern that can search a stream. It also has all the methods of `R`.
///
/// `R` is the `Regex` that the macro gives without the option `stream`. With the option `bytes`, the type is therefore
/// `ere::stream::Regex<ere::bytes::Regex>`.
#[derive(Clone, Copy)]
pub struct Regex<R = crate::text::Regex> {
    whole: R,
    #[cfg_attr(not(feature = "std"), expect(dead_code, reason = "only replacing needs it"))]
    pub(super) program: &'static Program,
    stream: &'static StreamProgram<'static>,
    limit: usize,
}

impl<R> Regex<R> {
    pub(crate) const fn from_parts(
        whole: R,
        program: &'static Program,
        stream: &'static StreamProgram<'static>,
    ) -> Self {
        Regex { whole, program, stream, limit: DEFAULT_LIMIT }
    }

    /// Starts the search of a stream. It keeps the text that may still belong to a match on the heap.
    #[cfg(feature = "alloc")]
    pub fn search(&self) -> Search<'static> {
        let mut search = search(self.stream, Kept::on_heap());
        search.set_limit(self.limit);
        search
    }

    /// Starts the search of a stream. It keeps the text that may still belong to a match in `buffer`.
    ///
    /// The buffer needs room for the longest text that begins as a match does, and for one character on each side.
    pub fn search_in<'b>(&self, buffer: &'b mut [u8]) -> Search<'b> {
        search(self.stream, Kept::in_buffer(buffer))
    }

    /// Returns the same pattern, whose searches keep at most `bytes` on the heap in place of 64 MiB.
    #[must_use]
    pub const fn with_limit(mut self, bytes: usize) -> Self {
        self.limit = bytes;
        self
    }
}

impl<R> Deref for Regex<R> {
    type Target = R;

    #[inline(always)]
    fn deref(&self) -> &R {
        &self.whole
    }
}

impl<R: fmt::Debug> fmt::Debug for Regex<R> {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        self.whole.fmt(out)
    }
}

impl<R: fmt::Display> fmt::Display for Regex<R> {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        self.whole.fmt(out)
    }
}
