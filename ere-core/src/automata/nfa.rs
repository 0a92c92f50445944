//! Thompson's NFA, and the ε-closure that the later passes share.

use super::alphabet::Alphabet;
use super::lookup::AlphabetTables;
use ere_runtime::engine::automata::alphabet::{Kind, context};
use ere_runtime::engine::automata::nfa as engine;
pub use ere_runtime::engine::automata::nfa::Node;

/// The nodes of one or more patterns. A `Char` node's set is an index in [`Alphabet::sets`].
#[derive(Clone, Debug)]
pub struct Nfa {
    pub nodes: Vec<Node>,
    /// The first node of each pattern.
    pub starts: Vec<usize>,
    /// Whether a match cuts off all paths of lower priority, as in Perl.
    pub is_leftmost_first: bool,
}

impl Nfa {
    /// Returns whether the NFA has any assertion.
    pub fn has_looks(&self) -> bool {
        self.nodes.iter().any(|node| matches!(node, Node::Look { .. }))
    }

    pub fn has_tests(&self) -> bool {
        self.nodes.iter().any(|node| matches!(node, Node::Test { .. }))
    }

    /// Counts the nodes that consume a character.
    pub fn char_nodes(&self) -> usize {
        self.nodes.iter().filter(|node| matches!(node, Node::Char { .. })).count()
    }

    /// Makes its one start a loop over every class, stray bytes included, which `alphabet` gets a set for.
    pub fn start_everywhere(&mut self, alphabet: &mut Alphabet) {
        let entry = self.nodes.len();
        self.nodes.push(Node::Split { first: self.starts[0], second: entry + 1 });
        self.nodes.push(Node::Char { set: alphabet.sets.len(), next: entry });
        self.starts = vec![entry];
        alphabet.sets.push(alphabet.ids().collect());
    }

    /// Packs the NFA of the first pattern into tables.
    pub fn tables(&self, alphabet: &Alphabet) -> NfaTables {
        let (mut sets, mut ranges) = (vec![0], Vec::new());
        for classes in &alphabet.sets {
            for run in classes.chunk_by(|a, b| a.0 + 1 == b.0) {
                ranges.extend([run[0].0, run[run.len() - 1].0]);
            }
            sets.push(ranges.len() as u32 / 2);
        }
        let (mut nodes, mut looks) = (Vec::with_capacity(self.nodes.len() * 8), Vec::new());
        for node in &self.nodes {
            let [head, next] = node.encode(|contexts| {
                looks.iter().position(|&known| known == contexts).unwrap_or_else(|| {
                    looks.push(contexts);
                    looks.len() - 1
                })
            });
            nodes.extend_from_slice(&(u64::from(next) << 32 | u64::from(head)).to_le_bytes());
        }
        NfaTables {
            nodes,
            sets: sets.into_iter().flat_map(u32::to_le_bytes).collect(),
            ranges: ranges.into_iter().flat_map(u16::to_le_bytes).collect(),
            looks,
            start: self.starts[0],
            is_leftmost_first: self.is_leftmost_first,
        }
    }
}

/// An NFA whose nodes also set tags, for finding groups.
#[derive(Clone, Debug)]
pub struct TaggedNfa {
    pub nfa: Nfa,
    /// How deeply its subexpressions nest.
    pub depth: usize,
}

impl TaggedNfa {
    /// Returns the most threads that can be alive at once.
    pub fn threads(&self) -> usize {
        self.nfa.char_nodes().max(1)
    }
}

/// The tables of an [`engine::Nfa`].
#[derive(Clone, Debug)]
pub struct NfaTables {
    pub nodes: Vec<u8>,
    pub sets: Vec<u8>,
    pub ranges: Vec<u8>,
    pub looks: Vec<u64>,
    pub start: usize,
    pub is_leftmost_first: bool,
}

impl NfaTables {
    /// Lends the tables to the engine.
    pub fn view<'a>(&'a self, alphabet: &'a AlphabetTables) -> engine::Nfa<'a> {
        engine::Nfa {
            alphabet: alphabet.view(),
            nodes: &self.nodes,
            sets: &self.sets,
            ranges: &self.ranges,
            looks: &self.looks,
            start: self.start,
            is_leftmost_first: self.is_leftmost_first,
        }
    }
}

/// Computes ε-closures, and keeps its scratch memory between calls.
#[derive(Clone, Debug)]
pub struct Closure {
    /// The `Char` nodes that the last call reached, and the tests that it stopped at.
    pub chars: Vec<u32>,
    /// The truth of each condition. A test of one that is `None` stops its path. If this is empty, every test passes.
    pub truths: Vec<Option<bool>>,
    /// The patterns whose `Accept` nodes the last call reached.
    pub accepted: Vec<u32>,
    /// How many nodes all calls together have visited.
    pub work: usize,
    /// The call that last visited each node.
    visited: Vec<u64>,
    call: u64,
    pending: Vec<usize>,
}

impl Closure {
    pub fn new(nfa: &Nfa) -> Closure {
        let visited = vec![0; nfa.nodes.len()];
        Closure {
            chars: Vec::new(),
            truths: Vec::new(),
            accepted: Vec::new(),
            work: 0,
            visited,
            call: 0,
            pending: Vec::new(),
        }
    }

    /// Follows the ε-moves from the nodes `from`, between characters of the given kinds. It fills
    /// `chars` and `accepted` in order of priority.
    pub fn follow(&mut self, nfa: &Nfa, from: &[u32], before: Kind, after: Kind) {
        self.chars.clear();
        self.accepted.clear();
        self.call += 1;
        self.pending.extend(from.iter().rev().map(|&node| node as usize));
        let (nodes, visited) = (&nfa.nodes[..], &mut self.visited[..]);
        while let Some(mut index) = self.pending.pop() {
            while visited[index] != self.call {
                visited[index] = self.call;
                self.work += 1;
                match nodes[index] {
                    Node::Char { .. } => self.chars.push(index as u32),
                    Node::Accept { pattern } => {
                        self.accepted.push(pattern as u32);
                        if nfa.is_leftmost_first {
                            self.pending.clear();
                        }
                    }
                    Node::Split { first, second } => {
                        self.pending.push(second);
                        index = first;
                    }
                    Node::Look { contexts, .. } if contexts >> context(before, after) & 1 == 0 => {}
                    Node::Test { condition, .. } if self.truths.get(condition) == Some(&None) => {
                        self.chars.push(index as u32)
                    }
                    Node::Test { condition, holds, .. } if self.truths.get(condition) == Some(&Some(!holds)) => {}
                    Node::Look { next, .. }
                    | Node::Test { next, .. }
                    | Node::Open { next }
                    | Node::Close { next, .. }
                    | Node::Save { next, .. }
                    | Node::Unset { next, .. } => index = next,
                }
            }
        }
    }
}
