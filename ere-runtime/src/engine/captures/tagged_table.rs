//! A tagged DFA that is too large for direct code, run from a table.

use super::automata::alphabet::{Alphabet, EDGE, KIND_COUNT, read16};
use super::meter;
use super::span::{NONE, Span};

/// In a cell, no state; and the end of a list of moves.
pub const END: usize = 0xFFFF;
/// The place of the empty list of moves.
pub const NO_MOVES: usize = 0;

/// It works on an array of registers: first the tags, then one that holds the position, then one
/// that is never set, and then its own.
#[derive(Clone, Copy, Debug)]
pub struct TaggedTable<'a> {
    /// The classes of characters.
    pub alphabet: Alphabet<'a>,
    /// A row of `u16` for each state. For each kind of character ahead it has the moves that set
    /// the tags, if the match may end; then for each class the next row, and the moves on the way.
    pub cells: &'a [u8],
    /// Lists of `u16` pairs: a register, and the one that is copied to it.
    pub moves: &'a [u8],
    /// The first row after each kind of character.
    pub starts: [usize; KIND_COUNT],
    /// How many tags there are.
    pub tags: usize,
}

impl TaggedTable<'_> {
    /// The end of the longest match that starts at `start` and ends by `limit`, or [`NONE`].
    /// `registers` must start as [`NONE`].
    pub fn run(&self, text: &[u8], (start, limit): Span, registers: &mut [usize]) -> usize {
        let (mut row, mut at) = (self.starts[self.alphabet.kind_before(text, start) as usize], start);
        // The tags of a match are only set once a register is about to change.
        let (mut end, mut pending) = (NONE, NO_MOVES);
        while row != END {
            let (place, length) = self.alphabet.place(text, at, EDGE);
            let result = read16(self.cells, row + place.after as usize);
            if result != NO_MOVES {
                (end, pending) = (at, result);
            }
            if at >= limit {
                break;
            }
            let cell = row + KIND_COUNT + 2 * place.class;
            let moves = read16(self.cells, cell + 1);
            if moves != NO_MOVES {
                self.copy(core::mem::replace(&mut pending, NO_MOVES), end, registers);
                self.copy(moves, at, registers);
            }
            (row, at) = (read16(self.cells, cell), at + length);
        }
        meter::count(at - start);
        self.copy(pending, end, registers);
        end
    }

    /// Makes the moves from number `first` on, at a position.
    fn copy(&self, mut first: usize, at: usize, registers: &mut [usize]) {
        registers[self.tags] = at;
        while read16(self.moves, first) != END {
            registers[read16(self.moves, first)] = registers[read16(self.moves, first + 1)];
            first += 2;
        }
    }
}
