//! From a pattern to automata and a search plan. [`compile()`] lists the passes in order.
//!
//! This crate is internal to `ere-aot`: any release may change it.

pub mod analysis;
pub mod automata;
pub mod charset;
pub mod compile;
pub mod diagnostic;
pub mod groups;
pub mod hir;
#[cfg(feature = "run-time")]
pub mod interpret;
#[cfg(feature = "run-time")]
pub mod kmp;
pub mod lexer;
pub mod limits;
#[cfg(feature = "run-time")]
pub mod lines;
pub mod lower;
pub mod options;
pub mod plan;
pub mod simplify;
pub mod sort;
pub mod syntax;
pub mod unicode;

pub use compile::{Compiled, compile};
pub use diagnostic::{Diagnostic, Lint, Span, Warning};
pub use options::{Options, Tier};
