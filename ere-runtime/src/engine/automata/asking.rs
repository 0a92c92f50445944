//! Automata that *ask* whether a condition holds at a position. A condition is what a look-around tests.

use super::alphabet::{Alphabet, Classified, EDGE, KIND_COUNT, Kind, Place, read_word, read32};
use super::anchored::Run;
use super::nfa::Nfa;
use super::span::NONE;
use super::stepped::{StateSet, Stepped};
use core::cell::RefCell;

/// Says whether the condition with this number holds at a position.
pub type Ask<'a> = &'a mut dyn FnMut(usize, usize) -> bool;

/// The side of a position on which an automaton reads.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Side {
    Ahead,
    Behind,
}

impl Side {
    pub fn opposite(self) -> Side {
        if self == Side::Ahead { Side::Behind } else { Side::Ahead }
    }

    /// The kind of the character that a reader on this side leaves behind it at `at`.
    #[inline(always)]
    pub fn kind_passed(self, alphabet: &Alphabet, text: &[u8], at: usize) -> Kind {
        if self == Side::Ahead { alphabet.kind_before(text, at) } else { alphabet.kind_after(text, at) }
    }

    /// Works like [`Alphabet::place`]. On the side behind, the text counts as reversed.
    #[inline(always)]
    pub fn place(self, alphabet: &Alphabet, text: &[u8], at: usize, before: Kind) -> Place {
        if self == Side::Ahead {
            return alphabet.place(text, at, before);
        } else if at == 0 {
            return Place { at, before, after: EDGE, class: alphabet.invalid(), length: 0 };
        }
        let Classified { class, length } = alphabet.class_before(text, at);
        Place { at, before, after: alphabet.kinds[class], class, length }
    }

    /// The position past the character at `place`.
    #[inline(always)]
    pub fn past(self, place: Place) -> usize {
        if self == Side::Ahead { place.at + place.length } else { place.at - place.length }
    }
}

/// This bit of a cell says that a match ends just before the cell's character.
pub const ACCEPTS: u32 = 1;
/// This bit of a cell says that it leads to a question, and not to a row.
pub const ASKS: u32 = 2;
/// Above so many bits, a cell has the offset that it leads to.
pub const FLAG_BITS: u32 = 2;
/// The row of the dead state, which takes one unused cell.
pub const DEAD: usize = 0;

/// A DFA that asks where the class of a character does not decide its next step.
///
/// A state's row has a cell for each class, and one for the end of the text. The questions come after the rows. Each has
/// the number of its condition, the cell for no, and the cell for yes.
#[derive(Clone, Copy, Debug)]
pub struct AskingTable<'a> {
    pub alphabet: Alphabet<'a>,
    /// The `u32` cells.
    pub cells: &'a [u8],
    /// The first row after each kind of character.
    pub starts: [usize; KIND_COUNT],
    pub states: usize,
}

impl AskingTable<'_> {
    /// The cell of `row` for the character at `place`, once all its questions are answered.
    #[inline(always)]
    fn cell(&self, row: usize, place: Place, ask: &mut impl FnMut(usize, usize) -> bool) -> u32 {
        let mut cell = read_word(self.cells, row + place.class + (place.length == 0) as usize);
        while cell & ASKS != 0 {
            let question = (cell >> FLAG_BITS) as usize;
            cell = read_word(self.cells, question + 1 + ask(read32(self.cells, question), place.at) as usize);
        }
        cell
    }

    /// Reads from `start` towards `side`. If `any` is set, it stops at the first match.
    #[inline(always)]
    pub fn run(
        &self,
        side: Side,
        text: &[u8],
        start: usize,
        any: bool,
        mut ask: impl FnMut(usize, usize) -> bool,
    ) -> Run {
        let has_one_start = self.starts == [self.starts[0]; KIND_COUNT];
        let passed = if has_one_start { EDGE } else { side.kind_passed(&self.alphabet, text, start) };
        let (mut row, mut at, mut end) = (self.starts[passed as usize], start, NONE);
        while row != DEAD {
            let place = side.place(&self.alphabet, text, at, EDGE);
            let cell = self.cell(row, place, &mut ask);
            end = if cell & ACCEPTS != 0 { at } else { end };
            row = if any && end != NONE { DEAD } else { (cell >> FLAG_BITS) as usize };
            at = if row == DEAD { at } else { side.past(place) };
        }
        Run { end, stop: at }
    }

    fn state_at(&self, row: usize) -> Option<usize> {
        Some(row.checked_sub(1)? / (self.alphabet.kinds.len() + 1))
    }
}

/// An automaton that a simulation can step, together with the function that answers its questions.
pub struct Answered<'a, A> {
    automaton: &'a A,
    ask: RefCell<Ask<'a>>,
}

impl<'a, A> Answered<'a, A> {
    pub fn new(automaton: &'a A, ask: Ask<'a>) -> Self {
        Answered { automaton, ask: RefCell::new(ask) }
    }
}

impl Stepped for Answered<'_, AskingTable<'_>> {
    fn alphabet(&self) -> &Alphabet<'_> {
        &self.automaton.alphabet
    }

    fn states(&self) -> usize {
        self.automaton.states
    }

    fn start(&self, before: Kind) -> Option<usize> {
        self.automaton.state_at(self.automaton.starts[before as usize])
    }

    #[inline]
    fn step(&self, state: usize, place: Place, _: &mut StateSet, next: &mut StateSet) -> bool {
        let table = self.automaton;
        let cell = table.cell(1 + state * (table.alphabet.kinds.len() + 1), place, &mut *self.ask.borrow_mut());
        if let Some(target) = table.state_at((cell >> FLAG_BITS) as usize) {
            next.insert(target);
        }
        cell & ACCEPTS != 0
    }
}

impl Stepped for Answered<'_, Nfa<'_>> {
    fn alphabet(&self) -> &Alphabet<'_> {
        &self.automaton.alphabet
    }

    fn states(&self) -> usize {
        self.automaton.states()
    }

    fn start(&self, before: Kind) -> Option<usize> {
        self.automaton.start(before)
    }

    fn is_leftmost_first(&self) -> bool {
        self.automaton.is_leftmost_first
    }

    #[inline]
    fn step(&self, state: usize, place: Place, seen: &mut StateSet, next: &mut StateSet) -> bool {
        self.automaton.step_asking(state, place, seen, next, &mut *self.ask.borrow_mut())
    }
}
