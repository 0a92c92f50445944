//! What proposes the starts of matches.

pub mod any;
pub mod backoff;
pub mod edges;
pub mod filter;
pub mod grams;
pub mod inner;
pub mod pairs;
pub mod probes;
pub mod starts;

use super::{automata, meter, simd, span, utf8};
