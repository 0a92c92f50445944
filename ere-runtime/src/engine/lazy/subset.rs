//! One step of the subset construction, on the NFA's table.
//!
//! # Keys
//!
//! A state is known by its *key*. The first word has its [`Mode`] and the kind of the character behind. Then come the
//! nodes that this character reached, before any ε-move. They are in order of preference if the NFA has one, and
//! otherwise sorted. In a search for the leftmost-longest match, a `LATER` stands before the nodes of each later start.
//! In a set, the key ends with the patterns that matched just before the character.
//!
//! Where a step depends on a condition, it leads to a *question*. That key has `QUESTION`, the step's column, the number
//! of answers, the answers, and the key of the state. An answer is twice the condition, plus 1 if it holds. The last one
//! is still open.

extern crate alloc;

use super::automata::alphabet::{EDGE, Kind, Place};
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

/// The first word of a question's key.
const QUESTION: u32 = 1 << 16;

/// The condition that the question with this key is about.
#[inline]
pub fn asked_condition(key: &[u32]) -> usize {
    key[2 + key[2] as usize] as usize / 2
}

/// The automaton that is stepped.
#[derive(Clone, Copy)]
pub struct Source<'a> {
    pub nfa: &'a Nfa<'a>,
    pub is_set: bool,
    /// For each condition, its truth before each class and at the end of the text, where that alone decides it. This
    /// may be empty.
    pub verdicts: &'a [Option<bool>],
}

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
    /// Whether it has only led to a question.
    pub asks: bool,
    /// Whether it was taken at the end of the text.
    pub is_end: bool,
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
    answers: Vec<u32>,
    /// The first condition without an answer on which the step has turned out to depend.
    doubt: Option<usize>,
}

impl Subsets {
    /// Steps the state with the key `from` over the class in `column`, or takes that column's answer to a question.
    pub fn step(&mut self, source: Source, mut from: &[u32], mut column: usize) -> Step {
        let Source { nfa, is_set, .. } = source;
        self.answers.clear();
        if let [QUESTION, asked_in, count, ref rest @ ..] = *from {
            let answers;
            (answers, from) = rest.split_at(count as usize);
            self.answers.extend_from_slice(answers);
            self.answers[count as usize - 1] += core::mem::replace(&mut column, asked_in as usize) as u32;
        }
        let is_end = column >= nfa.alphabet.kinds.len();
        let (class, after) = if is_end { (nfa.alphabet.invalid(), EDGE) } else { (column, nfa.alphabet.kinds[column]) };
        let mode = [Mode::Anchored, Mode::Leftmost, Mode::Anywhere][from[0] as usize >> 8];
        let place = Place { at: 0, before: from[0] as Kind, after, class, length: usize::from(!is_end) };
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
                self.follow(source, word, place, is_ordered);
            } else if self.key.len() > same_start {
                self.key[same_start..].sort_unstable();
                self.key.push(LATER);
                same_start = self.key.len();
            }
        }
        if let Some(condition) = self.doubt.take() {
            self.answers.push(2 * condition as u32);
            self.key.clear();
            self.key
                .extend([QUESTION, column as u32, self.answers.len() as u32].iter().chain(&self.answers).chain(from));
            return Step { accepts: false, is_dead: false, asks: true, is_end: false };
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
        Step { accepts, is_dead, asks: false, is_end }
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
    fn follow(&mut self, source: Source, node: u32, place: Place, is_ordered: bool) {
        let (mut index, stamp, nfa) = (node as usize, self.stamp, source.nfa);
        // The path at hand has passed a test of this condition on trust, when so many other paths were pending.
        let mut trusted: Option<(usize, usize)> = None;
        loop {
            while core::mem::replace(&mut self.stamps[index][0], stamp) != stamp {
                meter::count(1);
                match nfa.node(index) {
                    Node::Char { set, next } if nfa.holds(set, place.class) && self.stamps[next][1] != stamp => {
                        self.stamps[next][1] = stamp;
                        self.key.push(next as u32);
                        self.doubt = self.doubt.or(trusted.map(|test| test.0));
                    }
                    Node::Split { first, second } => {
                        self.pending.push(second as u32);
                        index = first;
                    }
                    Node::Look { contexts, next } if contexts >> place.context() & 1 == 1 => index = next,
                    Node::Test { condition, holds, next } => match self.truth(source, condition, place) {
                        Some(truth) if truth != holds => {}
                        Some(_) => index = next,
                        None => (index, trusted) = (next, trusted.or(Some((condition, self.pending.len())))),
                    },
                    Node::Accept { pattern } => {
                        self.doubt = self.doubt.or(trusted.map(|test| test.0));
                        self.accepted.push(pattern as u32);
                        if is_ordered {
                            self.pending.clear();
                        }
                    }
                    _ => {}
                }
            }
            let Some(other) = self.pending.pop() else { return };
            (index, trusted) = (other as usize, trusted.filter(|test| test.1 <= self.pending.len()));
        }
    }

    fn truth(&self, Source { nfa, verdicts, .. }: Source, condition: usize, place: Place) -> Option<bool> {
        let column = place.class + usize::from(place.length == 0);
        let answer =
            || self.answers.iter().find(|&&answer| answer as usize / 2 == condition).map(|answer| answer % 2 == 1);
        verdicts.get(condition * (nfa.alphabet.kinds.len() + 1) + column).copied().flatten().or_else(answer)
    }
}
