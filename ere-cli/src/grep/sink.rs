//! Collects what a search prints, in bounded memory.
//!
//! The input whose output comes next prints to a sink that writes to standard output. A thread that works ahead
//! prints to a sink that only holds the bytes. If that sink overflows, the work is done again when its turn comes.

use super::colors::Paint;
use super::scan::swap_line_ends;
use super::settings::Settings;
use super::system;
use crate::report;
use std::fs::File;
use std::io;
use std::ops::Range;

/// A sink holds at most this many bytes. One block prints more only if its short lines each get a long prefix.
const MAX_HELD: usize = 4 << 20;
/// After this many bytes of output, a pipe's capacity is raised to as much, so that the search waits less often.
const WIDE_PIPE: usize = 512 << 10;

/// Whether a sink still takes output.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum SinkStatus {
    Open,
    /// The sink has overflowed, or the reader of its pipe has left.
    Closed,
    /// A write has failed, and the error was reported.
    Failed,
}

/// A buffer for output that has been formatted but not yet written.
#[derive(Debug)]
pub struct Sink {
    /// A caller may append a few bytes directly, and then calls [`Sink::flush_if_full`].
    pub bytes: Vec<u8>,
    pub status: SinkStatus,
    null_data: bool,
    program: &'static str,
    file: Option<File>,
    /// The number of bytes written so far. Counting stops at `WIDE_PIPE`.
    written: usize,
}

impl Sink {
    /// Makes a sink that writes to `file`.
    pub fn writing(file: File, settings: &Settings) -> Sink {
        Sink { file: Some(file), ..Sink::holding(Vec::new(), settings) }
    }

    /// Makes a sink that only appends to `bytes`.
    pub fn holding(bytes: Vec<u8>, settings: &Settings) -> Sink {
        let (null_data, program) = (settings.query.null_data, settings.program);
        Sink { bytes, status: SinkStatus::Open, null_data, program, file: None, written: 0 }
    }

    /// Returns everything that was printed, or `None` if the sink overflowed.
    pub fn into_held(self) -> Option<Vec<u8>> {
        (self.status == SinkStatus::Open).then_some(self.bytes)
    }

    /// Prints a part of a block, however long. Under `-z`, NULs and newlines are swapped back.
    #[inline(always)]
    pub fn text(&mut self, text: &[u8]) {
        if self.null_data || self.bytes.len() + text.len() > MAX_HELD {
            return self.text_in_parts(text);
        }
        self.bytes.extend_from_slice(text);
    }

    fn text_in_parts(&mut self, text: &[u8]) {
        for part in text.chunks(MAX_HELD / 16) {
            let start = self.bytes.len();
            self.bytes.extend_from_slice(part);
            if self.null_data {
                swap_line_ends(&mut self.bytes[start..]);
            }
            self.flush_if_full();
        }
    }

    /// Prints the `lines` of `text` if they fit and `is_printable` accepts them together. Returns whether it did.
    #[inline]
    pub fn try_lines(
        &mut self,
        text: &[u8],
        lines: impl Iterator<Item = Range<usize>>,
        is_printable: impl Fn(&[u8]) -> bool,
    ) -> bool {
        let start = self.bytes.len();
        if self.null_data || start + text.len() > MAX_HELD {
            return false;
        }
        lines.for_each(|line| self.bytes.extend_from_slice(&text[line]));
        let passes = is_printable(&self.bytes[start..]);
        if !passes {
            self.bytes.truncate(start);
        }
        passes
    }

    /// Prints `text` as [`Sink::text`] does, but in the colour `paint`.
    #[inline(always)]
    pub fn painted(&mut self, paint: &Paint, text: &[u8]) {
        if !paint.is_visible() {
            return self.text(text);
        }
        self.bytes.extend_from_slice(&paint.start);
        self.text(text);
        self.bytes.extend_from_slice(&paint.end);
    }

    #[inline(always)]
    pub fn flush_if_full(&mut self) {
        if self.bytes.len() > MAX_HELD {
            self.flush();
        }
    }

    /// Writes what the sink holds. A sink without a file overflows instead.
    pub fn flush(&mut self) {
        let mut bytes = std::mem::take(&mut self.bytes);
        self.write_unbuffered(&bytes);
        bytes.clear();
        self.bytes = bytes;
    }

    /// Writes `bytes` at once. Call [`Sink::flush`] first, to keep the output in order.
    pub fn write_unbuffered(&mut self, mut bytes: &[u8]) {
        let Some(file) = &mut self.file else { return self.status = SinkStatus::Closed };
        if self.written < WIDE_PIPE {
            self.written += bytes.len();
            if self.written >= WIDE_PIPE {
                system::widen_pipe(file, WIDE_PIPE);
            }
        }
        while !bytes.is_empty() && self.status == SinkStatus::Open {
            match system::retry(|| system::write_output(file, bytes)) {
                Ok(count @ 1..) => bytes = &bytes[count..],
                Err(error) if error.kind() == io::ErrorKind::BrokenPipe => self.status = SinkStatus::Closed,
                result => {
                    let cause = system::cause(&result.err().unwrap_or(io::ErrorKind::WriteZero.into()));
                    report::prefixed(self.program, &[b"write error", cause.as_bytes()]);
                    self.status = SinkStatus::Failed;
                }
            }
        }
    }
}
