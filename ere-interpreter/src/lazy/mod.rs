//! Patterns that are given at run time.
//!
//! A pattern starts out as a lazy DFA with no filter. The filter is planned, and the tagged DFA built, once the text that
//! was searched without them would have paid for that. All of this is shared between threads, but for the DFA's states:
//! each thread lends a search its own [`Caches`].

mod groups;
mod pattern;
mod plan;
mod set;

pub use ere_runtime::engine::lazy::cache::Capacity;
pub use ere_runtime::engine::lazy::fallback::Caches;
pub use pattern::{Iteration, LazyPattern, LendCaches};
pub use plan::Plan;
pub use set::LazySet;
