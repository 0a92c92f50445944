//! A DFA that reads a pattern's matches backwards.

use super::alphabet::Alphabet;
use super::minimize::minimize;
use super::subset::{Budget, SubsetDfa, determinize};
use super::table::Table;
use super::thompson;
use crate::hir::Hir;

/// What the automaton looks for, ending at the position where it begins to read.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Ending {
    /// A whole match.
    Match,
    /// Any prefix of a match.
    Beginning,
}

/// Builds the reverse DFA of `hir`, unless it is large. `alphabet` must have the sets of `hir`.
pub fn reverse_table(hir: &Hir, alphabet: &Alphabet, ending: Ending) -> Option<Table> {
    let nfa = thompson::build([&hir.reversed()], alphabet);
    let entry = if ending == Ending::Match { nfa.starts.clone() } else { (0..nfa.nodes.len()).collect() };
    // Where every node is an entry the subsets are large, even if they are few.
    let budget = Budget { work: Budget::for_nfa(&nfa).work, ..Budget::modest(&nfa) };
    let SubsetDfa { dfa, .. } = determinize(&nfa, alphabet, &[entry], budget)?;
    Table::pack(&minimize(&dfa).dfa, alphabet)
}
