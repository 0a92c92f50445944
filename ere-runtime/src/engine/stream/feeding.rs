//! Takes the chunks of a stream, and searches as much of each as it can where it lies.

use super::kept::Kept;
use super::pieces::{Match, Piece, TooLong};
use super::utf8;
use super::window::{StreamProgram, WindowSearch};
use core::fmt;

/// The search of one stream. Give it each chunk by [`feed`](Self::feed), and then call [`finish`](Self::finish).
#[must_use = "a search does nothing until it is fed"]
pub struct Search<'b> {
    windows: WindowSearch<'b>,
    kept: Kept<'b>,
    /// The offset of the window in the stream.
    offset: u64,
    /// The length of the window, while one is being searched.
    length: Option<usize>,
    /// Where the window starts in the chunk. If this is `None`, the window is the kept text.
    in_chunk: Option<usize>,
    /// How many bytes of the chunk have been in a window.
    taken: usize,
    failure: Option<TooLong>,
}

/// Starts the search of a stream for `program`.
pub fn search<'b>(program: &'b StreamProgram<'b>, kept: Kept<'b>) -> Search<'b> {
    let windows = WindowSearch::new(program);
    Search { windows, kept, offset: 0, length: None, in_chunk: None, taken: 0, failure: None }
}

impl Search<'_> {
    /// Searches the next chunk of the stream, and calls `take` with each piece that has become certain.
    ///
    /// # Errors
    ///
    /// Fails if the text that may still belong to a match outgrows the buffer or the limit. The search then stops: it
    /// hands on nothing more, and each later chunk fails too.
    #[inline]
    pub fn feed(&mut self, chunk: &[u8], mut take: impl FnMut(Piece<'_>)) -> Result<(), TooLong> {
        while self.next_window(chunk)? {
            self.hand_on(chunk, &mut take);
        }
        Ok(())
    }

    /// Ends the stream, and calls `take` with the pieces that were held back.
    pub fn finish(mut self, mut take: impl FnMut(Piece<'_>)) {
        if self.last_window() {
            self.hand_on(&[], &mut take);
        }
    }

    /// Returns the text that has been fed and not yet handed on.
    pub fn buffered(&self) -> &[u8] {
        self.kept.bytes().get(self.windows.at..).unwrap_or(&[])
    }

    /// Sets the most bytes that the search may keep. A buffer that was lent to it is a limit too.
    pub fn set_limit(&mut self, bytes: usize) {
        self.kept.limit = bytes;
    }

    /// Hands on the pieces of the window.
    #[inline(always)]
    fn hand_on(&mut self, chunk: &[u8], take: &mut impl FnMut(Piece<'_>)) {
        let window = &bytes_of(self.in_chunk, &self.kept, chunk)[..self.length.unwrap_or(0)];
        let (groups, offset) = (&self.windows.program.groups, self.offset);
        let mut handed_on = self.windows.first_start;
        while let Some(span) = self.windows.next_match(window) {
            if handed_on < span.start {
                take(Piece::Gap(&window[handed_on..span.start]));
            }
            take(Piece::Match(Match { window, span, offset, groups }));
            handed_on = span.end;
        }
        if handed_on < self.windows.at {
            take(Piece::Gap(&window[handed_on..self.windows.at]));
        }
    }

    /// The next match of the window, for a caller that asks for one at a time.
    #[inline]
    pub(crate) fn next_in_window<'a>(&'a mut self, chunk: &'a [u8]) -> Option<Match<'a>> {
        let window = &bytes_of(self.in_chunk, &self.kept, chunk)[..self.length?];
        let span = self.windows.next_match(window)?;
        Some(Match { window, span, offset: self.offset, groups: &self.windows.program.groups })
    }

    /// Leaves a window that is done, and begins the next. Returns false once `chunk` is used up.
    pub(crate) fn next_window(&mut self, chunk: &[u8]) -> Result<bool, TooLong> {
        if let Some(failure) = self.failure {
            return Err(TooLong { taken: 0, ..failure });
        }
        if self.length.take().is_some() {
            self.keep_open_text(chunk)?;
        }
        let (rest, kept) = (&chunk[self.taken..], self.kept.bytes().len());
        if rest.is_empty() {
            self.taken = 0;
            return Ok(false);
        } else if kept <= self.taken {
            // All of the kept text came from this chunk.
            self.kept.drop_front(kept);
            (self.in_chunk, self.taken) = (Some(self.taken - kept), chunk.len());
        } else {
            // Doubling copies little where the open start fails soon, and takes few rounds where it does not.
            match self.kept.append(&rest[..rest.len().min(kept)]) {
                0 => return Err(self.fail()),
                count => self.taken += count,
            }
        }
        let bytes = bytes_of(self.in_chunk, &self.kept, chunk);
        let is_utf8 = self.windows.program.automaton.classes().is_utf8();
        let window = &bytes[..bytes.len() - if is_utf8 { utf8::unfinished_length(bytes) } else { 0 }];
        self.length = Some(window.len());
        self.windows.begin(window, false);
        Ok(true)
    }

    /// Begins the window that ends the stream, unless the search has failed.
    pub(crate) fn last_window(&mut self) -> bool {
        if self.failure.is_none() {
            self.length = Some(self.kept.bytes().len());
            self.windows.begin(self.kept.bytes(), true);
        }
        self.failure.is_none()
    }

    /// Makes the kept text that of the window from its first open start on.
    fn keep_open_text(&mut self, chunk: &[u8]) -> Result<(), TooLong> {
        let done = self.windows.discard(bytes_of(self.in_chunk, &self.kept, chunk));
        self.offset += done as u64;
        match self.in_chunk.take().map(|start| start + done) {
            None => self.kept.drop_front(done),
            Some(open) if open == chunk.len() => {}
            Some(open) => {
                let end = open + self.kept.append(&chunk[open..]);
                if end < chunk.len() {
                    self.taken = end.max(open + self.windows.at);
                    return Err(self.fail());
                }
            }
        }
        Ok(())
    }

    #[cold]
    fn fail(&mut self) -> TooLong {
        let (start, kept) = (self.offset + self.windows.at as u64, self.kept.bytes().len());
        *self.failure.insert(TooLong { start, kept, taken: self.taken })
    }
}

/// The bytes of the window, with any unfinished character after it.
#[inline(always)]
fn bytes_of<'a>(in_chunk: Option<usize>, kept: &'a Kept, chunk: &'a [u8]) -> &'a [u8] {
    in_chunk.map_or_else(|| kept.bytes(), |start| &chunk[start..])
}

impl fmt::Debug for Search<'_> {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        let handed_on = self.offset + self.windows.at as u64;
        out.debug_struct("Search").field("handed_on", &handed_on).field("buffered", &self.buffered().len()).finish()
    }
}
