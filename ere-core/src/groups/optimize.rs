//! Drops the assignments that nothing reads, and merges the states that then behave alike.

use super::tagged_dfa::{TaggedDfa, TaggedEdge, TaggedState, Value};
use crate::automata::dfa::Edge;
use crate::automata::minimize::{Incoming, MergedStates, incoming, reaching};
use crate::limits;
use rustc_hash::{FxHashMap, FxHashSet};

/// The most registers in direct code. Each takes a word of stack in an unoptimised build.
const MOST_REGISTERS: usize = 400;
/// The most assignments and result values in direct code.
const MOST_VALUES: usize = 6_000;

/// Returns a smaller automaton that sets the same tags.
pub fn optimize(mut dfa: TaggedDfa) -> TaggedDfa {
    let untagged = |edge: &TaggedEdge| Edge { class: edge.class, target: edge.target };
    let incoming = incoming(dfa.states.iter().map(|state| state.edges.iter().map(untagged)));
    let useful =
        reaching(dfa.states.iter().map(|state| state.results.iter().any(Option::is_some)).collect(), &incoming);
    let live = live_registers(&dfa);
    for state in &mut dfa.states {
        state.edges.retain(|edge| useful[edge.target.index()]);
        for edge in &mut state.edges {
            edge.assignments.retain(|assignment| live.contains(&(edge.target.index(), assignment.register)));
        }
    }
    merge_states(&dfa, &useful, &incoming)
}

/// Returns the pairs of a state and a register whose value in that state can reach a result.
pub fn live_registers(dfa: &TaggedDfa) -> FxHashSet<(usize, usize)> {
    // The edges from one state to another mostly assign alike, and then one of them stands for all.
    let mut incoming: Vec<Vec<(usize, &TaggedEdge)>> = vec![Vec::new(); dfa.states.len()];
    for (source, state) in dfa.states.iter().enumerate() {
        for edge in &state.edges {
            let arrivals = &mut incoming[edge.target.index()];
            if !matches!(arrivals.last(), Some(last) if last.0 == source && last.1.assignments == edge.assignments) {
                arrivals.push((source, edge));
            }
        }
    }
    let mut pending: Vec<(usize, Value)> = Vec::new();
    for (index, state) in dfa.states.iter().enumerate() {
        for result in state.results.iter().flatten() {
            pending.extend(result.iter().map(|&value| (index, value)));
        }
    }
    let mut live = FxHashSet::default();
    while let Some((state, value)) = pending.pop() {
        let Value::Register(register) = value else { continue };
        if live.insert((state, register)) {
            for &(source, edge) in &incoming[state] {
                let assigned = edge.assignments.iter().find(|assignment| assignment.register == register);
                pending.push((source, assigned.map_or(value, |assignment| assignment.value)));
            }
        }
    }
    live
}

fn merge_states(dfa: &TaggedDfa, useful: &[bool], incoming: &Incoming) -> TaggedDfa {
    let mut colours = FxHashMap::default();
    let initial = dfa.states.iter().zip(useful).map(|(state, &useful)| {
        let effects: Vec<_> = state.edges.iter().map(|edge| (edge.class, &edge.assignments)).collect();
        let next = colours.len();
        useful.then(|| *colours.entry((&state.results, state.question, effects)).or_insert(next))
    });
    let mut merged = MergedStates::new(initial.collect(), incoming);
    let (starts, mut states) = (dfa.starts.map(|start| merged.number(start?)), Vec::new());
    while let Some(old) = merged.representatives.get(states.len()) {
        let TaggedState { edges, results, question } = &dfa.states[old.index()];
        let edges =
            edges.iter().filter_map(|edge| Some(TaggedEdge { target: merged.number(edge.target)?, ..edge.clone() }));
        states.push(TaggedState { edges: edges.collect(), results: results.clone(), question: *question });
    }
    TaggedDfa { states, starts, tags: dfa.tags }
}

/// Returns whether `dfa` is small enough for direct code with at most `most_branches` branches, and asks nothing.
pub fn fits_direct_code(dfa: &TaggedDfa, most_branches: usize) -> bool {
    let (mut branches, mut values) = (0, 0);
    for state in &dfa.states {
        let distinct: FxHashSet<_> = state.edges.iter().map(|edge| (edge.target, &edge.assignments)).collect();
        branches += distinct.len();
        values += distinct.iter().map(|branch| branch.1.len()).sum::<usize>();
        // A result that depends on the character ahead is stored in each branch.
        let may_go_on = state.results[1..].iter().any(Option::is_some);
        let copies = if state.looks_ahead() && may_go_on { distinct.len() + 3 } else { 1 };
        values += copies * state.results.iter().flatten().next().map_or(0, Vec::len);
    }
    dfa.states.len() <= limits::DIRECT_STATES
        && dfa.states.iter().all(|state| state.question.is_none())
        && branches <= most_branches
        && values <= MOST_VALUES
        && dfa.registers().len() <= MOST_REGISTERS
}
