//! What the search for literals needs of an automaton, be it for one word or for many.

use crate::kmp::Kmp;

/// An automaton whose state is the longest start of a word that ends the text so far. State 0 is none.
pub trait Words {
    /// The state after one more character.
    fn step(&self, state: usize, class: u16) -> usize;
    /// How many characters the state stands for.
    fn depth(&self, state: usize) -> usize;
    /// The words that end in the state but for a tail, longest first: the length so far, and the tail.
    fn endings(&self, state: usize) -> impl Iterator<Item = (usize, &[u16])>;
    /// Whether any tail may not be empty.
    fn has_tails(&self) -> bool {
        false
    }
}

impl Words for Kmp<u16> {
    #[inline(always)]
    fn step(&self, state: usize, class: u16) -> usize {
        Kmp::step(self, state, class)
    }

    #[inline(always)]
    fn depth(&self, state: usize) -> usize {
        state
    }

    #[inline(always)]
    fn endings(&self, state: usize) -> impl Iterator<Item = (usize, &[u16])> {
        (state == self.literal().len()).then_some((state, &[][..])).into_iter()
    }
}
