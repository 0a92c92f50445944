//! The interface of an automaton that finds literals, whether it is for one word or for many.

use crate::kmp::Kmp;

/// A word that ends at the current position, provided that the classes in `tail` come next.
pub struct Ending<'a> {
    /// The number of characters before the tail.
    pub length: usize,
    pub tail: &'a [u16],
}

/// An automaton whose state is the longest prefix of a word that ends the text so far. State 0 is the empty prefix.
pub trait WordAutomaton {
    fn step(&self, state: usize, class: u16) -> usize;
    /// Returns how many characters the state's prefix has.
    fn depth(&self, state: usize) -> usize;
    /// Returns the words that end in `state`, the longest first.
    fn endings(&self, state: usize) -> impl Iterator<Item = Ending<'_>>;
    /// Whether any ending has a tail that is not empty.
    fn has_tails(&self) -> bool {
        false
    }
}

impl WordAutomaton for Kmp<u16> {
    #[inline(always)]
    fn step(&self, state: usize, class: u16) -> usize {
        Kmp::step(self, state, class)
    }

    #[inline(always)]
    fn depth(&self, state: usize) -> usize {
        state
    }

    #[inline(always)]
    fn endings(&self, state: usize) -> impl Iterator<Item = Ending<'_>> {
        (state == self.literal().len()).then_some(Ending { length: state, tail: &[] }).into_iter()
    }
}
