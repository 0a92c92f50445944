//! The error of the builders, with its kind and its place.

use ere_core::Diagnostic;
use ere_core::diagnostic::visible;
use std::ops::Range;
use std::path::{Path, PathBuf};
use std::{fmt, io};

/// A bad pattern or specification, or a file that could not be read or written.
///
/// `Display` gives a full report, with the faulty line and the way to fix it. `Debug` gives the same
/// text, so that `?` and `unwrap` in a build script show it. The methods give the parts of that report.
///
/// ```
/// use ere_codegen::{ErrorKind, Matcher};
///
/// let error = Matcher::new("ab(c").generate().unwrap_err();
/// assert_eq!((error.kind(), error.message()), (ErrorKind::Pattern, "unclosed group"));
///
/// let span = error.span().unwrap();
/// assert_eq!((span.range(), span.line(), span.column()), (2..3, 1, 3));
/// ```
pub struct Error(Box<Details>);

struct Details {
    kind: ErrorKind,
    /// The text that `Display` gives.
    report: String,
    message: String,
    help: Option<String>,
    span: Option<Span>,
    file: Option<PathBuf>,
}

/// What went wrong.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ErrorKind {
    /// The pattern of a [`Matcher`](crate::Matcher) is wrong, or over a limit.
    Pattern,
    /// The specification of a [`Lexer`](crate::Lexer) is wrong, or over a limit. That includes its patterns.
    Specification,
    /// `allow` was given a name that no warning has.
    UnknownWarning,
    /// The input is not text in UTF-8, or in UTF-16 with a byte-order mark.
    Encoding,
    /// The input is too large to be read at all.
    InputTooLarge,
    /// A file could not be read.
    Read(io::ErrorKind),
    /// A file could not be written.
    Write(io::ErrorKind),
}

/// The faulty part of a pattern or a specification.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Span {
    range: Range<usize>,
    line: usize,
    column: usize,
}

impl Span {
    fn new(ere_core::Span { start, end }: ere_core::Span, source: &str) -> Span {
        let before = &source[..start];
        let column = before.chars().rev().take_while(|&c| c != '\n').count() + 1;
        Span { range: start..end, line: before.matches('\n').count() + 1, column }
    }

    /// Its bytes.
    ///
    /// A file or a specification is first turned into UTF-8 with `\n` for each line end and no byte-order
    /// mark, and the range counts in that text. The line and the column hold however it was saved.
    #[must_use]
    pub fn range(&self) -> Range<usize> {
        self.range.clone()
    }

    /// The line on which it starts, counted from 1.
    #[must_use]
    pub fn line(&self) -> usize {
        self.line
    }

    /// The column at which it starts, counted in characters from 1.
    #[must_use]
    pub fn column(&self) -> usize {
        self.column
    }
}

impl Error {
    /// What went wrong.
    #[must_use]
    pub fn kind(&self) -> ErrorKind {
        self.0.kind
    }

    /// The faulty part. There is none if the fault lies with the input as a whole, or not with its text.
    #[must_use]
    pub fn span(&self) -> Option<&Span> {
        self.0.span.as_ref()
    }

    /// The file that has the fault, or that could not be read or written.
    #[must_use]
    pub fn file(&self) -> Option<&Path> {
        self.0.file.as_deref()
    }

    /// The cause, without the faulty line and the help.
    #[must_use]
    pub fn message(&self) -> &str {
        &self.0.message
    }

    /// How to fix a pattern or a specification.
    #[must_use]
    pub fn help(&self) -> Option<&str> {
        self.0.help.as_deref()
    }

    pub(crate) fn new(kind: ErrorKind, message: String) -> Error {
        Error(Box::new(Details { kind, report: message.clone(), message, help: None, span: None, file: None }))
    }

    /// The error for a `fault` in `source`. The report calls the source `name`, if it has one.
    pub(crate) fn in_source(kind: ErrorKind, fault: &Diagnostic, source: &str, name: Option<&str>) -> Error {
        Error(Box::new(Details {
            kind,
            report: fault.render(source, name),
            message: visible(&fault.message),
            help: Some(visible(&fault.help)),
            span: fault.span.map(|span| Span::new(span, source)),
            file: None,
        }))
    }

    pub(crate) fn unknown_warning(message: String) -> Error {
        Error::new(ErrorKind::UnknownWarning, message)
    }

    pub(crate) fn read(path: &Path, cause: &io::Error) -> Error {
        Error::new(ErrorKind::Read(cause.kind()), format!("cannot read {}: {cause}", path.display()))
            .in_file(Some(path))
    }

    pub(crate) fn write(path: &Path, cause: &io::Error) -> Error {
        let message = format!("cannot write {}: {cause}", path.display());
        Error::new(ErrorKind::Write(cause.kind()), message).in_file(Some(path))
    }

    pub(crate) fn in_file(mut self, file: Option<&Path>) -> Error {
        self.0.file = file.map(Path::to_owned);
        self
    }
}

impl fmt::Display for Error {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.write_str(&self.0.report)
    }
}

impl fmt::Debug for Error {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        fmt::Display::fmt(self, out)
    }
}

impl std::error::Error for Error {}
