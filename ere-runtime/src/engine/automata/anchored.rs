//! Running an automaton from one start.

/// The result of running an automaton from one start.
#[derive(Clone, Copy, Debug)]
pub struct Run {
    /// The end of the longest match, or `NONE`.
    pub end: usize,
    /// How far the automaton read.
    pub stop: usize,
}

/// An automaton that matches at a given start only.
pub trait Anchored {
    /// Runs from `start`. With `ANY`, it may stop at a match that is not the longest.
    fn run<const ANY: bool>(&self, text: &[u8], start: usize) -> Run;
}
