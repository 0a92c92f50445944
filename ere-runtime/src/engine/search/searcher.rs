//! The search loop: a filter proposes starts, and an anchored automaton decides each.

use super::automata::anchored::{Run, RunFn};
use super::guard::{Fallback, Guard, Prices, Verdict};
use super::meter;
use super::prefilter::filter::{FilterState, Prefilter};
use super::simd::skip::Skip;
use super::span::{NONE, Span};

/// Where an iteration over matches stands.
#[derive(Clone, Debug)]
pub struct SearchState {
    /// No match that is still to come starts before this. Past the text, none is to come.
    pub at: usize,
    /// The end of the previous match, or [`NONE`].
    pub last_end: usize,
    pub filter: FilterState,
    pub guard: Guard,
}

impl SearchState {
    /// The state of a search for the first match from `at` on.
    #[inline(always)]
    pub fn new(at: usize) -> Self {
        SearchState { at, last_end: NONE, filter: FilterState::default(), guard: Guard::new(at) }
    }
}

/// All that it takes to search for one pattern. What few patterns need is a pointer, so that the
/// others do not link it.
#[derive(Clone, Copy, Debug)]
pub struct Searcher<'a, F, A = RunFn, G = Fallback> {
    /// Proposes starts.
    pub filter: F,
    /// Decides whether a match begins at a start. Without it, the fallback does.
    pub automaton: Option<A>,
    /// Takes over when the guard trips. Without it, retries must be linear by themselves.
    pub fallback: Option<G>,
    /// Say how soon the guard trips.
    pub prices: Prices,
    /// Bytes of a repeat that opens the pattern. A match after one of them would also match
    /// from it, so a failure rules out the whole run.
    pub leading: Option<Skip<'a>>,
    /// Whether a run that fails rules out all the starts before where it stopped.
    pub resumes: bool,
    /// Moves on to the start of a character, where an empty match could split one.
    pub boundary_from: Option<fn(&[u8], usize) -> usize>,
}

impl<F, A, G> Searcher<'_, F, A, G>
where
    F: Prefilter,
    A: Fn(&[u8], usize, bool) -> Run,
    G: Fn(&[u8], usize, bool, &mut Guard) -> Verdict,
{
    /// The next match. With `any`, it may be another than the leftmost and longest.
    #[inline(always)]
    pub fn advance(&self, text: &[u8], state: &mut SearchState, any: bool) -> Option<Span> {
        let (mut at, last_end) = (state.at, state.last_end);
        let (filter, guard) = (&mut state.filter, &mut state.guard);
        while at <= text.len() {
            if let Some(boundary_from) = self.boundary_from {
                at = boundary_from(text, at);
            }
            // Doomed threads must be stepped over every character, whatever the filter says.
            if guard.doomed_at.is_none() {
                let Some(start) = self.filter.next_start(text, at, filter) else { break };
                at = start;
            }
            match self.verify(text, at, any, guard) {
                // An empty match that touches the previous match is skipped.
                Ok(found) if found.end == last_end => at = last_end + 1,
                Ok(Span { start, end }) => {
                    (state.at, state.last_end) = (end + (start == end) as usize, end);
                    return Some(Span { start, end });
                }
                Err(resume) => at = self.after_failure(text, at, resume),
            }
        }
        state.at = NONE;
        None
    }

    /// The next start after a failure at `start`, given that none lies before `resume`.
    #[inline(always)]
    pub fn after_failure(&self, text: &[u8], start: usize, resume: usize) -> usize {
        let leading = self.leading.filter(|_| resume <= start);
        let run_end = leading.map_or(start, |skip| skip.end(text, start));
        meter::count(run_end - start);
        run_end.max(resume).max(start + 1)
    }

    /// What a proposed start leads to, as for a [`Fallback`].
    #[inline(always)]
    fn verify(&self, text: &[u8], at: usize, any: bool, guard: &mut Guard) -> Verdict {
        let is_tripped = self.fallback.is_some() && guard.is_tripped(at);
        match (&self.automaton, &self.fallback) {
            (Some(automaton), _) if !is_tripped => {
                let run = automaton(text, at, any);
                let resume = if self.resumes { run.stop } else { at };
                guard.charge(at, run, self.prices).or(Err(resume))
            }
            (_, Some(fallback)) => fallback(text, at, any, guard),
            (_, None) => Err(NONE),
        }
    }
}
