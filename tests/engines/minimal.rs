//! Hopcroft's minimisation, against a plain Moore refinement.

use ere_core::Options;
use ere_core::automata::dfa::{Dfa, StateId};
use ere_core::automata::minimize::{Minimized, minimize};
use ere_core::automata::subset::{Budget, SubsetDfa, determinize};
use ere_testkit::random::{Generator, Shape};
use std::collections::HashMap;

/// The block of each state. The dead state comes last.
fn moore(dfa: &Dfa, classes: usize) -> Vec<usize> {
    let dead = dfa.states.len();
    let mut targets = vec![vec![dead; classes]; dead + 1];
    for (row, state) in targets.iter_mut().zip(&dfa.states) {
        state.edges.iter().for_each(|edge| row[edge.class.index()] = edge.target.index());
    }
    let mut blocks = vec![0; dead + 1];
    loop {
        let mut numbers = HashMap::new();
        let finer = targets.iter().enumerate().map(|(state, row)| {
            let accepts = dfa.states.get(state).map(|state| state.accepts).unwrap_or_default();
            let next = numbers.len();
            *numbers.entry((accepts, row.iter().map(|&target| blocks[target]).collect::<Vec<_>>())).or_insert(next)
        });
        let finer: Vec<usize> = finer.collect();
        if finer == blocks {
            return blocks;
        }
        blocks = finer;
    }
}

#[test]
fn hopcroft_merges_the_states_that_moore_does() {
    let (mut generator, mut merged) = (Generator::new(7), 0);
    for shape in [Shape::Any, Shape::Groups, Shape::Fields].repeat(200) {
        let case = generator.case(shape, 0);
        let compiled = ere_core::compile(&case.pattern, &case.options).unwrap();
        let budget = Budget { states: 300, work: 100_000 };
        let entries = std::slice::from_ref(&compiled.automaton().nfa.starts);
        let Some(SubsetDfa { dfa, .. }) =
            determinize(&compiled.automaton().nfa, &compiled.automaton().alphabet, entries, budget)
        else {
            continue;
        };
        let (Minimized { dfa: minimal, new_ids: mut hopcroft }, moore) =
            (minimize(&dfa), moore(&dfa, compiled.automaton().alphabet.count()));
        hopcroft.push(None::<StateId>);
        for a in 0..moore.len() {
            assert!((0..a).all(|b| (hopcroft[a] == hopcroft[b]) == (moore[a] == moore[b])), "{}", case.pattern);
        }
        merged += dfa.states.len() - minimal.states.len();
    }
    assert!(merged > 1000, "only {merged} states were merged");
}

#[test]
fn states_count_characters_and_not_bytes() {
    for (pattern, states) in [("a|bc*", 3), (r"\w+", 2), (r"\w{12,}", 13), ("(a|b)*abb", 4), ("a^b", 0)] {
        assert_eq!(
            ere_core::compile(pattern, &Options::default()).unwrap().automaton().anchored.dfa().unwrap().states.len(),
            states
        );
    }
}
