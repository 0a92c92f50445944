//! The guard that keeps retries linear. `docs/linear-time.md` has the argument.

use super::automata::anchored::Anchored;
use super::meter;
use super::searcher::{GuardState, TOLERANCE, Verify};
use super::span::{NONE, Span};

/// Waste that is always forgiven, so that short texts never leave the quick path.
const GRACE: u64 = 1024;

/// Runs the quick automaton until its waste outruns progress, and the simulation while it does.
#[derive(Clone, Copy, Debug)]
pub struct Guarded<A, S>(pub A, pub S);

impl<A: Anchored, S: Verify> Verify for Guarded<A, S> {
    #[inline(always)]
    fn verify<const ANY: bool>(&self, text: &[u8], start: usize, guard: &mut GuardState) -> Result<Span, usize> {
        if guard.wasted > start as u64 * TOLERANCE + GRACE || self.is_pending(guard) {
            return self.1.verify::<ANY>(text, start, guard);
        }
        let run = self.0.run::<ANY>(text, start);
        meter::count(run.stop - start + 1);
        let useful = if run.end == NONE { start } else { run.end };
        guard.wasted += (run.stop - useful) as u64;
        if run.end == NONE { Err(start) } else { Ok((start, run.end)) }
    }

    #[inline(always)]
    fn is_pending(&self, guard: &GuardState) -> bool {
        self.1.is_pending(guard)
    }

    #[inline(always)]
    fn is_full_match(&self, text: &[u8]) -> bool {
        self.0.run::<false>(text, 0).end == text.len()
    }
}
