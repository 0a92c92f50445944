//! One step of an NFA with its threads in POSIX order. The simulation and the construction of
//! tagged DFAs both use it.
//!
//! # POSIX order
//!
//! Of two ways to match, POSIX prefers the one whose first subexpression to differ is longer,
//! outer ones before inner ones. So threads form a tree: those in the same instance of a
//! subexpression are neighbours, and each thread need only record how many levels it shares with
//! the one before. A step visits threads best first, and the first to reach a node keeps it.
//! One rule makes that order right: leaving a subexpression waits until every thread inside it
//! has been visited, because whatever stays inside makes it longer.
//!
//! An NFA of the `perl` dialect has no `Open` nodes, so only the order of its splits decides.

use super::automata::alphabet::Place;
use super::automata::nfa::{Nfa, Node};
use super::automata::stepped::{Stepped, carve};

/// One way through the NFA: its node, and its place in the tree of threads.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Thread {
    /// The node that the thread visits next.
    pub node: usize,
    /// How many subexpressions the thread is inside.
    pub depth: usize,
    /// How many of those subexpressions it shares with the previous thread.
    pub shared: usize,
}

/// Receives the results of a step. `source` is the index of the thread that a result came from, and
/// `path` lists the `Save` and `Unset` nodes on the way, the latest first.
pub trait Outcome {
    /// Whether it reads the paths. Leaving them empty is quicker.
    fn wants_paths(&self) -> bool {
        true
    }
    /// Whether it wants the next thread, which is at `node`.
    fn wants_thread(&self, _node: usize) -> bool {
        true
    }
    /// Whether a condition holds where the step is taken.
    fn holds(&mut self, _condition: usize) -> bool {
        false
    }
    /// Receives a thread that consumed the character. Threads come best first.
    fn thread(&mut self, thread: Thread, source: usize, path: &[usize]);
    /// Receives the best path that accepts before the character.
    fn accept(&mut self, source: usize, path: &[usize]);
}

/// On the stack, stands for the end of a subexpression that was entered in this step.
const LEAVE: usize = usize::MAX;

/// Steps threads, in scratch memory that it borrows.
///
/// A *link* says how a path reached a node. It is 1 plus the latest `Save` or `Unset` node on the
/// path. If there is none, it is 1 plus the number of nodes plus the index of the source thread.
#[derive(Debug)]
pub struct Stepper<'a> {
    nfa: &'a Nfa<'a>,
    /// The link by which each node was reached, or 0.
    links: &'a mut [usize],
    /// The nodes reached, for clearing `links`.
    reached: &'a mut [usize],
    reached_count: usize,
    /// Pairs of a node to visit and its link.
    stack: &'a mut [usize],
    /// For each open subexpression, the node after it and the link of the first path out, or 0.
    exits: &'a mut [usize],
    path: &'a mut [usize],
    depth: usize,
    /// How many of the open subexpressions were entered in earlier steps.
    old: usize,
    /// The least depth since the last thread was passed to the `Outcome`.
    shared: usize,
}

/// A path that waits to leave a subexpression.
struct Exit {
    node: usize,
    link: usize,
}

/// The thread that a path came from, and the nodes with tags that it passed.
struct Trace<'a> {
    source: usize,
    path: &'a [usize],
}

impl<'a> Stepper<'a> {
    /// The words of scratch memory needed for this many nodes and this depth of subexpressions.
    pub const fn words(nodes: usize, depth: usize) -> usize {
        5 * nodes + 2 + 2 * depth
    }

    /// Takes the stepper's memory from the front of `scratch`, which must be zeroed.
    pub fn new(nfa: &'a Nfa<'a>, depth: usize, scratch: &mut &'a mut [usize]) -> Self {
        let nodes = nfa.states();
        Stepper {
            nfa,
            links: carve(scratch, nodes),
            reached: carve(scratch, nodes),
            reached_count: 0,
            stack: carve(scratch, 2 * nodes + 2),
            exits: carve(scratch, 2 * depth),
            path: carve(scratch, nodes),
            depth: 0,
            old: 0,
            shared: 0,
        }
    }

    /// Steps `threads` over the character at `place`, and returns how many nodes that visited.
    pub fn step(&mut self, threads: impl Iterator<Item = Thread>, place: Place, outcome: &mut impl Outcome) -> usize {
        self.shared = 0;
        for (source, thread) in threads.enumerate() {
            self.leave_down_to(thread.shared, place, outcome);
            (self.depth, self.old) = (thread.depth, thread.depth);
            if self.visit(thread.node, 1 + self.links.len() + source, place, outcome) {
                break;
            }
        }
        self.leave_down_to(0, place, outcome);
        for &node in &self.reached[..self.reached_count] {
            self.links[node] = 0;
        }
        core::mem::take(&mut self.reached_count)
    }

    fn leave_down_to(&mut self, depth: usize, place: Place, outcome: &mut impl Outcome) {
        while self.depth > depth {
            self.old -= 1;
            if let Some(Exit { node, link }) = self.leave() {
                self.visit(node, link, place, outcome);
            }
        }
    }

    /// Closes the innermost subexpression, and returns the path that was waiting to leave it.
    fn leave(&mut self) -> Option<Exit> {
        self.depth -= 1;
        self.shared = self.shared.min(self.depth);
        let link = core::mem::take(&mut self.exits[self.depth * 2 + 1]);
        if link == 0 { None } else { Some(Exit { node: self.exits[self.depth * 2], link }) }
    }

    /// Follows the paths from `node`, and says whether a leftmost-first match has ended the step.
    fn visit(&mut self, node: usize, link: usize, place: Place, outcome: &mut impl Outcome) -> bool {
        let mut height = 0;
        self.push(&mut height, node, link);
        while height > 0 {
            height -= 2;
            let (node, link) = (self.stack[height], self.stack[height + 1]);
            if node == LEAVE {
                if let Some(Exit { node: next, link }) = self.leave() {
                    self.push(&mut height, next, link);
                }
                continue;
            }
            if self.links[node] != 0 {
                continue;
            }
            self.links[node] = link;
            self.reached[self.reached_count] = node;
            self.reached_count += 1;
            match self.nfa.node(node) {
                Node::Char { set, next } if self.nfa.holds(set, place.class) && outcome.wants_thread(next) => {
                    let thread = Thread { node: next, depth: self.depth, shared: self.shared };
                    self.shared = self.depth;
                    let Trace { source, path } = self.trace(link);
                    outcome.thread(thread, source, path);
                }
                Node::Accept { .. } => {
                    let Trace { source, path } = self.trace(link);
                    outcome.accept(source, path);
                    if self.nfa.is_leftmost_first {
                        return true;
                    }
                }
                Node::Split { first, second } => {
                    self.push(&mut height, second, link);
                    self.push(&mut height, first, link);
                }
                Node::Look { contexts, next } if contexts >> place.context() & 1 == 1 => {
                    self.push(&mut height, next, link);
                }
                Node::Test { condition, holds, next } if outcome.holds(condition) == holds => {
                    self.push(&mut height, next, link);
                }
                Node::Open { next } => {
                    self.depth += 1;
                    self.push(&mut height, LEAVE, 0);
                    self.push(&mut height, next, link);
                }
                Node::Close { must_consume, next } if !must_consume || self.depth <= self.old => {
                    (self.exits[self.depth * 2 - 2], self.exits[self.depth * 2 - 1]) = (next, link);
                }
                Node::Save { next, .. } | Node::Unset { next, .. } => {
                    self.push(&mut height, next, if outcome.wants_paths() { 1 + node } else { link });
                }
                Node::Char { .. } | Node::Look { .. } | Node::Test { .. } | Node::Close { .. } => {}
            }
        }
        false
    }

    #[inline(always)]
    fn push(&mut self, height: &mut usize, node: usize, link: usize) {
        (self.stack[*height], self.stack[*height + 1]) = (node, link);
        *height += 2;
    }

    /// Follows `link` back to its source thread.
    fn trace(&mut self, mut link: usize) -> Trace<'_> {
        let mut length = 0;
        while link <= self.links.len() {
            self.path[length] = link - 1;
            length += 1;
            link = self.links[link - 1];
        }
        Trace { source: link - 1 - self.links.len(), path: &self.path[..length] }
    }
}
