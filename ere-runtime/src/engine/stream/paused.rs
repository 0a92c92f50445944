//! A run from one start that stops at the end of a window, and goes on in the next.

use super::automata::alphabet::{Alphabet, EDGE, Place};
use super::automata::asking::Ask;
use super::automata::nfa::Nfa;
use super::automata::stepped::{StateSet, Stepped, carve};
use super::automata::table::{Stop, Table};
use super::heap::Heap;
use super::meter;
use super::span::NONE;
use core::panic::RefUnwindSafe;

/// The most threads of an NFA that a paused run holds without a heap.
pub const INLINE_THREADS: usize = 128;

/// The state of a run.
#[derive(Clone, Debug)]
pub struct PausedRun {
    /// Where the run began, or [`NONE`] if there is no run.
    pub start: usize,
    /// How far it has read.
    pub at: usize,
    /// The end of its match so far, or [`NONE`].
    pub end: usize,
    /// The row of a DFA, or the number of threads of an NFA. It has no meaning before the run has read anything.
    state: usize,
    threads: [u16; INLINE_THREADS],
    heap: Heap,
}

impl Default for PausedRun {
    fn default() -> Self {
        PausedRun { start: NONE, at: 0, end: NONE, state: 0, threads: [0; INLINE_THREADS], heap: Heap::default() }
    }
}

/// An anchored automaton whose runs can be paused.
pub trait Resumable: Sync + RefUnwindSafe {
    /// The classes of characters.
    fn classes(&self) -> &Alphabet<'_>;
    /// Reads on from `run.at`, and returns whether the run has ended. Unless the window `is_last`, its end pauses the run.
    fn read_on(&self, window: &[u8], run: &mut PausedRun, is_last: bool) -> bool;
    /// Whether a paused run has a match that ends where it stands, whatever comes next.
    fn is_final(&self, window: &[u8], run: &mut PausedRun) -> bool;
}

/// Whether `holds` is true at the end of `window` if the stream ends there, and also before each class of character.
fn whatever_follows(alphabet: &Alphabet, window: &[u8], mut holds: impl FnMut(Place) -> bool) -> bool {
    let end = alphabet.place(window, window.len(), alphabet.kind_before(window, window.len()));
    holds(end) && alphabet.kinds.iter().enumerate().all(|(class, &after)| holds(Place { after, class, ..end }))
}

impl Resumable for Table<'_> {
    fn classes(&self) -> &Alphabet<'_> {
        &self.alphabet
    }

    fn read_on(&self, window: &[u8], run: &mut PausedRun, is_last: bool) -> bool {
        let mut at = run.at;
        let first =
            if at == run.start { self.first_row(self.alphabet.kind_before(window, at)) } else { Some(run.state) };
        let Some(mut row) = first else { return true };
        let has_ended = loop {
            Stop { at, row } = self.coast(window, at, row, true);
            let place = self.alphabet.place(window, at, EDGE);
            if place.length == 0 && !is_last {
                break false;
            }
            if self.accepts(row, place.after) {
                run.end = at;
            }
            match self.follow(row, place.class) {
                Some(next) if place.length > 0 => (row, at) = (next, at + place.length),
                _ => break true,
            }
        };
        meter::count(at - run.at);
        (run.at, run.state) = (at, row);
        has_ended
    }

    fn is_final(&self, window: &[u8], run: &mut PausedRun) -> bool {
        let is_final =
            |place: Place| self.accepts(run.state, place.after) && self.follow(run.state, place.class).is_none();
        // Most states accept nothing, and that is quicker to ask.
        self.accepts(run.state, EDGE) && whatever_follows(&self.alphabet, window, is_final)
    }
}

/// An NFA that runs in `WORDS` words of stack, and has at most [`INLINE_THREADS`] threads. If `WORDS` is 0, it runs on
/// the heap.
#[derive(Clone, Copy)]
pub struct ResumableNfa<'a, const WORDS: usize>(pub Nfa<'a>, pub Option<Tests<'a>>);

/// Says whether a condition holds in a text, at a position.
pub type Holds<'a> = &'a (dyn Fn(usize, &[u8], usize) -> bool + Sync + RefUnwindSafe);

/// What an NFA with tests needs. It pauses where it would ask about text that has not come.
#[derive(Clone, Copy)]
pub struct Tests<'a> {
    pub holds: Holds<'a>,
    /// For each condition, the characters after a position that decide it.
    pub needs: &'a [usize],
    /// The characters that the groups need after the end of a match.
    pub groups_need: usize,
}

/// The words of scratch memory that a [`ResumableNfa`] with so many nodes needs.
pub const fn run_words(nodes: usize) -> usize {
    3 * StateSet::words(nodes) + nodes
}

/// The threads of one run, in order of preference.
struct Threads<'a> {
    nfa: &'a Nfa<'a>,
    seen: StateSet<'a>,
    live: StateSet<'a>,
    next: StateSet<'a>,
}

impl Threads<'_> {
    /// Fills `next` with the threads after `place`, and returns whether a match ends there.
    fn step_all(&mut self, place: Place, mut ask: Ask) -> bool {
        let mut accepts = false;
        self.next.clear();
        for &node in self.live.members() {
            if !accepts || !self.nfa.is_leftmost_first {
                accepts |= self.nfa.step_asking(node, place, &mut self.seen, &mut self.next, &mut ask);
            }
        }
        meter::count(self.live.members().len());
        self.seen.clear();
        accepts
    }
}

impl<const WORDS: usize> ResumableNfa<'_, WORDS> {
    /// Lends `work` the threads of `run`, and stores those that it leaves.
    #[inline(never)]
    fn with_threads(&self, run: &mut PausedRun, work: &mut dyn FnMut(&mut Threads) -> bool) -> bool {
        let (nfa, nodes) = (&self.0, self.0.states());
        let mut stack = [0; WORDS];
        let scratch = &mut if WORDS > 0 { &mut stack[..] } else { run.heap.words(run_words(nodes)) };
        let (stored, mut set) = (carve(scratch, nodes), || StateSet::new(scratch, nodes));
        let mut threads = Threads { nfa, seen: set(), live: set(), next: set() };
        if run.at == run.start {
            threads.live.insert(nfa.start);
        } else if WORDS > 0 {
            run.threads[..run.state].iter().for_each(|&node| _ = threads.live.insert(node.into()));
        } else {
            stored[..run.state].iter().for_each(|&node| _ = threads.live.insert(node));
        }
        let result = work(&mut threads);
        let live = threads.live.members();
        stored[..live.len()].copy_from_slice(live);
        run.threads.iter_mut().zip(live).for_each(|(thread, &node)| *thread = node as u16);
        run.state = live.len();
        threads.live.clear();
        threads.next.clear();
        result
    }
}

impl<const WORDS: usize> Resumable for ResumableNfa<'_, WORDS> {
    fn classes(&self) -> &Alphabet<'_> {
        &self.0.alphabet
    }

    fn read_on(&self, window: &[u8], run: &mut PausedRun, is_last: bool) -> bool {
        let (alphabet, mut at, mut end) = (&self.0.alphabet, run.at, run.end);
        let mut before = alphabet.kind_before(window, at);
        let has_come = |at: usize, count: usize| {
            let step =
                |at: usize| if at < window.len() { Some(at + alphabet.class_at(window, at).length) } else { None };
            is_last || (window.len() - at) / 4 >= count || (0..count).try_fold(at, |at, _| step(at)).is_some()
        };
        let has_ended = self.with_threads(run, &mut |threads| {
            while at < window.len() || is_last {
                let place = alphabet.place(window, at, before);
                let mut must_wait = false;
                let accepts = threads.step_all(place, &mut |condition, at| {
                    must_wait |= self.1.is_some_and(|tests| !has_come(at, tests.needs[condition]));
                    self.1.is_some_and(|tests| (tests.holds)(condition, window, at))
                });
                if must_wait {
                    return false;
                }
                end = if accepts { at } else { end };
                if threads.next.members().is_empty() {
                    return end == NONE || self.1.is_none_or(|tests| has_come(end, tests.groups_need));
                }
                core::mem::swap(&mut threads.live, &mut threads.next);
                (at, before) = (at + place.length, place.after);
            }
            false
        });
        (run.at, run.end) = (at, end);
        has_ended
    }

    fn is_final(&self, window: &[u8], run: &mut PausedRun) -> bool {
        run.at == window.len()
            && self.with_threads(run, &mut |threads| {
                whatever_follows(&self.0.alphabet, window, |place| {
                    let mut has_asked = false;
                    let accepts = threads.step_all(place, &mut |_, _| {
                        has_asked = true;
                        false
                    });
                    accepts && !has_asked && threads.next.members().is_empty()
                })
            })
    }
}
