//! One DFA for several patterns of a set, which reads the text once however many they are.

use super::automata::alphabet::{EDGE, KIND_COUNT, Place, read16, read32};
use super::automata::table::{Stop, Table};
use super::meter;
use super::span::NONE;

/// A DFA that runs from every start at once, or only from the first if all its patterns are anchored there.
#[derive(Clone, Copy, Debug)]
pub struct Joint<'a> {
    pub table: &'a Table<'a>,
    /// For each state and each kind of character ahead, the `u32` index in `lists` of the patterns that accept.
    pub accepted: &'a [u8],
    /// Lists of `u16`. Each has its length, and then the indices of patterns in the set.
    pub lists: &'a [u8],
}

impl Joint<'_> {
    /// Calls `found` with each pattern that matches and the end of a match, until it returns `true`. A pattern may come
    /// more than once.
    #[inline]
    pub fn find_each(&self, text: &[u8], found: &mut impl FnMut(usize, usize) -> bool) -> bool {
        let (table, mut at, mut last_list) = (self.table, 0, NONE);
        let mut next = table.first_row(EDGE);
        while let Some(row) = next {
            let stop @ Stop { row, .. } = table.coast(text, at, row, false);
            let Place { class, after, length, .. } = table.alphabet.place(text, stop.at, EDGE);
            meter::count(stop.at - at + 1);
            if table.accepts(row, after) {
                let list = read32(self.accepted, table.state(row) * KIND_COUNT + after as usize);
                let mut patterns = (1..=read16(self.lists, list)).map(|index| read16(self.lists, list + index));
                if core::mem::replace(&mut last_list, list) != list && patterns.any(|pattern| found(pattern, stop.at)) {
                    return true;
                }
            }
            (at, next) = (stop.at + length, table.follow(row, class).filter(|_| length > 0));
        }
        false
    }
}
