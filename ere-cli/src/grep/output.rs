//! Standard output, messages in their place within it, and the exit status.

use super::listing::Listing;
use super::settings::{Mode, Settings};
use super::system;
use std::fs::File;
use std::io::{self, IsTerminal, Write};
use std::ops::ControlFlow;
use std::process::ExitCode;

/// Output is written once there is this much of it.
const BUFFERED: usize = 32 << 10;
/// Once this much is written, a pipe is made to hold as much, so that its reader holds the search up less often.
const WIDE_PIPE: usize = 512 << 10;

/// Writes `program: parts…` to standard error, in one piece.
pub fn message(program: &str, parts: &[&[u8]]) {
    let line = [program.as_bytes(), b": ", &parts.join(&b": "[..]), b"\n"].concat();
    // There is nowhere left to report a failure of standard error.
    _ = io::stderr().write_all(&line);
}

/// Everything that leaves a search.
#[derive(Debug)]
pub struct Output<'a> {
    settings: &'a Settings,
    file: File,
    /// What is not yet written. Append to it, then call [`Output::write`].
    pub buffer: Vec<u8>,
    is_eager: bool,
    /// How many bytes are written, up to `WIDE_PIPE`.
    written: usize,
    /// Whether any line was selected.
    pub matched: bool,
    failed: bool,
    is_broken: bool,
}

impl<'a> Output<'a> {
    /// Writes to `file`, which is [`system::stdout`].
    pub fn new(file: File, settings: &'a Settings) -> Self {
        let is_eager = settings.line_buffered || file.is_terminal();
        Output {
            settings,
            file,
            buffer: Vec::new(),
            is_eager,
            written: 0,
            matched: false,
            failed: false,
            is_broken: false,
        }
    }

    /// Whether the search should go on.
    pub fn flow(&self) -> ControlFlow<()> {
        let is_over = self.is_broken || self.matched && self.settings.mode == Mode::Quiet;
        if is_over { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
    }

    /// Adds `bytes` to the buffer, and writes it if that is due.
    pub fn write(&mut self, bytes: &[u8]) {
        if bytes.len() >= BUFFERED {
            self.flush();
            return self.write_now(bytes);
        }
        self.buffer.extend_from_slice(bytes);
        if self.is_eager || self.buffer.len() >= BUFFERED {
            self.flush();
        }
    }

    /// Writes the buffer.
    pub fn flush(&mut self) {
        let mut buffer = std::mem::take(&mut self.buffer);
        self.write_now(&buffer);
        buffer.clear();
        self.buffer = buffer;
    }

    fn write_now(&mut self, mut bytes: &[u8]) {
        if self.written < WIDE_PIPE {
            self.written += bytes.len();
            if self.written >= WIDE_PIPE {
                system::widen_pipe(&self.file, WIDE_PIPE);
            }
        }
        while !bytes.is_empty() && !self.is_broken {
            match system::retry(|| self.file.write(bytes)) {
                Ok(count @ 1..) => bytes = &bytes[count..],
                Err(error) if error.kind() == io::ErrorKind::BrokenPipe => {
                    (self.is_broken, self.matched) = (true, true)
                }
                result => {
                    let cause = system::cause(&result.err().unwrap_or(io::ErrorKind::WriteZero.into()));
                    message(self.settings.program, &[b"write error", cause.as_bytes()]);
                    (self.is_broken, self.failed) = (true, true);
                }
            }
        }
    }

    /// Reports that the input called `name` cannot be searched, or no further.
    pub fn fail(&mut self, name: &[u8], error: &io::Error) {
        self.failed = true;
        if !self.settings.no_messages {
            self.flush();
            message(self.settings.program, &[name, system::cause(error).as_bytes()]);
        }
    }

    /// Ends the output of one input.
    pub fn conclude(&mut self, listing: &Listing) {
        self.matched |= listing.selected > 0;
        listing.printer.summary(listing.selected, &mut self.buffer);
        self.write(&[]);
        if listing.hides_matches() {
            self.flush();
            message(self.settings.program, &[&listing.printer.name, b"binary file matches"]);
        }
    }

    /// Writes what is left, and gives the status.
    pub fn finish(&mut self) -> ExitCode {
        self.flush();
        let is_excused = self.matched && self.settings.mode == Mode::Quiet;
        ExitCode::from(if self.failed && !is_excused { 2 } else { u8::from(!self.matched) })
    }
}
