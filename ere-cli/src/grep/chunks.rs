//! Shares one large file among the threads.
//!
//! A thread reads a chunk and finds its lines. Where lines are independent it prints them too,
//! into a buffer; otherwise the chunk's text waits for its turn. A chunk that need not wait is
//! first tried in a mapping of the file. A very long line, and the end of the file, are left to the stream.

use super::input::{BLOCK, Chunk, Stream};
use super::listing::Listing;
use super::mapping::Mapping;
use super::ordered::{self, Work, lock};
use super::output::Output;
use super::scan::{Findings, Scanner};
use super::sink::Sink;
use super::workers::{Pool, Worker};
use std::collections::BTreeMap;
use std::fs::File;
use std::io;
use std::ops::{ControlFlow, Range};
use std::sync::Mutex;
use std::sync::atomic::AtomicBool;
use std::sync::atomic::Ordering::Relaxed;

/// The pages of a mapping are given back so many chunks at a time.
const RELEASED_TOGETHER: u64 = 32;

/// Searches `stream` from its next line up to about the offset `end`, and says at which offset it is to go on.
pub fn search<'a>(
    pool: &Pool<'a>,
    worker: &mut Worker<'a>,
    &Stream { ref file, origin, offset: start, .. }: &Stream,
    end: u64,
    listing: &mut Listing<'a>,
    output: &mut Output,
) -> io::Result<u64> {
    let numbers = start / BLOCK as u64..end / BLOCK as u64;
    let may_map = pool.settings.lines_are_independent() && !pool.settings.query.null_data;
    let counts = Mutex::new(LineCounts { next: numbers.start, total: listing.lines, known: BTreeMap::new() });
    let fresh = Listing::new(pool.settings, listing.printer.clone());
    let chunks = Chunks {
        pool,
        file,
        mapping: may_map.then(|| Mapping::new(file, origin + end)).flatten(),
        has_nul: AtomicBool::new(false),
        origin,
        start,
        fresh,
        counts,
        texts: Mutex::default(),
        outputs: Mutex::default(),
    };
    let (mut result, mut searched_to) = (Ok(()), start);
    ordered::run(&chunks, worker, numbers, |worker, (number, chunk)| {
        lock(&chunks.counts).known.remove(&number);
        if let Some(mapping) = chunks.mapping.as_ref().filter(|_| number % RELEASED_TOGETHER == 0) {
            let place = |number: u64| (origin + number * BLOCK as u64) as usize;
            mapping.release(place(number.saturating_sub(RELEASED_TOGETHER))..place(number));
        }
        match chunk {
            Searched::Failed(error) => {
                result = Err(error);
                return ControlFlow::Break(());
            }
            Searched::Unfinished => return ControlFlow::Break(()),
            Searched::Printed { part, mut printed, length } => {
                searched_to += length as u64;
                if listing.join(&part) {
                    output.write(&printed);
                }
                printed.clear();
                lock(&chunks.outputs).push(printed);
            }
            Searched::Examined { buffer, lines, offset, findings } => {
                searched_to += lines.len() as u64;
                listing.add(&mut worker.scanner, &buffer[lines], offset, &findings, &mut output.sink);
                output.write(&[]);
                lock(&chunks.texts).push(buffer);
            }
        }
        if listing.is_complete() { ControlFlow::Break(()) } else { output.flow() }
    });
    result.map(|()| searched_to)
}

/// How many lines come before each chunk, as far as the threads have counted.
struct LineCounts {
    /// The first chunk that is not counted, and the lines before it.
    next: u64,
    total: u64,
    /// For a chunk before `next`, the lines before it; for a later one, its own.
    known: BTreeMap<u64, u64>,
}

impl LineCounts {
    /// Notes the lines of a chunk.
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

struct Chunks<'s, 'a> {
    pool: &'s Pool<'a>,
    file: &'s File,
    mapping: Option<Mapping<'s>>,
    /// Whether a mapped chunk has had a NUL.
    has_nul: AtomicBool,
    origin: u64,
    start: u64,
    fresh: Listing<'a>,
    counts: Mutex<LineCounts>,
    /// Buffers of delivered chunks, to be used again.
    texts: Mutex<Vec<Vec<u8>>>,
    outputs: Mutex<Vec<Vec<u8>>>,
}

enum Searched<'a> {
    Failed(io::Error),
    /// Its last line has no end in reach.
    Unfinished,
    Printed {
        part: Listing<'a>,
        printed: Vec<u8>,
        length: usize,
    },
    Examined {
        buffer: Vec<u8>,
        lines: Range<usize>,
        offset: u64,
        findings: Findings,
    },
}

impl<'a> Work for Chunks<'_, 'a> {
    type Job = u64;
    type Worker = Worker<'a>;
    type Result = (u64, Searched<'a>);

    fn threads(&self) -> usize {
        self.pool.threads()
    }

    fn with_worker(&self, body: impl FnOnce(&mut Worker<'a>)) {
        self.pool.with_worker(body);
    }

    fn run(&self, worker: &mut Worker<'a>, number: u64) -> (Self::Result, usize) {
        let start = self.start.max(number * BLOCK as u64);
        let length = ((number + 1) * BLOCK as u64 - start) as usize;
        let chunk = Chunk { start: self.origin + start, length, is_first: start == self.start };
        let mapped = self.mapping.as_ref().filter(|mapping| mapping.is_usable()).and_then(|mapping| {
            mapping.visit(|file| self.search_mapped(worker, file, number, chunk)).unwrap_or_else(|| {
                worker.scanner = self.pool.scanner();
                None
            })
        });
        let searched = mapped.unwrap_or_else(|| self.search_read(worker, number, chunk));
        let weight = match &searched {
            Searched::Failed(_) | Searched::Unfinished => 0,
            Searched::Printed { printed, .. } => printed.capacity(),
            Searched::Examined { buffer, findings, .. } => buffer.len() + size_of_val(&findings.ends[..]),
        };
        ((number, searched), weight)
    }
}

impl<'a> Chunks<'_, 'a> {
    /// `None` if the text must be changed before it is searched.
    fn search_mapped(&self, worker: &mut Worker<'a>, file: &[u8], number: u64, chunk: Chunk) -> Option<Searched<'a>> {
        let Worker { scanner, findings, buffer } = worker;
        let (text, skipped) = chunk.find_in(file, self.pool.settings)?;
        let offset = chunk.start - self.origin + skipped as u64;
        // A search that comes first does most of the survey too, but is wasted on a binary.
        let finds_first = !self.pool.settings.counts_lines() && !self.has_nul.load(Relaxed);
        if !(if finds_first { scanner.find_plain(text, findings) } else { scanner.survey_plain(text, findings) }) {
            self.has_nul.store(true, Relaxed);
            return None;
        }
        if !finds_first {
            self.find(scanner, number, text, findings);
        }
        Some(self.print(scanner, number, text, offset, findings).unwrap_or_else(|| {
            let mut copy = self.take_text(buffer);
            copy.resize(copy.len().max(text.len()), 0);
            copy[..text.len()].copy_from_slice(text);
            Searched::Examined { buffer: copy, lines: 0..text.len(), offset, findings: findings.clone() }
        }))
    }

    fn search_read(&self, worker: &mut Worker<'a>, number: u64, chunk: Chunk) -> Searched<'a> {
        let Worker { scanner, findings, buffer } = worker;
        let (lines, skipped) = match chunk.read(self.file, self.pool.settings, buffer) {
            Ok(Some(found)) => found,
            Ok(None) => return Searched::Unfinished,
            Err(error) => return Searched::Failed(error),
        };
        let (offset, text) = (chunk.start - self.origin + skipped as u64, &mut buffer[lines.clone()]);
        scanner.survey(text, offset, findings);
        self.find(scanner, number, text, findings);
        self.print(scanner, number, text, offset, findings).unwrap_or_else(|| Searched::Examined {
            buffer: self.take_text(buffer),
            lines,
            offset,
            findings: findings.clone(),
        })
    }

    fn find(&self, scanner: &mut Scanner, number: u64, text: &[u8], findings: &mut Findings) {
        // The count is shared before the search, so that the next chunk's thread has it in time.
        if self.pool.settings.counts_lines() {
            lock(&self.counts).add(number, findings.lines);
        }
        scanner.find(text, findings);
    }

    /// Prints the lines that were found, unless they must wait for their turn.
    fn print(
        &self,
        scanner: &mut Scanner,
        number: u64,
        text: &[u8],
        offset: u64,
        findings: &Findings,
    ) -> Option<Searched<'a>> {
        let settings = self.pool.settings;
        if let Some(samples) = self.pool.samples.as_ref().filter(|_| findings.binary_from.is_none()) {
            samples.offer(&self.fresh.printer.name, text, offset);
        }
        let is_numbered =
            settings.line_number && settings.counts_lines() && (settings.invert || !findings.ends.is_empty());
        let lines_before = if is_numbered { lock(&self.counts).before(number) } else { Some(0) };
        let lines_before = lines_before.filter(|_| settings.lines_are_independent())?;

        let (mut part, spare) = (self.fresh.clone(), lock(&self.outputs).pop().unwrap_or_default());
        let mut sink = Sink::holding(spare, settings);
        part.lines = lines_before;
        part.add(scanner, text, offset, findings, &mut sink);
        part.lines -= lines_before;
        Some(Searched::Printed { part, printed: sink.into_held()?, length: text.len() })
    }

    /// Takes a worker's buffer, and leaves it a spare one.
    fn take_text(&self, buffer: &mut Vec<u8>) -> Vec<u8> {
        std::mem::replace(buffer, lock(&self.texts).pop().unwrap_or_default())
    }
}
