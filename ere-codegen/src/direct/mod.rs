//! Direct code: an automaton whose state is the program counter.
//!
//! A [`Machine`] is a graph of states with snippets of Rust attached. Its code reads `text: &[u8]`
//! at `at`, a mutable `usize`, and leaves only through those snippets. `layout` decides where each
//! state stands, `reads` or `plain` how it looks at a character, and `writer` puts the two together.

mod entry;
mod fields;
mod layout;
mod literals;
mod machine;
mod members;
pub(crate) mod plain;
mod reads;
mod writer;

pub use entry::kind_name;
pub use machine::{Action, Branch, Entry, Machine, MachineState, Next};

/// The attribute for a function that holds a machine of so many states. A small one is worth a
/// copy in each caller; an unoptimised build keeps its stack frames apart.
pub fn inlining(states: usize) -> &'static str {
    if states <= 48 { "#[cfg_attr(not(debug_assertions), inline(always))]" } else { "#[inline(never)]" }
}
