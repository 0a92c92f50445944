//! The search loop: a filter proposes starts, and an anchored automaton decides each.

use super::automata::anchored::Anchored;
use super::heap::Heap;
use super::meter;
use super::prefilter::filter::{Cursor, Prefilter};
use super::simd::skip;
use super::span::{NONE, Span};
use super::utf8;

/// The most states whose guard works on the stack.
pub const STACK_STATES: usize = 512;

/// What the guard of linear time remembers between matches.
#[derive(Clone, Debug, Default)]
pub struct GuardState {
    /// The origin of the search times the guard's tolerance, plus the bytes read in vain since.
    pub wasted: u64,
    /// The position at which the doomed states hold, if there are any.
    pub doomed_at: Option<usize>,
    /// The doomed states of a small automaton, as bits.
    pub doomed: [usize; STACK_STATES / usize::BITS as usize],
    /// Holds them, and all other scratch, for a large one.
    pub heap: Heap,
}

/// How many bytes may be read in vain for each byte of progress. Simulation is about so much slower.
pub const TOLERANCE: u64 = 8;

/// Decides what a proposed start leads to.
pub trait Verify {
    /// The leftmost-longest match from `start` on, if it finds one. Otherwise `Err` holds a
    /// position before which none starts; in any case none starts at `start`.
    fn verify<const ANY: bool>(&self, text: &[u8], start: usize, guard: &mut GuardState) -> Result<Span, usize>;

    /// Whether the next start must be tried whatever the filter says.
    #[inline(always)]
    fn is_pending(&self, _guard: &GuardState) -> bool {
        false
    }

    /// Whether the whole text matches.
    fn is_full_match(&self, text: &[u8]) -> bool;
}

/// An automaton whose retries are linear by themselves.
#[derive(Clone, Copy, Debug)]
pub struct Unguarded<A>(pub A);

impl<A: Anchored> Verify for Unguarded<A> {
    #[inline(always)]
    fn verify<const ANY: bool>(&self, text: &[u8], start: usize, _: &mut GuardState) -> Result<Span, usize> {
        let run = self.0.run::<ANY>(text, start);
        meter::count(run.stop - start + 1);
        if run.end == NONE { Err(start) } else { Ok((start, run.end)) }
    }

    #[inline(always)]
    fn is_full_match(&self, text: &[u8]) -> bool {
        self.0.run::<false>(text, 0).end == text.len()
    }
}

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
    pub guard: GuardState,
}

impl Progress {
    /// Before the first match from `at` on.
    #[inline(always)]
    pub fn new(at: usize) -> Self {
        let guard = GuardState { wasted: (at as u64).saturating_mul(TOLERANCE), ..GuardState::default() };
        Progress { at, last_end: NONE, cursor: Cursor::default(), guard }
    }
}

/// Takes matches as they are found.
pub trait Sink {
    /// Takes one, and says whether it wants more.
    fn push(&mut self, span: Span) -> bool;

    /// The position past which the search may pause.
    #[inline(always)]
    fn horizon(&self) -> usize {
        NONE
    }
}

impl Sink for Option<Span> {
    #[inline(always)]
    fn push(&mut self, span: Span) -> bool {
        *self = Some(span);
        false
    }
}

/// A filter and a verifier, with the facts about the pattern that the loop needs.
#[derive(Clone, Copy, Debug)]
pub struct Searcher<'a, F, V> {
    /// Proposes starts.
    pub filter: F,
    /// Decides them.
    pub verifier: V,
    /// Bytes of a repeat that opens the pattern. A match after one of them would also match
    /// from it, so a failure rules out the whole run.
    pub leading: &'a [(u8, u8)],
    /// Whether a match can be empty.
    pub may_be_empty: bool,
    /// Whether characters are UTF-8 rather than bytes.
    pub utf8: bool,
}

/// The searches that a pattern offers.
pub trait Search {
    /// Hands `sink` the next matches. With `ANY`, only the existence of the first is reliable.
    fn search<const ANY: bool, K: Sink>(&self, text: &[u8], progress: &mut Progress, sink: &mut K);

    /// Whether the whole text matches.
    fn is_full_match(&self, text: &[u8]) -> bool;

    /// Whether there is a match.
    #[inline(always)]
    fn is_match(&self, text: &[u8]) -> bool {
        self.shortest_at(text, 0).is_some()
    }

    /// The end of the first match from `at` on that the search comes upon.
    #[inline(always)]
    fn shortest_at(&self, text: &[u8], at: usize) -> Option<usize> {
        let mut found = None;
        self.search::<true, _>(text, &mut Progress::new(at), &mut found);
        found.map(|span| span.1)
    }

    /// The leftmost-longest match that starts at or after `at`.
    #[inline(always)]
    fn find_at(&self, text: &[u8], at: usize) -> Option<Span> {
        let mut found = None;
        self.search::<false, _>(text, &mut Progress::new(at), &mut found);
        found
    }
}

impl<F: Prefilter, V: Verify> Search for Searcher<'_, F, V> {
    #[inline(always)]
    fn search<const ANY: bool, K: Sink>(&self, text: &[u8], progress: &mut Progress, sink: &mut K) {
        let Progress { mut at, mut last_end, ref mut cursor, ref mut guard } = *progress;
        while at <= text.len() {
            // Only an empty match could start inside a character.
            if self.may_be_empty && self.utf8 {
                at = utf8::boundary_from(text, at);
            }
            if !self.verifier.is_pending(guard) {
                match self.filter.next_start(text, at, sink.horizon(), cursor) {
                    Ok(start) => at = start,
                    Err(resume) => {
                        at = resume;
                        break;
                    }
                }
            }
            if at >= sink.horizon() {
                break;
            }
            match self.verifier.verify::<ANY>(text, at, guard) {
                Ok((start, end)) => {
                    let empty = self.may_be_empty && start == end;
                    let touches = empty && start == last_end;
                    at = end + empty as usize;
                    last_end = end;
                    if !touches && !sink.push((start, end)) {
                        break;
                    }
                }
                Err(resume) if self.leading.is_empty() => at = resume.max(at + 1),
                Err(resume) => {
                    let run_end = skip::skip_while(text, at, self.leading);
                    meter::count(run_end - at);
                    at = resume.max(run_end).max(at + 1);
                }
            }
        }
        (progress.at, progress.last_end) = (at, last_end);
    }

    #[inline(always)]
    fn is_full_match(&self, text: &[u8]) -> bool {
        self.verifier.is_full_match(text)
    }
}
