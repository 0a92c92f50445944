//! Parses a pattern into a syntax tree with spans.
//!
//! - `parser` holds the state of a parse.
//! - `escape`, `bracket`, `reference` and `repeat` read the parts that dialects share.
//! - `posix`, `perl`, `gnu` and `flex` are the grammars, and `pattern` and `definitions` choose one.
//! - `habits` and `lookalikes` word the errors and warnings for what was written as in Perl.

pub mod ast;
mod bracket;
mod definitions;
mod escape;
mod flex;
mod gnu;
mod habits;
mod lookalikes;
#[cfg(not(feature = "perl"))]
mod no_perl;
mod parser;
mod pattern;
#[cfg(feature = "perl")]
mod perl;
mod posix;
mod reference;
mod repeat;
#[cfg(test)]
mod tests;

pub use definitions::{Definitions, RuleSyntax, parse};
pub use gnu::plain_text;
pub use parser::Compatibility;
pub(crate) use parser::STRAY_BYTES;
pub use pattern::hidden_blank;
#[cfg(feature = "perl")]
pub use perl::{logos_priority, message_of_regex};
