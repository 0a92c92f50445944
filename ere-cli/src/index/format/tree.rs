//! The radix tree of words.
//!
//! A node lists its children with the sizes of their subtrees, which follow it in order. Postings
//! lie apart, in the same order. With sizes in place of pointers, no file can describe a cycle or a
//! shared subtree.

use super::error::{Error, ensure};
use super::pages::{Cursor, Pages, put_number, put_string};
use super::postings::Postings;
use ere_core::limits;
use std::io::{Read, Seek};

/// Steers a walk.
pub trait Visitor {
    /// What it knows about the word so far.
    type State: Copy;

    /// The state after `label`, or none to pass over every word that goes on like this.
    fn descend(&mut self, state: Self::State, label: &str) -> Option<Self::State>;

    /// Takes a word. Those of one tree come in sorted order.
    fn visit<R: Read + Seek>(&mut self, word: &str, state: Self::State, postings: Postings<R>) -> Result<(), Error>;
}

/// The nodes for sorted `words`, each with its postings.
pub fn encode(words: &[(&str, &[u8])]) -> Vec<u8> {
    subtree(words, 0)
}

/// The nodes below the first `depth` bytes, which all of `words` share. A leaf has none.
fn subtree(words: &[(&str, &[u8])], depth: usize) -> Vec<u8> {
    let (own, longer) = words.split_at(words.partition_point(|word| word.0.len() == depth));
    let next_char = |word: &(&str, &[u8])| word.0[depth..].chars().next();
    let families: Vec<&[(&str, &[u8])]> = longer.chunk_by(|a, b| next_char(a) == next_char(b)).collect();
    let (mut node, mut below) = (Vec::new(), Vec::new());
    if families.is_empty() {
        return node;
    }
    let postings_size = |words: &[(&str, &[u8])]| words.iter().map(|word| word.1.len() as u64).sum();
    put_number(&mut node, postings_size(own));
    put_number(&mut node, families.len() as u64);
    for family in families {
        let (first, last) = (&family[0].0[depth..], &family[family.len() - 1].0[depth..]);
        let shared = first.chars().zip(last.chars()).take_while(|(a, b)| a == b).map(|pair| pair.0.len_utf8()).sum();
        let child = subtree(family, depth + shared);
        put_string(&mut node, &first.as_bytes()[..shared]);
        put_number(&mut node, child.len() as u64);
        put_number(&mut node, postings_size(family));
        below.extend(child);
    }
    node.extend(below);
    node
}

/// Where a subtree lies.
#[derive(Clone, Debug)]
pub struct Subtree {
    pub nodes: Cursor,
    pub postings: Cursor,
}

pub struct Walk<'a, R> {
    pub pages: &'a mut Pages<R>,
    pub block_count: u64,
    /// The labels from the root to here.
    pub word: String,
}

impl<R: Read + Seek> Walk<'_, R> {
    pub fn subtree<V: Visitor>(&mut self, subtree: Subtree, visitor: &mut V, state: V::State) -> Result<(), Error> {
        let Subtree { mut nodes, mut postings } = subtree;
        let (mut own, mut children) = (postings.len(), Vec::<(String, u64, u64)>::new());
        if !nodes.is_empty() {
            own = self.pages.number(&mut nodes)?;
            for _ in 0..self.pages.number(&mut nodes)? {
                let label = self.pages.text(&mut nodes)?;
                let follows = children.last().and_then(|last| last.0.chars().next()) < label.chars().next();
                ensure(
                    follows && self.word.len() + label.len() <= limits::index::WORD_BYTES,
                    "a label is out of place",
                )?;
                children.push((label, self.pages.number(&mut nodes)?, self.pages.number(&mut nodes)?));
            }
        }
        if own > 0 {
            ensure(!self.word.is_empty(), "a word is empty")?;
            let own = Postings { pages: self.pages, rest: postings.take(own)?, block_count: self.block_count };
            visitor.visit(&self.word, state, own)?;
        }
        for (label, nodes_size, postings_size) in children {
            let child = Subtree { nodes: nodes.take(nodes_size)?, postings: postings.take(postings_size)? };
            if let Some(state) = visitor.descend(state, &label) {
                self.word += &label;
                self.subtree(child, visitor, state)?;
                self.word.truncate(self.word.len() - label.len());
            }
        }
        ensure(nodes.is_empty() && postings.is_empty(), "the parts of a tree do not add up")
    }
}
