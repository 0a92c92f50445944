//! Searching what a reader gives.

use super::regex::Regex;
use crate::bytes::{Replacer, captures_of};
use crate::engine::stream::feeding::Search;
use crate::engine::stream::pieces::{Piece, TooLong};
use alloc::vec::Vec;
use core::fmt;
use core::iter::FusedIterator;
use core::ops::Range;
use std::io::{self, ErrorKind, Read, Write};

/// The most bytes of one read. A pipe on Linux holds as many.
const CHUNK: usize = 64 << 10;

impl<R> Regex<R> {
    /// Iterates over the matches in what `reader` gives, as ranges of bytes. The reader needs no buffer of its own.
    ///
    /// A read that is `Interrupted` is tried again. After an item that is `WouldBlock` or `TimedOut`, the next call
    /// goes on where that left off. Any other error is the last item. If the search outgrows its limit, the error is
    /// `InvalidData` and holds a [`TooLong`].
    pub fn find_iter_read<I: Read>(&self, reader: I) -> ReadMatches<I> {
        ReadMatches {
            search: self.search(),
            reader,
            chunk: alloc::vec![0; CHUNK],
            length: 0,
            index: 0,
            stage: Stage::Reading,
        }
    }

    /// Copies `reader` to `writer`, with every match replaced. Neither needs a buffer of its own.
    ///
    /// What is certain is written and flushed after each read. A closure gets the groups of each match, but their
    /// positions do not count from the start of the stream.
    ///
    /// # Errors
    ///
    /// Fails if reading or writing does, other than with `Interrupted`. If the search outgrows its limit, the error is
    /// `InvalidData` and holds a [`TooLong`]. After an error, text that might have been a match is not written.
    pub fn replace_all_read(
        &self,
        mut reader: impl Read,
        writer: impl Write,
        mut with: impl Replacer,
    ) -> io::Result<()> {
        let (mut search, mut chunk) = (self.search(), alloc::vec![0; CHUNK]);
        let mut output = Output { writer, pending: Vec::new(), result: Ok(()) };
        let is_constant = with.constant().is_some();
        let mut replace = |output: &mut Output<_>, piece: Piece| match piece {
            Piece::Gap(bytes) => output.add(|pending| pending.extend_from_slice(bytes)),
            Piece::Match(_) if is_constant => output.add(|pending| pending.extend(with.constant().unwrap_or_default())),
            Piece::Match(found) => {
                let captures = captures_of(self.program.groups, found.window, found.span);
                output.add(|pending| captures.iter().for_each(|captures| with.replace_append(captures, pending)));
            }
        };
        loop {
            let length = uninterrupted(|| reader.read(&mut chunk))?;
            if length == 0 {
                search.finish(|piece| replace(&mut output, piece));
                return output.flush();
            }
            let fed = search.feed(&chunk[..length], |piece| replace(&mut output, piece));
            output.flush()?;
            fed?;
        }
    }
}

/// Repeats `attempt` for as long as it is `Interrupted`.
fn uninterrupted<T>(mut attempt: impl FnMut() -> io::Result<T>) -> io::Result<T> {
    loop {
        match attempt() {
            Err(cause) if cause.kind() == ErrorKind::Interrupted => {}
            result => return result,
        }
    }
}

/// Gathers pieces into large writes. It remembers a failure, since a search cannot be stopped within a chunk.
struct Output<W> {
    writer: W,
    pending: Vec<u8>,
    result: io::Result<()>,
}

impl<W: Write> Output<W> {
    fn add(&mut self, append: impl FnOnce(&mut Vec<u8>)) {
        if self.result.is_ok() {
            append(&mut self.pending);
            if self.pending.len() >= CHUNK {
                self.write_pending();
            }
        }
    }

    fn write_pending(&mut self) {
        self.result = self.writer.write_all(&self.pending);
        self.pending.clear();
    }

    fn flush(&mut self) -> io::Result<()> {
        if self.result.is_ok() {
            self.write_pending();
        }
        core::mem::replace(&mut self.result, Ok(()))?;
        uninterrupted(|| self.writer.flush())
    }
}

/// The iterator of [`Regex::find_iter_read`].
#[must_use = "iterators are lazy"]
pub struct ReadMatches<I> {
    search: Search<'static>,
    reader: I,
    chunk: Vec<u8>,
    /// How many bytes of the chunk the search has yet to finish with.
    length: usize,
    /// The next match in the search's batch.
    index: usize,
    stage: Stage,
}

#[derive(Clone, Copy, PartialEq)]
enum Stage {
    Reading,
    /// The reader has ended, and the text that was held back is being searched.
    Finishing,
    Ended,
}

impl<I: Read> ReadMatches<I> {
    /// Moves on to the next batch of matches, and reads if that takes another chunk.
    fn advance(&mut self) -> io::Result<()> {
        self.index = 0;
        if self.search.next_batch(&self.chunk[..self.length])? {
            return Ok(());
        }
        self.length = 0;
        match self.stage {
            Stage::Reading => self.length = uninterrupted(|| self.reader.read(&mut self.chunk))?,
            _ => self.stage = Stage::Ended,
        }
        if self.stage == Stage::Reading && self.length == 0 {
            self.search.last_window();
            self.stage = Stage::Finishing;
        }
        Ok(())
    }
}

impl<I: Read> Iterator for ReadMatches<I> {
    type Item = io::Result<Range<u64>>;

    #[inline]
    fn next(&mut self) -> Option<Self::Item> {
        while self.stage != Stage::Ended {
            if let Some(range) = self.search.range_in_batch(self.index) {
                self.index += 1;
                return Some(Ok(range));
            } else if let Err(cause) = self.advance() {
                if !matches!(cause.kind(), ErrorKind::WouldBlock | ErrorKind::TimedOut) {
                    self.stage = Stage::Ended;
                }
                return Some(Err(cause));
            }
        }
        None
    }
}

impl<I: Read> FusedIterator for ReadMatches<I> {}

impl<I> fmt::Debug for ReadMatches<I> {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.debug_struct("ReadMatches").field("search", &self.search).finish_non_exhaustive()
    }
}

impl From<TooLong> for io::Error {
    fn from(error: TooLong) -> io::Error {
        io::Error::new(ErrorKind::InvalidData, error)
    }
}
