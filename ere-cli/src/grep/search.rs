//! Searches many inputs at once, and prints as if they were searched one by one.
//!
//! A thread reads a regular file ahead of its turn, into a buffer of output. What may block, is
//! large, or prints much is finished in its turn instead, and a large file then in chunks.

use super::chunks;
use super::input::{BLOCK, Stream};
use super::listing::Listing;
use super::ordered::{self, Work};
use super::output::Output;
use super::print::{self, Printer};
use super::settings::{Mode, Settings};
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
    /// Where standard input stood, if this is it.
    stdin_start: Option<u64>,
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
        let stdin_start = target.path.is_none().then(|| file.stream_position().unwrap_or(0));
        let size = metadata.is_file().then_some(metadata.len());
        let left = size.map(|size| size.saturating_sub(stdin_start.unwrap_or(0)));
        let stream = Stream::new(file, left, settings.decoding, std::mem::take(&mut worker.buffer));
        let listing = Listing::new(settings, Printer::new(settings, target.name(settings), target.shows_name, size));
        Ok(Reading { stream: Some(stream), listing, printed: Vec::new(), error: None, stdin_start })
    }

    /// Searches one more block, and says whether there may be another.
    fn advance(
        &self,
        worker: &mut Worker,
        stream: &mut Stream,
        listing: &mut Listing,
        out: &mut Vec<u8>,
    ) -> io::Result<bool> {
        let Some((text, offset)) = stream.next_block(self.settings)? else { return Ok(false) };
        if let Some(samples) = &self.pool.samples {
            samples.offer(&listing.printer.name, text, offset);
        }
        worker.scanner.examine(text, offset, &mut worker.findings);
        listing.add(&mut worker.scanner, text, offset, &worker.findings, out);
        Ok(!listing.is_complete())
    }

    fn read_ahead(&self, worker: &mut Worker, reading: &mut Reading) {
        let Reading { stream: Some(stream), listing, printed, error, .. } = reading else { return };
        while stream.size.is_some_and(|size| size <= LARGE_FILE) && printed.len() < MUCH_OUTPUT {
            let more = self.advance(worker, stream, listing, printed);
            if !matches!(more, Ok(true)) {
                (worker.buffer, *error) = (std::mem::take(&mut stream.buffer), more.err());
                reading.stream = None;
                return;
            }
        }
    }

    fn deliver(&self, worker: &mut Worker<'a>, ahead: Ahead<'a>, output: &mut Output) {
        let mut reading = match ahead {
            Ahead::Failed(name, error) => return output.fail(&name, &error),
            Ahead::Read(reading) => *reading,
            Ahead::Nothing(target) => {
                if !target.is_regular {
                    output.flush();
                }
                match self.open(&target, worker) {
                    Ok(reading) => reading,
                    Err(error) => return output.fail(target.name(self.settings), &error),
                }
            }
        };
        if reading.listing.has_group && output.matched {
            print::group_separator(self.settings, &mut output.buffer);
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
        let (listing, start) = (&mut reading.listing, reading.stdin_start.unwrap_or(0));
        while self.advance(worker, stream, listing, &mut output.buffer)? && output.flow().is_continue() {
            // What a pipe has brought is printed before waiting for more.
            let Some(size) = stream.size else {
                output.flush();
                continue;
            };
            output.write(&[]);
            if stream.is_plain()
                && size.saturating_sub(stream.offset) > SHARED_REST
                && (self.settings.lines_are_independent() || self.threads() > 1)
            {
                chunks::search(&self.pool, worker, &stream.file, start, stream.offset..size, listing, output)?;
                break;
            }
        }
        if reading.stdin_start.is_some() && output.flow().is_continue() {
            self.leave_stdin(stream, start, listing, output);
        }
        Ok(())
    }

    /// Leaves standard input where GNU does: after the last line that `-m` allows, and otherwise at
    /// its end, so that a writer is not cut off just because the output is discarded.
    fn leave_stdin(&self, stream: &Stream, start: u64, listing: &Listing, output: &mut Output) {
        let mut file = &*stream.file;
        // The answer stands even if the input cannot be moved.
        match (self.settings.mode, listing.limit_end) {
            (Mode::Quiet | Mode::FilesWith | Mode::FilesWithout, _) => {}
            (_, Some(end)) if stream.is_plain() => {
                _ = file.seek(SeekFrom::Start(start + end.min(stream.size.unwrap_or(0))))
            }
            (_, None) if stream.size.is_some() => _ = file.seek(SeekFrom::End(0)),
            (_, None) if !stream.is_at_end => {
                output.flush();
                _ = io::copy(&mut file, &mut io::sink());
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
        match self.open(&target, worker) {
            Ok(mut reading) => {
                self.read_ahead(worker, &mut reading);
                // An open file counts heavily, so that few are open at once.
                let weight = reading.printed.capacity() + reading.stream.as_ref().map_or(0, |_| MUCH_OUTPUT);
                (Ahead::Read(Box::new(reading)), weight)
            }
            Err(error) => (Ahead::Failed(target.name(self.settings).to_vec(), error), 0),
        }
    }
}
