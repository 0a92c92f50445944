//! What goes wrong while scanning.

use core::fmt;
use core::ops::Range;

/// Text that gave no token, with its place.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct LexError {
    kind: LexErrorKind,
    span: Range<usize>,
    line: usize,
    column: usize,
}

/// The cause of a [`LexError`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum LexErrorKind {
    /// No rule matches here. One character is passed over.
    Unmatched,
    /// A byte from a reader is not UTF-8, and is passed over.
    InvalidUtf8,
    /// The empty string matched twice at one place in one start condition. One character is passed over.
    EmptyMatch,
    /// A token's text did not convert to its value.
    InvalidValue,
    /// `push` found the stack of start conditions full.
    StackOverflow,
    /// `pop` found it empty.
    StackUnderflow,
    /// `unput` was given a character that a borrowed text does not have there.
    Unput,
    /// The reader failed.
    Read,
    /// `echo` could not write to standard output.
    Write,
    /// `include` went past its depth. Scanning goes on in the outermost text.
    IncludeDepth,
}

/// The words for `kind` in a message.
pub fn describe(kind: LexErrorKind) -> &'static str {
    match kind {
        LexErrorKind::Unmatched => "no rule matches the text",
        LexErrorKind::InvalidUtf8 => "the text is not UTF-8",
        LexErrorKind::EmptyMatch => "an empty match repeats",
        LexErrorKind::InvalidValue => "the token has no valid value",
        LexErrorKind::StackOverflow => "the stack of start conditions is full",
        LexErrorKind::StackUnderflow => "the stack of start conditions is empty",
        LexErrorKind::Unput => "unput cannot change a borrowed text",
        LexErrorKind::Read => "cannot read the input",
        LexErrorKind::Write => "cannot write the output",
        LexErrorKind::IncludeDepth => "texts are included too deeply",
    }
}

/// An error with this cause and place.
#[inline]
pub fn new(kind: LexErrorKind, span: Range<usize>, (line, column): (usize, usize)) -> LexError {
    LexError { kind, span, line, column }
}

impl LexError {
    /// The cause.
    #[inline]
    pub fn kind(&self) -> LexErrorKind {
        self.kind
    }

    /// The bytes of the input that it concerns.
    #[inline]
    pub fn span(&self) -> Range<usize> {
        self.span.clone()
    }

    /// The line on which they start, counted from 1.
    #[inline]
    pub fn line(&self) -> usize {
        self.line
    }

    /// The column at which they start, in characters, counted from 1.
    #[inline]
    pub fn column(&self) -> usize {
        self.column
    }
}

impl fmt::Display for LexError {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "{} at line {}, column {}", describe(self.kind), self.line, self.column)
    }
}

impl core::error::Error for LexError {}
