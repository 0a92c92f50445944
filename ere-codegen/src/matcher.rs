//! The build-script API for one pattern.

use crate::standalone::matcher::Request;
use crate::standalone::{cargo, files};
use crate::{Error, Tier};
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
    source: Source,
    request: Request,
    allowed: Vec<String>,
}

#[derive(Clone, Debug)]
enum Source {
    Pattern(String),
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
    /// For `pattern`.
    pub fn new(pattern: impl Into<String>) -> Self {
        Matcher { source: Source::Pattern(pattern.into()), request: Request::default(), allowed: Vec::new() }
    }

    /// For a file with one alternative a line. A build script runs again when the file changes.
    pub fn from_file(path: impl AsRef<Path>) -> Self {
        let mut matcher = Matcher { source: Source::File(path.as_ref().to_owned()), ..Matcher::new("") };
        matcher.request.options.list = true;
        matcher
    }

    switches! {
        /// Takes the syntax and gives the answers of the `regex` crate. Needs the feature `perl`.
        perl => options.perl;
        /// Folds case.
        ignore_case => options.ignore_case;
        /// `.` and `[^…]` stop at a newline; `^` and `$` match at each line.
        newline => options.newline;
        /// Named classes, `\w`, `\s`, `\b` and folding are ASCII only.
        ascii => options.ascii;
        /// Each byte is a character. Implies `ascii`.
        bytes => options.bytes;
        /// Backslash escapes work inside brackets too.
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

    /// The Rust source.
    ///
    /// # Errors
    ///
    /// If the pattern is wrong or over a limit, or its file cannot be read.
    pub fn generate(&self) -> Result<String, Error> {
        let mut request = self.request.clone();
        request.options.allowed =
            self.allowed.iter().map(|name| name.parse().map_err(Error::new)).collect::<Result<_, _>>()?;
        let (pattern, file) = match &self.source {
            Source::Pattern(pattern) => (pattern.clone(), None),
            Source::File(path) => {
                cargo::depend_on(path);
                (files::read(path)?, Some(path.to_string_lossy()))
            }
        };
        let generated = request.generate(&pattern, file.as_deref(), |lint| format!(".allow({:?})", lint.name()))?;
        cargo::warn(&generated.warnings);
        Ok(generated.source)
    }

    /// Writes the source to `path`, atomically and only if it has changed.
    ///
    /// # Errors
    ///
    /// As [`generate`](Self::generate), or if the file cannot be written.
    pub fn write_to(&self, path: impl AsRef<Path>) -> Result<(), Error> {
        files::write(path.as_ref(), &self.generate()?)
    }
}
