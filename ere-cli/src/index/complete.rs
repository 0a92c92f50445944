//! `ere index words`: lists the words that start with a prefix.

use super::files::{cannot, grep_settings};
use super::format::{Error, Postings, Visitor};
use super::survey::Survey;
use super::words::{CUT_MARK, WordChars};
use crate::grep::input::{InputBlock, InputStream};
use crate::grep::settings::Settings;
use crate::report;
use rustc_hash::FxHashSet;
use std::collections::BTreeMap;
use std::fs::File;
use std::io::{self, Read, Seek};
use std::ops::Range;
use std::path::{Path, PathBuf};
use std::process::ExitCode;

/// List the words that start with a prefix, each with a tab and how often it occurs
///
/// The exit status is 0 if there is such a word, 1 if there is none, and 2 on an error.
#[derive(Debug, clap::Args)]
#[command(after_help = "Example:\n  ere index words books.idx Sarg")]
pub struct Args {
    /// A file that `ere index build` wrote
    index: PathBuf,
    /// Plain text, not a pattern. Without it, every word is listed
    #[arg(default_value = "", hide_default_value = true)]
    prefix: String,
}

pub fn run(args: &Args) -> report::Outcome {
    let settings = grep_settings();
    let mut survey = Survey::new(&args.index, &settings)?;
    let current = survey.found.iter().flatten().filter_map(|file| file.indexed);
    let mut current: Vec<Range<u64>> = current.map(|place| survey.catalog.files[place].blocks.clone()).collect();
    current.sort_by_key(|blocks| (blocks.start, blocks.end));
    let mut tally = Tally { prefix: &args.prefix, current, counts: BTreeMap::new() };
    survey.reader.walk(&mut tally, &args.prefix).map_err(|error| survey.message(error))?;

    let (mut seen, mut has_failed) = (FxHashSet::default(), false);
    for file in &survey.found {
        let scanned = match file {
            Ok(file) if file.indexed.is_some() || !seen.insert(&file.path) => Ok(()),
            Ok(file) => {
                let scanned = tally.scan(&file.path, &survey.word_chars, &settings);
                scanned.map_err(|error| cannot("read", &file.path, &error))
            }
            Err(failure) => Err(cannot("read", &failure.path, &failure.error)),
        };
        has_failed |= scanned.map_err(report::error).is_err();
    }
    report::stream(|out| tally.counts.iter().try_for_each(|(word, count)| writeln!(out, "{word}\t{count}")))?;
    Ok(ExitCode::from(if has_failed { 2 } else { u8::from(tally.counts.is_empty()) }))
}

struct Tally<'a> {
    prefix: &'a str,
    /// The blocks of the files that have not changed, in order.
    current: Vec<Range<u64>>,
    counts: BTreeMap<String, u64>,
}

impl Tally<'_> {
    fn add(&mut self, word: &str, count: u64) {
        crate::memory::require(word.len() + 2 * size_of::<(String, u64)>());
        match self.counts.get_mut(word) {
            Some(total) => *total = total.saturating_add(count),
            None if count > 0 => _ = self.counts.insert(word.into(), count),
            None => {}
        }
    }

    fn scan(&mut self, path: &Path, word_chars: &WordChars, settings: &Settings) -> io::Result<()> {
        let mut stream = InputStream::new(File::open(path)?, settings.decoding, Vec::new());
        while let Some(InputBlock { text, .. }) = stream.next_block(settings)? {
            word_chars.cut(text, |word| match str::from_utf8(word) {
                Ok(word) if unmatched(self.prefix, word) == Some("") => self.add(word, 1),
                _ => {}
            });
        }
        Ok(())
    }
}

/// Returns what is left of `prefix` after `part` of a word, or `None` if they disagree. A word that was cut short may
/// go on in any way.
fn unmatched<'a>(prefix: &'a str, part: &str) -> Option<&'a str> {
    let kept = part.strip_suffix(CUT_MARK);
    match prefix.strip_prefix(kept.unwrap_or(part)) {
        Some(rest) => Some(if kept.is_some() { "" } else { rest }),
        None => part.starts_with(prefix).then_some(""),
    }
}

impl<'a> Visitor for Tally<'a> {
    /// The part of the prefix that is still to come.
    type Position = &'a str;

    fn descend(&mut self, rest: &'a str, label: &str) -> Option<&'a str> {
        unmatched(rest, label)
    }

    fn visit<R: Read + Seek>(&mut self, word: &str, rest: &'a str, postings: Postings<R>) -> Result<(), Error> {
        if rest.is_empty() {
            let mut total: u64 = 0;
            postings.read(|block, count| {
                let file = self.current.get(self.current.partition_point(|blocks| blocks.end <= block));
                if file.is_some_and(|blocks| blocks.contains(&block)) {
                    total = total.saturating_add(count);
                }
            })?;
            self.add(word, total);
        }
        Ok(())
    }
}
