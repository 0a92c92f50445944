//! Prints a pattern's program as Rust items, for the macros and for standalone files.

pub mod arms;
mod asking;
mod backtracker;
pub mod bare_dfa;
mod conditions;
mod dfa;
pub(crate) mod filter;
pub mod groups;
pub(crate) mod items;
mod markers;
mod probes;
pub mod program;
mod runs;
pub mod set;
pub(crate) mod stream;
pub(crate) mod tagged_dfa;
mod verifier;
