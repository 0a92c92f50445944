//! Alphabets, and the automata that run from tables or on bit masks.

pub mod alphabet;
pub mod anchored;
pub mod bit_parallel;
pub mod markers;
pub mod nfa;
pub mod stepped;
pub mod table;

use super::{meter, simd, span, utf8};
