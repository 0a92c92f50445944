//! Searches many inputs at once, and prints as if they were searched one by one.
//!
//! A thread reads a regular file ahead of its turn, into a buffer of output. What may block, is
//! large, or prints much is finished in its turn instead, and a large file then in chunks.

use super::chunks;
use super::input::{BLOCK, LONGEST_OVERLAP, Stream};
use super::listing::Listing;
use super::ordered::{self, Work};
use super::output::Output;
use super::print::{self, Printer};
use super::settings::{Mode, Settings};
use super::sink::{Sink, State};
use super::system;
use super::walk::{Failure, Target};
use super::workers::{Pool, Worker};
use ere_interpreter::lines::LineMatcher;
use std::fs::File;
use std::io::{self, Seek, SeekFrom};

/// A larger file waits for its turn, to be shared among the threads.
const LARGE_FILE: u64 = 16 << 20;
/// So does the rest of a file that has printed this much.
const MUCH_OUTPUT: usize = 2 << 20;
/// In its turn, a file with this much left is shared or mapped.
const SHARED_REST: u64 = 4 * BLOCK as u64;

/// What the threads of a search share.
pub struct Search<'a> {
    pub settings: &'a Settings,
    pub pool: Pool<'a>,
    /// The identity of the output, if it is a regular file, which must not be read while it grows.
    pub output_file: Option<(u64, u64)>,
}

/// An input that was opened, and how far it has come.
pub struct Reading<'a> {
    stream: Option<Stream>,
    listing: Listing<'a>,
    printed: Vec<u8>,
    error: Option<io::Error>,
    is_stdin: bool,
}

/// What could be done for a target ahead of its turn.
pub enum Ahead<'a> {
    Failed(Vec<u8>, io::Error),
    Nothing(Target),
    Read(Box<Reading<'a>>),
}

impl<'a> Search<'a> {
    pub fn new(matcher: &'a LineMatcher, settings: &'a Settings) -> Self {
        Search { settings, pool: Pool::new(matcher, settings), output_file: None }
    }

    /// Searches `targets`, which a [`super::walk::Walk`] gives.
    pub fn all(&self, mut targets: impl Iterator<Item = Result<Target, Failure>> + Send, output: &mut Output) {
        // It is the first target's turn at once.
        let first = targets.next();
        self.with_worker(|worker| {
            if let Some(first) = first {
                self.deliver(worker, first.map_or_else(Ahead::from, Ahead::Nothing), output);
            }
            if output.flow().is_continue() {
                ordered::run(self, worker, targets, |worker, ahead| {
                    self.deliver(worker, ahead, output);
                    output.flow()
                });
            }
        });
    }

    fn open(&self, target: &Target, worker: &mut Worker) -> io::Result<Reading<'a>> {
        let settings = self.settings;
        let mut file = target.path.as_ref().map_or_else(system::stdin, File::open)?;
        let metadata = file.metadata()?;
        let could_grow = settings.mode == Mode::Lines && settings.max_count > 1;
        if could_grow && self.output_file.is_some() && self.output_file == system::identity(&metadata) {
            return Err(io::Error::other("input file is also the output"));
        }
        let is_stdin = target.path.is_none();
        let origin = if is_stdin { file.stream_position().unwrap_or(0) } else { 0 };
        let stream = Stream::new(file, settings.decoding, std::mem::take(&mut worker.buffer));
        let (stream, size) = (Some(stream.described(&metadata, origin)), metadata.is_file().then_some(metadata.len()));
        let listing = Listing::new(settings, Printer::new(settings, target.name(settings), target.shows_name, size));
        Ok(Reading { stream, listing, printed: Vec::new(), error: None, is_stdin })
    }

    /// Searches one more block, and says whether there may be another.
    fn advance(
        &self,
        worker: &mut Worker,
        stream: &mut Stream,
        listing: &mut Listing,
        out: &mut Sink,
    ) -> io::Result<bool> {
        let Some((text, offset)) = stream.next_block(self.settings)? else { return Ok(false) };
        if let Some(samples) = &self.pool.samples {
            samples.offer(&listing.printer.name, text, offset);
        }
        worker.scanner.examine(text, offset, &mut worker.findings);
        listing.add(&mut worker.scanner, text, offset, &worker.findings, out);
        if stream.has_holes && listing.can_skip_nuls() && !worker.scanner.selects_empty_lines() {
            listing.lines += stream.skip_hole()?;
        }
        Ok(!listing.is_complete())
    }

    /// `None` if it prints too much to hold.
    fn read_ahead(&self, worker: &mut Worker, mut reading: Reading<'a>) -> Option<Reading<'a>> {
        let mut sink = Sink::holding(Vec::new(), self.settings);
        while let Some(stream) = &mut reading.stream
            && stream.size.is_some_and(|size| size.max(stream.offset) <= LARGE_FILE)
            && sink.bytes.len() < MUCH_OUTPUT
            && sink.state == State::Open
        {
            stream.stops_at_size = true;
            let more = self.advance(worker, stream, &mut reading.listing, &mut sink);
            if !matches!(more, Ok(true)) {
                worker.buffer = std::mem::take(&mut stream.buffer);
                (reading.stream, reading.error) = (None, more.err());
            }
        }
        Some(Reading { printed: sink.into_held()?, ..reading })
    }

    fn deliver(&self, worker: &mut Worker<'a>, ahead: Ahead<'a>, output: &mut Output) {
        let mut reading = match ahead {
            Ahead::Failed(name, error) => return output.fail(&name, &error),
            Ahead::Read(reading) => *reading,
            Ahead::Nothing(target) => {
                if !target.is_regular {
                    output.sink.flush();
                }
                match self.open(&target, worker) {
                    Ok(reading) => reading,
                    Err(error) => return output.fail(target.name(self.settings), &error),
                }
            }
        };
        if reading.listing.has_group && output.matched {
            print::group_separator(self.settings, &mut output.sink.bytes);
        }
        output.write(&reading.printed);
        reading.listing.follows_group |= output.matched;
        if let Some(mut stream) = reading.stream.take() {
            reading.error = self.read_rest(worker, &mut stream, &mut reading, output).err();
            worker.buffer = stream.buffer;
        }
        if let Some(error) = &reading.error {
            output.fail(&reading.listing.printer.name, error);
        }
        output.conclude(&reading.listing);
    }

    fn read_rest(
        &self,
        worker: &mut Worker<'a>,
        stream: &mut Stream,
        reading: &mut Reading<'a>,
        output: &mut Output,
    ) -> io::Result<()> {
        let (listing, mut block_start) = (&mut reading.listing, stream.offset);
        stream.stops_at_size = false;
        while self.advance(worker, stream, listing, &mut output.sink)? {
            // What a pipe has brought is printed before waiting for more.
            if stream.size.is_some() {
                output.write(&[])
            } else {
                output.sink.flush()
            }
            if output.flow().is_continue() && self.may_share(stream, block_start) {
                let end = stream.data_end()?;
                if end > stream.offset + SHARED_REST {
                    let searched_to = chunks::search(&self.pool, worker, stream, end, listing, output)?;
                    stream.seek(searched_to)?;
                }
            }
            if listing.is_complete() || output.flow().is_break() {
                break;
            }
            block_start = stream.offset;
        }
        if reading.is_stdin && output.flow().is_continue() {
            self.leave_stdin(stream, listing, output);
        }
        Ok(())
    }

    /// Whether chunks suit a file whose last block began at this offset. After one long line, another is likely.
    fn may_share(&self, stream: &Stream, block_start: u64) -> bool {
        stream.size.is_some()
            && stream.is_plain()
            && stream.offset - block_start < LONGEST_OVERLAP as u64
            && (self.settings.lines_are_independent() || self.threads() > 1)
    }

    /// Leaves standard input where GNU does: after the last line that `-m` allows, and otherwise at
    /// its end, so that a writer is not cut off just because the output is discarded.
    fn leave_stdin(&self, stream: &mut Stream, listing: &Listing, output: &mut Output) {
        // The answer stands even if the input cannot be moved.
        match (self.settings.mode, listing.limit_end) {
            (Mode::Quiet | Mode::FilesWith | Mode::FilesWithout, _) => {}
            // The last line may have been given its end.
            (_, Some(end)) if stream.is_plain() => _ = stream.seek(end.min(stream.offset)),
            (_, None) if !stream.is_at_end => {
                output.sink.flush();
                if stream.size.is_none_or(|size| size == 0) || stream.file.seek(SeekFrom::End(0)).is_err() {
                    _ = io::copy(&mut stream.file, &mut io::sink());
                }
            }
            _ => {}
        }
    }
}

impl From<Failure> for Ahead<'_> {
    fn from(Failure { path, error }: Failure) -> Self {
        Ahead::Failed(path.into_os_string().into_encoded_bytes(), error)
    }
}

impl<'a> Work for Search<'a> {
    type Job = Result<Target, Failure>;
    type Worker = Worker<'a>;
    type Result = Ahead<'a>;

    fn threads(&self) -> usize {
        self.pool.threads()
    }

    fn with_worker(&self, body: impl FnOnce(&mut Worker<'a>)) {
        self.pool.with_worker(body);
    }

    fn run(&self, worker: &mut Worker<'a>, job: Self::Job) -> (Ahead<'a>, usize) {
        let target = match job {
            Ok(target) if target.is_regular => target,
            job => return (job.map_or_else(Ahead::from, Ahead::Nothing), 0),
        };
        match self.open(&target, worker).map(|reading| self.read_ahead(worker, reading)) {
            Ok(None) => (Ahead::Nothing(target), 0),
            Ok(Some(reading)) => {
                // An open file counts heavily, so that few are open at once.
                let weight = reading.printed.capacity() + reading.stream.as_ref().map_or(0, |_| MUCH_OUTPUT);
                (Ahead::Read(Box::new(reading)), weight)
            }
            Err(error) => (Ahead::Failed(target.name(self.settings).to_vec(), error), 0),
        }
    }
}
