//! The error of a lexer that does no input or output.

use super::failure::{Failure, LexErrorKind};
use core::fmt;
use core::ops::Range;

/// Text that gave no token, with its place.
#[derive(Clone, PartialEq, Eq)]
pub struct LexError(Failure);

#[inline(always)]
pub fn lex_error(failure: Failure) -> LexError {
    // If the cold call that made `failure` wrote the caller's result directly, every token would pass through memory.
    let Failure { kind, span, line, column } = failure;
    LexError(Failure { kind, span: span.start..span.end, line, column })
}

impl LexError {
    /// The cause.
    #[inline]
    pub fn kind(&self) -> LexErrorKind {
        self.0.kind
    }

    /// The bytes of the input that the error concerns.
    #[inline]
    pub fn span(&self) -> Range<usize> {
        self.0.span.clone()
    }

    /// The line on which the span starts, counted from 1.
    #[inline]
    pub fn line(&self) -> usize {
        self.0.line
    }

    /// The column at which the span starts, in characters, counted from 1.
    #[inline]
    pub fn column(&self) -> usize {
        self.0.column
    }
}

impl fmt::Debug for LexError {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Debug::fmt(&self.0, out)
    }
}

impl fmt::Display for LexError {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(&self.0, out)
    }
}

impl core::error::Error for LexError {}
