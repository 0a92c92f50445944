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
    let mut incoming: Vec<Vec<(u32, u32)>> = vec![Vec::new(); dfa.states.len()];
    for (source, state) in dfa.states.iter().enumerate() {
        for &Edge { class, target } in &state.edges {
            incoming[target.index()].push((class.0.into(), source as u32));
        }
    }
    let accepting: Vec<bool> = dfa.states.iter().map(DfaState::may_accept).collect();
    let live = reaching(accepting, &incoming);
    let mut colours = FxHashMap::default();
    let initial = dfa.states.iter().zip(&live).map(|(state, &live)| {
        let next = colours.len();
        live.then(|| *colours.entry(state.accepts).or_insert(next))
    });
    let blocks = coarsest_partition(initial.collect(), &incoming);

    let mut numbers: Vec<Option<StateId>> = vec![None; dfa.states.len()];
    let mut representatives: Vec<StateId> = Vec::new();
    let mut number = |state: StateId, representatives: &mut Vec<StateId>| {
        Some(*numbers[blocks[state.index()]?].get_or_insert_with(|| {
            representatives.push(state);
            StateId(representatives.len() as u32 - 1)
        }))
    };
    let entries = dfa.entries.iter().map(|starts| starts.map(|start| number(start?, &mut representatives))).collect();
    let mut states = Vec::new();
    while let Some(&old) = representatives.get(states.len()) {
        let DfaState { edges, accepts } = &dfa.states[old.index()];
        let edges = edges
            .iter()
            .filter_map(|&Edge { class, target }| Some(Edge { class, target: number(target, &mut representatives)? }));
        states.push(DfaState { edges: edges.collect(), accepts: *accepts });
    }
    Minimized { dfa: Dfa { states, entries }, new_ids: blocks.iter().map(|block| numbers[(*block)?]).collect() }
}

/// Marks the states that can reach a marked one. `incoming` lists each state's labels and sources.
pub fn reaching(mut marked: Vec<bool>, incoming: &[Vec<(u32, u32)>]) -> Vec<bool> {
    let mut pending: Vec<usize> = (0..marked.len()).filter(|&state| marked[state]).collect();
    while let Some(state) = pending.pop() {
        for &(_, source) in &incoming[state] {
            if !std::mem::replace(&mut marked[source as usize], true) {
                pending.push(source as usize);
            }
        }
    }
    marked
}

/// Splits the blocks of `initial`, which are numbered from 0, until all states of a block agree on
/// the block that each class leads to. A state without a block takes no part, and must not lead to
/// a state that has one.
pub fn coarsest_partition(initial: Vec<Option<usize>>, incoming: &[Vec<(u32, u32)>]) -> Vec<Option<usize>> {
    let mut partition = Partition::new(initial);
    // Because transitions may be missing, no initial block is implied by the others. So each must
    // be a splitter.
    let mut splitters: Vec<usize> = (0..partition.blocks.len()).collect();
    let mut arrivals: Vec<(u32, u32)> = Vec::new();
    while let Some(splitter) = splitters.pop() {
        let Block { start, end, .. } = partition.blocks[splitter];
        arrivals.clear();
        for &state in &partition.states[start..end] {
            arrivals.extend_from_slice(&incoming[state]);
        }
        arrivals.sort();
        for same_label in arrivals.chunk_by(|a, b| a.0 == b.0) {
            for &(_, source) in same_label {
                partition.mark(source as usize);
            }
            partition.split_marked(&mut splitters);
        }
    }
    partition.block_of
}

/// A range of [`Partition::states`], with its marked states first.
#[derive(Clone, Copy)]
struct Block {
    start: usize,
    marked_end: usize,
    end: usize,
}

struct Partition {
    states: Vec<usize>,
    position_of: Vec<usize>,
    block_of: Vec<Option<usize>>,
    blocks: Vec<Block>,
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
            blocks.push(Block { start, marked_end: start, end: start + members.len() });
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
            let Block { start, marked_end, end } = self.blocks[index];
            let (mut smaller, mut larger) = (start..marked_end, marked_end..end);
            if smaller.len() > larger.len() {
                std::mem::swap(&mut smaller, &mut larger);
            }
            self.blocks[index] = Block { start: larger.start, marked_end: larger.start, end: larger.end };
            if !smaller.is_empty() {
                for &state in &self.states[smaller.clone()] {
                    self.block_of[state] = Some(self.blocks.len());
                }
                splitters.push(self.blocks.len());
                self.blocks.push(Block { start: smaller.start, marked_end: smaller.start, end: smaller.end });
            }
        }
    }
}
