//! Runs patterns that are given at run time, for the `ere` command and the tests.
//!
//! [`Interpreter`] runs a pattern's program from its tables, on the engine that
//! generated code calls. [`lines`] is the matcher of `ere grep`, which has automata of its own.
//!
//! This crate is internal to `ere-cli`: any release may change it.

pub mod compare;
mod filters;
mod groups;
pub mod kmp;
pub mod lines;
mod program;
mod runs;
mod stream;
mod verifier;

pub use program::Interpreter;
