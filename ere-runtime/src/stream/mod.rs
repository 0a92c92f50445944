//! Searching a text that arrives in chunks.
//!
//! With the option `stream`, `regex!` gives a [`Regex`] of this module. It starts a [`Search`], which is fed each
//! chunk and hands on each [`Piece`] of the text as soon as that is certain.

#[cfg(feature = "std")]
mod io;
mod regex;

pub use crate::engine::stream::feeding::Search;
pub use crate::engine::stream::pieces::{Match, Piece, TooLong};
#[cfg(feature = "std")]
pub use io::ReadMatches;
pub use regex::Regex;
