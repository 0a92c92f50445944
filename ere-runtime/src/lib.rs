//! The code that compiled patterns run on: `Regex`, `Match` and the search engine.
//!
//! This crate is internal to `ere-aot`, which re-exports its public types. Any release may change
//! the rest.

#![no_std]
#![warn(missing_docs)]

#[cfg(feature = "alloc")]
extern crate alloc;
#[cfg(feature = "std")]
extern crate std;

#[macro_use]
mod api;
mod captures;
#[doc(hidden)]
pub mod categories;
#[doc(hidden)]
pub mod dfa;
#[doc(hidden)]
pub mod engine;
#[doc(hidden)]
pub mod expansion;
mod from_regex;
mod iteration;
#[doc(hidden)]
pub mod lexer;
#[doc(hidden)]
pub mod program;
#[cfg(feature = "alloc")]
#[doc(hidden)]
pub mod replace;
mod set;
#[doc(hidden)]
pub mod shared;
#[cfg(feature = "source")]
#[doc(hidden)]
pub mod source;
mod tier;

pub mod bytes;
pub mod stream;
pub mod text;

pub use captures::CaptureNames;
pub use dfa::{Dfa, Progress};
pub use engine::lexer::{failure::LexErrorKind, lex_error::LexError};
pub use from_regex::{FromRegex, ParseError};
pub use lexer::{Filter, Lexer, Spanned, StreamingTokens, Tokens};
pub use set::{SetMatches, SetMatchesIntoIter, SetMatchesIter};
pub use tier::Tier;

/// Expands to its items, because feature `alloc` is off.
#[cfg(not(feature = "alloc"))]
#[doc(hidden)]
#[macro_export]
macro_rules! without_alloc {
    ($($items:tt)*) => { $($items)* };
}

/// Drops its items, because feature `alloc` is off.
#[cfg(not(feature = "alloc"))]
#[doc(hidden)]
#[macro_export]
macro_rules! with_alloc {
    ($($items:tt)*) => {};
}

/// Expands to its items, because feature `alloc` is on.
#[cfg(feature = "alloc")]
#[doc(hidden)]
#[macro_export]
macro_rules! with_alloc {
    ($($items:tt)*) => { $($items)* };
}

/// Drops its items, because feature `alloc` is on.
#[cfg(feature = "alloc")]
#[doc(hidden)]
#[macro_export]
macro_rules! without_alloc {
    ($($items:tt)*) => {};
}
