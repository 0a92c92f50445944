//! Shares one large file among the threads.
//!
//! A thread reads a chunk and finds its lines. Where lines are independent it prints them too,
//! into a buffer; otherwise the chunk's text waits for its turn.

use super::input::{BLOCK, read_chunk};
use super::listing::Listing;
use super::ordered::{self, Work, lock};
use super::output::Output;
use super::scan::Findings;
use super::search::{Search, Worker};
use std::collections::BTreeMap;
use std::fs::File;
use std::io;
use std::ops::{ControlFlow, Range};
use std::sync::Mutex;

/// Searches `rest` of `file`, which begins with a line. Offsets count from `origin` in the file.
pub fn search<'a>(
    search: &Search<'a>,
    worker: &mut Worker<'a>,
    file: &File,
    origin: u64,
    rest: Range<u64>,
    listing: &mut Listing<'a>,
    output: &mut Output,
) -> io::Result<()> {
    let numbers = rest.start / BLOCK as u64..rest.end.div_ceil(BLOCK as u64);
    let counts = Mutex::new(LineCounts { next: numbers.start, total: listing.lines, known: BTreeMap::new() });
    let fresh = Listing::new(search.settings, listing.printer.clone());
    let chunks = Chunks {
        search,
        file,
        origin,
        start: rest.start,
        fresh,
        counts,
        texts: Mutex::default(),
        outputs: Mutex::default(),
    };
    let mut result = Ok(());
    ordered::run(&chunks, worker, numbers, |worker, (number, chunk)| {
        lock(&chunks.counts).known.remove(&number);
        match chunk {
            Chunk::Failed(error) => {
                result = Err(error);
                return ControlFlow::Break(());
            }
            Chunk::Printed(part, mut printed) => {
                if listing.join(&part) {
                    output.write(&printed);
                }
                printed.clear();
                lock(&chunks.outputs).push(printed);
            }
            Chunk::Examined { buffer, lines, offset, findings } => {
                listing.add(&mut worker.scanner, &buffer[lines], offset, &findings, &mut output.buffer);
                output.write(&[]);
                lock(&chunks.texts).push(buffer);
            }
        }
        if listing.is_complete() { ControlFlow::Break(()) } else { output.flow() }
    });
    result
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
    /// Notes the lines of a chunk, and gives the number of those before it if that is known.
    fn add(&mut self, chunk: u64, lines: u64) -> Option<u64> {
        self.known.insert(chunk, lines);
        while let Some(entry) = self.known.get_mut(&self.next) {
            self.total += std::mem::replace(entry, self.total);
            self.next += 1;
        }
        self.before(chunk)
    }

    fn before(&self, chunk: u64) -> Option<u64> {
        (chunk < self.next).then(|| self.known[&chunk])
    }
}

struct Chunks<'s, 'a> {
    search: &'s Search<'a>,
    file: &'s File,
    origin: u64,
    start: u64,
    fresh: Listing<'a>,
    counts: Mutex<LineCounts>,
    /// Buffers of delivered chunks, to be used again.
    texts: Mutex<Vec<Vec<u8>>>,
    outputs: Mutex<Vec<Vec<u8>>>,
}

enum Chunk<'a> {
    Failed(io::Error),
    Printed(Listing<'a>, Vec<u8>),
    Examined { buffer: Vec<u8>, lines: Range<usize>, offset: u64, findings: Findings },
}

impl<'a> Work for Chunks<'_, 'a> {
    type Job = u64;
    type Worker = Worker<'a>;
    type Result = (u64, Chunk<'a>);

    fn threads(&self) -> usize {
        self.search.threads()
    }

    fn with_worker(&self, body: impl FnOnce(&mut Worker<'a>)) {
        self.search.with_worker(body);
    }

    fn run(&self, worker: &mut Worker<'a>, number: u64) -> (Self::Result, usize) {
        let (settings, Worker { scanner, findings, buffer }) = (self.search.settings, worker);
        let start = self.start.max(number * BLOCK as u64);
        let span = self.origin + start..self.origin + (number + 1) * BLOCK as u64;
        let lines = match read_chunk(self.file, span, number == self.start / BLOCK as u64, settings, buffer) {
            Ok(lines) => lines,
            Err(error) => return ((number, Chunk::Failed(error)), 0),
        };
        let (offset, text) = (start + lines.start as u64, &mut buffer[lines.clone()]);
        // The count is shared before the search, so that the next chunk's thread has it in time.
        scanner.survey(text, offset, findings);
        let lines_before = lock(&self.counts).add(number, findings.lines);
        scanner.find(text, findings);
        let is_numbered = settings.line_number && (settings.invert || !findings.ends.is_empty());
        let lines_before =
            if is_numbered { lines_before.or_else(|| lock(&self.counts).before(number)) } else { Some(0) };

        let Some(lines_before) = lines_before.filter(|_| settings.lines_are_independent()) else {
            let buffer = std::mem::replace(buffer, lock(&self.texts).pop().unwrap_or_default());
            let weight = buffer.len() + size_of_val(&findings.ends[..]);
            return ((number, Chunk::Examined { buffer, lines, offset, findings: findings.clone() }), weight);
        };
        let (mut part, mut printed) = (self.fresh.clone(), lock(&self.outputs).pop().unwrap_or_default());
        part.lines = lines_before;
        part.add(scanner, text, offset, findings, &mut printed);
        part.lines -= lines_before;
        let weight = printed.capacity();
        ((number, Chunk::Printed(part, printed)), weight)
    }
}
