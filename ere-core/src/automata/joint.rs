//! Builds one DFA for several patterns of a set. Each state knows all the patterns that it accepts.

use super::alphabet::Alphabet;
use super::minimize::minimize;
use super::nfa::Closure;
use super::subset::{Budget, SubsetDfa, determinize};
use super::table::Table;
use super::thompson;
use crate::hir::{self, Hir, KINDS};
use crate::{Options, sort};
use rustc_hash::FxHashMap;

/// The tables of the engine's `Joint`.
#[derive(Clone, Debug)]
pub struct JointDfa {
    pub alphabet: Alphabet,
    pub table: Table,
    pub accepted: Vec<u8>,
    pub lists: Vec<u8>,
}

impl JointDfa {
    /// Builds the DFA for `trees`, unless it is large. `patterns` has the index in the set that each stands for.
    pub fn new(trees: &[Hir], patterns: &[usize], options: &Options) -> Option<JointDfa> {
        let mut alphabet = Alphabet::new(trees, options).ok()?;
        let mut nfa = thompson::build_joined(trees, &alphabet);
        if !trees.iter().all(|tree| tree.starts_with(hir::text_start())) {
            nfa.start_everywhere(&mut alphabet);
        }
        let SubsetDfa { mut dfa, subsets } =
            determinize(&nfa, &alphabet, std::slice::from_ref(&nfa.starts), Budget::modest(&nfa))?;

        // Minimisation keeps apart the states that accept different numbers, so each list gets one.
        let (mut closure, mut lists, mut index_of) = (Closure::new(&nfa), Vec::<u16>::new(), FxHashMap::default());
        for (state, subset) in dfa.states.iter_mut().zip(&subsets) {
            for after in KINDS {
                let Some(list) = &mut state.accepts[usize::from(after)] else { continue };
                closure.follow(&nfa, &subset.nodes, subset.before, alphabet.seen_as(after));
                sort::distinct(&mut closure.accepted);
                *list = *index_of.entry(closure.accepted.clone()).or_insert_with_key(|accepted| {
                    lists.push(accepted.len() as u16);
                    lists.extend(accepted.iter().map(|&pattern| patterns[pattern as usize] as u16));
                    (lists.len() - accepted.len() - 1) as u32
                });
            }
        }
        let dfa = minimize(&dfa).dfa;
        let accepted =
            dfa.states.iter().flat_map(|state| state.accepts).flat_map(|list| list.unwrap_or(0).to_le_bytes());
        let (accepted, lists) = (accepted.collect(), lists.into_iter().flat_map(u16::to_le_bytes).collect());
        Some(JointDfa { table: Table::pack(&dfa, &alphabet)?, alphabet, accepted, lists })
    }
}
