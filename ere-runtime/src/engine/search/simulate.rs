//! Runs an automaton from every start at once. This is both the slowest tier and the guard.
//!
//! A thread is a state and the start that led to it. Threads are kept in order of start, and of
//! two in one state the earlier survives. Threads that read past a match and then fail are
//! *doomed*: the next search puts them first, so that any thread which joins one is dropped.

use super::automata::alphabet::Place;
use super::automata::anchored::Run;
use super::automata::stepped::{BITS, StateSet, Stepped, carve};
use super::guard::{Guard, Scratch};
use super::meter;
use super::span::{NONE, Span};

/// The start of a doomed thread.
const DOOMED: usize = NONE;

/// The scratch that simulating so many states takes.
pub const fn scratch_words(states: usize) -> usize {
    3 * StateSet::words(states) + 3 * states
}

/// What a simulation is after.
#[derive(Clone, Copy)]
struct Goal {
    /// Whether any match will do.
    any: bool,
    /// Whether it must start where the simulation does.
    is_anchored: bool,
    /// In a window, it stops so many bytes before the end.
    margin: usize,
}

/// Simulates `automaton` as a [`Fallback`](super::guard::Fallback), in `scratch`, which is zeroed
/// and has its [`scratch_words`]. If that is empty, the heap serves.
#[inline]
pub fn run<A: Stepped>(
    automaton: &A,
    text: &[u8],
    start: usize,
    any: bool,
    guard: &mut Guard,
    scratch: &mut [usize],
) -> Result<Span, usize> {
    let Outcome { found, stop } =
        simulate::<A, true>(automaton, text, start, Goal { any, is_anchored: false, margin: 0 }, guard, scratch);
    found.ok_or(stop)
}

/// Like [`run`], for a `window` that more text follows. If the leftmost start that has not failed is still undecided
/// `margin` bytes before the end of the window, the result has that start, and an end past the window.
#[inline]
pub fn run_in_window<A: Stepped>(
    automaton: &A,
    window: &[u8],
    margin: usize,
    start: usize,
    guard: &mut Guard,
    scratch: &mut [usize],
) -> Result<Span, usize> {
    let goal = Goal { any: false, is_anchored: false, margin };
    let Outcome { found, stop } = simulate::<A, false>(automaton, window, start, goal, guard, scratch);
    found.ok_or(stop)
}

/// Simulates `automaton` from one start, as a [`RunFn`](super::automata::anchored::RunFn) does.
#[inline]
pub fn run_anchored<A: Stepped>(automaton: &A, text: &[u8], start: usize, any: bool, scratch: &mut [usize]) -> Run {
    let Outcome { found, stop } = simulate::<A, true>(
        automaton,
        text,
        start,
        Goal { any, is_anchored: true, margin: 0 },
        &mut Guard::new(0),
        scratch,
    );
    Run { end: found.map_or(NONE, |span| span.end), stop: stop.min(text.len()) }
}

struct Outcome {
    found: Option<Span>,
    /// Where the last thread ended, or [`NONE`] at the end of the text.
    stop: usize,
}

/// Starts threads from `first` on. The doomed ones stand there, or a character later.
#[cold]
#[inline(never)]
fn simulate<A: Stepped, const IS_WHOLE_TEXT: bool>(
    automaton: &A,
    text: &[u8],
    first: usize,
    Goal { any, is_anchored, margin }: Goal,
    Guard { doomed_at, scratch: memory, .. }: &mut Guard,
    scratch: &mut [usize],
) -> Outcome {
    let (alphabet, states) = (automaton.alphabet(), automaton.states());
    let Scratch { doomed, heap, .. } = memory.get_or_insert_with(Scratch::default);
    let (doomed, mut scratch) = match scratch {
        [] => heap.words(states.div_ceil(BITS) + scratch_words(states)).split_at_mut(states.div_ceil(BITS)),
        _ => (&mut doomed[..], scratch),
    };
    let scratch = &mut scratch;
    let mut seen = StateSet::new(scratch, states);
    let (mut current, mut starts) = (StateSet::new(scratch, states), carve(scratch, states));
    let (mut next, mut next_starts) = (StateSet::new(scratch, states), carve(scratch, states));
    let (survivors, mut survivor_count) = (carve(scratch, states), 0);

    let mut at = first;
    let mut join_doomed = |position: usize, threads: &mut StateSet, starts: &mut [usize]| {
        if doomed_at.take_if(|doomed_at| *doomed_at <= position).is_some() {
            for (index, word) in doomed.iter_mut().enumerate() {
                while *word != 0 {
                    starts[threads.members().len()] = DOOMED;
                    threads.insert(index * BITS + word.trailing_zeros() as usize);
                    *word &= *word - 1;
                }
            }
        }
    };
    join_doomed(at, &mut current, starts);

    let mut before = alphabet.kind_before(text, at);
    let (mut found, mut past_match): (Option<Span>, usize) = (None, 0);
    let stop = loop {
        let may_start = found.is_none() && (!is_anchored || at == first);
        if may_start && automaton.start(before).is_some_and(|state| current.insert(state)) {
            starts[current.members().len() - 1] = at;
        }
        if !IS_WHOLE_TEXT && at + margin >= text.len() {
            let open = starts[..current.members().len()].iter().find(|&&start| start != DOOMED);
            (found, survivor_count) = (open.map(|&start| Span::new(start, text.len() + 1)), 0);
            break if margin == 0 { NONE } else { at };
        }
        let place @ Place { length, .. } = alphabet.place(text, at, before);
        join_doomed(at + length, &mut next, next_starts);
        let mut hopeful = false;
        for (&state, &start) in current.members().iter().zip(starts.iter()) {
            if start != DOOMED && found.is_some_and(|span| start > span.start) {
                break;
            }
            let known = next.members().len();
            let accepts = automaton.step(state, place, &mut seen, &mut next);
            next_starts[known..next.members().len()].fill(start);
            hopeful |= start != DOOMED && next.members().len() > known;
            if accepts && start != DOOMED {
                found = Some(Span::new(start, at));
                if automaton.is_leftmost_first() {
                    break;
                }
            }
        }
        meter::count(current.members().len() + 1);
        // A search for any match does not wait to see whether these threads fail.
        if !any && found.is_some_and(|span| span.end == at) {
            (past_match, survivor_count) = (at + length, next.members().len());
            survivors[..survivor_count].copy_from_slice(next.members());
        }
        seen.clear();
        current.clear();
        core::mem::swap(&mut current, &mut next);
        core::mem::swap(&mut starts, &mut next_starts);
        if length == 0 {
            break NONE;
        }
        at += length;
        before = place.after;
        if current.members().is_empty() || found.is_some() && (!hopeful || any) {
            break at;
        }
    };
    current.clear();

    for &state in &survivors[..survivor_count] {
        doomed[state / BITS] |= 1 << (state % BITS);
        *doomed_at = Some(past_match);
    }
    Outcome { found, stop }
}
