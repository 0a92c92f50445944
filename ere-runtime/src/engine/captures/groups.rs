//! Finds the groups of a match by simulation, where a tagged DFA would be too large.
//!
//! # Many tags
//!
//! Each thread has a row, with a few columns that it hands on to its successors. Where the tags fit there, one pass
//! finds them. A row for thousands of tags would make each step quadratic, so the columns then note where the thread's
//! ancestors stood at ten *checkpoints*. The pass thus cuts the winning path into pieces, each of which is cut again,
//! until a piece is one step. Only those steps set tags.

use super::automata::alphabet::Place;
use super::automata::asking::Ask;
use super::automata::nfa::{Nfa, Node};
use super::automata::stepped::{Stepped, carve};
use super::heap::Heap;
use super::meter;
use super::priority::{Outcome, Stepper, Thread};
use super::span::{NONE, Span};

/// The most columns that a thread hands on.
const COLUMNS: usize = 32;
/// A checkpoint takes three columns, and one is kept for the end of the match.
const CUTS: usize = COLUMNS / 3 - 1;

/// An NFA with tags. It runs in `WORDS` words of stack, or on the heap if `WORDS` is 0.
#[derive(Clone, Copy, Debug)]
pub struct Tagged<'a, const WORDS: usize> {
    pub nfa: Nfa<'a>,
    /// How deep its subexpressions nest.
    pub depth: usize,
    /// The most threads that can be alive.
    pub threads: usize,
}

/// The words of scratch memory that a [`Tagged`] of these sizes needs.
pub const fn scratch_words(nodes: usize, depth: usize, threads: usize, tags: usize) -> usize {
    Stepper::words(nodes, depth) + 2 * threads * (3 + if tags < COLUMNS { tags } else { COLUMNS })
}

impl<const WORDS: usize> Tagged<'_, WORDS> {
    /// Sets the tags of the match that covers exactly `span`. Returns false if there is no such match.
    #[inline(never)]
    pub fn run(&self, text: &[u8], span: Span, tags: &mut [usize], ask: Ask) -> bool {
        // In a tuple, a debug build would keep three copies of this array on the stack.
        let mut stack = [0; WORDS];
        let mut heap = Heap::default();
        let words = scratch_words(self.nfa.states(), self.depth, self.threads, tags.len());
        let mut scratch = if WORDS > 0 { &mut stack[..] } else { heap.words(words) };
        let stepper = Stepper::new(&self.nfa, self.depth, &mut scratch);
        let mut simulation = Simulation { nfa: &self.nfa, text, threads: self.threads, stepper, rows: scratch, ask };
        let whole = Piece { start: span.start, node: self.nfa.start, depth: 0, end: span.end, goal: None };
        tags.fill(NONE);
        if tags.len() <= COLUMNS { simulation.pass(whole, None, tags) } else { simulation.follow(whole, tags) }
    }
}

/// A part of the winning path.
#[derive(Clone, Copy)]
struct Piece {
    start: usize,
    /// The node and the depth of the thread at `start`.
    node: usize,
    depth: usize,
    end: usize,
    /// The node of the thread at `end`, or `None` if the path accepts there.
    goal: Option<usize>,
}

struct Simulation<'a> {
    nfa: &'a Nfa<'a>,
    text: &'a [u8],
    threads: usize,
    stepper: Stepper<'a>,
    rows: &'a mut [usize],
    ask: Ask<'a>,
}

impl Simulation<'_> {
    fn place(&self, at: usize) -> Place {
        self.nfa.alphabet.place(self.text, at, self.nfa.alphabet.kind_before(self.text, at))
    }

    /// Applies `piece` to the tags, and says whether there is such a path. See "Many tags".
    fn follow(&mut self, mut piece: Piece, tags: &mut [usize]) -> bool {
        let place = self.place(piece.start);
        if piece.end == piece.start + if piece.goal.is_some() { place.length } else { 0 } {
            let mut winner = Winner { nfa: self.nfa, piece, tags, is_found: false, ask: self.ask };
            let thread = Thread { node: piece.node, depth: piece.depth, shared: 0 };
            let steps = self.stepper.step(Some(thread).into_iter(), place, &mut winner);
            meter::count(steps);
            return winner.is_found;
        }
        let mut checkpoints = [NONE; COLUMNS];
        if !self.pass(piece, Some((piece.end - piece.start).div_ceil(CUTS)), &mut checkpoints) {
            return false;
        }
        for checkpoint in checkpoints.chunks_exact(3).take_while(|checkpoint| checkpoint[0] != NONE) {
            self.follow(Piece { end: checkpoint[0], goal: Some(checkpoint[1]), ..piece }, tags);
            piece = Piece { start: checkpoint[0], node: checkpoint[1], depth: checkpoint[2], ..piece };
        }
        self.follow(piece, tags)
    }

    /// Leaves in `columns` those of the path through `piece`, and says whether there is one. They hold checkpoints
    /// that are `spacing` bytes apart, or without that the tags.
    fn pass(&mut self, piece: Piece, spacing: Option<usize>, columns: &mut [usize]) -> bool {
        let (nfa, width, mut scratch) = (self.nfa, 3 + columns.len(), &mut self.rows[..]);
        let mut rows = carve(&mut scratch, self.threads * width);
        let mut next_rows = carve(&mut scratch, self.threads * width);
        rows[..3].copy_from_slice(&[piece.node, piece.depth, 0]);
        rows[3..width].fill(NONE);
        let (mut at, mut count, mut before) = (piece.start, 1, nfa.alphabet.kind_before(self.text, piece.start));
        let (mut checkpoint, mut column) = (at, 3);
        loop {
            let live = &mut rows[..count * width];
            if let (Some(goal), true) = (piece.goal, at >= piece.end) {
                let winner = live.chunks_exact(width).find(|row| row[0] == goal);
                return winner.map(|row| columns.copy_from_slice(&row[3..])).is_some();
            }
            if spacing.is_some_and(|spacing| at >= piece.end.min(checkpoint + spacing)) {
                for row in live.chunks_exact_mut(width) {
                    (row[column], row[column + 1], row[column + 2]) = (at, row[0], row[1]);
                }
                (checkpoint, column) = (at, column + 3);
            }
            let (live, place) = (&*live, nfa.alphabet.place(self.text, at, before));
            let threads = live.chunks_exact(width).map(|row| Thread { node: row[0], depth: row[1], shared: row[2] });
            let (result, has_tags) = (if at == piece.end { Some(&mut *columns) } else { None }, spacing.is_none());
            let mut step = NextThreads {
                nfa,
                at,
                has_tags,
                width,
                live,
                next_rows,
                count: 0,
                result,
                accepted: false,
                ask: self.ask,
            };
            let steps = self.stepper.step(threads, place, &mut step);
            meter::count(steps);
            if at >= piece.end || step.count == 0 {
                return step.accepted;
            }
            count = step.count;
            core::mem::swap(&mut rows, &mut next_rows);
            (at, before) = (at + place.length, place.after);
        }
    }
}

/// Applies the `Save` and `Unset` nodes of `path` to `tags`.
pub fn replay<T: Copy>(nfa: &Nfa, path: &[usize], here: T, unset: T, tags: &mut [T]) {
    meter::count(path.len());
    for &node in path.iter().rev() {
        match nfa.node(node) {
            Node::Save { tag, .. } => tags[tag] = here,
            Node::Unset { tag, count, .. } => tags[tag..tag + count as usize].fill(unset),
            _ => {}
        }
    }
}

/// Collects the threads that one step yields. A thread's row has its node, its depth and its shared depth, and then
/// its columns.
struct NextThreads<'a> {
    nfa: &'a Nfa<'a>,
    at: usize,
    has_tags: bool,
    width: usize,
    live: &'a [usize],
    next_rows: &'a mut [usize],
    count: usize,
    /// Receives the columns of an accepting path. It is `None` before the end of the match.
    result: Option<&'a mut [usize]>,
    accepted: bool,
    ask: Ask<'a>,
}

impl Outcome for NextThreads<'_> {
    fn wants_paths(&self) -> bool {
        self.has_tags
    }

    fn holds(&mut self, condition: usize) -> bool {
        (self.ask)(condition, self.at)
    }

    fn thread(&mut self, thread: Thread, source: usize, path: &[usize]) {
        let row = &mut self.next_rows[self.count * self.width..][..self.width];
        row.copy_from_slice(&self.live[source * self.width..][..self.width]);
        row[..3].copy_from_slice(&[thread.node, thread.depth, thread.shared]);
        replay(self.nfa, path, self.at, NONE, &mut row[3..]);
        self.count += 1;
    }

    fn accept(&mut self, source: usize, path: &[usize]) {
        if let Some(columns) = &mut self.result {
            columns.copy_from_slice(&self.live[source * self.width..][3..self.width]);
            replay(self.nfa, path, self.at, NONE, columns);
            self.accepted = true;
        }
    }
}

/// Sets the tags along the best path to the goal of a piece that is one step long.
struct Winner<'a> {
    nfa: &'a Nfa<'a>,
    piece: Piece,
    tags: &'a mut [usize],
    is_found: bool,
    ask: Ask<'a>,
}

impl Outcome for Winner<'_> {
    fn wants_thread(&self, node: usize) -> bool {
        !self.is_found && self.piece.goal == Some(node)
    }

    fn holds(&mut self, condition: usize) -> bool {
        (self.ask)(condition, self.piece.start)
    }

    fn thread(&mut self, _: Thread, _: usize, path: &[usize]) {
        replay(self.nfa, path, self.piece.start, NONE, self.tags);
        self.is_found = true;
    }

    fn accept(&mut self, _: usize, path: &[usize]) {
        if self.piece.goal.is_none() {
            replay(self.nfa, path, self.piece.start, NONE, self.tags);
            self.is_found = true;
        }
    }
}
