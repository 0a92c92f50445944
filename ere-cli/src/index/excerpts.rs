//! Runs grep on chosen blocks of some files and on the whole of others, and prints in order.

use super::format::{Block, Stamp};
use super::stamp;
use crate::grep::input;
use crate::grep::listing::Listing;
use crate::grep::ordered::{self, Work};
use crate::grep::output::Output;
use crate::grep::print::Printer;
use crate::grep::search::Search;
use crate::grep::settings::Mode;
use crate::grep::sink::Sink;
use crate::grep::walk::{PathError, SearchTarget};
use crate::grep::workers::Worker;
use std::fs::File;
use std::io;
use std::path::PathBuf;

/// A thread searches this many blocks at a time.
const PIECE: usize = 48;
/// A block of this many bytes has a long line, so the next block is not read together with it.
const LONG_BLOCK: u64 = 64 << 10;
/// Searching fewer blocks takes less time than starting a thread.
const SHARED_BLOCKS: usize = 2_000;

/// How one file is searched.
pub enum Route {
    Scan(Result<SearchTarget, PathError>),
    Blocks(Excerpt),
}

/// The blocks of a file that may hold a match.
pub struct Excerpt {
    pub path: PathBuf,
    pub stamp: Stamp,
    pub blocks: Vec<Block>,
}

/// Returns the target for a scan of the whole file at `path`.
pub fn target(path: PathBuf, is_regular: bool) -> SearchTarget {
    SearchTarget { path: Some(path), shows_name: true, is_regular }
}

/// Up to `PIECE` blocks of an excerpt.
#[derive(Clone, Copy)]
struct Piece<'e> {
    excerpt: &'e Excerpt,
    first_block: usize,
}

enum ExcerptJob<'e> {
    /// Consecutive files that are scanned whole, which grep shares among threads in its own way.
    Scan(Vec<Result<SearchTarget, PathError>>),
    Piece(Piece<'e>),
}

enum JobResult<'a, 'e> {
    Scan(Vec<Result<SearchTarget, PathError>>),
    /// The file has changed since it was examined.
    Changed(&'e Excerpt),
    /// The piece prints too much to hold.
    Postponed(Piece<'e>),
    Searched(Box<SearchedPiece<'a, 'e>>),
}

struct SearchedPiece<'a, 'e> {
    piece: Piece<'e>,
    listing: Listing<'a>,
    printed: Vec<u8>,
    error: Option<io::Error>,
}

pub fn search(search: &Search, routes: Vec<Route>, output: &mut Output) {
    let (mut excerpts, mut scans_before) = (Vec::new(), vec![Vec::new()]);
    for route in routes {
        match route {
            Route::Scan(target) => scans_before[excerpts.len()].push(target),
            Route::Blocks(excerpt) if excerpt.blocks.is_empty() && search.settings.mode != Mode::Count => {}
            Route::Blocks(excerpt) => {
                excerpts.push(excerpt);
                scans_before.push(Vec::new());
            }
        }
    }
    let jobs = scans_before.into_iter().enumerate().flat_map(|(place, scans)| {
        let pieces = excerpts.get(place).into_iter().flat_map(|excerpt| {
            let firsts = (0..excerpt.blocks.len().max(1)).step_by(PIECE);
            firsts.map(move |first_block| ExcerptJob::Piece(Piece { excerpt, first_block }))
        });
        (!scans.is_empty()).then_some(ExcerptJob::Scan(scans)).into_iter().chain(pieces)
    });
    // This is the listing of the file whose pieces are arriving, or `None` once that file is finished.
    let mut listing: Option<Listing> = None;
    let work = Pieces { search, excerpts: &excerpts };
    search.with_worker(|worker| {
        ordered::run(&work, worker, jobs, |worker, outcome| {
            deliver(search, worker, outcome, &mut listing, output);
            output.flow()
        });
    });
}

fn deliver<'a>(
    search: &Search<'a>,
    worker: &mut Worker,
    outcome: JobResult<'a, '_>,
    listing: &mut Option<Listing<'a>>,
    output: &mut Output,
) {
    let SearchedPiece { piece, listing: part, printed, error } = match outcome {
        JobResult::Scan(targets) => return search.all(targets.into_iter(), output),
        JobResult::Changed(excerpt) => return search.all([Ok(target(excerpt.path.clone(), true))].into_iter(), output),
        JobResult::Postponed(piece) if piece.first_block > 0 && listing.is_none() => return,
        JobResult::Postponed(piece) => {
            let mut part = piece.listing(search);
            let file = File::open(&piece.excerpt.path);
            let error = file.and_then(|file| piece.search(search, &file, worker, &mut part, &mut output.sink)).err();
            SearchedPiece { piece, listing: part, printed: Vec::new(), error }
        }
        JobResult::Searched(searched) => *searched,
    };
    match listing {
        _ if piece.first_block == 0 => *listing = Some(part),
        Some(whole) => _ = whole.join(&part),
        None => return,
    }
    output.write(&printed);
    let is_last = error.is_some() || piece.first_block + PIECE >= piece.excerpt.blocks.len();
    if let Some(whole) = listing.take_if(|_| is_last) {
        error.inspect(|error| output.fail(&whole.printer.name, error));
        output.end_input(&whole);
    }
}

struct Pieces<'s, 'a, 'e> {
    search: &'s Search<'a>,
    excerpts: &'e [Excerpt],
}

impl<'a, 'e> Work for Pieces<'_, 'a, 'e> {
    type Job = ExcerptJob<'e>;
    type Worker = Worker<'a>;
    type Result = JobResult<'a, 'e>;

    fn threads(&self) -> usize {
        let blocks: usize = self.excerpts.iter().map(|excerpt| excerpt.blocks.len()).sum();
        if blocks < SHARED_BLOCKS { 1 } else { self.search.threads() }
    }

    fn with_worker(&self, body: impl FnOnce(&mut Worker<'a>)) {
        self.search.with_worker(body);
    }

    fn run(&self, worker: &mut Worker<'a>, job: ExcerptJob<'e>) -> JobResult<'a, 'e> {
        let piece @ Piece { excerpt, first_block } = match job {
            ExcerptJob::Scan(targets) => return JobResult::Scan(targets),
            ExcerptJob::Piece(piece) => piece,
        };
        let (mut listing, mut error) = (piece.listing(self.search), None);
        let mut sink = Sink::holding(Vec::new(), self.search.settings);
        if !excerpt.blocks.is_empty() {
            let file = File::open(&excerpt.path);
            let is_unchanged = |file: &File| file.metadata().is_ok_and(|now| stamp::of(&now) == excerpt.stamp);
            if first_block == 0 && !file.as_ref().is_ok_and(is_unchanged) {
                return JobResult::Changed(excerpt);
            }
            error = file.and_then(|file| piece.search(self.search, &file, worker, &mut listing, &mut sink)).err();
        }
        let Some(printed) = sink.into_held() else { return JobResult::Postponed(piece) };
        JobResult::Searched(Box::new(SearchedPiece { piece, listing, printed, error }))
    }

    fn weight(outcome: &JobResult<'a, 'e>) -> usize {
        if let JobResult::Searched(searched) = outcome { searched.printed.capacity() } else { 0 }
    }
}

impl Piece<'_> {
    fn listing<'a>(self, search: &Search<'a>) -> Listing<'a> {
        let name = self.excerpt.path.as_os_str().as_encoded_bytes();
        Listing::new(search.settings, Printer::new(search.settings, name, true, None))
    }

    fn search(
        self,
        search: &Search,
        file: &File,
        Worker { scanner, findings, buffer }: &mut Worker,
        listing: &mut Listing,
        out: &mut Sink,
    ) -> io::Result<()> {
        let blocks = &self.excerpt.blocks[self.first_block..self.excerpt.blocks.len().min(self.first_block + PIECE)];
        let is_short = |block: &Block| block.bytes.end - block.bytes.start < LONG_BLOCK;
        // Adjacent blocks are read together.
        for run in blocks.chunk_by(|a, b| a.bytes.end == b.bytes.start && is_short(a)) {
            let bytes = run[0].bytes.start..run[run.len() - 1].bytes.end;
            let (offset, text) = (bytes.start, input::read_lines(file, bytes, buffer)?);
            if let Some(samples) = &search.pool.samples {
                samples.offer(&listing.printer.name, text, offset);
            }
            scanner.examine(text, offset, findings);
            listing.lines = run[0].lines_before;
            listing.add(scanner, text, offset, findings, out);
            if listing.is_complete() {
                break;
            }
        }
        Ok(())
    }
}
