//! The lexer generator.
//!
//! `rules` and `scan` write what decides a token, for the derives too. For a `.l` file, `spec` reads
//! it, with `settings` for its options and `action` for its code. `driver` writes the loop around the
//! actions, `plain` a DFA for people to read, and `runtime` the scanner. `file` puts them together.

#[cfg(feature = "standalone")]
pub mod action;
#[cfg(feature = "standalone")]
mod action_syntax;
#[cfg(feature = "standalone")]
pub(crate) mod builder;
#[cfg(feature = "standalone")]
mod driver;
#[cfg(test)]
mod embedded;
#[cfg(feature = "standalone")]
pub mod file;
#[cfg(feature = "standalone")]
mod plain;
pub mod rules;
#[cfg(feature = "standalone")]
mod runtime;
#[cfg(feature = "standalone")]
pub(crate) mod rust_tokens;
mod scan;
#[cfg(feature = "standalone")]
pub mod settings;
#[cfg(feature = "standalone")]
pub mod spec;
