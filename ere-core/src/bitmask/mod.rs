//! Ways to match a small pattern on the bit masks of its classes, without an automaton.

pub mod markers;
pub mod runs;
pub mod starts;
