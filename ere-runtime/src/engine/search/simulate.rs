//! Runs an automaton from every start at once. This is both the slowest tier and the guard.
//!
//! A thread is a state and the start that led to it. Threads are kept in order of start, and of
//! two in one state the earlier survives. Threads that read past a match and then fail are
//! *doomed*: the next search puts them first, so that any thread which joins one is dropped.

use super::automata::stepped::{BITS, StateSet, Stepped, carve};
use super::guard::{Goal, Guard, Scratch};
use super::meter;
use super::span::{NONE, Span};

/// The start of a doomed thread.
const DOOMED: usize = NONE;

/// The scratch that simulating so many states takes.
pub const fn scratch_words(states: usize) -> usize {
    3 * StateSet::words(states) + 3 * states
}

/// Simulates `automaton` as a [`Fallback`](super::guard::Fallback), in `scratch`, which is zeroed
/// and has its [`scratch_words`]. If that is empty, the heap serves.
#[cold]
#[inline(never)]
pub fn run<A: Stepped>(
    automaton: &A,
    text: &[u8],
    start: usize,
    goal: Goal,
    guard: &mut Guard,
    scratch: &mut [usize],
) -> Result<Span, usize> {
    let (states, Scratch { doomed, heap }) = (automaton.states(), guard.scratch.get_or_insert_with(Scratch::default));
    let (doomed, scratch) = match scratch {
        [] => heap.words(states.div_ceil(BITS) + scratch_words(states)).split_at_mut(states.div_ceil(BITS)),
        _ => (&mut doomed[..], scratch),
    };
    simulate(automaton, text, start, goal, (&mut guard.doomed_at, doomed), scratch)
}

/// Threads start from `first` on. The doomed ones stand there, or a character later.
fn simulate<A: Stepped>(
    automaton: &A,
    text: &[u8],
    first: usize,
    goal: Goal,
    (doomed_at, doomed): (&mut Option<usize>, &mut [usize]),
    mut scratch: &mut [usize],
) -> Result<Span, usize> {
    let (alphabet, states) = (automaton.alphabet(), automaton.states());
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
    let resume = loop {
        let may_start = found.is_none() && (goal != Goal::LongestAnchored || at == first);
        if may_start && automaton.start(before).is_some_and(|state| current.insert(state)) {
            starts[current.members().len() - 1] = at;
        }
        let (place, length) = alphabet.place(text, at, before);
        join_doomed(at + length, &mut next, next_starts);
        let mut hopeful = false;
        for (&state, &start) in current.members().iter().zip(starts.iter()) {
            if start != DOOMED && found.is_some_and(|span| start > span.0) {
                break;
            }
            let known = next.members().len();
            let accepts = automaton.step(state, place, &mut seen, &mut next);
            next_starts[known..next.members().len()].fill(start);
            hopeful |= start != DOOMED && next.members().len() > known;
            if accepts && start != DOOMED {
                found = Some((start, at));
                if automaton.is_leftmost_first() {
                    break;
                }
            }
        }
        meter::count(current.members().len() + 1);
        // A search for any match does not wait to see whether these threads fail.
        if goal == Goal::Longest && found.is_some_and(|span| span.1 == at) {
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
        if current.members().is_empty() || found.is_some() && (!hopeful || goal == Goal::Any) {
            break at;
        }
    };
    current.clear();

    let span = found.ok_or(resume)?;
    for &state in &survivors[..survivor_count] {
        doomed[state / BITS] |= 1 << (state % BITS);
        *doomed_at = Some(past_match);
    }
    Ok(span)
}
