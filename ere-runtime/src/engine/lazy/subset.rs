//! One step of the subset construction, on the NFA's table.
//!
//! # Keys
//!
//! A state is known by its *key*. The first word has its [`Mode`] and the kind of the character behind. Then come the
//! nodes that this character reached, before any ε-move. They are in order of preference if the NFA has one, and
//! otherwise sorted. In a search for the leftmost-longest match, a [`LATER`] stands before the nodes of each later start.
//! In a set, the key ends with the patterns that matched just before the character.

extern crate alloc;

use super::automata::alphabet::{Kind, Place};
use super::automata::nfa::{Nfa, Node};
use super::automata::stepped::Stepped;
use super::meter;
use alloc::vec::Vec;

/// Where matches may start.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Mode {
    /// At the position where the run began.
    Anchored,
    /// At every position until there is a match. The run's last match is then the leftmost.
    Leftmost,
    /// At every position. The run accepts wherever some match ends.
    Anywhere,
}

/// Separates the nodes of one start from those of the next.
const LATER: u32 = 1 << 30;
/// Marks a word of a key as the number of a pattern.
const PATTERN: u32 = 1 << 31;

/// The first word of a key.
pub fn header(mode: Mode, before: Kind) -> u32 {
    (mode as u32) << 8 | before as u32
}

/// The patterns of a set that matched just before the state with this key was entered.
#[inline]
pub fn matched_patterns(key: &[u32]) -> impl Iterator<Item = usize> + '_ {
    key.iter().rev().take_while(|&&word| word >= PATTERN).map(|&word| (word - PATTERN) as usize)
}

/// What a step found.
pub struct Step {
    /// Whether a match ends just before the character.
    pub accepts: bool,
    /// Whether no later match is possible.
    pub is_dead: bool,
}

/// Takes steps, and keeps its scratch memory between them.
#[derive(Clone, Debug, Default)]
pub struct Subsets {
    /// The key that the last step led to.
    pub key: Vec<u32>,
    /// For each node, the last step that visited it, and the last that put it into the key.
    stamps: Vec<[u32; 2]>,
    stamp: u32,
    pending: Vec<u32>,
    accepted: Vec<u32>,
}

impl Subsets {
    /// Steps the state with the key `from` over a character of `class` and of the kind `after`.
    pub fn step(&mut self, nfa: &Nfa, is_set: bool, from: &[u32], class: usize, after: Kind) -> Step {
        let mode = [Mode::Anchored, Mode::Leftmost, Mode::Anywhere][from[0] as usize >> 8];
        let place = Place { before: from[0] as Kind, after, class, length: 0 };
        let is_ordered = nfa.is_leftmost_first && mode != Mode::Anywhere;
        self.begin(nfa);

        let new_start = [LATER, nfa.start as u32];
        let new_start = match mode {
            Mode::Anchored => &[][..],
            Mode::Leftmost if !is_ordered => &new_start[..],
            Mode::Leftmost | Mode::Anywhere => &new_start[1..],
        };
        let mut same_start = 1;
        for &word in from[1..].iter().take_while(|&&word| word < PATTERN).chain(new_start) {
            if !self.accepted.is_empty() && (is_ordered || word == LATER) {
                break;
            } else if word != LATER {
                self.follow(nfa, word, place, is_ordered);
            } else if self.key.len() > same_start {
                self.key[same_start..].sort_unstable();
                self.key.push(LATER);
                same_start = self.key.len();
            }
        }
        if !is_ordered {
            self.key[same_start..].sort_unstable();
        }
        self.key.pop_if(|last| *last == LATER);

        let accepts = !self.accepted.is_empty();
        let mode = if accepts && mode == Mode::Leftmost { Mode::Anchored } else { mode };
        let is_dead = mode == Mode::Anchored && self.key.len() == 1;
        self.key[0] = header(mode, after);
        if is_set {
            self.accepted.sort_unstable();
            self.key.extend(self.accepted.iter().map(|pattern| PATTERN + pattern));
        }
        Step { accepts, is_dead }
    }

    fn begin(&mut self, nfa: &Nfa) {
        if self.stamps.is_empty() || self.stamp == u32::MAX {
            (self.stamps, self.stamp) = (alloc::vec![[0; 2]; nfa.states()], 0);
        }
        self.stamp += 1;
        self.accepted.clear();
        self.key.clear();
        self.key.push(0);
    }

    /// Adds what `node` reaches over the character at `place`. If `is_ordered`, a match cuts off the other paths.
    #[inline]
    fn follow(&mut self, nfa: &Nfa, node: u32, place: Place, is_ordered: bool) {
        let (mut index, stamp) = (node as usize, self.stamp);
        loop {
            while core::mem::replace(&mut self.stamps[index][0], stamp) != stamp {
                meter::count(1);
                match nfa.node(index) {
                    Node::Char { set, next } if nfa.holds(set, place.class) && self.stamps[next][1] != stamp => {
                        self.stamps[next][1] = stamp;
                        self.key.push(next as u32);
                    }
                    Node::Split { first, second } => {
                        self.pending.push(second as u32);
                        index = first;
                    }
                    Node::Look { contexts, next } if contexts >> place.context() & 1 == 1 => index = next,
                    Node::Accept { pattern } => {
                        self.accepted.push(pattern as u32);
                        if is_ordered {
                            self.pending.clear();
                        }
                    }
                    _ => {}
                }
            }
            let Some(other) = self.pending.pop() else { return };
            index = other as usize;
        }
    }
}
