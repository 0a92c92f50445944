//! The radix tree of words.
//!
//! A node lists its children with the sizes of their subtrees, which follow it in order. Postings
//! lie apart, in the same order. With sizes in place of pointers, no file can describe a cycle or a
//! shared subtree.

use super::error::{Error, ensure};
use super::pages::{Pages, Region, put_number, put_string};
use super::postings::Postings;
use ere_core::limits;
use std::io::{Read, Seek};

/// Decides which parts of a tree are walked, and takes the words that are found.
pub trait Visitor {
    /// What the visitor knows about the start of a word.
    type Position: Copy;

    /// Returns the position after `label`, or `None` to skip every word that goes on with it.
    fn descend(&mut self, at: Self::Position, label: &str) -> Option<Self::Position>;

    /// Takes a word. The words of one tree come in sorted order.
    fn visit<R: Read + Seek>(&mut self, word: &str, at: Self::Position, postings: Postings<R>) -> Result<(), Error>;
}

pub struct Word<'a> {
    pub text: &'a str,
    pub postings: &'a [u8],
}

/// Encodes the nodes for sorted `words`, below the first `depth` bytes, which they all share. A leaf has no nodes.
pub fn encode(words: &[Word], depth: usize) -> Vec<u8> {
    let (own, longer) = words.split_at(words.partition_point(|word| word.text.len() == depth));
    let next_char = |word: &Word| word.text[depth..].chars().next();
    let families: Vec<&[Word]> = longer.chunk_by(|a, b| next_char(a) == next_char(b)).collect();
    let (mut node, mut below) = (Vec::new(), Vec::new());
    if families.is_empty() {
        return node;
    }
    let postings_size = |words: &[Word]| words.iter().map(|word| word.postings.len() as u64).sum();
    put_number(&mut node, postings_size(own));
    put_number(&mut node, families.len() as u64);
    for family in families {
        let (first, last) = (&family[0].text[depth..], &family[family.len() - 1].text[depth..]);
        let shared = first.chars().zip(last.chars()).take_while(|(a, b)| a == b).map(|pair| pair.0.len_utf8()).sum();
        let child = encode(family, depth + shared);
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
    pub nodes: Region,
    pub postings: Region,
}

pub struct Walk<'a, R> {
    pub pages: &'a mut Pages<R>,
    pub block_count: u64,
    /// The labels from the root to here.
    pub word: String,
}

impl<R: Read + Seek> Walk<'_, R> {
    pub fn subtree<V: Visitor>(&mut self, subtree: Subtree, visitor: &mut V, at: V::Position) -> Result<(), Error> {
        let Subtree { mut nodes, mut postings } = subtree;
        let (mut own, mut children) = (postings.len(), Vec::<(String, u64, u64)>::new());
        if !nodes.is_empty() {
            own = self.pages.number(&mut nodes)?;
            for _ in 0..self.pages.number(&mut nodes)? {
                let label = self.pages.text(&mut nodes)?;
                let follows = children.last().and_then(|last| last.0.chars().next()) < label.chars().next();
                let fits = self.word.len() + label.len() <= limits::index::WORD_BYTES;
                ensure(follows && fits, "a label is out of place")?;
                children.push((label, self.pages.number(&mut nodes)?, self.pages.number(&mut nodes)?));
            }
        }
        if own > 0 {
            ensure(!self.word.is_empty(), "a word is empty")?;
            let own = Postings { pages: self.pages, rest: postings.take(own)?, block_count: self.block_count };
            visitor.visit(&self.word, at, own)?;
        }
        for (label, nodes_size, postings_size) in children {
            let child = Subtree { nodes: nodes.take(nodes_size)?, postings: postings.take(postings_size)? };
            if let Some(at) = visitor.descend(at, &label) {
                self.word += &label;
                self.subtree(child, visitor, at)?;
                self.word.truncate(self.word.len() - label.len());
            }
        }
        ensure(nodes.is_empty() && postings.is_empty(), "the parts of a tree do not add up")
    }
}
