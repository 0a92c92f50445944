//! The backtracker, for patterns whose counts would make an automaton large.
//!
//! `nodes` has its program, `backtracker` has the ways to run it, `attempt` explores the paths, `stretch` passes over
//! the runs of a class, and `blocks` has the kernels. `docs/linear-time.md` says why it is linear.

pub mod attempt;
pub mod backtracker;
pub mod blocks;
pub mod nodes;
pub mod stretch;

use super::{automata, meter, prefilter, search, simd, span, utf8};
