//! An NFA without ε-moves whose set of live states is a few machine words.
//!
//! Bit 0 is the start state. Each other bit says that one character of the pattern was just
//! matched. Most characters are followed by the next one or by themselves, and a shift or a mask
//! moves all of those at once. The other states jump, and those with the same targets jump
//! together.

use super::alphabet::{Alphabet, KIND_COUNT, Place, read16};
use super::anchored::Run;
use super::span::NONE;

/// The moves in one context of assertions.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Moves<const W: usize> {
    /// The states that accept.
    pub accepting: [u64; W],
    /// The states that lead to the next bit.
    pub shifting: [u64; W],
    /// The states that lead to themselves.
    pub looping: [u64; W],
    /// The states that lead anywhere else.
    pub jumping: [u64; W],
    /// The index in `jump_numbers` at which this context's entries begin.
    pub first_jump: usize,
}

/// A move that several states share.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Jump<const W: usize> {
    /// The states that make the jump.
    pub from: [u64; W],
    /// The states that it leads to.
    pub to: [u64; W],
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
    /// For each state up to the last one that jumps, the `u16` index of its jump.
    pub jump_numbers: &'a [u8],
    /// The distinct jumps.
    pub jumps: &'a [Jump<W>],
}

impl<const W: usize> BitParallel<'_, W> {
    /// Moves `live` over one character, and returns whether it accepted before that character.
    #[inline(always)]
    fn step(&self, live: &mut [u64; W], place: Place) -> bool {
        let moves = &self.moves[self.contexts[place.context()] as usize];
        let (mut next, mut jumping, mut carry, mut accepting) = ([0; W], [0; W], 0, 0);
        for word in 0..W {
            let shifting = live[word] & moves.shifting[word];
            accepting |= live[word] & moves.accepting[word];
            next[word] = shifting << 1 | carry | live[word] & moves.looping[word];
            (jumping[word], carry) = (live[word] & moves.jumping[word], shifting >> 63);
        }
        for word in 0..W {
            while jumping[word] != 0 {
                let state = word * 64 + jumping[word].trailing_zeros() as usize;
                let Jump { from, to } = &self.jumps[read16(self.jump_numbers, moves.first_jump + state)];
                (0..W).for_each(|word| {
                    (next[word], jumping[word]) = (next[word] | to[word], jumping[word] & !from[word])
                });
            }
        }
        *live = core::array::from_fn(|word| next[word] & self.entered[place.class][word]);
        accepting != 0
    }

    /// Runs the automaton from `start`. If `any` is set, it stops at the first match.
    pub fn run(&self, text: &[u8], start: usize, any: bool) -> Run {
        let (mut at, mut end) = (start, NONE);
        let mut before = self.alphabet.kind_before(text, start);
        let mut live = [0; W];
        live[0] = 1;
        loop {
            let place @ Place { length, .. } = self.alphabet.place(text, at, before);
            if self.step(&mut live, place) {
                end = at;
            }
            if is_empty(&live) || any && end != NONE {
                return Run { end, stop: at };
            }
            (at, before) = (at + length, place.after);
        }
    }

    /// Like `run`, for an NFA with an order of preference. The masks cannot tell which match is
    /// preferred, so where there is one, `preferred` runs too.
    #[inline]
    pub fn screen(&self, preferred: impl Fn(&[u8], usize, bool) -> Run, text: &[u8], start: usize, any: bool) -> Run {
        let first = self.run(text, start, true);
        if any || first.end == NONE { first } else { preferred(text, start, any) }
    }

    /// Like `screen`, for an NFA with tests. The masks let every test pass, so only `exact` can find a match.
    #[inline]
    pub fn screen_tests(&self, text: &[u8], start: usize, exact: impl FnOnce() -> Run) -> Run {
        let loose = self.run(text, start, true);
        let Run { end, stop } = if loose.end == NONE { loose } else { exact() };
        Run { end, stop: stop.max(loose.stop) }
    }
}

#[inline(always)]
fn is_empty<const W: usize>(states: &[u64; W]) -> bool {
    states.iter().fold(0, |all, word| all | word) == 0
}
