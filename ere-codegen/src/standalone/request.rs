//! The choices for a standalone matcher.

use ere_core::{Options, Vectors};

/// What to generate.
#[derive(Clone, Debug, Default)]
pub struct Request {
    /// How the pattern is read.
    pub options: Options,
    /// Add a `main` that prints matching lines.
    pub main: bool,
    /// Write no `unsafe`.
    pub safe: bool,
    /// Take each line as a pattern of a set.
    pub set: bool,
}

impl Request {
    /// The options, for the kernels that the file will have.
    pub fn planned_options(&self) -> Options {
        Options { vectors: if self.safe { Vectors::Words } else { self.options.vectors }, ..self.options.clone() }
    }
}
