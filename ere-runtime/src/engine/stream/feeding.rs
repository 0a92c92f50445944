//! Takes the chunks of a stream, and searches as much of each as it can where it lies.

use super::horizon::FACTOR_REACH;
use super::kept::Kept;
use super::pieces::{Match, Piece, TooLong};
use super::span::NONE;
use super::utf8;
use super::window::{StreamProgram, WindowSearch};
use core::fmt;
use core::ops::Range;

/// With this many bytes of a chunk after the kept text, the filter can settle the starts in that text.
const SEAM: usize = FACTOR_REACH + 2 * LONGEST_CHARACTER;
const LONGEST_CHARACTER: usize = 4;

/// Where a window's text lies.
#[derive(Clone, Copy)]
enum Source {
    Kept,
    /// In the chunk, from this position on.
    Chunk(usize),
}

impl Source {
    /// The bytes of the window, with any unfinished character after it.
    #[inline(always)]
    fn bytes<'a>(self, kept: &'a Kept, chunk: &'a [u8]) -> &'a [u8] {
        if let Source::Chunk(start) = self { &chunk[start..] } else { kept.bytes() }
    }
}

#[derive(Clone, Copy)]
struct Window {
    source: Source,
    /// Where the part begins that no earlier window has settled.
    first_start: usize,
    length: usize,
}

/// The search of one stream. Give it each chunk by [`feed`](Self::feed), and then call [`finish`](Self::finish).
#[must_use = "a search does nothing until it is fed"]
pub struct Search<'b> {
    windows: WindowSearch<'b>,
    kept: Kept<'b>,
    /// The offset of the window in the stream.
    offset: u64,
    /// The window that is being searched.
    window: Option<Window>,
    /// How many bytes of the chunk have been in a window.
    taken: usize,
    failure: Option<TooLong>,
}

/// Starts the search of a stream for `program`.
pub fn search<'b>(program: &'b StreamProgram<'b>, kept: Kept<'b>) -> Search<'b> {
    let windows = WindowSearch::new(program);
    Search { windows, kept, offset: 0, window: None, taken: 0, failure: None }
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
        self.last_window();
        self.hand_on(&[], &mut take);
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
        let Some(Window { source, first_start: mut handed_on, length }) = self.window else { return };
        let (window, groups, offset) =
            (&source.bytes(&self.kept, chunk)[..length], &self.windows.program.groups, self.offset);
        loop {
            for &span in self.windows.batch() {
                if handed_on < span.start {
                    take(Piece::Gap(&window[handed_on..span.start]));
                }
                take(Piece::Match(Match { window, span, offset, groups }));
                handed_on = span.end;
            }
            if !self.windows.next_batch(window) {
                break;
            }
        }
        if handed_on < self.windows.at {
            take(Piece::Gap(&window[handed_on..self.windows.at]));
        }
    }

    /// The bytes of the stream that match number `index` of the batch covers.
    #[doc(hidden)]
    #[inline]
    pub fn range_in_batch(&self, index: usize) -> Option<Range<u64>> {
        let span = self.windows.batch().get(index)?;
        Some(self.offset + span.start as u64..self.offset + span.end as u64)
    }

    /// Finds the next batch of matches, for a caller that takes one at a time. Returns false once `chunk` is used up.
    #[doc(hidden)]
    pub fn next_batch(&mut self, chunk: &[u8]) -> Result<bool, TooLong> {
        let Some(Window { source, length, .. }) = self.window else { return self.next_window(chunk) };
        Ok(self.windows.next_batch(&source.bytes(&self.kept, chunk)[..length]) || self.next_window(chunk)?)
    }

    /// Leaves a window that is done, and begins the next. Returns false once `chunk` is used up.
    #[inline(always)]
    fn next_window(&mut self, chunk: &[u8]) -> Result<bool, TooLong> {
        if let Some(window) = self.window.take() {
            self.keep_unsettled(window.source, chunk)?;
        } else if let Some(failure) = self.failure {
            return Err(TooLong { taken: 0, ..failure });
        }
        if self.taken == chunk.len() {
            self.taken = 0;
            return Ok(false);
        }
        self.begin_window(chunk).map(|()| true)
    }

    #[inline(never)]
    fn begin_window(&mut self, chunk: &[u8]) -> Result<(), TooLong> {
        let (rest, kept) = (&chunk[self.taken..], self.kept.bytes().len());
        let source = if kept <= self.taken {
            // All of the kept text came from this chunk.
            self.kept.clear();
            Source::Chunk(core::mem::replace(&mut self.taken, chunk.len()) - kept)
        } else {
            // Doubling takes few rounds where a start stays open for long.
            let wanted = if kept > self.windows.at { kept + SEAM } else { LONGEST_CHARACTER };
            match self.kept.append(&rest[..rest.len().min(wanted)]) {
                0 => return Err(self.fail()),
                count => self.taken += count,
            }
            Source::Kept
        };
        let (program, bytes) = (self.windows.program, source.bytes(&self.kept, chunk));
        let window = &bytes[..bytes.len() - if program.is_utf8 { utf8::unfinished_length(bytes) } else { 0 }];
        let mut until = window.len();
        if self.taken < chunk.len() {
            // The next window lies in the chunk, and can settle the starts that have their context there.
            let alphabet = program.automaton.classes();
            let seam = alphabet.boundary_from(window, bytes.len() - self.taken);
            until = until.min((0..program.context).fold(seam, |at, _| alphabet.boundary_from(window, at + 1)));
        }
        self.window = Some(Window { source, first_start: self.windows.at, length: window.len() });
        self.windows.begin(window, until);
        Ok(())
    }

    /// Begins the window that ends the stream, unless the search has failed.
    pub(crate) fn last_window(&mut self) {
        if self.failure.is_none() {
            let window = self.kept.bytes();
            self.window = Some(Window { source: Source::Kept, first_start: self.windows.at, length: window.len() });
            self.windows.begin(window, NONE);
        }
    }

    /// Makes the kept text that of the window from its first unsettled start on.
    #[inline]
    fn keep_unsettled(&mut self, source: Source, chunk: &[u8]) -> Result<(), TooLong> {
        let settled = self.windows.discard(source.bytes(&self.kept, chunk));
        self.offset += settled as u64;
        match source {
            Source::Kept => self.kept.drop_front(settled),
            Source::Chunk(start) if start + settled == chunk.len() => {}
            Source::Chunk(start) => {
                let end = start + settled + self.kept.append(&chunk[start + settled..]);
                if end < chunk.len() {
                    self.taken = end.max(start + settled + self.windows.at);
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

impl fmt::Debug for Search<'_> {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        let handed_on = self.offset + self.windows.at as u64;
        out.debug_struct("Search").field("handed_on", &handed_on).field("buffered", &self.buffered().len()).finish()
    }
}
