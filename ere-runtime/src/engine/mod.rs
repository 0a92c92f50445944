//! The searching machinery, shared by macro output, standalone files and the `ere` command.
//!
//! Each folder's `mod.rs` imports the other folders that it may use, and its modules reach those
//! only through `super`. Standalone files embed the modules as text, so the modules compile in
//! every edition from 2015 on and use no Cargo feature. Only the aliases `simd::cpu` and `heap`
//! depend on the build, and `lazy`, which is left out where there is no heap.

pub mod automata;
pub mod backtrack;
pub mod captures;
#[cfg(feature = "alloc")]
pub mod lazy;
pub mod lexer;
pub mod meter;
pub mod prefilter;
pub mod search;
pub mod simd;
pub mod span;
pub mod stream;
pub mod utf8;

#[cfg(feature = "alloc")]
pub mod heap;
#[cfg(not(feature = "alloc"))]
#[path = "no_heap.rs"]
pub mod heap;

/// Exports every module under its own name, which is how generated code refers to it.
pub mod prelude {
    pub use super::{automata::*, backtrack::*, captures::*, lexer::*, prefilter::*, search::*, simd::*, stream::*};
    pub use super::{heap, meter, span, utf8};
}
