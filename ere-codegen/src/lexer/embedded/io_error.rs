//! The error of a lexer that has `std`.

use ere_runtime::engine::lexer::failure::{Failure, LexErrorKind};
use std::error::Error;
use std::ops::Range;
use std::sync::Arc;
use std::{fmt, io};

/// Text that gave no token, or a failed read or write, with its place.
#[derive(Clone)]
pub struct LexError(Box<IoFailure>);

#[derive(Clone)]
struct IoFailure {
    failure: Failure,
    cause: Option<Arc<io::Error>>,
}

pub fn lex_error(failure: Failure, cause: Option<Arc<io::Error>>) -> LexError {
    // With the box, an item fits in registers.
    LexError(Box::new(IoFailure { failure, cause }))
}

impl LexError {
    /// The cause.
    pub fn kind(&self) -> LexErrorKind {
        self.0.failure.kind
    }

    /// The bytes of the input that the error concerns.
    pub fn span(&self) -> Range<usize> {
        self.0.failure.span.clone()
    }

    /// The line on which the span starts, counted from 1.
    pub fn line(&self) -> usize {
        self.0.failure.line
    }

    /// The column at which the span starts, in characters, counted from 1.
    pub fn column(&self) -> usize {
        self.0.failure.column
    }

    /// Why a read or a write failed.
    pub fn io_error(&self) -> Option<&io::Error> {
        self.0.cause.as_deref()
    }
}

impl PartialEq for LexError {
    fn eq(&self, other: &Self) -> bool {
        let io_kind = |error: &Self| error.io_error().map(io::Error::kind);
        self.0.failure == other.0.failure && io_kind(self) == io_kind(other)
    }
}

impl Eq for LexError {}

impl fmt::Debug for LexError {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Debug::fmt(&self.0.failure, out)?;
        self.io_error().map_or(Ok(()), |cause| write!(out, ": {cause:?}"))
    }
}

impl fmt::Display for LexError {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(&self.0.failure, out)?;
        self.io_error().map_or(Ok(()), |cause| write!(out, ": {cause}"))
    }
}

impl Error for LexError {
    fn source(&self) -> Option<&(dyn Error + 'static)> {
        self.io_error().map(|cause| cause as _)
    }
}
