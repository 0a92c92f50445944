//! The search loop, iteration over matches, and the guard of linear time.

pub mod guard;
pub mod joint;
pub mod matches;
pub mod runs;
pub mod searcher;
pub mod set;
pub mod sieve;
pub mod simulate;
pub mod split;
pub mod tiling;
pub mod unanchored;

use super::{automata, heap, meter, prefilter, simd, span};
