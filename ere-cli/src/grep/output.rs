//! Standard output, messages in their place within it, and the exit status.

use super::listing::Listing;
use super::settings::{Mode, Settings};
use super::sink::{Sink, State};
use super::system;
use std::fs::File;
use std::io::{self, IsTerminal, Write};
use std::ops::ControlFlow;
use std::process::ExitCode;

/// Output is written once there is this much of it.
const BUFFERED: usize = 32 << 10;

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
    /// After printing to it, call [`Output::write`].
    pub sink: Sink,
    is_eager: bool,
    /// Whether any line was selected.
    pub matched: bool,
    failed: bool,
}

impl<'a> Output<'a> {
    /// Writes to `file`, which is [`system::stdout`].
    pub fn new(file: File, settings: &'a Settings) -> Self {
        let is_eager = settings.line_buffered || file.is_terminal();
        Output { settings, sink: Sink::writing(file, settings), is_eager, matched: false, failed: false }
    }

    /// Whether the search should go on.
    pub fn flow(&self) -> ControlFlow<()> {
        let is_over = self.sink.state != State::Open || self.matched && self.settings.mode == Mode::Quiet;
        if is_over { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
    }

    /// Adds `bytes` to the sink, and writes that if it is due.
    pub fn write(&mut self, bytes: &[u8]) {
        if bytes.len() >= BUFFERED {
            self.sink.flush();
            return self.sink.write_past(bytes);
        }
        self.sink.bytes.extend_from_slice(bytes);
        if self.is_eager || self.sink.bytes.len() >= BUFFERED {
            self.sink.flush();
        }
    }

    /// Reports that the input called `name` cannot be searched, or no further.
    pub fn fail(&mut self, name: &[u8], error: &io::Error) {
        self.failed = true;
        if !self.settings.no_messages {
            self.sink.flush();
            message(self.settings.program, &[name, system::cause(error).as_bytes()]);
        }
    }

    /// Ends the output of one input.
    pub fn conclude(&mut self, listing: &Listing) {
        self.matched |= listing.selected > 0;
        listing.printer.summary(listing.selected, &mut self.sink.bytes);
        self.write(&[]);
        if listing.hides_matches() {
            self.sink.flush();
            message(self.settings.program, &[&listing.printer.name, b"binary file matches"]);
        }
    }

    /// Writes what is left, and gives the status.
    pub fn finish(&mut self) -> ExitCode {
        self.sink.flush();
        self.matched |= self.sink.state == State::Closed;
        self.failed |= self.sink.state == State::Failed;
        let is_excused = self.matched && self.settings.mode == Mode::Quiet;
        ExitCode::from(if self.failed && !is_excused { 2 } else { u8::from(!self.matched) })
    }
}
