//! Opens an index, and finds out which of its files it still describes.
//!
//! The paths that it was built from are walked anew for each answer, so files that have come, gone
//! or changed since then are never missed.

use super::files::cannot;
use super::format::{self, Catalog, Content, IndexedFile, Opened, Reader, Stamp};
use super::words::{UNICODE_VERSION, WordChars};
use super::{location, stamp};
use crate::grep::ordered::{self, Work};
use crate::grep::settings::Settings;
use crate::grep::system::{self, FileId};
use crate::grep::walk::{PathError, SearchTarget, Walk};
use crate::report;
use ere_core::diagnostic::excerpt;
use rustc_hash::FxHashMap;
use std::ffi::OsStr;
use std::fs::{self, File};
use std::io::{self, IsTerminal};
use std::ops::ControlFlow;
use std::path::{Path, PathBuf};

/// A thread examines this many files at a time.
const BATCH: usize = 32;
/// Examining fewer files takes less time than starting a thread.
const SHARED_FILES: usize = 1_000;
/// A file takes up to about this many bytes in the lists of a command, with its path.
const FILE_MEMORY: usize = 1 << 10;

/// A file as it is now.
pub struct FoundFile {
    pub path: PathBuf,
    pub stamp: Stamp,
    pub is_regular: bool,
    /// Whether it need not be opened to know that this user can read it.
    pub is_public: bool,
    /// The file's place in the catalog, if it has not changed since it was indexed.
    pub indexed: Option<usize>,
}

/// An open index, and the state of its files.
pub struct Survey {
    name: PathBuf,
    pub reader: Reader<File>,
    pub catalog: Catalog,
    pub word_chars: WordChars,
    /// The files are in the order in which grep would search them.
    pub found: Vec<Result<FoundFile, PathError>>,
}

impl Survey {
    /// Opens `index`, and changes to the directory that its relative paths start from.
    pub fn new(index: &Path, settings: &Settings) -> Result<Survey, String> {
        let cannot_read = |error: io::Error| cannot("read", index, &error);
        if !fs::metadata(index).map_err(cannot_read)?.is_file() {
            return Err(message(index, format::Error::NotAnIndex));
        }
        let opened = Reader::open(File::open(index).map_err(cannot_read)?);
        let Opened { reader, catalog } = opened.map_err(|error| message(index, error))?;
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

/// Returns the files at and under `roots`, without the index itself.
pub fn list(roots: &[PathBuf], index: &Path, settings: &Settings, threads: usize) -> Vec<Result<FoundFile, PathError>> {
    let examiner = Examiner { threads, index: FileId::of_path(index).ok() };
    // With no operands, a walk would take the current directory.
    let (mut targets, mut found) = (Walk::new(roots, settings).take_while(|_| !roots.is_empty()), Vec::new());
    let batches = std::iter::from_fn(|| Some(Vec::from_iter(targets.by_ref().take(BATCH))).filter(|it| !it.is_empty()));
    ordered::run(&examiner, &mut (), batches, |(), batch| {
        crate::memory::require(batch.len() * FILE_MEMORY);
        found.extend(batch);
        ControlFlow::Continue(())
    });
    found
}

/// Takes the stamps of files, which is most of the work of a search for a rare word.
struct Examiner {
    threads: usize,
    index: Option<FileId>,
}

impl Work for Examiner {
    type Job = Vec<Result<SearchTarget, PathError>>;
    type Worker = ();
    type Result = Vec<Result<FoundFile, PathError>>;

    fn threads(&self) -> usize {
        self.threads
    }

    fn with_worker(&self, body: impl FnOnce(&mut ())) {
        body(&mut ());
    }

    fn run(&self, (): &mut (), batch: Self::Job) -> Self::Result {
        let examined = |path: PathBuf| match fs::metadata(&path) {
            Ok(file) if self.index.is_some_and(|index| index.is_at(&path, &file)) => None,
            Ok(file) => Some(Ok(FoundFile {
                path,
                stamp: stamp::of(&file),
                is_regular: file.is_file(),
                is_public: system::is_public(&file),
                indexed: None,
            })),
            Err(error) => Some(Err(PathError { path, error })),
        };
        let found = batch.into_iter().filter_map(|target| match target {
            Ok(target) => examined(target.path?),
            Err(failure) => Some(Err(failure)),
        });
        found.collect()
    }
}

fn recognise(found: &mut [Result<FoundFile, PathError>], files: &[IndexedFile]) {
    let settled = files.iter().enumerate().filter(|(_, file)| file.content != Content::Unsettled);
    let places: FxHashMap<&OsStr, usize> = settled.map(|(place, file)| (file.path.as_os_str(), place)).collect();
    for file in found.iter_mut().flatten() {
        file.indexed = places.get(file.path.as_os_str()).copied().filter(|&place| files[place].stamp == file.stamp);
    }
}

/// On a terminal, says why the answer is slower than it could be.
fn advise(index: &Path, found: &[Result<FoundFile, PathError>]) {
    let (all, stale) = (found.len(), found.iter().flatten().filter(|file| file.indexed.is_none()).count());
    if stale > 0 && io::stderr().is_terminal() {
        let index = index.display();
        report::warning(format!("scanning {stale} of {all} files, which {index} does not describe; build it again"));
    }
}
