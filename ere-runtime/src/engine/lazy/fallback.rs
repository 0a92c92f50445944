//! The guard's fallback on a lazy DFA.
//!
//! One DFA runs from every start at once, and finds where the leftmost match ends. That of the reversed pattern then
//! finds where it starts. This ends retrying, but not rescanning, because the DFA forgets its doomed threads. Where
//! rescanning adds up, the simulation takes over, which remembers them.

use super::automata::anchored::Run;
use super::automata::asking::{Answered, Ask};
use super::cache::{Cache, Capacity, DEAD};
use super::dfa::{LazyDfa, Paused};
use super::meter;
use super::search::guard::Guard;
use super::search::simulate;
use super::search::unanchored::OVERTIME;
use super::span::{NONE, Span};
use super::subset::Mode;

/// The states that one thread has made for a pattern and for its reverse.
#[derive(Clone, Debug)]
pub struct Caches {
    pub forward: Cache,
    pub reverse: Cache,
}

impl Caches {
    /// Shares `capacity` out. The reverse DFA reads only matches, so it gets a quarter.
    pub fn new(capacity: Capacity) -> Caches {
        let quarters = |count: usize| Cache::new(Capacity { bytes: capacity.bytes / 4 * count, ..capacity });
        Caches { forward: quarters(3), reverse: quarters(1) }
    }
}

/// What a search runs on.
pub struct Automata<'a, R> {
    pub forward: &'a LazyDfa<'a>,
    /// Gives the DFA of the reversed pattern.
    pub reverse: R,
    pub caches: &'a mut Caches,
    pub ask: Ask<'a>,
}

/// Searches as a [`Fallback`](super::search::guard::Fallback) does. With `any`, only the end of the match is right, and
/// `reverse` is not called.
#[inline]
pub fn search<'a>(
    Automata { forward, reverse, caches, ask }: Automata<impl FnOnce() -> LazyDfa<'a>>,
    text: &[u8],
    start: usize,
    any: bool,
    guard: &mut Guard,
) -> Result<Span, usize> {
    if guard.doomed_at.is_some() || guard.has_rescanned_too_much(start) {
        return simulate::run(&Answered::new(&forward.nfa, ask), text, start, any, guard, &mut []);
    }
    let is_in_character = forward.nfa.alphabet.boundary_from(text, start) > start;
    let mode = match any {
        // Only an empty match can start there, and reading on would misjudge the character's kind.
        _ if is_in_character => Mode::Anchored,
        true => Mode::Anywhere,
        false => Mode::Leftmost,
    };
    let (cache, mut until) = (&mut caches.forward, guard.fallback_until(start));
    let mut run = forward.begin(cache, mode, text, start);
    loop {
        run = forward.resume(cache, text, run, until, any, ask);
        if run.row == DEAD || forward.is_idle(cache, run.row) {
            break;
        }
        until = run.at + OVERTIME;
    }
    let Paused { at, row, end } = run;
    meter::count(at - start + 1);
    if end == NONE {
        return Err(if row == DEAD && !is_in_character { NONE } else { at });
    }
    guard.scratch().rescanned += (at - end) as u64;
    if any || end == start {
        return Ok(Span { start, end });
    }
    let Run { end: start, .. } = reverse().run_back(&mut caches.reverse, text, start, end, ask);
    Ok(Span { start, end })
}
