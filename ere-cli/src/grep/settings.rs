//! The settings of a search, which come from the command line and the environment.

use super::colors::Colors;
use super::encoding::Decoding;
use super::glob::NameFilter;
use ere_core::options::Dialect;
use ere_interpreter::lines::Query;
use std::sync::OnceLock;

/// What is printed for each file.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Mode {
    #[default]
    Lines,
    /// `-c` prints the number of selected lines.
    Count,
    /// `-l` prints the name if a line is selected.
    FilesWith,
    /// `-L` prints the name if no line is selected.
    FilesWithout,
    /// `-q` prints nothing, and ends the whole search at the first selected line.
    Quiet,
    /// Nothing is printed, because the output is the null device. Unlike under `-q`, every file is still opened.
    Discard,
}

/// The value of `--binary-files`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum BinaryFiles {
    #[default]
    Binary,
    Text,
    WithoutMatch,
}

/// The value of `--directories` or `--devices`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum FileAction {
    #[default]
    Read,
    Recurse,
    Skip,
}

/// Everything that controls a search, except the patterns and the files. Most fields are named after their flag.
#[derive(Clone, Debug, Default)]
pub struct Settings {
    /// The name that messages begin with.
    pub program: &'static str,
    /// The query's `bytes` and `spans` are not set here. [`super::patterns::Patterns`] works them out.
    pub query: Query,
    /// Whether the locale's characters are UTF-8 rather than bytes.
    pub utf8: bool,
    pub invert: bool,
    pub mode: Mode,
    pub max_count: u64,
    pub only_matching: bool,
    pub no_messages: bool,
    pub byte_offset: bool,
    pub line_number: bool,
    /// With `None`, file names are printed if there are several files.
    pub with_filename: Option<bool>,
    /// The name under which standard input is printed.
    pub label: Vec<u8>,
    pub initial_tab: bool,
    pub null_after_name: bool,
    pub colors: Colors,
    pub line_buffered: bool,
    /// The numbers of context lines before and after each selected line.
    pub before: usize,
    pub after: usize,
    /// The line that is printed between groups of lines. There is none unless context was asked for.
    pub group_separator: Option<Vec<u8>>,
    pub directories: FileAction,
    /// With `None`, devices that are operands are read, and those in directories are skipped.
    pub devices: Option<FileAction>,
    pub follow_links: bool,
    pub file_names: NameFilter,
    pub directory_names: NameFilter,
    pub binary_files: BinaryFiles,
    pub crlf: bool,
    pub decoding: Decoding,
    pub threads: OnceLock<usize>,
}

impl Settings {
    /// Returns the settings of `grep -E` with no other flag, in the environment's locale.
    pub fn new(program: &'static str) -> Settings {
        let query = Query { dialect: Dialect::GnuExtended, ..Query::default() };
        let label = b"(standard input)".to_vec();
        Settings { program, query, utf8: locale_is_utf8(), max_count: u64::MAX, label, ..Settings::default() }
    }

    /// Prints warnings about the flags or the patterns.
    pub fn warn<'a>(&self, warnings: impl Iterator<Item = &'a String>) {
        warnings.for_each(|warning| crate::report::prefixed(self.program, &[b"warning", warning.as_bytes()]));
    }

    pub fn line_end(&self) -> u8 {
        if self.query.null_data { 0 } else { b'\n' }
    }

    /// Whether a NUL makes a file binary, and ends a line in it.
    pub fn detects_nul(&self) -> bool {
        self.binary_files != BinaryFiles::Text && !self.query.null_data
    }

    /// Whether the lines of each block must be counted, for `-v` or `-n`.
    pub fn counts_lines(&self) -> bool {
        self.invert || self.line_number && self.mode == Mode::Lines
    }

    /// Whether each line can be printed without knowing which other lines are selected. Context and `-m` prevent that.
    pub fn lines_are_independent(&self) -> bool {
        self.max_count == u64::MAX && self.before == 0 && self.after == 0 && self.group_separator.is_none()
    }

    /// Without `--threads`, there is one thread for each core. Asking the system is slow, so a short search never does.
    pub fn thread_count(&self) -> usize {
        *self.threads.get_or_init(|| std::thread::available_parallelism().map_or(1, usize::from))
    }
}

/// A locale counts as UTF-8 unless it is `C` or `POSIX`, or names another character set.
fn locale_is_utf8() -> bool {
    let mut names = ["LC_ALL", "LC_CTYPE", "LANG"].into_iter().filter_map(|name| std::env::var(name).ok());
    let locale = names.find(|name| !name.is_empty()).unwrap_or_default().to_ascii_lowercase();
    match locale.split_once('.') {
        Some((_, charset)) => charset.replace('-', "").starts_with("utf8"),
        None => locale != "c" && locale != "posix",
    }
}
