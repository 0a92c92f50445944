//! The trait that `#[derive(FromRegex)]` implements, and its error.

use core::fmt;
use core::ops::Range;

/// A type that is read from the groups of a pattern. Derive it, and use it as a bound.
///
/// The derive also gives the type an inherent `parse`, so a caller need not import this trait.
pub trait FromRegex<'t>: Sized {
    /// Reads a value from `text`, all of which must match.
    ///
    /// # Errors
    ///
    /// Fails if the text does not match, or if a group does not convert to its field's type.
    fn parse(text: &'t str) -> Result<Self, ParseError>;
}

/// Why a text could not be read into a [`FromRegex`] type.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ParseError {
    /// The pattern does not match the whole text.
    #[non_exhaustive]
    NoMatch {
        /// The pattern. For an enum, it is those of all variants with `|` between them.
        pattern: &'static str,
    },
    /// The text matches, but `FromStr` refused a group.
    #[non_exhaustive]
    Field {
        /// The field's name, or its index in a tuple struct.
        name: &'static str,
        /// The field's type, as `core::any::type_name` gives it.
        type_name: &'static str,
        /// Where the group stands in the text.
        range: Range<usize>,
    },
}

impl fmt::Display for ParseError {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        match self {
            ParseError::NoMatch { pattern } => write!(out, "the text does not match `{pattern}`"),
            ParseError::Field { name, type_name, range } => {
                write!(out, "field `{name}`: the text at bytes {range:?} is not a valid `{type_name}`")
            }
        }
    }
}

impl core::error::Error for ParseError {}
