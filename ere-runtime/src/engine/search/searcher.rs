//! The search loop: a filter proposes starts, and an anchored automaton decides each.

use super::automata::anchored::{Run, RunFn};
use super::guard::{Fallback, Goal, Guard};
use super::meter;
use super::prefilter::filter::{Cursor, Prefilter};
use super::span::{NONE, Span};

/// Where an iteration over matches stands.
#[derive(Clone, Debug)]
pub struct Progress {
    /// No match that is still to come starts before this. Past the text, none is to come.
    pub at: usize,
    /// The end of the previous match, or [`NONE`].
    pub last_end: usize,
    /// The filter's state.
    pub cursor: Cursor,
    /// The guard's state.
    pub guard: Guard,
}

impl Progress {
    /// Before the first match from `at` on.
    #[inline(always)]
    pub fn new(at: usize) -> Self {
        Progress { at, last_end: NONE, cursor: Cursor::default(), guard: Guard::new(at) }
    }
}

/// Bytes as inclusive ranges.
pub type Ranges = [(u8, u8)];
/// Gives the end of the run of some bytes that starts at a position.
pub type SkipWhile = fn(&[u8], usize, &Ranges) -> usize;

/// All that it takes to search for one pattern. What few patterns need is a pointer, so that the
/// others do not link it.
#[derive(Clone, Copy, Debug)]
pub struct Searcher<'a, F, A = RunFn, G = Fallback> {
    /// Proposes starts.
    pub filter: F,
    /// Decides them. Without it the fallback does.
    pub automaton: Option<A>,
    /// Takes over when the guard trips. Without it, retries must be linear by themselves.
    pub fallback: Option<G>,
    /// Bytes of a repeat that opens the pattern. A match after one of them would also match
    /// from it, so a failure rules out the whole run.
    pub leading: Option<(SkipWhile, &'a Ranges)>,
    /// Moves on to the start of a character, where an empty match could split one.
    pub boundary_from: Option<fn(&[u8], usize) -> usize>,
}

impl<F, A, G> Searcher<'_, F, A, G>
where
    F: Prefilter,
    A: Fn(&[u8], usize, bool) -> Run,
    G: Fn(&[u8], usize, Goal, &mut Guard) -> Result<Span, usize>,
{
    /// The next match. With `any`, it may be another than the leftmost and longest.
    #[inline(always)]
    pub fn advance(&self, text: &[u8], progress: &mut Progress, any: bool) -> Option<Span> {
        let Progress { mut at, last_end, ref mut cursor, ref mut guard } = *progress;
        while at <= text.len() {
            if let Some(boundary_from) = self.boundary_from {
                at = boundary_from(text, at);
            }
            // Doomed threads must be stepped over every character, whatever the filter says.
            if guard.doomed_at.is_none() {
                let Some(start) = self.filter.next_start(text, at, cursor) else { break };
                at = start;
            }
            match self.verify(text, at, any, guard) {
                Ok((start, end)) if start == end && end == last_end => at = end + 1,
                Ok((start, end)) => {
                    (progress.at, progress.last_end) = (end + (start == end) as usize, end);
                    return Some((start, end));
                }
                Err(resume) => {
                    let run_end = self.leading.map_or(at, |(skip_while, bytes)| skip_while(text, at, bytes));
                    meter::count(run_end - at);
                    at = resume.max(run_end).max(at + 1);
                }
            }
        }
        progress.at = NONE;
        None
    }

    /// What a proposed start leads to, as for a [`Fallback`].
    #[inline(always)]
    fn verify(&self, text: &[u8], start: usize, any: bool, guard: &mut Guard) -> Result<Span, usize> {
        match (&self.automaton, &self.fallback) {
            (Some(automaton), fallback) if fallback.is_none() || !guard.is_tripped(start) => {
                let Run { end, stop } = automaton(text, start, any);
                meter::count(stop - start + 1);
                guard.wasted += (stop - if end == NONE { start } else { end }) as u64;
                if end == NONE { Err(start) } else { Ok((start, end)) }
            }
            (_, Some(fallback)) => fallback(text, start, if any { Goal::Any } else { Goal::Longest }, guard),
            (_, None) => Err(NONE),
        }
    }
}
