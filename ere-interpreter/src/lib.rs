//! Runs programs as they are, on the engine that generated code calls.
//!
//! [`lazy`] searches for the patterns that are given at run time, for `ere-regex` and `ere grep`. `lines` selects the
//! lines of `ere grep`. [`Interpreter`] runs a program that was compiled ahead of time, for `ere explain` and the tests.
//!
//! This crate is internal: any release may change it.

mod amortized;
#[cfg(feature = "command")]
pub mod compare;
pub mod conditions;
mod filters;
mod groups;
#[cfg(feature = "command")]
pub mod kmp;
pub mod lazy;
#[cfg(feature = "command")]
pub mod lines;
mod program;
mod runs;
mod stream;
mod verifier;

pub use program::Interpreter;
