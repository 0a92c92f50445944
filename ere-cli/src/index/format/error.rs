//! The errors of reading an index.

use std::{fmt, io};

/// The version that is written, and the latest that is read.
pub const VERSION: u32 = 1;

/// Why an index cannot be read.
#[derive(Debug)]
pub enum Error {
    NotAnIndex,
    Newer(u32),
    Damaged(&'static str),
    Io(io::Error),
}

impl From<io::Error> for Error {
    fn from(cause: io::Error) -> Error {
        Error::Io(cause)
    }
}

impl fmt::Display for Error {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Error::NotAnIndex => write!(out, "this is not an index, or its start is damaged"),
            Error::Newer(version) => write!(
                out,
                "the index has format version {version}, which is newer than this release reads ({VERSION}); \
                 upgrade ere, or build the index again"
            ),
            Error::Damaged(cause) => write!(out, "the index is damaged ({cause}); build it again"),
            Error::Io(cause) => cause.fmt(out),
        }
    }
}

pub(super) fn ensure(holds: bool, otherwise: &'static str) -> Result<(), Error> {
    if holds { Ok(()) } else { Err(Error::Damaged(otherwise)) }
}
