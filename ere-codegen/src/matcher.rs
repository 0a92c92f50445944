//! The build-script API for one pattern.

use crate::error::Error;
use crate::standalone::matcher::Request;
use crate::standalone::{cargo, files};
use ere_core::{Lint, Tier};
use std::path::{Path, PathBuf};

/// Generates the file that `ere gen` writes: `is_match`, `is_full_match`, `find`, `find_iter` and
/// `captures` for one pattern, with no dependencies and no `std`.
///
/// Every option is off at first. In a build script, warnings go to Cargo.
///
/// ```
/// let source = ere_codegen::Matcher::new("colou?r").ignore_case(true).generate()?;
/// assert!(source.contains("pub fn is_match"));
/// # Ok::<(), ere_codegen::Error>(())
/// ```
#[derive(Clone, Debug)]
#[must_use = "nothing happens before `write_to` or `generate`"]
pub struct Matcher {
    source: PatternSource,
    request: Request,
    allowed: Vec<String>,
}

#[derive(Clone, Debug)]
enum PatternSource {
    Text(String),
    File(PathBuf),
}

macro_rules! switches {
    ($($(#[$doc:meta])* $name:ident => $($field:ident).+;)*) => {$(
        $(#[$doc])*
        pub fn $name(mut self, yes: bool) -> Self {
            self.request.$($field).+ = yes;
            self
        }
    )*};
}

impl Matcher {
    /// Starts a matcher for `pattern`.
    pub fn new(pattern: impl Into<String>) -> Self {
        Matcher { source: PatternSource::Text(pattern.into()), request: Request::default(), allowed: Vec::new() }
    }

    /// Starts a matcher for a file that has one alternative on each line. A build script runs
    /// again when the file changes.
    pub fn from_file(path: impl AsRef<Path>) -> Self {
        let mut matcher = Matcher { source: PatternSource::File(path.as_ref().to_owned()), ..Matcher::new("") };
        matcher.request.options.list = true;
        matcher
    }

    switches! {
        /// Takes the syntax and gives the answers of the `regex` crate. Needs the feature `perl`.
        perl => options.perl;
        /// Works like `perl`, with look-around, atomic groups and possessive repeats. Needs the feature `perl`.
        fancy => options.fancy;
        /// Lets each letter match its other cases too.
        ignore_case => options.ignore_case;
        /// Makes `.` and `[^…]` stop at a newline, and `^` and `$` match at each line.
        newline => options.newline;
        /// Limits named classes, `\w`, `\s`, `\b` and case folding to ASCII.
        ascii => options.ascii;
        /// Takes each byte as a character. Implies `ascii`.
        bytes => options.bytes;
        /// Makes backslash escapes work inside brackets too.
        escapes => options.escapes;
        /// Reports group 0 only, and generates no code for the others.
        nosub => options.nosub;
        /// Leaves out every filter and kernel, and writes code that people can read. Implies `safe`.
        plain => options.plain;
        /// Takes each line as a pattern of its own. The file then has `is_match`, and `matches` for the
        /// indices of the patterns that match.
        set => set;
        /// Adds a `main` that prints the matching lines of its files or standard input.
        main => main;
        /// Writes no `unsafe`, and so no vector instructions.
        safe => safe;
        /// Adds `search()`, `search_in()` and `Piece`, which search a text that arrives in chunks.
        stream => options.stream;
        /// Keeps the file free of the `alloc` crate. It then has no `search()`, and a pattern that needs a heap is an error.
        no_heap => no_heap;
    }

    /// Uses `tier` instead of the fastest that fits.
    pub fn tier(mut self, tier: Tier) -> Self {
        self.request.options.tier = Some(tier);
        self
    }

    /// Leaves out the warning with this name.
    pub fn allow(mut self, warning: impl Into<String>) -> Self {
        self.allowed.push(warning.into());
        self
    }

    /// Returns the Rust source.
    ///
    /// # Errors
    ///
    /// Fails if the pattern is wrong or over a limit, or its file cannot be read.
    pub fn generate(&self) -> Result<String, Error> {
        let mut request = self.request.clone();
        request.options.allowed =
            self.allowed.iter().map(|name| name.parse().map_err(Error::unknown_warning)).collect::<Result<_, _>>()?;
        let allow = |lint: Lint| format!(".allow({:?})", lint.name());
        let generated = match &self.source {
            PatternSource::Text(pattern) => request.generate(pattern, None, allow)?,
            PatternSource::File(path) => {
                cargo::depend_on(path);
                files::read(path)
                    .and_then(|list| request.generate(&list, Some(&path.to_string_lossy()), allow))
                    .map_err(|error| error.in_file(Some(path)))?
            }
        };
        cargo::warn(&generated.warnings);
        Ok(generated.source)
    }

    /// Writes the source to `path`, atomically and only if it has changed.
    ///
    /// # Errors
    ///
    /// Fails where [`generate`](Self::generate) does, and if the file cannot be written.
    pub fn write_to(&self, path: impl AsRef<Path>) -> Result<(), Error> {
        files::write(path.as_ref(), &self.generate()?)
    }
}
