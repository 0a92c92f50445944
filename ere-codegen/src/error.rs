//! Why generating failed.

use std::path::Path;
use std::{fmt, io};

/// A bad pattern or specification, or a file that could not be read or written.
///
/// `Debug` gives the same text as `Display`, so that `?` and `unwrap` in a build script show the
/// place of the fault and the way to fix it.
pub struct Error {
    message: String,
}

impl Error {
    pub(crate) fn new(message: impl Into<String>) -> Error {
        Error { message: message.into() }
    }

    /// `verb` is what could not be done to the file.
    pub(crate) fn file(verb: &str, path: &Path, cause: &io::Error) -> Error {
        Error::new(format!("cannot {verb} {}: {cause}", path.display()))
    }
}

impl fmt::Display for Error {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.write_str(&self.message)
    }
}

impl fmt::Debug for Error {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        fmt::Display::fmt(self, out)
    }
}

impl std::error::Error for Error {}
