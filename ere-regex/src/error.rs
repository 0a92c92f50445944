//! Why a pattern was refused.

use std::fmt;

/// Why a pattern was refused.
///
/// ```
/// use ere_regex::{Error, Regex};
///
/// assert!(matches!(Regex::new("(a"), Err(Error::Syntax(message)) if message.contains("unclosed group")));
/// assert!(matches!(Regex::new("a{2000}{2000}"), Err(Error::CompiledTooBig(_))));
/// ```
#[derive(Clone, PartialEq)]
#[non_exhaustive]
pub enum Error {
    /// The pattern is not valid, or is nested too deeply. The message has several lines, and shows the place.
    Syntax(String),
    /// The pattern as a whole is over the size limit, which was this many bytes.
    CompiledTooBig(usize),
}

impl std::error::Error for Error {
    fn description(&self) -> &str {
        if let Error::Syntax(message) = self { message } else { "compiled program too big" }
    }
}

impl fmt::Display for Error {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Error::Syntax(message) => out.pad(message),
            Error::CompiledTooBig(limit) => write!(out, "Compiled regex exceeds size limit of {limit} bytes."),
        }
    }
}

/// A message keeps its lines, so that it can be read after an `unwrap`.
impl fmt::Debug for Error {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Error::Syntax(message) => write!(out, "Syntax(\n{0:~<79}\n{message}\n{0:~<79}\n)", ""),
            Error::CompiledTooBig(limit) => out.debug_tuple("CompiledTooBig").field(limit).finish(),
        }
    }
}
