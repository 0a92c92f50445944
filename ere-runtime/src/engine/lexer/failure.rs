//! What goes wrong while scanning.

use core::fmt;
use core::ops::Range;

/// The cause of a `LexError`.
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
    /// `pop` found the stack of start conditions empty.
    StackUnderflow,
    /// `unput` was given a character that a borrowed text does not have there.
    Unput,
    /// The reader failed.
    Read,
    /// `echo` could not write to standard output.
    Write,
    /// `include` went past its depth. Scanning goes on in the outermost text.
    IncludeDepth,
    /// A token outgrew the limit or the buffer. Its text is passed over, which may take several of these errors.
    TooLong,
}

#[derive(Clone, PartialEq, Eq)]
pub struct Failure {
    pub kind: LexErrorKind,
    pub span: Range<usize>,
    pub line: usize,
    pub column: usize,
}

impl fmt::Debug for Failure {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Failure { kind, span, line, column } = self;
        let mut out = out.debug_struct("LexError");
        out.field("kind", kind).field("span", span).field("line", line).field("column", column).finish()
    }
}

impl fmt::Display for Failure {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let what = match self.kind {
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
            LexErrorKind::TooLong => "the token is too long",
        };
        write!(out, "{what} at line {}, column {}", self.line, self.column)
    }
}
