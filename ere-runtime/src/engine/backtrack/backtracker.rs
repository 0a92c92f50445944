//! A program in which a repeated class is one node, whatever its counts.
//!
//! It is only a quick way to an answer. It gives up after a few steps for each byte that it has reached, and an
//! automaton then decides.

use super::attempt::{Attempt, Goal, Outcome};
use super::automata::alphabet::Alphabet;
use super::automata::anchored::Run;
use super::search::guard::{Guard, Verdict};
use super::simd::probe::LookUp;
use super::simd::vector::Nibbles;
use super::span::{NONE, Span};
use super::stretch::Stretch;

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
    /// How many more rounds there may be, or [`NONE`] if there is no bound.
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
    /// Where its row of [`Backtracker::wide`] begins, or [`NONE`] if it has no longer members.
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

impl Backtracker<'_> {
    /// Runs from `start`, as a [`RunFn`](super::automata::anchored::RunFn) does. If it gives up, `exact` runs in its place.
    #[inline(always)]
    pub fn run(&self, exact: impl Fn(&[u8], usize, bool) -> Run, text: &[u8], start: usize, any: bool) -> Run {
        if !self.openings[self.nodes[self.start].opening as usize].admits(text, start) {
            return Run { end: NONE, stop: start };
        }
        let Outcome { found, furthest, has_given_up, .. } =
            self.attempt(text, Span::new(start, start), self.goal(any), &mut []);
        let Run { end, stop } =
            if has_given_up { exact(text, start, any) } else { Run { end: found.end, stop: furthest } };
        Run { end, stop: stop.max(furthest) }
    }

    /// Searches as a [`Fallback`](super::search::guard::Fallback) does, or gives `None` to leave that to an automaton.
    ///
    /// What it learns from one start serves the next, but is forgotten after a match. So its steps count as rescanning.
    pub fn search(&self, text: &[u8], start: usize, any: bool, guard: &mut Guard) -> Option<Verdict> {
        if guard.doomed_at.is_some() || guard.has_rescanned_too_much(start) {
            return None;
        }
        let sifted_until = guard.scratch().sifted_until;
        let last = if start < sifted_until { sifted_until - 1 } else { guard.fallback_until(start) };
        let starts = Span::new(start, last.min(text.len()));
        let Outcome { found, steps, has_given_up, .. } = self.attempt(text, starts, self.goal(any), &mut []);
        guard.scratch().rescanned += steps as u64;
        match found.end {
            _ if has_given_up && found.start == start => None,
            end if has_given_up || end == NONE => Some(Err(found.start)),
            _ => Some(Ok(found)),
        }
    }

    /// Sets the tags of the match that covers exactly `span`. Returns false if it gives up or there is no such match.
    pub fn write_tags(&self, text: &[u8], span: Span, tags: &mut [usize]) -> bool {
        tags.fill(NONE);
        let outcome = self.attempt(text, Span::new(span.start, span.start), Goal::EndingAt(span.end), tags);
        outcome.found.end != NONE
    }

    #[inline(always)]
    fn goal(&self, any: bool) -> Goal {
        match (any, self.is_leftmost_first) {
            (true, _) => Goal::Any,
            (false, true) => Goal::Preferred,
            (false, false) => Goal::Longest,
        }
    }

    /// Tries the starts from the first of `starts` to the last, both included.
    #[inline(never)]
    fn attempt(&self, text: &[u8], starts: Span, goal: Goal, tags: &mut [usize]) -> Outcome {
        // Clearing all the stretches would take as long as a short match.
        let (mut few, mut more, mut most);
        let stretches: &mut [Stretch] = match self.stretches {
            ..=4 => {
                few = [Stretch::UNUSED; 4];
                &mut few
            }
            5..=16 => {
                more = [Stretch::UNUSED; 16];
                &mut more
            }
            _ => {
                most = [Stretch::UNUSED; MOST_STRETCHES];
                &mut most
            }
        };
        Attempt::new(self, text, starts.start, goal, stretches, tags).first_match(starts)
    }
}
