//! Alphabets, and the automata that run from tables or on bit masks.

pub mod alphabet;
pub mod anchored;
pub mod asking;
pub mod bit_parallel;
pub mod conditions;
pub mod markers;
pub mod nfa;
pub mod stepped;
pub mod table;

use super::{heap, meter, simd, span, utf8};
