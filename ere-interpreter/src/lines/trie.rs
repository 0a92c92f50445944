//! Aho and Corasick's automaton: Knuth-Morris-Pratt for many words at once.
//!
//! Nodes are numbered level by level, so the children of a node lie side by side. The first nodes,
//! where a search spends its time, also have a full row of transitions.
//!
//! Most nodes of a huge list would only spell the end of a single word. Such an end is kept as a *tail* instead, which
//! the search compares with the text.

use super::words::{Ending, WordAutomaton};
use ere_runtime::engine::lazy::cache::ROW;

/// The full rows have at most this many cells, so that they stay in the processor's cache.
const DENSE_CELLS: usize = 1 << 18;
/// Tails begin after this many nodes, which is past every node that a full row leads to.
const NODES_BEFORE_TAILS: usize = 2 * DENSE_CELLS;
/// This bounds the cost of a comparison, and so keeps the search linear.
const LONGEST_TAIL: usize = 64;
const ROOT: u32 = 0;
/// This cell of [`Trie::table`] says that a word ends.
pub const WORD_ENDS: u32 = ROW + 1;
/// This cell leads to a node that has no full row.
const TOO_DEEP: u32 = ROW + 2;

#[derive(Clone, Copy, Debug, Default)]
struct Node {
    /// The node's children run from this index up to the first child of the next node.
    children: u32,
    /// The node for the longest proper suffix of this one.
    failure: u32,
    depth: u32,
    /// The node for the longest word that ends here, not counting its tail. If there is none, this is the root.
    word: u32,
    /// The position of the node's tail in `Trie::tails`.
    tail: u32,
}

/// A trie of words, which are spelled in classes of characters.
#[derive(Debug)]
pub struct Trie {
    nodes: Vec<Node>,
    /// The class that leads to each node.
    labels: Vec<u16>,
    /// Each tail is stored as its length and then its classes. The first tail is empty.
    tails: Vec<u16>,
    dense: Vec<u32>,
    classes: usize,
}

impl Trie {
    /// Builds the automaton for `words`, none of which may be empty.
    pub fn new(mut words: Vec<&[u16]>, classes: usize) -> Trie {
        words.sort_unstable();
        words.dedup();
        let mut trie =
            Trie { nodes: vec![Node::default()], labels: vec![0], tails: vec![0], dense: Vec::new(), classes };
        // The words below each node that has no children yet.
        let mut waiting = std::collections::VecDeque::from([&words[..]]);
        let mut parent = 0;
        while let Some(below) = waiting.pop_front() {
            let (first_child, Node { failure, depth, .. }) = (trie.nodes.len(), trie.nodes[parent]);
            trie.nodes[parent].children = first_child as u32;
            let column = depth as usize;
            let longer = &below[usize::from(below.first().is_some_and(|word| word.len() == column))..];
            for family in longer.chunk_by(|a, b| a[column] == b[column]) {
                let label = family[0][column];
                let failure = if parent == 0 { ROOT } else { trie.step(failure as usize, label) as u32 };
                let rest = &family[0][column + 1..];
                let has_tail = family.len() == 1 && rest.len() <= LONGEST_TAIL && trie.nodes.len() > NODES_BEFORE_TAILS;
                let (is_word, tail) = (has_tail || rest.is_empty(), if has_tail { trie.add_tail(rest) } else { 0 });
                let word = if is_word { trie.nodes.len() as u32 } else { trie.nodes[failure as usize].word };
                trie.nodes.push(Node { children: 0, failure, depth: depth + 1, word, tail });
                trie.labels.push(label);
                waiting.push_back(if has_tail { &[] } else { family });
            }
            if (parent + 1) * classes <= DENSE_CELLS {
                trie.add_dense_row(failure as usize, first_child);
            }
            parent += 1;
        }
        trie.nodes.push(Node { children: parent as u32, ..Node::default() });
        trie
    }

    fn add_tail(&mut self, tail: &[u16]) -> u32 {
        let start = self.tails.len();
        self.tails.push(tail.len() as u16);
        self.tails.extend_from_slice(tail);
        start as u32
    }

    /// Returns the full rows in the form that lanes read. The first row is the root's.
    pub fn table(&self) -> Vec<u32> {
        let (rows, width) = (self.dense.len() / self.classes, self.classes as u32 + 1);
        let cell = |&node: &u32| match self.nodes[node as usize].word {
            ROOT if (node as usize) < rows => node * width,
            ROOT => TOO_DEEP,
            _ => WORD_ENDS,
        };
        self.dense
            .chunks(self.classes)
            .zip(0..)
            .flat_map(|(row, node)| row.iter().map(cell).chain([node * width]))
            .collect()
    }

    /// Adds the full row of the node whose children were just added, from `first_child` on.
    fn add_dense_row(&mut self, failure: usize, first_child: usize) {
        let row = self.dense.len();
        match row {
            0 => self.dense.resize(self.classes, ROOT),
            _ => self.dense.extend_from_within(failure * self.classes..(failure + 1) * self.classes),
        }
        for child in first_child..self.nodes.len() {
            self.dense[row + self.labels[child] as usize] = child as u32;
        }
    }
}

impl WordAutomaton for Trie {
    #[inline(always)]
    fn step(&self, mut state: usize, class: u16) -> usize {
        loop {
            if let Some(&next) = self.dense.get(state * self.classes + class as usize) {
                return next as usize;
            }
            let (first, end) = (self.nodes[state].children as usize, self.nodes[state + 1].children as usize);
            match self.labels[first..end].binary_search(&class) {
                Ok(child) => return first + child,
                Err(_) => state = self.nodes[state].failure as usize,
            }
        }
    }

    fn has_tails(&self) -> bool {
        self.tails.len() > 1
    }

    #[inline(always)]
    fn depth(&self, state: usize) -> usize {
        self.nodes[state].depth as usize
    }

    #[inline(always)]
    fn endings(&self, state: usize) -> impl Iterator<Item = Ending<'_>> {
        let word_at = |state: u32| Some(self.nodes[state as usize].word).filter(|&word| word != ROOT);
        let words =
            std::iter::successors(word_at(state as u32), move |&word| word_at(self.nodes[word as usize].failure));
        words.map(|word| {
            let Node { depth, tail, .. } = self.nodes[word as usize];
            Ending {
                length: depth as usize,
                tail: &self.tails[tail as usize + 1..][..self.tails[tail as usize].into()],
            }
        })
    }
}
