//! Thompson's NFA as a table.

use super::alphabet::{Alphabet, Kind, Place, read_word, read16, read32};
use super::stepped::{StateSet, Stepped};

/// A state of the NFA. The last four kinds occur only in an NFA that finds groups.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Node {
    /// Consumes a character that is in the set.
    Char { set: usize, next: usize },
    /// Goes both ways, and prefers the first.
    Split { first: usize, second: usize },
    /// An assertion, which holds in the contexts whose bits are set.
    Look { contexts: u64, next: usize },
    /// Goes on if the truth of a condition is `holds`.
    Test { condition: usize, holds: bool, next: usize },
    /// Reports a match of one of the patterns.
    Accept { pattern: usize },
    /// Enters a subexpression whose length counts under the POSIX rules.
    Open { next: usize },
    /// Leaves the subexpression. With `must_consume`, it fails if the subexpression was empty.
    Close { must_consume: bool, next: usize },
    /// Records the position in a tag.
    Save { tag: usize, next: usize },
    /// Unsets up to 255 consecutive tags.
    Unset { tag: usize, count: u8, next: usize },
}

impl Node {
    /// Packs the node into two words. `number_look` gives an assertion's index in [`Nfa::looks`].
    pub fn encode(self, number_look: impl FnOnce(u64) -> usize) -> [u32; 2] {
        let (kind, value, next) = match self {
            Node::Char { set, next } => (0, set, next),
            Node::Split { first, second } => (1, first, second),
            Node::Look { contexts, next } => (2, number_look(contexts), next),
            Node::Accept { pattern } => (3, pattern, 0),
            Node::Test { condition, holds, next } => (4, condition << 1 | holds as usize, next),
            Node::Open { next } => (5, 2, next),
            Node::Close { must_consume, next } => (5, must_consume as usize, next),
            Node::Save { tag, next } => (6, tag, next),
            Node::Unset { tag, count, next } => (7, tag << 8 | count as usize, next),
        };
        [(value << 3 | kind) as u32, next as u32]
    }
}

/// An NFA whose nodes and sets are packed into byte strings.
#[derive(Clone, Copy, Debug)]
pub struct Nfa<'a> {
    /// The classes of characters.
    pub alphabet: Alphabet<'a>,
    /// Two `u32` for each node, as [`Node::encode`] packs them.
    pub nodes: &'a [u8],
    /// The `u32` index in `ranges` at which each set begins, and one more for the end.
    pub sets: &'a [u8],
    /// Sorted inclusive ranges of classes, as pairs of `u16`.
    pub ranges: &'a [u8],
    /// The contexts of each distinct assertion.
    pub looks: &'a [u64],
    /// The first node.
    pub start: usize,
    /// Whether a match cuts off all paths of lower priority, as in Perl.
    pub is_leftmost_first: bool,
}

impl Nfa<'_> {
    /// Unpacks node number `index`.
    #[inline(always)]
    pub fn node(&self, index: usize) -> Node {
        let (head, next) = (read_word(self.nodes, index * 2), read32(self.nodes, index * 2 + 1));
        let value = (head >> 3) as usize;
        match head & 7 {
            0 => Node::Char { set: value, next },
            1 => Node::Split { first: value, second: next },
            2 => Node::Look { contexts: self.looks[value], next },
            3 => Node::Accept { pattern: value },
            4 => Node::Test { condition: value >> 1, holds: value & 1 == 1, next },
            5 if value == 2 => Node::Open { next },
            5 => Node::Close { must_consume: value == 1, next },
            6 => Node::Save { tag: value, next },
            _ => Node::Unset { tag: (head >> 11) as usize, count: value as u8, next },
        }
    }

    /// Whether a set holds a class.
    #[inline]
    pub fn holds(&self, set: usize, class: usize) -> bool {
        let (mut low, mut high) = (read32(self.sets, set), read32(self.sets, set + 1));
        while low < high {
            let middle = (low + high) / 2;
            if class < read16(self.ranges, middle * 2) {
                high = middle;
            } else if class > read16(self.ranges, middle * 2 + 1) {
                low = middle + 1;
            } else {
                return true;
            }
        }
        false
    }

    /// Works like [`Stepped::step`]. `ask` says whether a condition holds at a position.
    #[inline]
    pub fn step_asking(
        &self,
        mut index: usize,
        place: Place,
        seen: &mut StateSet,
        reached: &mut StateSet,
        ask: &mut impl FnMut(usize, usize) -> bool,
    ) -> bool {
        // The splits whose second way is still to be tried form a stack. To save memory, it is kept
        // in the members of `seen` from `bottom` to `top`.
        let (bottom, mut accepts) = (seen.members().len(), false);
        let mut top = bottom;
        loop {
            while seen.insert(index) {
                match self.node(index) {
                    Node::Char { set, next } if self.holds(set, place.class) => _ = reached.insert(next),
                    Node::Split { first, .. } => {
                        seen.swap_newest_with(top);
                        (top, index) = (top + 1, first);
                    }
                    Node::Look { contexts, next } if contexts >> place.context() & 1 == 1 => index = next,
                    Node::Test { condition, holds, next } if ask(condition, place.at) == holds => index = next,
                    Node::Accept { .. } if self.is_leftmost_first => return true,
                    Node::Accept { .. } => accepts = true,
                    _ => {}
                }
            }
            if top == bottom {
                return accepts;
            }
            top -= 1;
            if let Node::Split { second, .. } = self.node(seen.members()[top]) {
                index = second;
            }
        }
    }
}

impl Stepped for Nfa<'_> {
    fn alphabet(&self) -> &Alphabet<'_> {
        &self.alphabet
    }

    fn states(&self) -> usize {
        self.nodes.len() / 8
    }

    #[inline]
    fn start(&self, _: Kind) -> Option<usize> {
        Some(self.start)
    }

    fn is_leftmost_first(&self) -> bool {
        self.is_leftmost_first
    }

    #[inline]
    fn step(&self, index: usize, place: Place, seen: &mut StateSet, reached: &mut StateSet) -> bool {
        self.step_asking(index, place, seen, reached, &mut |_, _| false)
    }
}
