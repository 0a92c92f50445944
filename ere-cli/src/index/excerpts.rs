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
use crate::grep::walk::{Failure, Target};
use crate::grep::workers::Worker;
use std::fs::File;
use std::io;
use std::path::PathBuf;

/// How many blocks a thread searches at a time.
const PIECE: usize = 48;
/// A block of this many bytes has a long line, and no other is read after it in one go.
const LONG_BLOCK: u64 = 64 << 10;
/// Fewer blocks are searched before another thread has got going.
const SHARED_BLOCKS: usize = 2_000;

/// How one file is searched.
pub enum Route {
    Scan(Result<Target, Failure>),
    Blocks(Excerpt),
}

/// The blocks of a file that may hold a match.
pub struct Excerpt {
    pub path: PathBuf,
    pub stamp: Stamp,
    pub blocks: Vec<Block>,
}

impl Route {
    pub fn scan(path: PathBuf, is_regular: bool) -> Route {
        Route::Scan(Ok(target(path, is_regular)))
    }
}

fn target(path: PathBuf, is_regular: bool) -> Target {
    Target { path: Some(path), shows_name: true, is_regular }
}

/// Some blocks of an excerpt.
#[derive(Clone, Copy)]
struct Piece<'e> {
    excerpt: &'e Excerpt,
    first_block: usize,
}

enum Job<'e> {
    /// Files in a row, which grep shares among threads in its own way.
    Scan(Vec<Result<Target, Failure>>),
    Piece(Piece<'e>),
}

enum Outcome<'a, 'e> {
    Scan(Vec<Result<Target, Failure>>),
    /// The file has changed since it was examined.
    Changed(&'e Excerpt),
    /// The piece prints too much to hold.
    Postponed(Piece<'e>),
    Searched(Piece<'e>, Box<Listing<'a>>, Vec<u8>, Option<io::Error>),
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
            firsts.map(move |first_block| Job::Piece(Piece { excerpt, first_block }))
        });
        (!scans.is_empty()).then_some(Job::Scan(scans)).into_iter().chain(pieces)
    });
    // That of the file whose pieces are arriving. There is none once the file is done with.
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
    outcome: Outcome<'a, '_>,
    listing: &mut Option<Listing<'a>>,
    output: &mut Output,
) {
    let (piece, part, printed, error) = match outcome {
        Outcome::Scan(targets) => return search.all(targets.into_iter(), output),
        Outcome::Changed(excerpt) => return search.all([Ok(target(excerpt.path.clone(), true))].into_iter(), output),
        Outcome::Postponed(piece) if piece.first_block > 0 && listing.is_none() => return,
        Outcome::Postponed(piece) => {
            let mut part = piece.listing(search);
            let file = File::open(&piece.excerpt.path);
            let error = file.and_then(|file| piece.search(search, &file, worker, &mut part, &mut output.sink)).err();
            (piece, part, Vec::new(), error)
        }
        Outcome::Searched(piece, part, printed, error) => (piece, part, printed, error),
    };
    match listing {
        _ if piece.first_block == 0 => *listing = Some(*part),
        Some(whole) => _ = whole.join(&part),
        None => return,
    }
    output.write(&printed);
    let is_last = error.is_some() || piece.first_block + PIECE >= piece.excerpt.blocks.len();
    if let Some(whole) = listing.take_if(|_| is_last) {
        error.inspect(|error| output.fail(&whole.printer.name, error));
        output.conclude(&whole);
    }
}

struct Pieces<'s, 'a, 'e> {
    search: &'s Search<'a>,
    excerpts: &'e [Excerpt],
}

impl<'a, 'e> Work for Pieces<'_, 'a, 'e> {
    type Job = Job<'e>;
    type Worker = Worker<'a>;
    type Result = Outcome<'a, 'e>;

    fn threads(&self) -> usize {
        let blocks: usize = self.excerpts.iter().map(|excerpt| excerpt.blocks.len()).sum();
        if blocks < SHARED_BLOCKS { 1 } else { self.search.threads() }
    }

    fn with_worker(&self, body: impl FnOnce(&mut Worker<'a>)) {
        self.search.with_worker(body);
    }

    fn run(&self, worker: &mut Worker<'a>, job: Job<'e>) -> (Outcome<'a, 'e>, usize) {
        let piece @ Piece { excerpt, first_block } = match job {
            Job::Scan(targets) => return (Outcome::Scan(targets), 0),
            Job::Piece(piece) => piece,
        };
        let (mut listing, mut error) = (piece.listing(self.search), None);
        let mut sink = Sink::holding(Vec::new(), self.search.settings);
        if !excerpt.blocks.is_empty() {
            let file = File::open(&excerpt.path);
            let is_unchanged = |file: &File| file.metadata().is_ok_and(|now| stamp::of(&now) == excerpt.stamp);
            if first_block == 0 && !file.as_ref().is_ok_and(is_unchanged) {
                return (Outcome::Changed(excerpt), 0);
            }
            error = file.and_then(|file| piece.search(self.search, &file, worker, &mut listing, &mut sink)).err();
        }
        let Some(printed) = sink.into_held() else { return (Outcome::Postponed(piece), 0) };
        let weight = printed.capacity();
        (Outcome::Searched(piece, listing, printed, error), weight)
    }
}

impl Piece<'_> {
    fn listing<'a>(self, search: &Search<'a>) -> Box<Listing<'a>> {
        let name = self.excerpt.path.as_os_str().as_encoded_bytes();
        Box::new(Listing::new(search.settings, Printer::new(search.settings, name, true, None)))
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
        // Neighbours are read as one.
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
