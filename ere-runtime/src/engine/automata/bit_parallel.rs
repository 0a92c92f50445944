//! An NFA without ε-moves whose set of live states is a few machine words.
//!
//! Bit 0 is the start; each other bit says that one character of the pattern was just matched.
//! Most characters are followed by the next one only, and a shift moves all of those at once.

use super::alphabet::{Alphabet, KIND_COUNT, Place};
use super::anchored::Run;
use super::span::NONE;

/// The moves in one context of assertions.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Moves<const W: usize> {
    /// The states that accept.
    pub accepting: [u64; W],
    /// The states that the next bit follows.
    pub shifting: [u64; W],
    /// The states that anything else follows.
    pub jumping: [u64; W],
    /// Where their entries in `jumps` begin.
    pub first_jump: usize,
}

/// The automaton, for up to `64 * W` states.
#[derive(Clone, Copy, Debug)]
pub struct BitParallel<'a, const W: usize> {
    /// The classes of characters.
    pub alphabet: Alphabet<'a>,
    /// The states that each class can enter.
    pub entered: &'a [[u64; W]],
    /// The index in `moves` of each context.
    pub contexts: [u8; KIND_COUNT * KIND_COUNT],
    /// The distinct sets of moves.
    pub moves: &'a [Moves<W>],
    /// What follows each state, up to the last one that jumps.
    pub jumps: &'a [[u64; W]],
}

impl<const W: usize> BitParallel<'_, W> {
    /// Steps `live`, and says whether it accepted first.
    #[inline(always)]
    fn step(&self, live: &mut [u64; W], place: Place) -> bool {
        let moves = &self.moves[self.contexts[place.context()] as usize];
        let (mut next, mut carry, mut accepts) = ([0; W], 0, false);
        for (word, &states) in live.iter().enumerate() {
            accepts |= states & moves.accepting[word] != 0;
            let shifting = states & moves.shifting[word];
            next[word] |= shifting << 1 | carry;
            carry = shifting >> 63;
            let mut jumping = states & moves.jumping[word];
            while jumping != 0 {
                let targets = &self.jumps[moves.first_jump + word * 64 + jumping.trailing_zeros() as usize];
                next.iter_mut().zip(targets).for_each(|(bits, more)| *bits |= more);
                jumping &= jumping - 1;
            }
        }
        *live = core::array::from_fn(|word| next[word] & self.entered[place.class][word]);
        accepts
    }

    /// As a [`RunFn`](super::anchored::RunFn).
    #[inline]
    pub fn run(&self, text: &[u8], start: usize, any: bool) -> Run {
        let (mut at, mut end) = (start, NONE);
        let mut before = self.alphabet.kind_before(text, start);
        let mut live = [0; W];
        live[0] = 1;
        loop {
            let (place, length) = self.alphabet.place(text, at, before);
            if self.step(&mut live, place) {
                end = at;
            }
            if live == [0; W] || any && end != NONE {
                return Run { end, stop: at };
            }
            (at, before) = (at + length, place.after);
        }
    }
}
