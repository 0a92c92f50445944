//! Turns the arguments of a command line into settings, patterns and operands.

use super::colors::Colors;
use super::encoding::Decoding;
use super::flags::Argument;
use super::settings::FileAction::{Read, Recurse, Skip};
use super::settings::{BinaryFiles, Mode, Settings};
use super::source::PatternSource;
use super::system;
use ere_core::options::Dialect;
use ere_interpreter::lines::{Extent, Method};
use std::num::IntErrorKind;
use std::path::PathBuf;

/// What one command line asks for.
#[derive(Debug)]
pub struct Invocation {
    pub settings: Settings,
    pub patterns: Vec<PatternSource>,
    pub operands: Vec<PathBuf>,
    pub warnings: Vec<String>,
}

/// Flags that can only be applied once all are read, because their meaning depends on others.
#[derive(Default)]
struct PendingFlags {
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
    /// Applies `arguments` to `settings`. This reads the files that `-f` and `--exclude-from` name.
    pub fn new(settings: Settings, arguments: Vec<Argument>) -> Result<Invocation, String> {
        let mut this = Invocation { settings, patterns: Vec::new(), operands: Vec::new(), warnings: Vec::new() };
        let mut pending = PendingFlags { separator: Some(b"--".to_vec()), ..PendingFlags::default() };
        for argument in arguments {
            match argument {
                Argument::Operand(operand) => this.operands.push(operand.into()),
                Argument::Switch(name) => this.apply_switch(name, &mut pending)?,
                Argument::Valued { name, value } => this.apply_value(name, value, &mut pending)?,
            }
        }
        if this.patterns.is_empty() && !this.operands.is_empty() {
            this.patterns.push(PatternSource::argument(this.operands.remove(0).into_os_string().into_encoded_bytes()));
        }

        let PendingFlags { dialect, count, quiet, context, before, after, separator, color } = pending;
        let settings = &mut this.settings;
        settings.query.dialect = dialect.unwrap_or(settings.query.dialect);
        settings.mode = match settings.mode {
            _ if quiet => Mode::Quiet,
            Mode::Lines if count => Mode::Count,
            mode => mode,
        };
        if settings.mode == Mode::Lines && context.or(before).or(after).is_some() {
            settings.before = before.or(context).unwrap_or(0);
            settings.after = after.or(context).unwrap_or(0);
            settings.group_separator = separator;
        }
        if color {
            settings.colors = Colors::from_environment(&mut this.warnings);
        }
        settings.crlf &= !settings.query.null_data;
        Ok(this)
    }

    fn apply_switch(&mut self, name: &str, pending: &mut PendingFlags) -> Result<(), String> {
        let settings = &mut self.settings;
        let mut choose = |dialect: Dialect| match pending.dialect.replace(dialect) {
            Some(earlier) if earlier != dialect => Err("conflicting matchers specified".to_owned()),
            _ => Ok(()),
        };
        match name {
            "extended-regexp" => choose(Dialect::GnuExtended)?,
            "basic-regexp" => choose(Dialect::GnuBasic)?,
            "fixed-strings" => choose(Dialect::Fixed)?,
            "perl-regexp" => choose(Dialect::Pcre)?,
            "ignore-case" | "y" => settings.query.ignore_case = true,
            "no-ignore-case" => settings.query.ignore_case = false,
            "word-regexp" if settings.query.extent == Extent::Line => {}
            "word-regexp" => settings.query.extent = Extent::Word,
            "line-regexp" => settings.query.extent = Extent::Line,
            "invert-match" => settings.invert = true,
            "count" => pending.count = true,
            "files-with-matches" => settings.mode = Mode::FilesWith,
            "files-without-match" => settings.mode = Mode::FilesWithout,
            "only-matching" => settings.only_matching = true,
            "quiet" => pending.quiet = true,
            "no-messages" => settings.no_messages = true,
            "byte-offset" => settings.byte_offset = true,
            "line-number" => settings.line_number = true,
            "with-filename" => settings.with_filename = Some(true),
            "no-filename" => settings.with_filename = Some(false),
            "initial-tab" => settings.initial_tab = true,
            "null" => settings.null_after_name = true,
            "color" => pending.color = Colors::are_wanted_by_default(),
            "line-buffered" => settings.line_buffered = true,
            "unix-byte-offsets" => self.warnings.push("--unix-byte-offsets (-u) is obsolete".into()),
            "no-group-separator" => pending.separator = None,
            "recursive" => settings.directories = Recurse,
            "dereference-recursive" => (settings.directories, settings.follow_links) = (Recurse, true),
            "text" => settings.binary_files = BinaryFiles::Text,
            "I" => settings.binary_files = BinaryFiles::WithoutMatch,
            "null-data" => settings.query.null_data = true,
            "crlf" => settings.crlf = true,
            "binary" => {}
            _ => unreachable!("--{name} is in the table of flags"),
        }
        Ok(())
    }

    fn apply_value(&mut self, name: &str, value: Vec<u8>, pending: &mut PendingFlags) -> Result<(), String> {
        let settings = &mut self.settings;
        let text = String::from_utf8_lossy(&value).into_owned();
        let context_lines = || {
            let count = saturating_number(&text).and_then(|count| u64::try_from(count).ok());
            let count = count.ok_or_else(|| format!("{text}: invalid context length argument"))?;
            Ok::<_, String>(Some(usize::try_from(count).unwrap_or(usize::MAX)))
        };
        match name {
            "regexp" => self.patterns.push(PatternSource::argument(value)),
            "file" => self.patterns.push(PatternSource::file(&system::path_from(value))?),
            "max-count" => {
                let count = saturating_number(&text).ok_or_else(|| format!("invalid max count '{text}'"))?;
                settings.max_count = u64::try_from(count).unwrap_or(u64::MAX);
            }
            "label" => settings.label = value,
            "color" => {
                pending.color = match &*text.to_ascii_lowercase() {
                    "yes" | "force" => true,
                    "no" | "none" => false,
                    "auto" | "tty" | "if-tty" => Colors::are_wanted_by_default(),
                    when => one_of(name, when, [("always", true), ("never", false), ("auto", false)])?,
                }
            }
            "after-context" => pending.after = context_lines()?,
            "before-context" => pending.before = context_lines()?,
            "context" => pending.context = context_lines()?,
            "group-separator" => pending.separator = Some(value),
            "directories" => {
                let actions = [("read", Read), ("recurse", Recurse), ("skip", Skip)];
                let completions = Vec::from_iter(actions.iter().filter(|(name, _)| name.starts_with(&text)));
                let action = if let [(only, _)] = completions[..] { *only } else { &text };
                settings.directories = one_of(name, action, actions)?;
            }
            "devices" => settings.devices = Some(one_of(name, &text, [("read", Read), ("skip", Skip)])?),
            "include" | "exclude" => settings.file_names.push(&value, name == "include"),
            "exclude-from" => {
                let globs = PatternSource::file(&system::path_from(value))?.decoded(Decoding::ByMark).bytes;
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
            "encoding" => settings.decoding = Decoding::from_label(&text)?,
            "engine" => {
                let engines =
                    [("auto", Method::Auto), ("dfa", Method::Dfa), ("nfa", Method::Nfa), ("kmp", Method::Kmp)];
                settings.query.method = one_of(name, &text, engines)?;
            }
            "threads" => {
                let count = text.parse::<usize>().ok().filter(|count| (1..=1024).contains(count));
                settings.threads = count.ok_or_else(|| format!("--threads takes 1 to 1024, not '{text}'"))?.into();
            }
            _ => unreachable!("--{name} is in the table of flags"),
        }
        Ok(())
    }
}

/// Parses a decimal number. One that is out of range becomes the nearest that fits, as in GNU grep.
fn saturating_number(text: &str) -> Option<i64> {
    match text.trim_ascii_start().parse::<i64>() {
        Ok(number) => Some(number),
        Err(error) if *error.kind() == IntErrorKind::PosOverflow => Some(i64::MAX),
        Err(error) => (*error.kind() == IntErrorKind::NegOverflow).then_some(i64::MIN),
    }
}

/// Looks up the value that was `given` for `flag` in a table of names and their meanings.
fn one_of<T: Copy, const N: usize>(flag: &str, given: &str, choices: [(&str, T); N]) -> Result<T, String> {
    choices.iter().find(|(name, _)| *name == given).map(|&(_, meaning)| meaning).ok_or_else(|| {
        format!("invalid argument '{given}' for '--{flag}'; it takes {}", choices.map(|(name, _)| name).join(", "))
    })
}
