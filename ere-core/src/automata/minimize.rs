//! Hopcroft's minimisation, for automata with missing transitions.

use super::dfa::{Dfa, DfaState, Edge, StateId};
use crate::sort;
use rustc_hash::FxHashMap;

/// The result of [`minimize`].
pub struct Minimized {
    pub dfa: Dfa,
    /// The state that each old state became, or `None` if it was dropped.
    pub new_ids: Vec<Option<StateId>>,
}

/// Returns the minimal DFA, with its states in breadth-first order. States that cannot reach a
/// match are dropped.
pub fn minimize(dfa: &Dfa) -> Minimized {
    let incoming = incoming(dfa.states.iter().map(|state| state.edges.iter().copied()));
    let accepting: Vec<bool> = dfa.states.iter().map(DfaState::may_accept).collect();
    let live = reaching(accepting, &incoming);
    let mut colours = FxHashMap::default();
    let initial = dfa.states.iter().zip(&live).map(|(state, &live)| {
        let next = colours.len();
        live.then(|| *colours.entry(state.accepts).or_insert(next))
    });
    let mut merged = MergedStates::new(initial.collect(), &incoming);
    let entries = dfa.entries.iter().map(|starts| starts.map(|start| merged.number(start?))).collect();
    let mut states = Vec::new();
    while let Some(&old) = merged.representatives.get(states.len()) {
        let DfaState { edges, accepts } = &dfa.states[old.index()];
        let edges =
            edges.iter().filter_map(|edge| Some(Edge { class: edge.class, target: merged.number(edge.target)? }));
        states.push(DfaState { edges: edges.collect(), accepts: *accepts });
    }
    let new_ids = merged.block_of.iter().map(|block| merged.numbers[(*block)?]).collect();
    Minimized { dfa: Dfa { states, entries }, new_ids }
}

/// For each state, the transitions into it. Each is a class and a source state, packed so that sorting is quick.
pub type Incoming = [Vec<u64>];

/// Turns round the transitions of each state.
pub fn incoming(states: impl ExactSizeIterator<Item = impl Iterator<Item = Edge>>) -> Box<Incoming> {
    let mut incoming = vec![Vec::new(); states.len()];
    for (source, edges) in states.enumerate() {
        for Edge { class, target } in edges {
            incoming[target.index()].push((class.0 as u64) << 32 | source as u64);
        }
    }
    incoming.into()
}

/// Marks the states that can reach a marked one.
pub fn reaching(mut marked: Vec<bool>, incoming: &Incoming) -> Vec<bool> {
    let mut pending: Vec<usize> = (0..marked.len()).filter(|&state| marked[state]).collect();
    while let Some(state) = pending.pop() {
        for &arrival in &incoming[state] {
            let source = arrival as u32 as usize;
            if !std::mem::replace(&mut marked[source], true) {
                pending.push(source);
            }
        }
    }
    marked
}

/// The states of a minimal automaton, which are blocks of equivalent states of another.
pub struct MergedStates {
    /// One old state for each new state that has been numbered so far.
    pub representatives: Vec<StateId>,
    block_of: Vec<Option<usize>>,
    numbers: Vec<Option<StateId>>,
}

impl MergedStates {
    /// Finds the equivalent states. Those in different blocks of `initial` are kept apart.
    pub fn new(initial: Vec<Option<usize>>, incoming: &Incoming) -> MergedStates {
        let block_of = coarsest_partition(initial, incoming);
        MergedStates { representatives: Vec::new(), numbers: vec![None; block_of.len()], block_of }
    }

    /// Returns the new state for an `old` one. New states are numbered in the order in which they are asked for, so
    /// a breadth-first walk makes equal automata identical.
    pub fn number(&mut self, old: StateId) -> Option<StateId> {
        Some(*self.numbers[self.block_of[old.index()]?].get_or_insert_with(|| {
            self.representatives.push(old);
            StateId(self.representatives.len() as u32 - 1)
        }))
    }
}

/// Splits the blocks of `initial`, which are numbered from 0, until all states of a block agree on
/// the block that each class leads to. A state without a block takes no part, and must not lead to
/// a state that has one.
fn coarsest_partition(initial: Vec<Option<usize>>, incoming: &Incoming) -> Vec<Option<usize>> {
    let mut partition = Partition::new(initial);
    // Because transitions may be missing, no initial block is implied by the others. So each must
    // be a splitter.
    let mut splitters: Vec<usize> = (0..partition.blocks.len()).collect();
    let mut arrivals: Vec<u64> = Vec::new();
    while let Some(splitter) = splitters.pop() {
        let StateBlock { start, end, .. } = partition.blocks[splitter];
        arrivals.clear();
        for &state in &partition.states[start..end] {
            arrivals.extend_from_slice(&incoming[state]);
        }
        arrivals.sort();
        for same_class in arrivals.chunk_by(|a, b| a >> 32 == b >> 32) {
            for &arrival in same_class {
                partition.mark(arrival as u32 as usize);
            }
            partition.split_marked(&mut splitters);
        }
    }
    partition.block_of
}

/// A range of [`Partition::states`], with its marked states first.
#[derive(Clone, Copy)]
struct StateBlock {
    start: usize,
    marked_end: usize,
    end: usize,
}

struct Partition {
    states: Vec<usize>,
    position_of: Vec<usize>,
    block_of: Vec<Option<usize>>,
    blocks: Vec<StateBlock>,
    touched: Vec<usize>,
}

impl Partition {
    fn new(block_of: Vec<Option<usize>>) -> Partition {
        let mut states: Vec<usize> = (0..block_of.len()).filter(|&state| block_of[state].is_some()).collect();
        sort::by(&mut states, |&a, &b| block_of[a].cmp(&block_of[b]));
        let (mut position_of, mut blocks, mut start) = (vec![0; block_of.len()], Vec::new(), 0);
        for (position, &state) in states.iter().enumerate() {
            position_of[state] = position;
        }
        for members in states.chunk_by(|&a, &b| block_of[a] == block_of[b]) {
            blocks.push(StateBlock { start, marked_end: start, end: start + members.len() });
            start += members.len();
        }
        Partition { states, position_of, block_of, blocks, touched: Vec::new() }
    }

    fn mark(&mut self, state: usize) {
        let Some(index) = self.block_of[state] else { return };
        let block = &mut self.blocks[index];
        if block.marked_end == block.start {
            self.touched.push(index);
        }
        let (from, to) = (self.position_of[state], block.marked_end);
        block.marked_end += 1;
        self.states.swap(from, to);
        self.position_of[self.states[from]] = from;
        self.position_of[state] = to;
    }

    /// Splits each block into its marked and unmarked states. The smaller half becomes the new
    /// block, so only that half needs adding as a splitter.
    fn split_marked(&mut self, splitters: &mut Vec<usize>) {
        while let Some(index) = self.touched.pop() {
            let StateBlock { start, marked_end, end } = self.blocks[index];
            let (mut smaller, mut larger) = (start..marked_end, marked_end..end);
            if smaller.len() > larger.len() {
                std::mem::swap(&mut smaller, &mut larger);
            }
            self.blocks[index] = StateBlock { start: larger.start, marked_end: larger.start, end: larger.end };
            if !smaller.is_empty() {
                for &state in &self.states[smaller.clone()] {
                    self.block_of[state] = Some(self.blocks.len());
                }
                splitters.push(self.blocks.len());
                self.blocks.push(StateBlock { start: smaller.start, marked_end: smaller.start, end: smaller.end });
            }
        }
    }
}
