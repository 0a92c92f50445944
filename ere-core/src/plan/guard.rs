//! Decides whether retrying a DFA from each start can be quadratic.
//!
//! A run reads in vain from its last accepting position on. For many runs to read the same text in
//! vain, the earlier ones must pass the starts of the later ones on a cycle that never accepts.
//! `docs/linear-time.md` has the argument.

use crate::automata::alphabet::{Alphabet, ClassId};
use crate::automata::dfa::{Dfa, StateId};
use crate::automata::graph;
use crate::charset::CharSet;
use crate::hir::KINDS;

/// Whether a cycle that never accepts reads a character that can start a run of any entry, and one
/// that is not `skipped`. A row of those characters has only a few starts, since one failure
/// skips it all.
pub fn is_needed(dfa: &Dfa, alphabet: &Alphabet, skipped: &CharSet) -> bool {
    let kind = |class: ClassId| alphabet.kinds[class.index()] as usize;
    let in_vain = |state: usize| {
        let state = &dfa.states[state];
        state.edges.iter().filter(move |edge| state.accepts[kind(edge.0)].is_none())
    };
    let states = 0..dfa.states.len();
    let successors: Vec<Vec<usize>> =
        states.clone().map(|state| in_vain(state).map(|edge| edge.1.index()).collect()).collect();
    let component = graph::components(&successors);
    let on_cycle = |state: usize| {
        let component = &component;
        in_vain(state).filter(move |edge| component[edge.1.index()] == component[state])
    };

    let mut entered_after = vec![[false; KINDS.len()]; dfa.states.len()];
    let is_skipped: Vec<bool> = alphabet.classes.iter().map(|class| class.difference(skipped).is_empty()).collect();
    let mut has_many_starts = vec![false; dfa.states.len()];
    for &(class, target) in states.clone().flat_map(on_cycle) {
        entered_after[target.index()][kind(class)] = true;
        has_many_starts[component[target.index()]] |= !is_skipped[class.index()];
    }
    let can_start = |before: usize, class: ClassId| {
        let takes = |start: StateId| dfa.states[start.index()].next(class).is_some();
        dfa.entries.iter().any(|starts| starts[before].is_some_and(takes))
    };
    states.filter(|&state| has_many_starts[component[state]]).any(|state| {
        let befores = || KINDS.into_iter().map(usize::from).filter(|&before| entered_after[state][before]);
        on_cycle(state).any(|edge| befores().any(|before| can_start(before, edge.0)))
    })
}
