//! `ere index build`: reads files, and writes the index of their words.

use super::files::{cannot, grep_settings};
use super::format::{self, Catalog, Content, IndexedFile, PostingList, Word, Writer};
use super::survey::{self, FoundFile};
use super::words::{UNICODE_VERSION, WordChars};
use super::{location, stamp};
use crate::grep::input::{InputBlock, InputStream};
use crate::grep::settings::Settings;
use crate::grep::walk::PathError;
use crate::signals::DeferredInterrupts;
use crate::{memory, report};
use ere_codegen::standalone::files;
use ere_core::limits;
use ere_interpreter::lines::line_ends::{count_lines, line_end};
use indicatif::{ProgressBar, ProgressStyle};
use rustc_hash::{FxHashMap, FxHashSet};
use std::fs::{self, File};
use std::io::{self, BufWriter, Read, Write};
use std::path::{Path, PathBuf};
use std::process::ExitCode;

/// A block ends at the first line end after this many bytes. Smaller blocks give a larger index and a quicker search.
const BLOCK_BYTES: usize = 2048;
/// A word takes up to about this many bytes in a map that has just grown, and as many again in an encoded tree.
const WORD_MEMORY: usize = 160;

/// Store the words of files, and of all the files in directories
#[derive(Debug, clap::Args)]
#[command(after_help = "Example:\n  ere index build books.idx books/ notes.txt")]
pub struct Args {
    /// The file to write. An index that is already there is replaced
    index: PathBuf,
    /// Files and directories
    #[arg(required = true, value_name = "PATH")]
    paths: Vec<PathBuf>,
}

pub fn run(Args { index, paths }: &Args) -> report::Outcome {
    check_destination(index)?;
    paths.iter().try_for_each(|path| check_root(path))?;
    let cannot_write = |error: io::Error| cannot("write", index, &error);
    let (settings, word_chars) = (grep_settings(), WordChars::new());
    let folder = location::folder_of(index).map_err(cannot_write)?;
    let base = std::env::current_dir().map_err(|error| cannot("find", Path::new("the current directory"), &error))?;
    let mut catalog = Catalog {
        unicode_version: UNICODE_VERSION.into(),
        word_checksum: word_chars.checksum(),
        base_from_index: location::path_between(&folder, &base),
        base,
        roots: paths.clone(),
        files: Vec::new(),
    };

    let found = survey::list(paths, index, &settings, settings.thread_count());
    let (mut status, mut deferred) = (ExitCode::SUCCESS, None);
    let written = files::replace(index, |file| {
        let progress = progress_bar(found.iter().flatten().map(|file| file.stamp.size).sum());
        let writer = Writer::new(BufWriter::with_capacity(1 << 16, file), stamp::now() as u32)?;
        let trees = TreeBuilder { writer, words: FxHashMap::default(), occurrences: 0, error: None };
        let mut builder = IndexBuilder { trees, word_chars, settings, progress, buffer: Vec::new() };
        status = builder.add_all(found, &mut catalog)?;
        builder.trees.finish(&catalog)?;
        deferred = Some(DeferredInterrupts::begin());
        Ok(())
    });
    written.map_err(cannot_write)?;
    Ok(status)
}

/// Refuses to replace a file that is not an index, in case the user forgot to name the index before the files.
fn check_destination(index: &Path) -> Result<(), String> {
    let Ok(old) = fs::metadata(index) else { return Ok(()) };
    let mut start = Vec::new();
    if old.is_file() {
        let read = File::open(index).and_then(|file| file.take(16).read_to_end(&mut start));
        read.map_err(|error| cannot("read", index, &error))?;
    }
    if format::has_magic(&start) {
        return Ok(());
    }
    Err(format!(
        "{} exists and is not an index\n  = help: name the index first, before the files; to replace this one, remove it",
        index.display()
    ))
}

fn check_root(path: &Path) -> Result<(), String> {
    let is_stored = |kind: fs::Metadata| kind.is_file() || kind.is_dir();
    if path != Path::new("-") && is_stored(fs::metadata(path).map_err(|error| cannot("read", path, &error))?) {
        return Ok(());
    }
    Err(format!("cannot index {}: only files and directories can be read again", path.display()))
}

/// The bar appears only on a terminal, and clears itself when dropped.
fn progress_bar(bytes: u64) -> ProgressBar {
    let style = ProgressStyle::with_template("indexing {wide_bar} {bytes} of {total_bytes}, {eta} left");
    ProgressBar::new(bytes).with_style(style.expect("the template is valid"))
}

struct IndexBuilder<W: Write> {
    trees: TreeBuilder<W>,
    word_chars: WordChars,
    settings: Settings,
    progress: ProgressBar,
    buffer: Vec<u8>,
}

impl<W: Write> IndexBuilder<W> {
    /// A file that cannot be read is reported, and makes the status 2. Only a failure to write is an `Err`.
    fn add_all(&mut self, found: Vec<Result<FoundFile, PathError>>, catalog: &mut Catalog) -> io::Result<ExitCode> {
        let (mut seen, mut status) = (FxHashSet::default(), ExitCode::SUCCESS);
        for file in found {
            let added = match file {
                Ok(file) if !seen.insert(file.path.clone().into_os_string()) => Ok(()),
                Ok(file) => self.add(&file.path, catalog).map_err(|error| cannot("read", &file.path, &error)),
                Err(failure) => Err(cannot("read", &failure.path, &failure.error)),
            };
            if let Err(message) = added {
                self.progress.suspend(|| report::error(message));
                status = ExitCode::from(2);
            }
            self.trees.error.take().map_or(Ok(()), Err)?;
        }
        Ok(status)
    }

    /// A file that fails midway stays in the catalog, since it owns blocks.
    fn add(&mut self, path: &Path, catalog: &mut Catalog) -> io::Result<()> {
        let file = File::open(path)?;
        let stamp = stamp::of(&file.metadata()?);
        stamp::settle(&stamp);
        let first = catalog.files.last().map_or(0, |last| last.blocks.end);
        let mut indexed = IndexedFile { path: path.into(), stamp, content: Content::Unsettled, blocks: first..first };
        let mut stream = InputStream::new(file, self.settings.decoding, std::mem::take(&mut self.buffer));
        let result = self.read(&mut stream, &mut indexed);
        self.buffer = stream.buffer;
        catalog.files.push(indexed);
        result
    }

    fn read(&mut self, stream: &mut InputStream, file: &mut IndexedFile) -> io::Result<()> {
        let (mut lines, mut has_nul, start) = (0, false, self.progress.position());
        while let Some(InputBlock { text, offset }) = stream.next_block(&self.settings)? {
            has_nul |= memchr::memchr(0, text).is_some();
            let mut at = 0;
            while at < text.len() {
                let block = &text[at..line_end(text, (at + BLOCK_BYTES).min(text.len() - 1))];
                memory::require(BLOCK_BYTES);
                let number = self.trees.writer.add_block(offset + at as u64, lines);
                self.word_chars.cut(block, |word| self.trees.add(word, number));
                (file.blocks.end, lines, at) = (number + 1, lines + count_lines(block), at + block.len());
            }
            self.progress.set_position(start + offset.min(file.stamp.size));
        }
        self.progress.set_position(start + file.stamp.size);
        // The files of `/proc` state no true size, and change without their times showing it.
        let has_its_size = stream.is_transcoded() || stream.offset == file.stamp.size;
        if has_its_size && stamp::of(&stream.file.metadata()?) == file.stamp {
            file.content = if has_nul || stream.is_transcoded() { Content::Opaque } else { Content::Lines };
        }
        Ok(())
    }
}

/// Collects words, and writes them out a tree at a time.
struct TreeBuilder<W: Write> {
    writer: Writer<W>,
    words: FxHashMap<Box<[u8]>, PostingList>,
    occurrences: usize,
    /// A failure to write is kept here, so that it is not blamed on the file that is being read.
    error: Option<io::Error>,
}

impl<W: Write> TreeBuilder<W> {
    #[inline]
    fn add(&mut self, word: &[u8], block: u64) {
        match self.words.get_mut(word) {
            Some(postings) => postings.add(block),
            None => self.add_new(word, block),
        }
        self.occurrences += 1;
        if self.words.len() >= limits::index::TREE_WORDS || self.occurrences >= limits::index::TREE_OCCURRENCES {
            self.write_tree();
        }
    }

    fn add_new(&mut self, word: &[u8], block: u64) {
        // A full map moves into a table of twice the size.
        let is_full = self.words.len() == self.words.capacity();
        memory::require(WORD_MEMORY * if is_full { self.words.len() } else { 1 });
        self.words.entry(word.into()).or_default().add(block);
    }

    #[cold]
    fn write_tree(&mut self) {
        memory::require(WORD_MEMORY * self.words.len());
        self.words.values_mut().for_each(PostingList::close);
        let valid = self.words.iter().filter_map(|(word, list)| Some((str::from_utf8(word).ok()?, list.bytes())));
        let mut words = Vec::from_iter(valid.map(|(text, postings)| Word { text, postings }));
        words.sort_unstable_by_key(|word| word.text);
        if self.error.is_none() {
            self.error = self.writer.add_tree(&words).err();
        }
        self.words.clear();
        self.occurrences = 0;
    }

    fn finish(mut self, catalog: &Catalog) -> io::Result<()> {
        self.write_tree();
        self.error.map_or_else(|| self.writer.finish(catalog), Err)
    }
}
