//! Decides conditions in linear time. `docs/linear-time.md` has the argument.
//!
//! A condition is *checked* by reading from its position until the answer is known. One of unbounded length could have
//! the same text read for every position. Once checks have read too much, it is *swept* instead: one pass from the far
//! end of the text finds all the positions at which it holds.

use super::alphabet::Kind;
use super::anchored::Run;
use super::asking::{Ask, Side};
use super::heap::Heap;
use super::meter;
use super::nfa::Nfa;
use super::span::NONE;
use super::stepped::{BITS, StateSet, Stepped};

/// Checks may read the text so many times over. A sweep by the NFA takes about as long as that.
const TOLERANCE: u64 = 32;
/// Checks may read this many bytes besides, so that a short text is never swept.
const GRACE: u64 = 4096;
/// So many bytes of a check are not counted, unless it asks about another condition that is remembered.
const SHORT_CHECK: usize = 32;

/// What is known about the conditions in one text.
#[derive(Clone, Debug, Default)]
pub struct Memo {
    /// The bytes that checks have read.
    read: u64,
    /// For each condition, a word that says whether it has been swept, and then a bit for each position.
    truths: Heap,
}

/// A condition whose checks can read far.
#[derive(Clone, Copy, Debug)]
pub struct Remembered {
    pub side: Side,
    /// Its number among the remembered conditions of its pattern.
    pub row: usize,
    /// How many of those there are.
    pub rows: usize,
    /// Whether it asks about none of them itself.
    pub is_innermost: bool,
}

impl Memo {
    /// Whether `condition` holds at `at`. `sweeping` gives its NFA for the opposite side, whose questions go to `ask`.
    #[inline(always)]
    pub fn holds<'a>(
        &mut self,
        condition: Remembered,
        text: &[u8],
        at: usize,
        check: impl FnOnce(&mut Memo) -> Run,
        sweeping: impl FnOnce() -> Nfa<'a>,
        ask: &dyn Fn(usize, usize, &mut Memo) -> bool,
    ) -> bool {
        if self.read > text.len() as u64 * TOLERANCE + GRACE {
            let nfa = sweeping();
            // A sweep passes over the positions inside a character, where a check ends at once.
            if nfa.alphabet.boundary_from(text, at) == at {
                return self.look_up(condition, text, at, &nfa, ask);
            }
        }
        let Run { end, stop } = check(self);
        let length = stop.abs_diff(at) + 1;
        meter::count(length);
        self.read += length.saturating_sub(if condition.is_innermost { SHORT_CHECK } else { 0 }) as u64;
        end != NONE
    }

    #[inline(never)]
    fn look_up(
        &mut self,
        condition: Remembered,
        text: &[u8],
        at: usize,
        nfa: &Nfa,
        ask: &dyn Fn(usize, usize, &mut Memo) -> bool,
    ) -> bool {
        if self.row(condition, text)[0] == 0 {
            let (mut scratch, side) = (Heap::default(), condition.side.opposite());
            let from = if side == Side::Ahead { 0 } else { text.len() };
            let mut walk = Walk::new(nfa, side, text, from, scratch.words(walk_words(nfa.states())));
            while let Some(end) = walk.next_end(true, &mut |inner, at| ask(inner, at, self)) {
                self.row(condition, text)[1 + end / BITS] |= 1 << (end % BITS);
            }
            self.row(condition, text)[0] = 1;
        }
        meter::count(1);
        self.row(condition, text)[1 + at / BITS] >> (at % BITS) & 1 == 1
    }

    #[inline]
    fn row(&mut self, Remembered { row, rows, .. }: Remembered, text: &[u8]) -> &mut [usize] {
        let width = 2 + text.len() / BITS;
        &mut self.truths.words(rows * width)[row * width..]
    }
}

/// The words of scratch memory that [`check_by_nfa`] takes for an NFA of so many states.
pub const fn walk_words(states: usize) -> usize {
    3 * StateSet::words(states)
}

/// Reads from `at` towards `side` until `nfa` accepts. `scratch` is zeroed. If it is empty, the heap serves.
#[inline(never)]
pub fn check_by_nfa(nfa: &Nfa, side: Side, text: &[u8], at: usize, scratch: &mut [usize], ask: Ask) -> Run {
    let mut heap = Heap::default();
    let scratch = if scratch.is_empty() { heap.words(walk_words(nfa.states())) } else { scratch };
    let mut walk = Walk::new(nfa, side, text, at, scratch);
    Run { end: walk.next_end(false, ask).unwrap_or(NONE), stop: walk.at }
}

/// A simulation of an NFA that only says where matches end.
struct Walk<'a> {
    nfa: &'a Nfa<'a>,
    side: Side,
    text: &'a [u8],
    at: usize,
    before: Kind,
    seen: StateSet<'a>,
    current: StateSet<'a>,
    next: StateSet<'a>,
}

impl<'a> Walk<'a> {
    fn new(nfa: &'a Nfa<'a>, side: Side, text: &'a [u8], at: usize, mut scratch: &'a mut [usize]) -> Self {
        let mut set = || StateSet::new(&mut scratch, nfa.states());
        let (seen, mut current, next) = (set(), set(), set());
        current.insert(nfa.start);
        Walk { nfa, side, text, at, before: side.kind_passed(&nfa.alphabet, text, at), seen, current, next }
    }

    /// The next position at which a match ends. If `starts_everywhere`, a thread starts after each character.
    fn next_end(&mut self, starts_everywhere: bool, mut ask: Ask) -> Option<usize> {
        while !self.current.members().is_empty() {
            let (place, mut accepts) = (self.side.place(&self.nfa.alphabet, self.text, self.at, self.before), false);
            for &state in self.current.members() {
                accepts |= self.nfa.step_asking(state, place, &mut self.seen, &mut self.next, &mut ask);
            }
            meter::count(self.current.members().len());
            if starts_everywhere && place.length > 0 {
                self.next.insert(self.nfa.start);
            }
            self.seen.clear();
            self.current.clear();
            core::mem::swap(&mut self.current, &mut self.next);
            (self.at, self.before) = (self.side.past(place), place.after);
            if accepts {
                return Some(place.at);
            }
        }
        None
    }
}
