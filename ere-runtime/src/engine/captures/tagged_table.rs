//! A tagged DFA that is too large for direct code, run from a table.

use super::automata::alphabet::{Alphabet, EDGE, KIND_COUNT, Place, read_word, read16};
use super::automata::asking::Ask;
use super::meter;
use super::span::{NONE, Span};

/// Stands for the dead state in a cell, and ends a list of moves.
pub const END: usize = 0xFFFF;
/// The index of the empty list of moves.
pub const NO_MOVES: usize = 0;
/// The column that is not zero if most bytes lead the state back to itself, and its result does not depend on them.
pub const LOOPS: usize = KIND_COUNT;
/// From this value on, the column [`LOOPS`] has a condition that the state asks about, in place of reading. Its first two
/// columns then have the rows for no and for yes.
pub const ASKS: usize = 2;
/// The column of the first class. It is even, as every row's length is, so a class's two columns are one word.
pub const FIRST_CLASS: usize = (LOOPS + 1).next_multiple_of(2);

/// A tagged DFA that works on an array of registers. The tags come first. Then come a register for
/// the position, a register that is never set, and the DFA's working registers.
#[derive(Clone, Copy, Debug)]
pub struct TaggedTable<'a> {
    /// The classes of characters.
    pub alphabet: Alphabet<'a>,
    /// A row of `u16` for each state. First, for each kind of character ahead, it has the moves
    /// that set the tags if the match ends here. Then comes [`LOOPS`]. Then, for each class, it has
    /// the next row and the moves on the way.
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
    pub fn run(&self, text: &[u8], Span { start, end: limit }: Span, registers: &mut [usize], ask: Ask) -> usize {
        let (mut row, mut at) = (self.starts[self.alphabet.kind_before(text, start) as usize], start);
        // Setting the tags of a match is put off until a register is about to change.
        let (mut end, mut pending) = (NONE, NO_MOVES);
        let within = &text[..limit];
        while row != END {
            // The fast path reads one-byte characters for as long as they move no register.
            while let Some((class, cell)) = self.narrow_cell(within, at, row).filter(|found| found.1 < END as u32) {
                let (cell, result) = (cell as usize, read16(self.cells, row + self.alphabet.kinds[class] as usize));
                at += 1;
                if read16(self.cells, row + LOOPS) != 0 && cell == row {
                    while self.narrow_cell(within, at, row).is_some_and(|found| found.1 == row as u32) {
                        at += 1;
                    }
                }
                (end, pending) = if result == NO_MOVES { (end, pending) } else { (at - 1, result) };
                row = cell;
            }
            if let Some(condition) = read16(self.cells, row + LOOPS).checked_sub(ASKS) {
                row = read16(self.cells, row + ask(condition, at) as usize);
                continue;
            }
            let place @ Place { length, .. } = self.alphabet.place(text, at, EDGE);
            let result = read16(self.cells, row + place.after as usize);
            if result != NO_MOVES {
                (end, pending) = (at, result);
            }
            if at >= limit {
                break;
            }
            let cell = row + FIRST_CLASS + 2 * place.class;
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

    /// The class of the byte at `at`, if that is a whole character, and its cell with the moves in the upper half.
    #[inline(always)]
    fn narrow_cell(&self, text: &[u8], at: usize, row: usize) -> Option<(usize, u32)> {
        let class = *self.alphabet.narrow.get(*text.get(at)? as usize)? as usize;
        Some((class, read_word(self.cells, (row + FIRST_CLASS) / 2 + class)))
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
