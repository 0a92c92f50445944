//! Searches many inputs at once, and prints as if they were searched one by one.
//!
//! It is an input's *turn* when the output of all earlier inputs is written. A thread reads a regular file ahead of
//! its turn, and keeps the output in a buffer. An input that may block, is large, or prints much is instead
//! finished in its turn, when a large file can be shared among the threads in chunks.

use super::chunks;
use super::input::{BLOCK, InputBlock, InputStream, LONGEST_OVERLAP};
use super::listing::Listing;
use super::ordered::{self, Work};
use super::output::{Destination, Output};
use super::print::{self, Printer};
use super::settings::{Mode, Settings};
use super::sink::{Sink, SinkStatus};
use super::system::{self, FileId};
use super::walk::{PathError, SearchTarget};
use super::workers::{Worker, WorkerPool};
use ere_interpreter::lines::LineMatcher;
use std::fs::File;
use std::io::{self, Seek, SeekFrom};

/// A larger file waits for its turn, to be shared among the threads.
const LARGE_FILE: u64 = 16 << 20;
/// A file that has printed this much is read no further until its turn.
const MUCH_OUTPUT: usize = 2 << 20;
/// In its turn, a file is searched in chunks if more than this is left of it.
const MIN_SHARED_BYTES: u64 = 4 * BLOCK as u64;

/// What the threads of a search share.
pub struct Search<'a> {
    pub settings: &'a Settings,
    pub pool: WorkerPool<'a>,
    /// The regular file that the output goes to. Searching it could go on for ever.
    output_file: Option<FileId>,
}

/// An input whose search has begun.
pub struct OpenInput<'a> {
    /// This becomes `None` once the input needs no more reading.
    stream: Option<InputStream>,
    listing: Listing<'a>,
    printed: Vec<u8>,
    error: Option<io::Error>,
    is_stdin: bool,
}

/// What a thread could do for an input ahead of its turn.
pub enum Prefetched<'a> {
    Failed { name: Vec<u8>, error: io::Error },
    Postponed(SearchTarget),
    Opened(Box<OpenInput<'a>>),
}

impl<'a> Search<'a> {
    pub fn new(matcher: &'a LineMatcher, settings: &'a Settings, destination: &Destination) -> Self {
        Search { settings, pool: WorkerPool::new(matcher, settings), output_file: destination.regular_file }
    }

    /// Searches `targets`, which usually come from a [`super::walk::Walk`].
    pub fn all(&self, mut targets: impl Iterator<Item = Result<SearchTarget, PathError>> + Send, output: &mut Output) {
        // The first input need not wait for any other, so it prints straight to the output.
        let first = targets.next();
        self.with_worker(|worker| {
            if let Some(first) = first {
                self.deliver(worker, first.map_or_else(Prefetched::from, Prefetched::Postponed), output);
            }
            if output.flow().is_continue() {
                ordered::run(self, worker, targets, |worker, prefetched| {
                    self.deliver(worker, prefetched, output);
                    output.flow()
                });
            }
        });
    }

    fn open(&self, target: &SearchTarget, worker: &mut Worker) -> io::Result<OpenInput<'a>> {
        let settings = self.settings;
        let mut file = target.path.as_ref().map_or_else(|| system::unbuffered(io::stdin()), File::open)?;
        let metadata = file.metadata()?;
        let could_grow = settings.mode == Mode::Lines && settings.max_count > 1;
        if could_grow && self.output_file.is_some() && self.output_file == FileId::of_file(&file, &metadata) {
            return Err(io::Error::other("input file is also the output"));
        }
        let is_stdin = target.path.is_none();
        let origin = if is_stdin { file.stream_position().unwrap_or(0) } else { 0 };
        let stream = InputStream::new(file, settings.decoding, std::mem::take(&mut worker.buffer));
        let stream = Some(stream.with_metadata(&metadata, origin));
        let size = metadata.is_file().then_some(metadata.len());
        let listing = Listing::new(settings, Printer::new(settings, target.name(settings), target.shows_name, size));
        Ok(OpenInput { stream, listing, printed: Vec::new(), error: None, is_stdin })
    }

    /// Searches the next block. Returns whether the search should go on to another.
    fn search_block(
        &self,
        worker: &mut Worker,
        stream: &mut InputStream,
        listing: &mut Listing,
        out: &mut Sink,
    ) -> io::Result<bool> {
        let Some(InputBlock { text, offset }) = stream.next_block(self.settings)? else { return Ok(false) };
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

    /// Searches as much of `input` as suits before its turn. Returns `None` if the output overflows the buffer.
    fn read_ahead(&self, worker: &mut Worker, mut input: OpenInput<'a>) -> Option<OpenInput<'a>> {
        let mut sink = Sink::holding(Vec::new(), self.settings);
        while let Some(stream) = &mut input.stream
            && stream.size.is_some_and(|size| size.max(stream.offset) <= LARGE_FILE)
            && sink.bytes.len() < MUCH_OUTPUT
            && sink.status == SinkStatus::Open
        {
            stream.stops_at_size = true;
            let more = self.search_block(worker, stream, &mut input.listing, &mut sink);
            if !matches!(more, Ok(true)) {
                worker.buffer = std::mem::take(&mut stream.buffer);
                input.stream = None;
                input.error = more.err();
            }
        }
        Some(OpenInput { printed: sink.into_held()?, ..input })
    }

    /// In an input's turn, writes what it has printed so far, and searches the rest of it.
    fn deliver(&self, worker: &mut Worker<'a>, prefetched: Prefetched<'a>, output: &mut Output) {
        let mut input = match prefetched {
            Prefetched::Failed { name, error } => return output.fail(&name, &error),
            Prefetched::Opened(input) => *input,
            Prefetched::Postponed(target) => {
                // Opening a pipe or a device may block, and earlier output should not wait for that.
                if !target.is_regular {
                    output.sink.flush();
                }
                match self.open(&target, worker) {
                    Ok(input) => input,
                    Err(error) => return output.fail(target.name(self.settings), &error),
                }
            }
        };
        if input.listing.has_group && output.matched {
            print::group_separator(self.settings, &mut output.sink.bytes);
        }
        output.write(&input.printed);
        input.listing.follows_group |= output.matched;
        if let Some(mut stream) = input.stream.take() {
            input.error = self.read_rest(worker, &mut stream, &mut input, output).err();
            worker.buffer = stream.buffer;
        }
        if let Some(error) = &input.error {
            output.fail(&input.listing.printer.name, error);
        }
        output.end_input(&input.listing);
    }

    fn read_rest(
        &self,
        worker: &mut Worker<'a>,
        stream: &mut InputStream,
        input: &mut OpenInput<'a>,
        output: &mut Output,
    ) -> io::Result<()> {
        let listing = &mut input.listing;
        let mut block_start = stream.offset;
        stream.stops_at_size = false;
        while self.search_block(worker, stream, listing, &mut output.sink)? {
            // The lines from a pipe are written before we wait for more of them.
            if stream.size.is_some() {
                output.flush_if_due()
            } else {
                output.sink.flush()
            }
            if output.flow().is_continue() && self.may_share(stream, block_start) {
                let end = stream.data_end()?;
                if end > stream.offset + MIN_SHARED_BYTES {
                    let searched_to = chunks::search(&self.pool, worker, stream, end, listing, output)?;
                    stream.seek(searched_to)?;
                }
            }
            if listing.is_complete() || output.flow().is_break() {
                break;
            }
            block_start = stream.offset;
        }
        if input.is_stdin && output.flow().is_continue() {
            self.leave_stdin(stream, listing, output);
        }
        Ok(())
    }

    /// Whether the rest of a file may be searched in chunks, after a block that began at `block_start`.
    /// A very long block rules that out, because one long line makes another likely.
    fn may_share(&self, stream: &InputStream, block_start: u64) -> bool {
        stream.size.is_some()
            && !stream.is_transcoded()
            && stream.offset - block_start < LONGEST_OVERLAP as u64
            && (self.settings.lines_are_independent() || self.threads() > 1)
    }

    /// Positions standard input as GNU grep does: after the last line that `-m` allows, and otherwise at its end.
    /// The latter keeps the writer of a pipe from being cut off just because our output is discarded.
    fn leave_stdin(&self, stream: &mut InputStream, listing: &Listing, output: &mut Output) {
        // Errors are ignored here, because the answer is right even if the input cannot be positioned.
        match (self.settings.mode, listing.limit_end) {
            (Mode::Quiet | Mode::FilesWith | Mode::FilesWithout, _) => {}
            // `end` lies past the input if we added the line end of the last line.
            (_, Some(end)) if !stream.is_transcoded() => _ = stream.seek(end.min(stream.offset)),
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

impl From<PathError> for Prefetched<'_> {
    fn from(PathError { path, error }: PathError) -> Self {
        Prefetched::Failed { name: path.into_os_string().into_encoded_bytes(), error }
    }
}

impl<'a> Work for Search<'a> {
    type Job = Result<SearchTarget, PathError>;
    type Worker = Worker<'a>;
    type Result = Prefetched<'a>;

    fn threads(&self) -> usize {
        self.pool.settings.thread_count()
    }

    fn with_worker(&self, body: impl FnOnce(&mut Worker<'a>)) {
        self.pool.with_worker(body);
    }

    fn run(&self, worker: &mut Worker<'a>, job: Self::Job) -> Prefetched<'a> {
        let target = match job {
            Ok(target) if target.is_regular => target,
            job => return job.map_or_else(Prefetched::from, Prefetched::Postponed),
        };
        match self.open(&target, worker).map(|input| self.read_ahead(worker, input)) {
            Ok(None) => Prefetched::Postponed(target),
            Ok(Some(input)) => Prefetched::Opened(Box::new(input)),
            Err(error) => Prefetched::Failed { name: target.name(self.settings).to_vec(), error },
        }
    }

    fn weight(prefetched: &Prefetched<'a>) -> usize {
        let Prefetched::Opened(input) = prefetched else { return 0 };
        // A file that is still open weighs much, so that only a few are open at once.
        input.printed.capacity() + input.stream.as_ref().map_or(0, |_| MUCH_OUTPUT)
    }
}
