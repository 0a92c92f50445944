//! The groups of a match.

pub mod fields;
pub mod groups;
pub mod priority;
pub mod slots;

use super::{automata, heap, meter, simd, span};
