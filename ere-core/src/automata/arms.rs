//! One DFA for all the arms of a `regex_match!`. It finds the first arm that matches a whole text.

use super::alphabet::Alphabet;
use super::dfa::Dfa;
use super::minimize::minimize;
use super::subset::{Budget, minimal_dfa};
use super::table::Table;
use super::{graph, thompson};
use crate::Options;
use crate::hir::Hir;

/// The automaton of the arms. Pattern number `n` is arm number `n`.
#[derive(Clone, Debug)]
pub struct Arms {
    pub alphabet: Alphabet,
    /// The DFA, which starts only at the start of the text and accepts only at its end.
    pub dfa: Dfa,
    /// The DFA as a table, if it is too large for direct code.
    pub table: Option<Table>,
}

impl Arms {
    /// Builds the automaton from the arms' simplified trees, unless it is over budget.
    pub fn new(patterns: &[&Hir], options: &Options) -> Option<Arms> {
        let alphabet = Alphabet::new(patterns.iter().copied(), options).ok()?;
        let nfa = thompson::build(patterns.iter().copied(), &alphabet);
        let mut dfa = minimal_dfa(&nfa, &alphabet, Budget::for_nfa(&nfa))?;
        dfa.entries[0][1..].fill(None);
        dfa.states.iter_mut().for_each(|state| state.accepts[1..].fill(None));
        let dfa = minimize(&dfa).dfa;
        let table = if dfa.fits_direct_code() { None } else { Some(Table::pack(&dfa, &alphabet)?) };
        Some(Arms { alphabet, dfa, table })
    }

    /// Returns for each of `count` arms whether some text would choose it.
    pub fn winners(&self, count: usize) -> Vec<bool> {
        let mut wins = vec![false; count];
        for state in graph::postorder(&self.dfa.successors(), self.dfa.entries[0][0].map(|start| start.index())) {
            self.dfa.states[state].accepts[0].into_iter().for_each(|arm| wins[arm as usize] = true);
        }
        wins
    }
}
