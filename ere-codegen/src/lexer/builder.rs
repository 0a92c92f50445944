//! The build-script API for a lexer.

use super::file::Request;
use crate::error::Error;
use crate::standalone::{cargo, files};
use std::path::{Path, PathBuf};

/// Generates the file that `ere lex` writes: a lexer with no dependencies, from a specification in
/// flex's format with Rust in place of C.
///
/// The specification's `%option` lines say how it is read. In a build script, warnings go to Cargo.
///
/// ```
/// let source = ere_codegen::Lexer::new("%option token=\"u32\"\n%%\n[0-9]+  { return 1; }\n").generate()?;
/// assert!(source.contains("pub type Lexer"));
/// # Ok::<(), ere_codegen::Error>(())
/// ```
#[derive(Clone, Debug)]
#[must_use = "nothing happens before `write_to` or `generate`"]
pub struct Lexer {
    path: PathBuf,
    /// The specification, unless it is in the file.
    text: Option<String>,
    safe: bool,
    plain: bool,
    allowed: Vec<String>,
}

impl Lexer {
    /// Starts a lexer from the text of a specification.
    pub fn new(specification: impl Into<String>) -> Self {
        Lexer { text: Some(specification.into()), ..Lexer::from_file("specification") }
    }

    /// Starts a lexer from the specification in a file. A build script runs again when the file changes.
    pub fn from_file(path: impl AsRef<Path>) -> Self {
        Lexer { path: path.as_ref().to_owned(), text: None, safe: false, plain: false, allowed: Vec::new() }
    }

    /// Writes no `unsafe`, and so no vector instructions.
    pub fn safe(mut self, yes: bool) -> Self {
        self.safe = yes;
        self
    }

    /// Leaves out every kernel, and writes code that people can read. Implies `safe`.
    pub fn plain(mut self, yes: bool) -> Self {
        self.plain = yes;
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
    /// Fails if the specification is wrong or over a limit, or its file cannot be read.
    pub fn generate(&self) -> Result<String, Error> {
        let allowed =
            self.allowed.iter().map(|name| name.parse().map_err(Error::unknown_warning)).collect::<Result<_, _>>()?;
        let source = match &self.text {
            Some(text) => files::read_from(text.as_bytes(), &self.path),
            None => {
                cargo::depend_on(&self.path);
                files::read(&self.path)
            }
        };
        let request = Request { allowed, safe: self.safe, plain: self.plain, ..Request::default() };
        let generated = source
            .and_then(|source| request.generate(&source, &self.path))
            .map_err(|error| error.in_file(self.text.is_none().then_some(&self.path)))?;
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
