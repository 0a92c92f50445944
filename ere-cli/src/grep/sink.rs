//! Takes what a search prints, in bounded memory.
//!
//! In its turn, a search prints to standard output. Ahead of its turn it prints to a sink that only holds
//! bytes, and if that overflows, the work is done again in its turn.

use super::colors::Paint;
use super::output::message;
use super::scan::swap_line_ends;
use super::settings::Settings;
use super::system;
use std::fs::File;
use std::io::{self, Write};
use std::ops::Range;

/// A sink holds no more. A block of short lines prints this much only with a long name before each.
const MOST_HELD: usize = 4 << 20;
/// Once this much is written, a pipe is made to hold as much, so that its reader holds the search up less often.
const WIDE_PIPE: usize = 512 << 10;

/// Whether a sink has all that it was given.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum State {
    Open,
    /// It was given too much to hold, or its reader has left.
    Closed,
    /// A write failed, which has been reported.
    Failed,
}

/// Bytes that are printed and not yet written.
#[derive(Debug)]
pub struct Sink {
    /// Append what is short, then call [`Sink::relieve`].
    pub bytes: Vec<u8>,
    pub state: State,
    null_data: bool,
    program: &'static str,
    file: Option<File>,
    /// How many bytes are written, up to `WIDE_PIPE`.
    written: usize,
}

impl Sink {
    /// One that writes to `file`.
    pub fn writing(file: File, settings: &Settings) -> Sink {
        Sink { file: Some(file), ..Sink::holding(Vec::new(), settings) }
    }

    /// One that appends to `bytes`.
    pub fn holding(bytes: Vec<u8>, settings: &Settings) -> Sink {
        let (null_data, program) = (settings.query.null_data, settings.program);
        Sink { bytes, state: State::Open, null_data, program, file: None, written: 0 }
    }

    /// All that it was given to hold, unless that was too much.
    pub fn into_held(self) -> Option<Vec<u8>> {
        (self.state == State::Open).then_some(self.bytes)
    }

    /// Prints a part of a block, however long, as it stands in the input.
    #[inline(always)]
    pub fn text(&mut self, text: &[u8]) {
        if self.null_data || self.bytes.len() + text.len() > MOST_HELD {
            return self.text_in_parts(text);
        }
        self.bytes.extend_from_slice(text);
    }

    fn text_in_parts(&mut self, text: &[u8]) {
        for part in text.chunks(MOST_HELD / 16) {
            let start = self.bytes.len();
            self.bytes.extend_from_slice(part);
            if self.null_data {
                swap_line_ends(&mut self.bytes[start..]);
            }
            self.relieve();
        }
    }

    /// Prints these `lines` of `text` if it can hold them and all of them together `pass`, and says whether it did.
    #[inline]
    pub fn lines_if(
        &mut self,
        text: &[u8],
        lines: impl Iterator<Item = Range<usize>>,
        pass: impl Fn(&[u8]) -> bool,
    ) -> bool {
        let start = self.bytes.len();
        if self.null_data || start + text.len() > MOST_HELD {
            return false;
        }
        lines.for_each(|line| self.bytes.extend_from_slice(&text[line]));
        let passes = pass(&self.bytes[start..]);
        if !passes {
            self.bytes.truncate(start);
        }
        passes
    }

    /// As [`Sink::text`], in a colour.
    #[inline(always)]
    pub fn painted(&mut self, paint: &Paint, text: &[u8]) {
        if !paint.is_visible() {
            return self.text(text);
        }
        self.bytes.extend_from_slice(&paint.start);
        self.text(text);
        self.bytes.extend_from_slice(&paint.end);
    }

    /// Keeps the bound.
    #[inline(always)]
    pub fn relieve(&mut self) {
        if self.bytes.len() > MOST_HELD {
            self.flush();
        }
    }

    /// Writes what it holds.
    pub fn flush(&mut self) {
        let mut bytes = std::mem::take(&mut self.bytes);
        self.write_past(&bytes);
        bytes.clear();
        self.bytes = bytes;
    }

    /// Writes `bytes` at once, ahead of any that it holds.
    pub fn write_past(&mut self, mut bytes: &[u8]) {
        let Some(file) = &mut self.file else { return self.state = State::Closed };
        if self.written < WIDE_PIPE {
            self.written += bytes.len();
            if self.written >= WIDE_PIPE {
                system::widen_pipe(file, WIDE_PIPE);
            }
        }
        while !bytes.is_empty() && self.state == State::Open {
            match system::retry(|| file.write(bytes)) {
                Ok(count @ 1..) => bytes = &bytes[count..],
                Err(error) if error.kind() == io::ErrorKind::BrokenPipe => self.state = State::Closed,
                result => {
                    let cause = system::cause(&result.err().unwrap_or(io::ErrorKind::WriteZero.into()));
                    message(self.program, &[b"write error", cause.as_bytes()]);
                    self.state = State::Failed;
                }
            }
        }
    }
}
