//! The choices for a standalone matcher.

use crate::unit::Unit;
use ere_core::{Diagnostic, Options, Vectors};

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
    /// Leave out `search()`, and refuse a pattern that needs the `alloc` crate.
    pub no_heap: bool,
}

impl Request {
    /// The options, for the kernels that the file will have.
    pub fn planned_options(&self) -> Options {
        Options { vectors: if self.safe { Vectors::Words } else { self.options.vectors }, ..self.options.clone() }
    }

    /// Keeps `unit` off the heap if that was asked for, and fails if it cannot do without.
    pub(super) fn settle_heap(&self, unit: &mut Unit) -> Result<(), Diagnostic> {
        if let Some((what, remedy)) = unit.need_of_heap().filter(|_| self.no_heap) {
            return Err(Diagnostic::whole(format!("{what} needs a heap"), format!("{remedy}, or allow a heap")));
        }
        unit.uses_heap &= !self.no_heap;
        Ok(())
    }
}
