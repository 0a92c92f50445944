//! The guard that keeps retries linear. `docs/linear-time.md` has the argument.

use super::automata::anchored::Run;
use super::automata::conditions::Memo;
use super::heap::Heap;
use super::meter;
use super::simd::skip::{Ranges, skip_until};
use super::span::{NONE, Span};

/// The most states whose guard works on the stack.
pub const STACK_STATES: usize = 512;
/// How much may be wasted for each byte of progress.
const TOLERANCE: u64 = 8;
/// Waste that is always forgiven, so that short texts seldom leave the quick path.
const GRACE: u64 = 1024;
/// The fewest bytes that a fallback reads in one turn. Tripping again wastes about 3% of that time.
const SHORTEST_FALLBACK: usize = 8192;

/// What retrying wastes, in eighths of the time that the fallback takes for a byte.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Prices {
    /// The price of a byte that is read in vain.
    pub byte: u32,
    /// The price of a start that fails.
    pub start: u32,
}

/// The prices beside a simulation, which is at least eight times slower than a DFA.
pub const SLOW_FALLBACK: Prices = Prices { byte: 1, start: 0 };
/// The prices beside a fallback that takes one step a byte. Direct code takes about half as long, and a mispredicted start three times.
pub const QUICK_FALLBACK: Prices = Prices { byte: 4, start: 24 };
/// The prices of a backtracker's runs, which take some 60 ns to begin and forget what the one before has learned.
pub const BACKTRACKING_FALLBACK: Prices = Prices { byte: 4, start: 320 };

/// Searches from a start on in linear time, whatever the text, for any match if the flag is set.
/// Where it finds none, `Err` holds a position before which none starts; in any case none starts
/// at the start.
pub type Fallback = fn(&[u8], usize, bool, &mut Guard) -> Verdict;
/// The result of a [`Fallback`].
pub type Verdict = Result<Span, usize>;

/// What the guard remembers between matches.
#[derive(Clone, Debug, Default)]
pub struct Guard {
    /// The origin of the search times the tolerance, plus the price of all that was read in vain since.
    pub wasted: u64,
    /// The position at which the doomed states hold, if there are any.
    pub doomed_at: Option<usize>,
    /// Made when it is first needed, which for most searches is never.
    #[cfg(not(omit = "scratch"))]
    pub scratch: Option<Scratch>,
}

/// The memory of the fallback.
#[derive(Clone, Debug, Default)]
pub struct Scratch {
    /// The doomed states of a small automaton, as bits; or in the first word, the unanchored DFA's row that has them.
    pub doomed: [usize; STACK_STATES / usize::BITS as usize],
    /// For a large automaton, this holds the doomed states and all else.
    pub heap: Heap,
    /// What the quicker part of a fallback has wasted: a lazy DFA past its matches, a backtracker, or further retries.
    pub rescanned: u64,
    #[cfg(not(omit = "memo"))]
    pub memo: Memo,
    /// A sieve has left the starts before this position to other engines.
    pub sifted_until: usize,
    fallback_until: usize,
    /// Each required byte was seen before this position.
    required_until: usize,
}

/// How much may be wasted by the time that a search has come to `at`.
#[inline(always)]
fn allowance(at: usize) -> u64 {
    at as u64 * TOLERANCE + GRACE
}

impl Guard {
    /// The guard of a search that begins at `origin`.
    #[inline(always)]
    pub fn new(origin: usize) -> Guard {
        Guard { wasted: (origin as u64).saturating_mul(TOLERANCE), ..Guard::default() }
    }

    /// Whether the fallback must take the search on from `start`, because waste has outrun progress.
    #[inline(always)]
    pub fn is_tripped(&self, start: usize) -> bool {
        self.wasted > allowance(start) || self.doomed_at.is_some()
    }

    /// What a run from `start` leads to, as for a [`Fallback`]. What it read in vain is charged at `price`.
    #[inline(always)]
    pub fn charge(&mut self, start: usize, run: Run, price: Prices) -> Verdict {
        meter::count(run.stop - start + 1);
        if run.end == NONE {
            self.wasted += (run.stop - start) as u64 * price.byte as u64 + price.start as u64;
            return Err(start);
        }
        self.wasted += (run.stop - run.end) as u64 * price.byte as u64;
        Ok(Span::new(start, run.end))
    }

    /// Lends `work` the guard and its memo side by side.
    #[inline]
    pub fn with_memo<R>(&mut self, work: impl FnOnce(&mut Guard, &mut Memo) -> R) -> R {
        let mut memo = core::mem::take(&mut self.scratch().memo);
        let result = work(self, &mut memo);
        self.scratch().memo = memo;
        result
    }

    /// Whether so much has been rescanned that the simulation must take the search on from `start`.
    #[inline]
    pub fn has_rescanned_too_much(&mut self, start: usize) -> bool {
        self.scratch().rescanned > allowance(start)
    }

    /// Lets `automaton` run although the guard has tripped, for as long as that wastes less than a simulation would take.
    #[inline]
    pub fn retry(&mut self, start: usize, automaton: impl FnOnce() -> Run) -> Option<Verdict> {
        if self.doomed_at.is_some() || self.has_rescanned_too_much(start) {
            return None;
        }
        let mut account = Guard::default();
        let verdict = account.charge(start, automaton(), SLOW_FALLBACK);
        self.scratch().rescanned += account.wasted;
        Some(verdict)
    }

    /// How much more may be wasted by a search that has come to `at`.
    #[inline(always)]
    pub fn credit(&self, at: usize) -> usize {
        allowance(at).saturating_sub(self.wasted).min(NONE as u64) as usize
    }

    /// The memory of the fallback.
    #[inline]
    pub fn scratch(&mut self) -> &mut Scratch {
        self.scratch.get_or_insert_with(Scratch::default)
    }

    /// Where the turn of a quick fallback ends that includes `start`. The guard stays tripped up
    /// to there, and the turn earns no credit, so a text that is bad throughout is seldom retried.
    #[inline]
    pub fn fallback_until(&mut self, start: usize) -> usize {
        let fallback_until = &mut self.scratch.get_or_insert_with(Scratch::default).fallback_until;
        if *fallback_until <= start {
            // At any price, this covers the bytes that were read in vain.
            let owed = self.wasted.saturating_sub(start as u64 * TOLERANCE).min(NONE as u64) as usize;
            *fallback_until = start.saturating_add(owed).saturating_add(SHORTEST_FALLBACK);
            self.wasted = (*fallback_until as u64).saturating_mul(TOLERANCE);
        }
        *fallback_until
    }

    /// Ends the search, as a [`Fallback`] does, if one of the sets of bytes that every match has
    /// does not occur from `start` on.
    #[inline]
    pub fn require(&mut self, text: &[u8], start: usize, sets: &[&Ranges]) -> Result<(), usize> {
        let until = &mut self.scratch().required_until;
        if *until <= start {
            for set in sets {
                let found = skip_until(text, start, set);
                meter::count(found - start);
                *until = if found < text.len() { (found + 1).max(*until) } else { return Err(NONE) };
            }
        }
        Ok(())
    }
}
