//! Writes to standard output, puts messages in their place within it, and works out the exit status.

use super::listing::Listing;
use super::settings::{Mode, Settings};
use super::sink::{Sink, SinkStatus};
use super::system::{self, FileId};
use crate::report;
use std::fs::File;
use std::io::{self, IsTerminal};
use std::ops::ControlFlow;
use std::process::ExitCode;

/// Output is written once this many bytes have gathered.
const FLUSH_BYTES: usize = 32 << 10;

/// Standard output, and what it is connected to.
pub struct Destination {
    file: File,
    /// The identity of the output, if it is a regular file.
    pub regular_file: Option<FileId>,
    pub is_null_device: bool,
}

impl Destination {
    pub fn stdout() -> io::Result<Destination> {
        let file = system::unbuffered(io::stdout())?;
        let metadata = file.metadata()?;
        let regular_file = FileId::of_file(&file, &metadata).filter(|_| metadata.is_file());
        Ok(Destination { file, regular_file, is_null_device: system::is_null_device(&metadata) })
    }
}

/// The output of a whole search, and what decides its status.
#[derive(Debug)]
pub struct Output<'a> {
    settings: &'a Settings,
    /// Call [`Output::flush_if_due`] after printing to this sink.
    pub sink: Sink,
    /// Whether output is written at once, as on a terminal.
    is_unbuffered: bool,
    /// Whether any line was selected.
    pub matched: bool,
    failed: bool,
}

impl<'a> Output<'a> {
    pub fn new(Destination { file, .. }: Destination, settings: &'a Settings) -> Self {
        let is_unbuffered = settings.line_buffered || file.is_terminal();
        Output { settings, sink: Sink::writing(file, settings), is_unbuffered, matched: false, failed: false }
    }

    /// Says whether the search should go on.
    pub fn flow(&self) -> ControlFlow<()> {
        let is_over = self.sink.status != SinkStatus::Open || self.matched && self.settings.mode == Mode::Quiet;
        if is_over { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
    }

    /// Appends output that a thread has printed into a buffer of its own.
    pub fn write(&mut self, bytes: &[u8]) {
        if bytes.len() >= FLUSH_BYTES {
            self.sink.flush();
            return self.sink.write_unbuffered(bytes);
        }
        self.sink.bytes.extend_from_slice(bytes);
        self.flush_if_due();
    }

    pub fn flush_if_due(&mut self) {
        if self.is_unbuffered || self.sink.bytes.len() >= FLUSH_BYTES {
            self.sink.flush();
        }
    }

    /// Reports that the input called `name` could not be opened, or not be read to its end.
    pub fn fail(&mut self, name: &[u8], error: &io::Error) {
        self.failed = true;
        if !self.settings.no_messages {
            self.sink.flush();
            report::prefixed(self.settings.program, &[name, system::cause(error).as_bytes()]);
        }
    }

    /// Ends the output of one input, with its count, its name or the message about a binary file.
    pub fn end_input(&mut self, listing: &Listing) {
        self.matched |= listing.selected > 0;
        listing.printer.summary(listing.selected, &mut self.sink.bytes);
        self.flush_if_due();
        if listing.hides_matches() {
            self.sink.flush();
            report::prefixed(self.settings.program, &[&listing.printer.name, b"binary file matches"]);
        }
    }

    /// Writes what is left, and returns the exit status.
    pub fn finish(&mut self) -> ExitCode {
        self.sink.flush();
        self.matched |= self.sink.status == SinkStatus::Closed;
        self.failed |= self.sink.status == SinkStatus::Failed;
        // POSIX says that under `-q` a selected line gives status 0 even after an error.
        let is_excused = self.matched && self.settings.mode == Mode::Quiet;
        ExitCode::from(if self.failed && !is_excused { 2 } else { u8::from(!self.matched) })
    }
}
