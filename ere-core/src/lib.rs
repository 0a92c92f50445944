//! From a pattern to its program. [`compile()`] lists the passes in order.
//!
//! This crate is internal to `ere-aot`: any release may change it.

pub mod analysis;
pub mod automata;
pub mod bare_dfa;
pub mod bitmask;
pub mod byteset;
pub mod charset;
pub mod compile;
pub mod diagnostic;
pub mod filter;
pub mod frequency;
pub mod front;
pub mod groups;
pub mod hir;
pub mod lazy;
mod leftmost_first;
pub mod lexer;
pub mod limits;
mod loosen;
pub mod lower;
pub mod options;
pub mod plan;
pub mod program;
pub mod set;
pub mod simplify;
pub mod sort;
pub mod syntax;
pub mod trim;
pub mod unicode;

pub use compile::{Compiled, compile};
pub use diagnostic::{Diagnostic, Lint, Span, Warning};
pub use options::{Mechanism, Options, Tier, Vectors};
