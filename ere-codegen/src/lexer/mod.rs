//! The lexer generator.
//!
//! `rules` and `scan` write what decides a token, for the derive too. For a `.l` file, `spec` reads
//! it, with `settings` for its options and `action` for its code. `driver` writes the loop around the
//! actions, and `file` puts all together. `plain` has the short scanner of a plain file.

#[cfg(feature = "standalone")]
pub mod action;
#[cfg(feature = "standalone")]
mod bindings;
#[cfg(feature = "standalone")]
pub(crate) mod builder;
#[cfg(feature = "standalone")]
mod driver;
#[cfg(feature = "standalone")]
pub mod file;
#[cfg(feature = "standalone")]
mod plain;
pub mod rules;
#[cfg(feature = "standalone")]
pub(crate) mod rust_tokens;
mod scan;
#[cfg(feature = "standalone")]
pub mod settings;
#[cfg(feature = "standalone")]
pub mod spec;
