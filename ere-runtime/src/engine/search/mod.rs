//! The search loop, iteration over matches, and the guard of linear time.

pub mod guard;
pub mod matches;
pub mod runs;
pub mod searcher;
pub mod simulate;

use super::{automata, heap, meter, prefilter, simd, span};
