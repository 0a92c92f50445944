//! The program of a backtracker, in which a repeated class is one node, whatever its counts.

use super::automata::alphabet::Alphabet;
use super::simd::probe::LookUp;
use super::simd::vector::Nibbles;

/// The most stretches that an attempt remembers. Further nodes and classes share them.
pub const MOST_STRETCHES: usize = 64;

/// One part of the pattern.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Node {
    pub op: Op,
    /// The node that follows.
    pub next: u16,
    /// The index in [`Backtracker::openings`] of how a path from this node can begin.
    pub opening: u16,
}

/// Two tests that pass wherever a path can begin. They may admit more than they must.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Opening {
    pub first: Nibbles,
    /// Tests the rarest of the next few bytes.
    pub later: LookUp,
}

/// What a node does.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Op {
    /// Consumes the first `length` of these bytes, which are in little-endian order.
    Literal {
        bytes: u64,
        length: u8,
    },
    /// Consumes one character of a class.
    Char {
        class: u16,
    },
    /// Consumes a number of characters of a class.
    Repeat(Repeat),
    /// Prefers the next node, and otherwise goes to `other`. The positions that it has tried are in the stretch `tried`.
    Choice {
        other: u16,
        tried: u8,
    },
    /// An assertion, which holds in the contexts whose bits are set.
    Look {
        contexts: u64,
    },
    /// Records the position in a tag. Unless every match passes here last, a failure restores the tag.
    Save {
        tag: u16,
        is_restored: bool,
    },
    Accept,
}

/// A repeated class.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Repeat {
    pub class: u16,
    pub least: usize,
    /// How many more rounds there may be, or `NONE` if there is no bound.
    pub optional: usize,
    pub order: Order,
    /// The stretch of the positions at which the next node has been tried.
    pub tried: u8,
}

/// The order in which the ends of a repeat are tried.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Order {
    Greedy,
    Lazy,
    /// Only the last end can lead anywhere.
    Possessive,
}

/// A set of characters.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Class {
    /// Exactly its one-byte members.
    pub narrow: Nibbles,
    /// Where its row of [`Backtracker::wide`] begins, or `NONE` if it has no longer members.
    pub wide: usize,
    /// The stretch of its latest run.
    pub run: u8,
}

#[derive(Clone, Copy, Debug)]
pub struct Backtracker<'a> {
    pub alphabet: Alphabet<'a>,
    /// No cycle among them can be passed without consuming.
    pub nodes: &'a [Node],
    pub start: usize,
    pub classes: &'a [Class],
    /// Rows that are not zero at the classes of `alphabet` that are members.
    pub wide: &'a [u8],
    pub openings: &'a [Opening],
    /// How many stretches the nodes and the classes use.
    pub stretches: usize,
    /// Whether the preferred match wins, and not the longest.
    pub is_leftmost_first: bool,
}
