//! Writes POSIX extended regular expressions out as Rust that has no dependencies.
//!
//! In `build.rs`:
//!
//! ```
//! # let out_dir = tempfile::tempdir()?;
//! # let out_dir = out_dir.path();
//! ere_codegen::Matcher::new("[0-9]{4}-[0-9]{2}").write_to(out_dir.join("date.rs"))?;
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! [`Matcher`] writes the file for a pattern, and [`Lexer`] the file for a lexer. An [`Error`] says what is
//! wrong and where.
//!
//! The hidden modules serve the `ere` command and the macros, and any release may change them.

#![warn(missing_docs)]

#[macro_use]
#[doc(hidden)]
pub mod code;
mod classes;
#[doc(hidden)]
pub mod direct;
#[cfg(feature = "standalone")]
mod error;
mod escape;
#[doc(hidden)]
pub mod lexer;
#[cfg(feature = "standalone")]
mod matcher;
#[doc(hidden)]
pub mod saved_text;
#[doc(hidden)]
pub mod search;
#[cfg(feature = "standalone")]
#[doc(hidden)]
pub mod standalone;
#[doc(hidden)]
pub mod unit;

pub use ere_core::Tier;
#[cfg(feature = "standalone")]
pub use error::{Error, ErrorKind, Span};
pub use escape::escape;
#[cfg(feature = "standalone")]
pub use {lexer::builder::Lexer, matcher::Matcher};
