//! `ere index search`: asks the tree which parts of which files to search.

use super::candidates::Candidates;
use super::excerpts::{self, Excerpt, Route, target};
use super::files::grep_settings;
use super::format::{self, Content};
use super::survey::{FoundFile, Survey};
use crate::grep::colors::Colors;
use crate::grep::encoding::{self, Decoding};
use crate::grep::hint::Samples;
use crate::grep::input::{InputBlock, InputStream};
use crate::grep::output::{Destination, Output};
use crate::grep::patterns::Patterns;
use crate::grep::search::Search;
use crate::grep::settings::{Mode, Settings};
use crate::grep::source::PatternSource;
use crate::grep::system;
use crate::grep::walk::PathError;
use clap::ColorChoice;
use encoding_rs::UTF_8;
use ere_core::limits;
use ere_interpreter::lines::{self, Extent};
use std::ffi::OsString;
use std::fs::File;
use std::io::{self, Read};
use std::path::{Path, PathBuf};

/// If more than one block in this many must be read, a scan on all cores is quicker.
const DENSE: u64 = 4;
/// A scan of a smaller file would not use other threads.
const SHARED_FILE: u64 = 1 << 20;
/// At most this many files are opened for a hint, which takes about as long as reading the sample.
const HINTED_FILES: usize = 1_000;

/// Print what `grep -E -Hnw PATTERN` prints for the indexed files
///
/// The exit status is 0 if a line matches, 1 if none does, and 2 on an error.
#[derive(Debug, clap::Args)]
#[command(args_override_self = true, after_help = "Example:\n  ere index search -i books.idx 'sarg(on|ina)'")]
pub struct Args {
    /// A file that `ere index build` wrote
    index: PathBuf,
    /// An extended regular expression for whole words; put `--` before one that starts with `-`
    pattern: OsString,
    /// Fold case
    #[arg(short, long)]
    ignore_case: bool,
    /// Print how many lines match in each file
    #[arg(short, long)]
    count: bool,
    /// Print the names of the files that match
    #[arg(short = 'l', long)]
    files_with_matches: bool,
    /// Colour the matches, as `GREP_COLORS` says
    #[arg(long, alias = "colour", value_name = "WHEN", default_value = "auto")]
    #[arg(num_args = 0..=1, require_equals = true, default_missing_value = "auto")]
    color: ColorChoice,
    /// A carriage return before a newline is part of the line end
    #[arg(long)]
    crlf: bool,
    /// Decode files from this encoding, as grep does. The index holds UTF-8, so every file is scanned
    #[arg(long, value_name = "LABEL", value_parser = Decoding::from_label)]
    encoding: Option<Decoding>,
}

impl Args {
    fn settings(&self, warnings: &mut Vec<String>) -> Settings {
        let mut settings = Settings { line_number: true, with_filename: Some(true), ..grep_settings() };
        (settings.query.extent, settings.query.ignore_case) = (Extent::Word, self.ignore_case);
        settings.mode = match (self.files_with_matches, self.count) {
            (true, _) => Mode::FilesWith,
            (_, true) => Mode::Count,
            _ => Mode::Lines,
        };
        settings.decoding = self.encoding.unwrap_or(if settings.utf8 { Decoding::ByMark } else { Decoding::None });
        settings.crlf = self.crlf;
        if self.color == ColorChoice::Always || self.color == ColorChoice::Auto && Colors::are_wanted_by_default() {
            settings.colors = Colors::from_environment(warnings);
        }
        settings
    }
}

pub fn run(args: &Args) -> crate::report::Outcome {
    sigpipe::reset();
    let mut warnings = Vec::new();
    let settings = args.settings(&mut warnings);
    let patterns = Patterns::new(vec![PatternSource::argument(args.pattern.as_encoded_bytes().into())], &settings);
    let matcher = patterns.compile()?;
    settings.warn(warnings.iter().chain(&matcher.warnings));
    // All of the index that is needed is read first, so damage never leaves half an answer.
    let mut survey = Survey::new(&args.index, &settings)?;
    let samples = Samples::new(&settings);
    let hinted = survey.found.iter().flatten().take_while(|_| samples.is_some());
    let hinted: Vec<PathBuf> =
        hinted.filter(|file| file.is_regular).take(HINTED_FILES).map(|file| file.path.clone()).collect();
    let routes = routes(&mut survey, &patterns, settings.decoding).map_err(|error| survey.message(error))?;

    let cannot_write = |error: io::Error| format!("cannot write the output: {}", system::cause(&error));
    let destination = Destination::stdout().map_err(cannot_write)?;
    let mut search = Search::new(&matcher, &settings, &destination);
    let mut output = Output::new(destination, &settings);
    search.pool.samples = samples;
    excerpts::search(&search, routes, &mut output);
    let status = output.finish();
    if let Some(samples) = search.pool.samples.as_ref().filter(|_| !output.matched) {
        sample(&hinted, samples, &settings);
        samples.give_hint(&patterns, &matcher, &settings);
    }
    Ok(status)
}

/// Reads samples for a hint. A word in another encoding is not in the tree, so the search has not read its file.
fn sample(paths: &[PathBuf], samples: &Samples, settings: &Settings) {
    let (mut left, mut buffer) = (limits::grep::HINT_BYTES, Vec::new());
    for path in paths {
        let Ok(file) = File::open(path) else { continue };
        let mut stream = InputStream::new(file, settings.decoding, buffer);
        while let Ok(Some(InputBlock { text, offset })) = stream.next_block(settings) {
            samples.offer(path.as_os_str().as_encoded_bytes(), text, offset);
            let Some(rest) = left.checked_sub(text.len()) else { return };
            left = rest;
        }
        buffer = stream.buffer;
    }
}

/// Whether the file is a binary that starts like UTF-16. An older index may hold its words as if it were UTF-16.
fn has_false_mark(path: &Path) -> bool {
    let mut head = Vec::with_capacity(encoding::HEAD);
    _ = File::open(path).and_then(|file| file.take(encoding::HEAD as u64).read_to_end(&mut head));
    encoding::has_false_mark(&head)
}

fn routes(survey: &mut Survey, patterns: &Patterns, decoding: Decoding) -> Result<Vec<Route>, format::Error> {
    let Survey { reader, catalog, word_chars, found, .. } = survey;
    let indexed_bytes = found.iter().flatten().filter(|file| file.indexed.is_some()).map(|file| file.stamp.size).sum();
    // If each byte is a character, or files are decoded in another way, their words differ from those in the tree.
    let has_its_words = !patterns.query.bytes && [Decoding::ByMark, Decoding::From(UTF_8)].contains(&decoding);
    let candidates = match lines::parse(&patterns.text, &patterns.query) {
        Ok(parsed) if has_its_words => Candidates::find(&parsed.hir, word_chars, reader, indexed_bytes)?,
        _ => None,
    };
    let all_blocks = 0..catalog.files.last().map_or(0, |last| last.blocks.end);
    let is_dense = |blocks: &std::ops::Range<u64>| {
        candidates.as_ref().is_some_and(|found| found.within(blocks).len() as u64 * DENSE > blocks.end - blocks.start)
    };
    let is_common = is_dense(&all_blocks) && indexed_bytes > SHARED_FILE;

    let route = |file: Result<FoundFile, PathError>| {
        let FoundFile { path, stamp, is_regular, is_public, indexed } = match file {
            Ok(file) => file,
            Err(failure) => return Ok(Route::Scan(Err(failure))),
        };
        let Some((file, candidates)) = indexed.map(|place| &catalog.files[place]).zip(candidates.as_ref()) else {
            return Ok(Route::Scan(Ok(target(path, is_regular))));
        };
        let numbers = candidates.within(&file.blocks);
        let is_worth_a_scan = is_dense(&file.blocks) && (is_common || stamp.size > SHARED_FILE);
        // A scan reports a file that cannot be read, as grep does.
        let is_unreadable = !is_public && numbers.is_empty() && File::open(&path).is_err();
        if is_worth_a_scan
            || is_unreadable
            || file.content == Content::Opaque && (!numbers.is_empty() || has_false_mark(&path))
        {
            return Ok(Route::Scan(Ok(target(path, is_regular))));
        }
        let blocks = numbers.iter().map(|&number| reader.block(file, number)).collect::<Result<_, _>>()?;
        Ok(Route::Blocks(Excerpt { path, stamp, blocks }))
    };
    std::mem::take(found).into_iter().map(route).collect()
}
