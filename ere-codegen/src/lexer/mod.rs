//! The lexer generator.
//!
//! `spec` reads a `.l` file, with `settings` for its options and `action` for its code.

#[cfg(feature = "standalone")]
pub mod action;
#[cfg(feature = "standalone")]
mod rust_tokens;
#[cfg(feature = "standalone")]
pub mod settings;
#[cfg(feature = "standalone")]
pub mod spec;
