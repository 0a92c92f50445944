//! Reads patterns under a builder's settings, and holds them to its limits.

use crate::error::Error;
use ere_core::front::{self, Parsed};
use ere_core::hir::Hir;
use ere_core::options::BuilderSettings;
use ere_core::{Diagnostic, Options, limits, syntax};
use std::collections::HashSet;

/// What each character, class, assertion, group and repeat counts towards the size limit, with the repeats expanded.
const BYTES_PER_ITEM: usize = 16;
/// What each range of characters in a distinct class counts.
const BYTES_PER_RANGE: usize = 8;
/// A class with at most this many ranges is paid for by its item.
const FREE_RANGES: usize = 8;

/// All that a builder can be told.
#[derive(Clone, Debug)]
pub struct Settings {
    pub is_bytes: bool,
    pub case_insensitive: bool,
    pub multi_line: bool,
    pub posix: bool,
    pub fancy: bool,
    pub perl: BuilderSettings,
    pub size_limit: usize,
    pub dfa_size_limit: usize,
}

impl Settings {
    pub fn new(is_bytes: bool) -> Settings {
        Settings {
            is_bytes,
            case_insensitive: false,
            multi_line: false,
            posix: false,
            fancy: false,
            perl: BuilderSettings { nest_limit: limits::NESTING as u32, ..BuilderSettings::default() },
            size_limit: limits::run_time::SIZE,
            dfa_size_limit: limits::run_time::CACHE,
        }
    }

    /// Reads `patterns`, all as characters or all as bytes. With `nosub`, their groups are dropped.
    pub fn parse(&self, patterns: &[&str], nosub: bool) -> Result<Vec<Parsed>, Error> {
        let options = Options { nosub, ..if self.posix { self.posix_options() } else { self.perl_options() }? };
        let parsed = self.parse_under(patterns, &options)?;
        if parsed.iter().all(|one| one.options.bytes == parsed[0].options.bytes) {
            return Ok(parsed);
        }
        self.parse_under(patterns, &Options { bytes: true, ..options })
    }

    fn parse_under(&self, patterns: &[&str], options: &Options) -> Result<Vec<Parsed>, Error> {
        let (mut all, mut size, mut length) = (Vec::new(), Size::default(), 0);
        for pattern in patterns {
            length += pattern.len() + 1;
            if length > limits::run_time::PATTERN_BYTES {
                return Err(self.too_big());
            }
            let parsed = front::parse(pattern, options).map_err(|fault| self.refusal(pattern, options, &fault))?;
            size.add(&parsed);
            if size.bytes() > self.size_limit || size.items > limits::EXPANDED_SIZE {
                return Err(self.too_big());
            }
            all.push(parsed);
        }
        Ok(all)
    }

    pub fn too_big(&self) -> Error {
        Error::CompiledTooBig(self.size_limit)
    }

    fn refusal(&self, pattern: &str, options: &Options, fault: &Diagnostic) -> Error {
        if fault.is_about_size {
            return self.too_big();
        }
        let theirs = if self.posix || self.fancy { None } else { syntax::message_of_regex(pattern, options) };
        let is_look = fault.message.starts_with("look-around");
        let theirs = theirs
            .map(|message| if is_look { message + "\nhelp: a builder's `fancy(true)` takes it" } else { message });
        Error::Syntax(theirs.unwrap_or_else(|| fault.render(pattern, None)))
    }

    fn perl_options(&self) -> Result<Options, Error> {
        let line_terminator = if self.perl.crlf { b'\n' } else { self.perl.line_terminator };
        if !line_terminator.is_ascii() && !self.is_bytes {
            return Err(Error::Syntax("a line terminator beyond ASCII needs a builder of the module `bytes`".into()));
        }
        Ok(Options {
            perl: true,
            fancy: self.fancy,
            ignore_case: self.case_insensitive,
            newline: self.multi_line,
            bytes: !line_terminator.is_ascii(),
            admits_stray_bytes: self.is_bytes,
            builder: BuilderSettings { line_terminator, splits_characters: self.is_bytes, ..self.perl },
            ..Options::default()
        })
    }

    fn posix_options(&self) -> Result<Options, Error> {
        let BuilderSettings { dot_all, crlf, swap_greed, spaced, unicode, octal, line_terminator, .. } = self.perl;
        let conflicts = [
            (dot_all && self.multi_line, "`dot_matches_new_line` together with `multi_line`"),
            (self.fancy, "`fancy`"),
            (crlf, "`crlf`"),
            (swap_greed, "`swap_greed`"),
            (spaced, "`ignore_whitespace`"),
            (octal, "`octal`"),
            (line_terminator != b'\n', "`line_terminator`"),
        ];
        if let Some((_, name)) = conflicts.iter().find(|conflict| conflict.0) {
            return Err(Error::Syntax(format!("POSIX has no counterpart to {name}; drop it, or `posix`")));
        }
        Ok(Options {
            ignore_case: self.case_insensitive,
            newline: self.multi_line,
            ascii: !unicode,
            bytes: !unicode && self.is_bytes,
            ..Options::default()
        })
    }
}

/// The size of the patterns so far.
#[derive(Default)]
struct Size {
    items: usize,
    ranges: usize,
    /// The addresses of the large classes, whose clones share their ranges.
    classes: HashSet<usize>,
}

impl Size {
    fn add(&mut self, parsed: &Parsed) {
        self.items += parsed.syntax.size;
        for node in parsed.lowered.nodes() {
            if let Hir::Set(set) = node
                && set.ranges().len() > FREE_RANGES
                && self.classes.insert(set.ranges().as_ptr().addr())
            {
                self.ranges += set.ranges().len();
            }
        }
    }

    fn bytes(&self) -> usize {
        self.items * BYTES_PER_ITEM + self.ranges * BYTES_PER_RANGE
    }
}
