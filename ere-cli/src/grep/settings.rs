//! What a command line and the environment ask for.

use super::colors::Colors;
use super::flags::Word;
use super::glob::NameFilter;
use super::source::Source;
use super::system;
use encoding_rs::Encoding;
use ere_core::options::Dialect;
use ere_interpreter::lines::{Extent, Method, Query};
use std::num::IntErrorKind;
use std::path::PathBuf;

/// What is printed for each file.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Mode {
    /// The selected lines.
    Lines,
    /// `-c`
    Count,
    /// `-l`
    FilesWith,
    /// `-L`
    FilesWithout,
    /// `-q`
    Quiet,
    /// Nothing, because the output is the null device. Unlike `-q`, every file is still opened.
    Discard,
}

/// `--binary-files`
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum BinaryFiles {
    Binary,
    Text,
    WithoutMatch,
}

/// `--directories` and `--devices`
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Action {
    Read,
    Recurse,
    Skip,
}

/// How the bytes of a file become text.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Decoding {
    /// They are taken as they are.
    None,
    /// A byte-order mark is dropped, and one of UTF-16 is obeyed.
    ByMark,
    /// They are in this encoding.
    From(&'static Encoding),
}

/// Everything that steers a search, but the patterns and the files.
#[derive(Clone, Debug)]
pub struct Settings {
    /// The name that messages begin with.
    pub program: &'static str,
    /// Its `bytes` and `spans` are for [`super::patterns::Patterns`] to work out.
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
    /// `None` leaves it to the number of files.
    pub with_filename: Option<bool>,
    pub label: Vec<u8>,
    pub initial_tab: bool,
    pub null_after_name: bool,
    /// [`Colors::default`] is no colour.
    pub colors: Colors,
    pub line_buffered: bool,
    pub before: usize,
    pub after: usize,
    /// The line between groups, where context was asked for.
    pub group_separator: Option<Vec<u8>>,
    pub directories: Action,
    /// `None` reads the devices that are operands, and skips those in directories.
    pub devices: Option<Action>,
    pub follow_links: bool,
    pub file_names: NameFilter,
    pub directory_names: NameFilter,
    pub binary_files: BinaryFiles,
    pub crlf: bool,
    pub decoding: Decoding,
    /// `None` is one for each core.
    pub threads: Option<usize>,
}

/// A command line, understood.
#[derive(Debug)]
pub struct Invocation {
    pub settings: Settings,
    pub patterns: Vec<Source>,
    pub operands: Vec<PathBuf>,
    pub warnings: Vec<String>,
}

impl Settings {
    /// Those of `grep -E` with no flag, in the environment's locale.
    pub fn new(program: &'static str) -> Settings {
        let utf8 = locale_is_utf8();
        Settings {
            program,
            query: Query { dialect: Dialect::GnuExtended, ..Query::default() },
            utf8,
            invert: false,
            mode: Mode::Lines,
            max_count: u64::MAX,
            only_matching: false,
            no_messages: false,
            byte_offset: false,
            line_number: false,
            with_filename: None,
            label: b"(standard input)".to_vec(),
            initial_tab: false,
            null_after_name: false,
            colors: Colors::default(),
            line_buffered: false,
            before: 0,
            after: 0,
            group_separator: None,
            directories: Action::Read,
            devices: None,
            follow_links: false,
            file_names: NameFilter::default(),
            directory_names: NameFilter::default(),
            binary_files: BinaryFiles::Binary,
            crlf: false,
            decoding: Decoding::None,
            threads: None,
        }
    }

    /// The byte that ends a line.
    pub fn line_end(&self) -> u8 {
        if self.query.null_data { 0 } else { b'\n' }
    }

    /// Whether a NUL makes a file binary, and ends a line in it.
    pub fn detects_nul(&self) -> bool {
        self.binary_files != BinaryFiles::Text && !self.query.null_data
    }

    /// Whether it matters how many lines a block has.
    pub fn counts_lines(&self) -> bool {
        self.invert || self.line_number && self.mode == Mode::Lines
    }

    /// Whether what is printed for a line depends on no other line's being selected.
    pub fn lines_are_independent(&self) -> bool {
        self.max_count == u64::MAX && self.before == 0 && self.after == 0 && self.group_separator.is_none()
    }

    /// How many threads may search.
    pub fn thread_count(&self) -> usize {
        self.threads.unwrap_or_else(|| std::thread::available_parallelism().map_or(1, usize::from))
    }
}

/// A locale is taken to be UTF-8 unless it says otherwise.
fn locale_is_utf8() -> bool {
    let mut names = ["LC_ALL", "LC_CTYPE", "LANG"].into_iter().filter_map(|name| std::env::var(name).ok());
    let locale = names.find(|name| !name.is_empty()).unwrap_or_default().to_ascii_lowercase();
    match locale.split_once('.') {
        Some((_, charset)) => charset.replace('-', "").starts_with("utf8"),
        None => locale != "c" && locale != "posix",
    }
}

/// The flags whose meaning depends on others.
#[derive(Default)]
struct Undecided {
    dialect: Option<Dialect>,
    count: bool,
    quiet: bool,
    context: Option<usize>,
    before: Option<usize>,
    after: Option<usize>,
    separator: Option<Vec<u8>>,
    color: bool,
}

impl Invocation {
    /// Applies `words` to `settings`, and reads the files that they name.
    pub fn new(settings: Settings, words: Vec<Word>) -> Result<Invocation, String> {
        let mut this = Invocation { settings, patterns: Vec::new(), operands: Vec::new(), warnings: Vec::new() };
        let mut undecided = Undecided { separator: Some(b"--".to_vec()), ..Undecided::default() };
        for word in words {
            match word {
                Word::Operand(operand) => this.operands.push(operand.into()),
                Word::Flag(name, None) => this.switch(name, &mut undecided)?,
                Word::Flag(name, Some(value)) => this.set(name, value, &mut undecided)?,
            }
        }
        if this.patterns.is_empty() && !this.operands.is_empty() {
            this.patterns.push(Source::argument(this.operands.remove(0).into_os_string().into_encoded_bytes()));
        }

        let Undecided { dialect, count, quiet, context, before, after, separator, color } = undecided;
        let settings = &mut this.settings;
        settings.query.dialect = dialect.unwrap_or(settings.query.dialect);
        settings.mode = match settings.mode {
            _ if quiet => Mode::Quiet,
            Mode::Lines if count => Mode::Count,
            mode => mode,
        };
        if settings.mode == Mode::Lines && context.or(before).or(after).is_some() {
            (settings.before, settings.after) = (before.or(context).unwrap_or(0), after.or(context).unwrap_or(0));
            settings.group_separator = separator;
        }
        if color {
            settings.colors = Colors::from_environment(&mut this.warnings);
        }
        settings.crlf &= !settings.query.null_data;
        Ok(this)
    }

    fn switch(&mut self, name: &str, undecided: &mut Undecided) -> Result<(), String> {
        let settings = &mut self.settings;
        let mut choose = |dialect: Dialect| match undecided.dialect.replace(dialect) {
            Some(earlier) if earlier != dialect => Err("conflicting matchers specified".to_owned()),
            _ => Ok(()),
        };
        match name {
            "extended-regexp" => choose(Dialect::GnuExtended)?,
            "basic-regexp" => choose(Dialect::GnuBasic)?,
            "fixed-strings" => choose(Dialect::Fixed)?,
            "perl-regexp" => return Err("-P is not supported: patterns are POSIX ones, chosen by -E, -G or -F".into()),
            "ignore-case" | "y" => settings.query.ignore_case = true,
            "no-ignore-case" => settings.query.ignore_case = false,
            "word-regexp" if settings.query.extent == Extent::Line => {}
            "word-regexp" => settings.query.extent = Extent::Word,
            "line-regexp" => settings.query.extent = Extent::Line,
            "invert-match" => settings.invert = true,
            "count" => undecided.count = true,
            "files-with-matches" => settings.mode = Mode::FilesWith,
            "files-without-match" => settings.mode = Mode::FilesWithout,
            "only-matching" => settings.only_matching = true,
            "quiet" => undecided.quiet = true,
            "no-messages" => settings.no_messages = true,
            "byte-offset" => settings.byte_offset = true,
            "line-number" => settings.line_number = true,
            "with-filename" => settings.with_filename = Some(true),
            "no-filename" => settings.with_filename = Some(false),
            "initial-tab" => settings.initial_tab = true,
            "null" => settings.null_after_name = true,
            "color" => undecided.color = Colors::suit_the_output(),
            "line-buffered" => settings.line_buffered = true,
            "unix-byte-offsets" => self.warnings.push("--unix-byte-offsets (-u) is obsolete".into()),
            "no-group-separator" => undecided.separator = None,
            "recursive" => settings.directories = Action::Recurse,
            "dereference-recursive" => (settings.directories, settings.follow_links) = (Action::Recurse, true),
            "text" => settings.binary_files = BinaryFiles::Text,
            "I" => settings.binary_files = BinaryFiles::WithoutMatch,
            "null-data" => settings.query.null_data = true,
            "crlf" => settings.crlf = true,
            "binary" => {}
            _ => unreachable!("--{name} is in the table of flags"),
        }
        Ok(())
    }

    fn set(&mut self, name: &str, value: Vec<u8>, undecided: &mut Undecided) -> Result<(), String> {
        let (settings, text) = (&mut self.settings, String::from_utf8_lossy(&value).into_owned());
        let lines = || {
            let count = number(&text).and_then(|count| u64::try_from(count).ok());
            let count = count.ok_or_else(|| format!("{text}: invalid context length argument"))?;
            Ok::<_, String>(Some(usize::try_from(count).unwrap_or(usize::MAX)))
        };
        match name {
            "regexp" => self.patterns.push(Source::argument(value)),
            "file" => self.patterns.push(Source::file(&system::path_from(value))?),
            "max-count" => {
                let count = number(&text).ok_or_else(|| format!("invalid max count '{text}'"))?;
                settings.max_count = u64::try_from(count).unwrap_or(u64::MAX);
            }
            "label" => settings.label = value,
            "color" => {
                undecided.color = match &*text.to_ascii_lowercase() {
                    "yes" | "force" => true,
                    "no" | "none" => false,
                    "auto" | "tty" | "if-tty" => Colors::suit_the_output(),
                    when => one_of(name, when, [("always", true), ("never", false), ("auto", false)])?,
                }
            }
            "after-context" => undecided.after = lines()?,
            "before-context" => undecided.before = lines()?,
            "context" => undecided.context = lines()?,
            "group-separator" => undecided.separator = Some(value),
            "directories" => {
                let actions = [("read", Action::Read), ("recurse", Action::Recurse), ("skip", Action::Skip)];
                let mut abbreviated = actions.iter().filter(|action| action.0.starts_with(&text));
                settings.directories = match (abbreviated.next(), abbreviated.next()) {
                    (Some(only), None) => only.1,
                    _ => one_of(name, &text, actions)?,
                };
            }
            "devices" => {
                settings.devices = Some(one_of(name, &text, [("read", Action::Read), ("skip", Action::Skip)])?)
            }
            "include" | "exclude" => settings.file_names.push(&value, name == "include"),
            "exclude-from" => {
                let globs = Source::file(&system::path_from(value))?.decoded(Decoding::ByMark).bytes;
                let globs = globs.split(|&byte| byte == b'\n').map(<[u8]>::trim_ascii_end);
                globs.filter(|glob| !glob.is_empty()).for_each(|glob| settings.file_names.push(glob, false));
            }
            "exclude-dir" => {
                let kept = value.iter().rposition(|&byte| byte != b'/').map_or(value.len(), |last| last + 1);
                settings.directory_names.push(&value[..kept], false);
            }
            "binary-files" => {
                use BinaryFiles::{Binary, Text, WithoutMatch};
                settings.binary_files =
                    one_of(name, &text, [("binary", Binary), ("text", Text), ("without-match", WithoutMatch)])?;
            }
            "encoding" => settings.decoding = decoding(&text)?,
            "engine" => {
                use Method::{Auto, Dfa, Kmp, Nfa};
                settings.query.method =
                    one_of(name, &text, [("auto", Auto), ("dfa", Dfa), ("nfa", Nfa), ("kmp", Kmp)])?;
            }
            "threads" => {
                let count = text.parse().ok().filter(|count| (1..=1024).contains(count));
                settings.threads = Some(count.ok_or_else(|| format!("--threads takes 1 to 1024, not '{text}'"))?);
            }
            _ => unreachable!("--{name} is in the table of flags"),
        }
        Ok(())
    }
}

/// A decimal number, or the nearest that fits.
fn number(text: &str) -> Option<i64> {
    match text.trim_ascii_start().parse::<i64>() {
        Ok(number) => Some(number),
        Err(error) if *error.kind() == IntErrorKind::PosOverflow => Some(i64::MAX),
        Err(error) => (*error.kind() == IntErrorKind::NegOverflow).then_some(i64::MIN),
    }
}

fn one_of<T: Copy, const N: usize>(flag: &str, given: &str, choices: [(&str, T); N]) -> Result<T, String> {
    choices.iter().find(|choice| choice.0 == given).map(|choice| choice.1).ok_or_else(|| {
        format!("invalid argument '{given}' for '--{flag}'; it takes {}", choices.map(|choice| choice.0).join(", "))
    })
}

/// What `--encoding` means by `label`.
pub fn decoding(label: &str) -> Result<Decoding, String> {
    let encoding = || Encoding::for_label_no_replacement(label.as_bytes());
    let joined = || Encoding::for_label_no_replacement(label.replace(['-', '_'], "").as_bytes());
    match label {
        "none" => Ok(Decoding::None),
        "auto" => Ok(Decoding::ByMark),
        _ => encoding().or_else(joined).map(Decoding::From).ok_or_else(|| {
            format!("unknown encoding '{label}'; give a label such as latin1, utf-16le, windows-1251, shift_jis or gbk")
        }),
    }
}
