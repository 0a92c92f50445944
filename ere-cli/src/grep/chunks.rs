//! Shares one large file among the threads.
//!
//! Each thread takes a chunk of the file and finds its matching lines. If the output for a line depends on no other
//! line, the thread also prints them into a buffer, and it searches a mapping of the file instead of reading it.
//! Otherwise the text of the chunk waits until the chunks before it are printed. A very long line and the end of the
//! file are left for the caller to read.

use super::input::{BLOCK, Chunk, ChunkLines, InputStream};
use super::listing::Listing;
use super::mapping::Mapping;
use super::ordered::{self, Work, lock};
use super::output::Output;
use super::scan::{BlockScanner, Findings};
use super::sink::Sink;
use super::workers::{Worker, WorkerPool};
use SearchedChunk::{LeftToCaller, Printed, Unprinted};
use std::collections::BTreeMap;
use std::fs::File;
use std::io;
use std::ops::{ControlFlow, Range};
use std::sync::Mutex;

/// The pages of a mapping are given back for this many chunks at a time.
const CHUNKS_PER_RELEASE: u64 = 32;

/// Searches `stream` from its next line up to about the offset `end`. Returns the offset at which it stopped.
pub fn search<'a>(
    pool: &WorkerPool<'a>,
    worker: &mut Worker<'a>,
    &InputStream { ref file, origin, offset: start, .. }: &InputStream,
    end: u64,
    listing: &mut Listing<'a>,
    output: &mut Output,
) -> io::Result<u64> {
    let numbers = start / BLOCK as u64..end / BLOCK as u64;
    let may_map = pool.settings.lines_are_independent() && !pool.settings.query.null_data;
    let shared = SharedFile {
        pool,
        file,
        mapping: may_map.then(|| Mapping::new(file, origin + end)).flatten(),
        origin,
        start,
        empty_listing: Listing::new(pool.settings, listing.printer.clone()),
        line_counts: Mutex::new(LineCounts { next: numbers.start, total: listing.lines, known: BTreeMap::new() }),
        spare_texts: Mutex::default(),
        spare_outputs: Mutex::default(),
    };
    let mut error = None;
    let mut searched_to = start;
    let mut number = numbers.start;
    ordered::run(&shared, worker, numbers, |worker, searched| {
        shared.forget(number);
        number += 1;
        match searched {
            LeftToCaller(cause) => {
                error = cause;
                return ControlFlow::Break(());
            }
            Printed { part, mut printed, length } => {
                searched_to += length as u64;
                if listing.join(&part) {
                    output.write(&printed);
                }
                printed.clear();
                lock(&shared.spare_outputs).push(printed);
            }
            Unprinted { buffer, lines, offset, findings } => {
                searched_to += lines.len() as u64;
                listing.add(&mut worker.scanner, &buffer[lines], offset, &findings, &mut output.sink);
                output.flush_if_due();
                lock(&shared.spare_texts).push(buffer);
            }
        }
        if listing.is_complete() { ControlFlow::Break(()) } else { output.flow() }
    });
    error.map_or(Ok(searched_to), Err)
}

/// How many lines come before each chunk, as far as the threads have counted them.
struct LineCounts {
    /// The first chunk whose lines are not counted yet.
    next: u64,
    /// The number of lines before `next`.
    total: u64,
    /// A chunk before `next` maps to the number of lines before it, and a later one to the number of its own.
    known: BTreeMap<u64, u64>,
}

impl LineCounts {
    fn add(&mut self, chunk: u64, lines: u64) {
        self.known.entry(chunk).or_insert(lines);
        while let Some(entry) = self.known.get_mut(&self.next) {
            self.total += std::mem::replace(entry, self.total);
            self.next += 1;
        }
    }

    fn before(&self, chunk: u64) -> Option<u64> {
        (chunk < self.next).then(|| self.known[&chunk])
    }
}

/// A file whose chunks the threads are searching. Chunk `n` ends at the offset `(n + 1) * BLOCK`.
struct SharedFile<'s, 'a> {
    pool: &'s WorkerPool<'a>,
    file: &'s File,
    mapping: Option<Mapping<'s>>,
    /// The position in the file from which offsets count.
    origin: u64,
    /// The first chunk starts at this offset, which is the start of a line.
    start: u64,
    /// Each chunk is printed by a copy of this listing.
    empty_listing: Listing<'a>,
    line_counts: Mutex<LineCounts>,
    /// The buffers of delivered chunks are kept here to be used again.
    spare_texts: Mutex<Vec<Vec<u8>>>,
    spare_outputs: Mutex<Vec<Vec<u8>>>,
}

enum SearchedChunk<'a> {
    /// The chunk could not be read, or, with no error, its last line did not end within reach.
    LeftToCaller(Option<io::Error>),
    /// `part` has printed the chunk, whose lines have `length` bytes.
    Printed { part: Listing<'a>, printed: Vec<u8>, length: usize },
    /// The matching lines are known, but can only be printed after those of the earlier chunks.
    Unprinted { buffer: Vec<u8>, lines: Range<usize>, offset: u64, findings: Findings },
}

impl<'a> Work for SharedFile<'_, 'a> {
    type Job = u64;
    type Worker = Worker<'a>;
    type Result = SearchedChunk<'a>;

    fn threads(&self) -> usize {
        self.pool.settings.thread_count()
    }

    fn with_worker(&self, body: impl FnOnce(&mut Worker<'a>)) {
        self.pool.with_worker(body);
    }

    fn run(&self, worker: &mut Worker<'a>, number: u64) -> SearchedChunk<'a> {
        let start = self.start.max(number * BLOCK as u64);
        let length = ((number + 1) * BLOCK as u64 - start) as usize;
        let chunk = Chunk { start: self.origin + start, length, is_first: start == self.start };
        if let Some(mapping) = self.mapping.as_ref().filter(|mapping| mapping.is_usable()) {
            match mapping.visit(|file| self.search_mapped(worker, file, number, chunk)) {
                Some(Some(searched)) => return searched,
                Some(None) => {}
                // The file changed during the search, so what the scanner has kept cannot be trusted.
                None => worker.scanner = self.pool.new_scanner(),
            }
        }
        self.search_read(worker, number, chunk)
    }

    fn weight(searched: &SearchedChunk<'a>) -> usize {
        match searched {
            LeftToCaller(_) => 0,
            Printed { printed, .. } => printed.capacity(),
            Unprinted { buffer, findings, .. } => buffer.len() + size_of_val(&findings.ends[..]),
        }
    }
}

impl<'a> SharedFile<'_, 'a> {
    /// Frees what was kept for the chunk `number`, which is being delivered.
    fn forget(&self, number: u64) {
        lock(&self.line_counts).known.remove(&number);
        if let Some(mapping) = self.mapping.as_ref().filter(|_| number.is_multiple_of(CHUNKS_PER_RELEASE)) {
            let position = |number: u64| (self.origin + number * BLOCK as u64) as usize;
            mapping.release(position(number.saturating_sub(CHUNKS_PER_RELEASE))..position(number));
        }
    }

    /// Searches the chunk in the mapped `file`. Returns `None` if it must be read instead, for example because it
    /// has NULs, which have to be replaced.
    fn search_mapped(
        &self,
        Worker { scanner, findings, buffer }: &mut Worker<'a>,
        file: &[u8],
        number: u64,
        chunk: Chunk,
    ) -> Option<SearchedChunk<'a>> {
        let ChunkLines { range, position } = chunk.find_in(file, self.pool.settings)?;
        let text = &file[range];
        let offset = position - self.origin;
        if !scanner.check_text(text, findings) {
            return None;
        }
        self.find(scanner, number, text, findings);
        Some(self.print(scanner, number, text, offset, findings).unwrap_or_else(|| {
            let mut copy = self.take_buffer(buffer);
            copy.resize(copy.len().max(text.len()), 0);
            copy[..text.len()].copy_from_slice(text);
            Unprinted { buffer: copy, lines: 0..text.len(), offset, findings: findings.clone() }
        }))
    }

    fn search_read(&self, worker: &mut Worker<'a>, number: u64, chunk: Chunk) -> SearchedChunk<'a> {
        let Worker { scanner, findings, buffer } = worker;
        let ChunkLines { range: lines, position } = match chunk.read(self.file, self.pool.settings, buffer) {
            Ok(Some(read)) => read,
            unread => return LeftToCaller(unread.err()),
        };
        let offset = position - self.origin;
        let text = &mut buffer[lines.clone()];
        scanner.prepare(text, offset, findings);
        self.find(scanner, number, text, findings);
        let printed = self.print(scanner, number, text, offset, findings);
        printed.unwrap_or_else(|| Unprinted {
            buffer: self.take_buffer(buffer),
            lines,
            offset,
            findings: findings.clone(),
        })
    }

    fn find(&self, scanner: &mut BlockScanner, number: u64, text: &[u8], findings: &mut Findings) {
        // The count is shared before the search, so that the thread with the next chunk has it in time.
        if self.pool.settings.counts_lines() {
            lock(&self.line_counts).add(number, findings.lines);
        }
        scanner.find(text, findings);
    }

    /// Prints the lines that were found into a buffer. Returns `None` if they must wait for the earlier chunks.
    fn print(
        &self,
        scanner: &mut BlockScanner,
        number: u64,
        text: &[u8],
        offset: u64,
        findings: &Findings,
    ) -> Option<SearchedChunk<'a>> {
        let settings = self.pool.settings;
        if let Some(samples) = self.pool.samples.as_ref().filter(|_| findings.binary_from.is_none()) {
            samples.offer(&self.empty_listing.printer.name, text, offset);
        }
        let prints_numbers =
            settings.line_number && settings.counts_lines() && (settings.invert || !findings.ends.is_empty());
        let lines_before = if prints_numbers { lock(&self.line_counts).before(number) } else { Some(0) };
        let lines_before = lines_before.filter(|_| settings.lines_are_independent())?;

        let mut part = self.empty_listing.clone();
        let mut sink = Sink::holding(lock(&self.spare_outputs).pop().unwrap_or_default(), settings);
        part.lines = lines_before;
        part.add(scanner, text, offset, findings, &mut sink);
        part.lines -= lines_before;
        Some(Printed { part, printed: sink.into_held()?, length: text.len() })
    }

    /// Takes a worker's buffer, and leaves a spare one in its place.
    fn take_buffer(&self, buffer: &mut Vec<u8>) -> Vec<u8> {
        std::mem::replace(buffer, lock(&self.spare_texts).pop().unwrap_or_default())
    }
}
