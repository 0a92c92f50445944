//! Opens an index, and finds out which of its files it still describes.
//!
//! The paths that it was built from are walked anew for each answer, so files that have come, gone
//! or changed since then are never missed.

use super::files::cannot;
use super::format::{self, Catalog, Content, IndexedFile, Reader, Stamp};
use super::words::{UNICODE_VERSION, WordChars};
use super::{location, stamp};
use crate::grep::ordered::{self, Work};
use crate::grep::settings::Settings;
use crate::grep::system;
use crate::grep::walk::{Failure, Target, Walk};
use crate::report;
use ere_core::diagnostic::excerpt;
use rustc_hash::FxHashMap;
use std::ffi::OsStr;
use std::fs::{self, File};
use std::io::{self, IsTerminal};
use std::ops::ControlFlow;
use std::path::{Path, PathBuf};

/// How many files a thread examines at a time.
const BATCH: usize = 32;
/// Fewer files are examined before another thread has got going.
const SHARED_FILES: usize = 1_000;

/// A file as it is now.
pub struct Found {
    pub path: PathBuf,
    pub stamp: Stamp,
    pub is_regular: bool,
    /// Its place in the catalog, if the index describes it as it is.
    pub indexed: Option<usize>,
}

/// An open index, and the state of its files.
pub struct Survey {
    /// For messages.
    name: PathBuf,
    pub reader: Reader<File>,
    pub catalog: Catalog,
    pub word_chars: WordChars,
    /// In the order in which grep would search them.
    pub found: Vec<Result<Found, Failure>>,
}

impl Survey {
    /// This moves to the directory that the index's relative paths start from.
    pub fn new(index: &Path, settings: &Settings) -> Result<Survey, String> {
        let cannot_read = |error: io::Error| cannot("read", index, &error);
        if !fs::metadata(index).map_err(cannot_read)?.is_file() {
            return Err(message(index, format::Error::NotAnIndex));
        }
        let opened = Reader::open(File::open(index).map_err(cannot_read)?);
        let (reader, catalog) = opened.map_err(|error| message(index, error))?;
        let absolute = std::path::absolute(index).map_err(cannot_read)?;
        if catalog.roots.iter().any(|root| root.is_relative()) {
            let base = location::base(&catalog, index)?;
            std::env::set_current_dir(&base).map_err(|error| cannot("find the indexed files in", &base, &error))?;
        }

        let threads = if catalog.files.len() < SHARED_FILES { 1 } else { settings.thread_count() };
        let (word_chars, mut found) = (WordChars::new(), list(&catalog.roots, &absolute, settings, threads));
        if catalog.word_checksum == word_chars.checksum() {
            recognise(&mut found, &catalog.files);
            advise(index, &found);
        } else {
            report::warning(format!(
                "{}: its words were cut by other tables (Unicode {}) than this release has (Unicode {UNICODE_VERSION}), \
                 so every file is scanned; build it again",
                index.display(),
                excerpt(&catalog.unicode_version)
            ));
        }
        Ok(Survey { name: index.into(), reader, catalog, word_chars, found })
    }

    pub fn message(&self, error: format::Error) -> String {
        message(&self.name, error)
    }
}

fn message(index: &Path, error: format::Error) -> String {
    match error {
        format::Error::Io(error) => cannot("read", index, &error),
        error => format!("{}: {error}", index.display()),
    }
}

/// The files at and under `roots`, without the index itself.
pub fn list(roots: &[PathBuf], index: &Path, settings: &Settings, threads: usize) -> Vec<Result<Found, Failure>> {
    let examiner = Examiner { threads, index: fs::metadata(index).ok().and_then(|index| system::identity(&index)) };
    // With no operands, a walk would take the current directory.
    let (mut targets, mut found) = (Walk::new(roots, settings).take_while(|_| !roots.is_empty()), Vec::new());
    let batches = std::iter::from_fn(|| Some(Vec::from_iter(targets.by_ref().take(BATCH))).filter(|it| !it.is_empty()));
    ordered::run(&examiner, &mut (), batches, |(), batch| {
        found.extend(batch);
        ControlFlow::Continue(())
    });
    found
}

/// Takes the stamps of files, which is most of the work of a search for a rare word.
struct Examiner {
    threads: usize,
    /// The identity of the index.
    index: Option<(u64, u64)>,
}

impl Work for Examiner {
    type Job = Vec<Result<Target, Failure>>;
    type Worker = ();
    type Result = Vec<Result<Found, Failure>>;

    fn threads(&self) -> usize {
        self.threads
    }

    fn with_worker(&self, body: impl FnOnce(&mut ())) {
        body(&mut ());
    }

    fn run(&self, (): &mut (), batch: Self::Job) -> (Self::Result, usize) {
        let examined = |path: PathBuf| match fs::metadata(&path) {
            Ok(file) if self.index.is_some() && system::identity(&file) == self.index => None,
            Ok(file) => Some(Ok(Found { path, stamp: stamp::of(&file), is_regular: file.is_file(), indexed: None })),
            Err(error) => Some(Err(Failure { path, error })),
        };
        let found = batch.into_iter().filter_map(|target| match target {
            Ok(target) => examined(target.path?),
            Err(failure) => Some(Err(failure)),
        });
        (found.collect(), 0)
    }
}

fn recognise(found: &mut [Result<Found, Failure>], files: &[IndexedFile]) {
    let settled = files.iter().enumerate().filter(|(_, file)| file.content != Content::Unsettled);
    let places: FxHashMap<&OsStr, usize> = settled.map(|(place, file)| (file.path.as_os_str(), place)).collect();
    for file in found.iter_mut().flatten() {
        file.indexed = places.get(file.path.as_os_str()).copied().filter(|&place| files[place].stamp == file.stamp);
    }
}

/// Tells a person, but no script, why the answer is slower than it could be.
fn advise(index: &Path, found: &[Result<Found, Failure>]) {
    let (all, stale) = (found.len(), found.iter().flatten().filter(|file| file.indexed.is_none()).count());
    if stale > 0 && io::stderr().is_terminal() {
        let index = index.display();
        report::warning(format!("scanning {stale} of {all} files, which {index} does not describe; build it again"));
    }
}
