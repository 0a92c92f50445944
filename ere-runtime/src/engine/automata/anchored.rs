//! Running an automaton from one start.

use core::fmt::Debug;
use core::panic::RefUnwindSafe;

/// The most bytes that direct code compares at once. A failed comparison is not counted as read, so this bounds how far
/// a run has looked past its `stop`. It is also what the compiler still compares without a call.
pub const LONGEST_LITERAL: usize = 16;

/// The result of running an automaton from one start.
#[derive(Clone, Copy, Debug)]
pub struct Run {
    /// The end of the longest match, or `NONE`.
    pub end: usize,
    /// How far the automaton read.
    pub stop: usize,
}

/// Runs an automaton on a text from one start. If the flag is set, it may stop at the first match.
pub type RunFn = fn(&[u8], usize, bool) -> Run;

/// An automaton that reads backwards. As a trait, it is linked only if a pattern uses it.
pub trait ReadBack: Debug + Sync + RefUnwindSafe {
    /// Reads back from `end`, but not below `lowest`. The run's `end` is the earliest start of a
    /// match, or with `any` the start of some match.
    fn run_back(&self, text: &[u8], lowest: usize, end: usize, any: bool) -> Run;
}

/// Whether `literal` stands at `at`.
#[inline(always)]
pub fn has_at<const N: usize>(text: &[u8], at: usize, literal: &[u8; N]) -> bool {
    at <= text.len() && text[at..].first_chunk() == Some(literal)
}
