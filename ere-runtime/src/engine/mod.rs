//! The searching machinery, shared by macro output, standalone files and the `ere` command.
//!
//! Each folder is a room. Its `mod.rs` imports the rooms that it may use, and its modules reach
//! those only through `super`. Standalone files embed the modules as text, so they compile in every
//! edition from 2015 on and use no Cargo feature. The two choices that depend on the build are the
//! aliases `simd::cpu` and `heap`.

pub mod automata;
pub mod captures;
pub mod lexer;
pub mod meter;
pub mod prefilter;
pub mod search;
pub mod simd;
pub mod span;
pub mod utf8;

#[cfg(feature = "alloc")]
pub mod heap;
#[cfg(not(feature = "alloc"))]
#[path = "no_heap.rs"]
pub mod heap;

/// Every module by its own name, which is how generated code refers to it.
pub mod prelude {
    pub use super::{automata::*, captures::*, lexer::*, prefilter::*, search::*, simd::*};
    pub use super::{heap, meter, span, utf8};
}
