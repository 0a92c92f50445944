//! The ways to run a backtracker.
//!
//! It is only a quick way to an answer. It gives up after a few steps for each byte that it has reached, and an
//! automaton then decides.

use super::attempt::{Attempt, Goal, Outcome};
use super::automata::anchored::Run;
use super::nodes::{Backtracker, MOST_STRETCHES};
use super::search::guard::{Guard, Verdict};
use super::span::{NONE, Span};
use super::stretch::Stretch;

/// Runs from `start`, as a [`RunFn`](super::automata::anchored::RunFn) does. If it gives up, `exact` runs in its place.
#[inline(always)]
pub fn run(
    program: &Backtracker,
    exact: impl Fn(&[u8], usize, bool) -> Run,
    text: &[u8],
    start: usize,
    any: bool,
) -> Run {
    if !program.openings[program.nodes[program.start].opening as usize].admits(text, start) {
        return Run { end: NONE, stop: start };
    }
    let Outcome { found, furthest, has_given_up, .. } =
        attempt(program, text, Span::new(start, start), goal(program, any), &mut []);
    let Run { end, stop } = if has_given_up { exact(text, start, any) } else { Run { end: found.end, stop: furthest } };
    Run { end, stop: stop.max(furthest) }
}

/// Searches as a [`Fallback`](super::search::guard::Fallback) does, or gives `None` to leave that to an automaton.
///
/// What it learns from one start serves the next, but is forgotten after a match. So its steps count as rescanning.
pub fn search(program: &Backtracker, text: &[u8], start: usize, any: bool, guard: &mut Guard) -> Option<Verdict> {
    if guard.doomed_at.is_some() || guard.has_rescanned_too_much(start) {
        return None;
    }
    let sifted_until = guard.scratch().sifted_until;
    let last = if start < sifted_until { sifted_until - 1 } else { guard.fallback_until(start) };
    let starts = Span::new(start, last.min(text.len()));
    let Outcome { found, steps, has_given_up, .. } = attempt(program, text, starts, goal(program, any), &mut []);
    guard.scratch().rescanned += steps as u64;
    match found.end {
        _ if has_given_up && found.start == start => None,
        end if has_given_up || end == NONE => Some(Err(found.start)),
        _ => Some(Ok(found)),
    }
}

/// Sets the tags of the match that covers exactly `span`. Returns false if it gives up or there is no such match.
pub fn write_tags(program: &Backtracker, text: &[u8], span: Span, tags: &mut [usize]) -> bool {
    tags.fill(NONE);
    let outcome = attempt(program, text, Span::new(span.start, span.start), Goal::EndingAt(span.end), tags);
    outcome.found.end != NONE
}

#[inline(always)]
fn goal(program: &Backtracker, any: bool) -> Goal {
    match (any, program.is_leftmost_first) {
        (true, _) => Goal::Any,
        (false, true) => Goal::Preferred,
        (false, false) => Goal::Longest,
    }
}

/// Tries the starts from the first of `starts` to the last, both included.
#[inline(never)]
fn attempt(program: &Backtracker, text: &[u8], starts: Span, goal: Goal, tags: &mut [usize]) -> Outcome {
    // Clearing all the stretches would take as long as a short match.
    let (mut few, mut more, mut most);
    let stretches: &mut [Stretch] = match program.stretches {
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
    Attempt::new(program, text, starts.start, goal, stretches, tags).first_match(starts)
}
