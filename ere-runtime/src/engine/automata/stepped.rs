//! Stepping an automaton one state at a time, as a simulation does.

use super::alphabet::{Alphabet, Kind, Place};

/// The number of bits in a word.
pub const BITS: usize = usize::BITS as usize;

/// A set of states that remembers the order of insertion.
#[derive(Debug)]
pub struct StateSet<'a> {
    marks: &'a mut [usize],
    members: &'a mut [usize],
    count: usize,
}

impl<'a> StateSet<'a> {
    /// The words of scratch memory that a set needs for an automaton of this many states.
    pub const fn words(states: usize) -> usize {
        states.div_ceil(BITS) + states
    }

    /// Makes an empty set from the front of `scratch`, which is zeroed or was left by an empty set.
    pub fn new(scratch: &mut &'a mut [usize], states: usize) -> Self {
        StateSet { marks: carve(scratch, states.div_ceil(BITS)), members: carve(scratch, states), count: 0 }
    }

    /// Adds `state`, and says whether it is new.
    #[inline]
    pub fn insert(&mut self, state: usize) -> bool {
        let (word, bit) = (&mut self.marks[state / BITS], 1 << (state % BITS));
        let new = *word & bit == 0;
        if new {
            *word |= bit;
            self.members[self.count] = state;
            self.count += 1;
        }
        new
    }

    /// The states, oldest first.
    #[inline]
    pub fn members(&self) -> &[usize] {
        &self.members[..self.count]
    }

    /// Exchanges the places of the newest member and the one at `index`.
    #[inline]
    pub fn swap_newest_with(&mut self, index: usize) {
        self.members.swap(index, self.count - 1);
    }

    /// Empties the set, in time proportional to the number of members.
    #[inline]
    pub fn clear(&mut self) {
        while self.count > 0 {
            self.count -= 1;
            self.marks[self.members[self.count] / BITS] = 0;
        }
    }
}

/// Takes `count` words off the front of `scratch`.
pub fn carve<'a>(scratch: &mut &'a mut [usize], count: usize) -> &'a mut [usize] {
    let (front, rest) = core::mem::take(scratch).split_at_mut(count);
    *scratch = rest;
    front
}

/// An automaton that can be stepped one state at a time.
pub trait Stepped {
    /// The classes of characters.
    fn alphabet(&self) -> &Alphabet<'_>;
    /// The number of states.
    fn states(&self) -> usize;
    /// The state that a match starts in after a character of this kind.
    fn start(&self, before: Kind) -> Option<usize>;
    /// Whether a thread that accepts cuts off the threads of lower priority with the same start.
    fn is_leftmost_first(&self) -> bool {
        false
    }
    /// Adds to `next` the states that `state` reaches over the character at `place`, and returns
    /// whether it accepts at `place`. It need not follow the states in `seen` again.
    fn step(&self, state: usize, place: Place, seen: &mut StateSet, next: &mut StateSet) -> bool;
}
