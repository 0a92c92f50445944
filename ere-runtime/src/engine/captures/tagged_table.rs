//! A tagged DFA that is too large for direct code, run from a table.

use super::automata::alphabet::{Alphabet, EDGE, KIND_COUNT, Place, read16};
use super::meter;
use super::span::{NONE, Span};

/// Stands for the dead state in a cell, and ends a list of moves.
pub const END: usize = 0xFFFF;
/// The index of the empty list of moves.
pub const NO_MOVES: usize = 0;

/// A tagged DFA that works on an array of registers. The tags come first. Then come a register for
/// the position, a register that is never set, and the DFA's working registers.
#[derive(Clone, Copy, Debug)]
pub struct TaggedTable<'a> {
    /// The classes of characters.
    pub alphabet: Alphabet<'a>,
    /// A row of `u16` for each state. First, for each kind of character ahead, it has the moves
    /// that set the tags if the match ends here. Then, for each class, it has the next row and the
    /// moves on the way.
    pub cells: &'a [u8],
    /// The lists of moves. A move is two `u16`: the register to write, and the register to read.
    pub moves: &'a [u8],
    /// The start state's row after each kind of character.
    pub starts: [usize; KIND_COUNT],
    /// How many tags there are.
    pub tags: usize,
}

impl TaggedTable<'_> {
    /// Returns the end of the longest match within the span that starts where it does, or [`NONE`].
    /// `registers` must be filled with [`NONE`].
    pub fn run(&self, text: &[u8], Span { start, end: limit }: Span, registers: &mut [usize]) -> usize {
        let (mut row, mut at) = (self.starts[self.alphabet.kind_before(text, start) as usize], start);
        // Setting the tags of a match is put off until a register is about to change.
        let (mut end, mut pending) = (NONE, NO_MOVES);
        while row != END {
            let place @ Place { length, .. } = self.alphabet.place(text, at, EDGE);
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

    /// Carries out the list of moves at index `first`, with `at` as the position.
    fn copy(&self, mut first: usize, at: usize, registers: &mut [usize]) {
        registers[self.tags] = at;
        while read16(self.moves, first) != END {
            registers[read16(self.moves, first)] = registers[read16(self.moves, first + 1)];
            first += 2;
        }
    }
}
