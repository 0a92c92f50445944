//! Removes the ε-moves of a small NFA, and lays it out as bit masks.

use super::alphabet::Alphabet;
use super::lookup::AlphabetTables;
use super::nfa::{Closure, Nfa, Node};
use crate::limits;
use ere_runtime::engine::automata::alphabet::{KIND_COUNT, OTHER, context};
use ere_runtime::engine::automata::bit_parallel::{self as engine, Jump, Moves};

/// The most words that a set of states takes.
pub const MAX_WORDS: usize = limits::BIT_PARALLEL_STATES / 64;

/// A set of states.
pub type Bits = [u64; MAX_WORDS];

/// The tables of an [`engine::BitParallel`].
#[derive(Clone, Debug)]
pub struct BitParallel {
    /// How many words of each set are used.
    pub words: usize,
    pub entered: Vec<Bits>,
    pub contexts: [u8; KIND_COUNT * KIND_COUNT],
    pub moves: Vec<Moves<MAX_WORDS>>,
    pub jump_numbers: Vec<u8>,
    pub jumps: Vec<Jump<MAX_WORDS>>,
}

fn insert(bits: &mut Bits, state: usize) {
    bits[state / 64] |= 1 << (state % 64);
}

impl BitParallel {
    /// Builds the masks for the first pattern of `nfa`, if it is small enough. Bits keep no order
    /// of preference, so the masks find the longest match.
    pub fn new(nfa: &Nfa, alphabet: &Alphabet) -> Option<BitParallel> {
        if nfa.char_nodes() >= limits::BIT_PARALLEL_STATES || alphabet.count() > 1024 {
            return None;
        }
        // Nodes were made from the end of the pattern, so this numbers the states from its start.
        let (mut state_of, mut resumes) = (vec![0; nfa.nodes.len()], vec![nfa.starts[0] as u32]);
        let mut entered = vec![Bits::default(); alphabet.count()];
        for (index, node) in nfa.nodes.iter().enumerate().rev() {
            if let Node::Char { set, next } = *node {
                state_of[index] = resumes.len();
                alphabet.sets[set].iter().for_each(|class| insert(&mut entered[class.index()], resumes.len()));
                resumes.push(next as u32);
            }
        }

        let words = resumes.len().div_ceil(64);
        let (moves, jump_numbers, jumps) = Default::default();
        let mut result = BitParallel { words, entered, contexts: [0; _], moves, jump_numbers, jumps };
        let nfa = &Nfa { is_leftmost_first: false, ..nfa.clone() };
        let (mut closure, mut distinct) = (Closure::new(nfa), Vec::new());
        let kinds = if nfa.has_looks() { alphabet.seen_kinds() } else { vec![OTHER] };
        for (before, after) in kinds.iter().flat_map(|&before| kinds.iter().map(move |&after| (before, after))) {
            let none = Bits::default();
            let mut moves = Moves { accepting: none, shifting: none, looping: none, jumping: none, first_jump: 0 };
            let mut jumps = Vec::new();
            for (state, &node) in resumes.iter().enumerate() {
                closure.follow(nfa, &[node], before, after);
                if !closure.accepted.is_empty() {
                    insert(&mut moves.accepting, state);
                }
                for target in closure.chars.iter().map(|&node| state_of[node as usize]) {
                    if target == state + 1 {
                        insert(&mut moves.shifting, state);
                    } else if target == state {
                        insert(&mut moves.looping, state);
                    } else {
                        insert(&mut moves.jumping, state);
                        jumps.resize(state + 1, none);
                        insert(&mut jumps[state], target);
                    }
                }
            }
            let variant = (moves, jumps);
            let index = distinct.iter().position(|known| *known == variant).unwrap_or(distinct.len());
            if index == distinct.len() {
                result.moves.push(Moves { first_jump: result.jump_numbers.len() / 2, ..variant.0 });
                result.add_jumps(&variant.1);
                distinct.push(variant);
            }
            result.contexts[context(before, after)] = index as u8;
        }
        Some(result)
    }

    /// Adds the jumps of one context, given the targets of each state.
    fn add_jumps(&mut self, targets: &[Bits]) {
        let first = self.jumps.len();
        for (state, &to) in targets.iter().enumerate() {
            let number = (first..self.jumps.len()).find(|&number| self.jumps[number].to == to).unwrap_or_else(|| {
                self.jumps.push(Jump { from: Bits::default(), to });
                self.jumps.len() - 1
            });
            insert(&mut self.jumps[number].from, state);
            self.jump_numbers.extend((number as u16).to_le_bytes());
        }
    }

    /// Lends the tables to the engine.
    pub fn view<'a>(&'a self, alphabet: &'a AlphabetTables) -> engine::BitParallel<'a, MAX_WORDS> {
        let BitParallel { entered, contexts, moves, jump_numbers, jumps, .. } = self;
        engine::BitParallel { alphabet: alphabet.view(), entered, contexts: *contexts, moves, jump_numbers, jumps }
    }
}
