//! The groups of a match.

pub mod branches;
pub mod fields;
pub mod groups;
pub mod insides;
pub mod priority;
pub mod slots;
pub mod tagged_table;

use super::{automata, heap, meter, simd, span};
