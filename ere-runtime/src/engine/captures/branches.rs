//! Finds the groups of an alternation, such as a lexer's rules, from the one branch that matched.
//!
//! One tagged automaton for all branches would set or unset every group on the way.

use super::automata::alphabet::{KIND_COUNT, read16};
use super::automata::table::Table;
use super::meter;
use super::slots::{Out, WriteSlots, copy_from};
use super::span::{NONE, Span};

/// The groups of one branch. There are few enough for [`Out::Narrow`].
#[derive(Clone, Copy, Debug)]
pub struct BranchGroups<W = WriteSlots> {
    /// Writes the groups as if the branch were the whole pattern.
    pub write: W,
    /// The number of the branch's first group.
    pub first: usize,
    /// How many groups the branch has.
    pub count: usize,
}

/// Finds which branch matched, and has that branch write its groups.
#[derive(Clone, Copy, Debug)]
pub struct ByBranch<'a, W = WriteSlots> {
    /// The DFA of the whole pattern, whose states tell the branches apart.
    pub table: &'a Table<'a>,
    /// For each state and each kind of character ahead, the first `u16` branch that accepts.
    pub winners: &'a [u8],
    /// The groups of each branch.
    pub branches: &'a [BranchGroups<W>],
}

impl<W: Fn(&[u8], Span, Out) -> usize> ByBranch<'_, W> {
    /// Writes the slots of a match, as a [`WriteSlots`] does.
    #[inline]
    pub fn write(&self, text: &[u8], span @ Span { start, end }: Span, out: Out) -> usize {
        meter::count(end - start);
        let (state, after) = (self.table.state_after(text, span), self.table.alphabet.kind_after(text, end));
        let winner =
            state.and_then(|state| self.branches.get(read16(self.winners, state * KIND_COUNT + after as usize)));
        let Some(BranchGroups { write, first, count }) = winner else { return NONE };
        match out {
            Out::Narrow(out) => {
                (out.first, out.end) = (*first as u32, (first + count) as u32);
                write(text, span, Out::Narrow(out))
            }
            Out::From(skipped, out) => {
                out.fill(NONE);
                copy_from(&[start, end], skipped, out);
                let (low, high) = (skipped.max(2 * first), (skipped + out.len()).min(2 * (first + count)));
                let own = if low < high { &mut out[low - skipped..high - skipped] } else { &mut [] };
                write(text, span, Out::From(low - 2 * first + 2, own))
            }
        }
    }
}
