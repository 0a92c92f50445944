//! Finds the groups of a match by simulation, where a tagged DFA would be too large.

use super::automata::alphabet::Place;
use super::automata::nfa::{Nfa, Node};
use super::automata::stepped::{Stepped, carve};
use super::heap::Heap;
use super::meter;
use super::priority::{Outcome, Stepper, Thread};
use super::span::{NONE, Span};

/// One pass over the match follows this many tags. That keeps memory from growing as threads times
/// tags.
const TAGS_PER_PASS: usize = 32;

/// An NFA with tags. It runs in `WORDS` words of stack, or on the heap if `WORDS` is 0.
#[derive(Clone, Copy, Debug)]
pub struct Tagged<'a, const WORDS: usize> {
    /// The automaton.
    pub nfa: Nfa<'a>,
    /// How deep its subexpressions nest.
    pub depth: usize,
    /// The most threads that can be alive.
    pub threads: usize,
}

/// The words of scratch memory that a [`Tagged`] of these sizes needs.
pub const fn scratch_words(nodes: usize, depth: usize, threads: usize, tags: usize) -> usize {
    let followed = if tags < TAGS_PER_PASS { tags } else { TAGS_PER_PASS };
    Stepper::words(nodes, depth) + 2 * threads * (3 + followed)
}

impl<const WORDS: usize> Tagged<'_, WORDS> {
    /// Sets the tags of the match that covers exactly `span`. Returns false if there is no such
    /// match.
    #[inline(never)]
    pub fn run(&self, text: &[u8], span: Span, tags: &mut [usize]) -> bool {
        let mut stack = [0; WORDS];
        let mut heap = Heap::default();
        let words = scratch_words(self.nfa.states(), self.depth, self.threads, tags.len());
        let mut scratch = if WORDS > 0 { &mut stack[..] } else { heap.words(words) };
        let mut stepper = Stepper::new(&self.nfa, self.depth, &mut scratch);
        let mut passes = tags.chunks_mut(TAGS_PER_PASS).enumerate();
        passes.all(|(pass, tags)| self.pass(text, span, &mut stepper, scratch, pass * TAGS_PER_PASS, tags))
    }

    fn pass(
        &self,
        text: &[u8],
        Span { start, end }: Span,
        stepper: &mut Stepper,
        mut scratch: &mut [usize],
        first_tag: usize,
        tags: &mut [usize],
    ) -> bool {
        let width = 3 + tags.len();
        let mut rows = carve(&mut scratch, self.threads * width);
        let mut next_rows = carve(&mut scratch, self.threads * width);
        rows[..3].copy_from_slice(&[self.nfa.start, 0, 0]);
        rows[3..width].fill(NONE);
        let (mut at, mut count) = (start, 1);
        let mut before = self.nfa.alphabet.kind_before(text, start);
        loop {
            let place @ Place { length, .. } = self.nfa.alphabet.place(text, at, before);
            let live = &rows[..count * width];
            let threads = live.chunks_exact(width).map(|row| Thread { node: row[0], depth: row[1], shared: row[2] });
            let result = if at == end { Some(&mut *tags) } else { None };
            let mut step = NextThreads {
                nfa: &self.nfa,
                at,
                first_tag,
                width,
                live,
                next_rows,
                count: 0,
                result,
                accepted: false,
            };
            let steps = stepper.step(threads, place, &mut step);
            meter::count(steps);
            if at >= end || step.count == 0 {
                return step.accepted;
            }
            count = step.count;
            core::mem::swap(&mut rows, &mut next_rows);
            (at, before) = (at + length, place.after);
        }
    }
}

/// Collects the threads that one step yields. A thread's row has its node, its depth and its shared
/// depth, and then its tags.
struct NextThreads<'a> {
    nfa: &'a Nfa<'a>,
    at: usize,
    first_tag: usize,
    width: usize,
    live: &'a [usize],
    next_rows: &'a mut [usize],
    count: usize,
    /// Receives the tags of an accepting path. It is `None` before the end of the match.
    result: Option<&'a mut [usize]>,
    accepted: bool,
}

/// Applies the `Save` and `Unset` nodes of `path` to `tags`, which start at tag number `first`.
pub fn replay<T: Copy>(nfa: &Nfa, path: &[usize], first: usize, here: T, unset: T, tags: &mut [T]) {
    for &node in path.iter().rev() {
        let (low, high, value) = match nfa.node(node) {
            Node::Save { tag, .. } => (tag, tag + 1, here),
            Node::Unset { tag, count, .. } => (tag, tag + count as usize, unset),
            _ => continue,
        };
        for tag in low.max(first)..high.min(first + tags.len()) {
            tags[tag - first] = value;
        }
    }
}

impl Outcome for NextThreads<'_> {
    fn thread(&mut self, thread: Thread, source: usize, path: &[usize]) {
        let row = &mut self.next_rows[self.count * self.width..][..self.width];
        row.copy_from_slice(&self.live[source * self.width..][..self.width]);
        row[..3].copy_from_slice(&[thread.node, thread.depth, thread.shared]);
        replay(self.nfa, path, self.first_tag, self.at, NONE, &mut row[3..]);
        self.count += 1;
    }

    fn accept(&mut self, source: usize, path: &[usize]) {
        if let Some(tags) = &mut self.result {
            tags.copy_from_slice(&self.live[source * self.width..][3..self.width]);
            replay(self.nfa, path, self.first_tag, self.at, NONE, tags);
            self.accepted = true;
        }
    }
}
