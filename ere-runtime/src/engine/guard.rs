//! The guard that keeps retries linear. `docs/linear-time.md` has the argument.

use super::meter;
use super::search::{Anchored, Memory, NONE, Span, TOLERANCE, Verify};

/// Waste that is always forgiven, so that short texts never leave the quick path.
const GRACE: u64 = 1024;

/// Runs the quick automaton until its waste outruns progress, and the simulation while it does.
#[derive(Clone, Copy, Debug)]
pub struct Guarded<A, S>(pub A, pub S);

impl<A: Anchored, S: Verify> Verify for Guarded<A, S> {
    #[inline(always)]
    fn verify<const ANY: bool>(&self, text: &[u8], start: usize, memory: &mut Memory) -> Result<Span, usize> {
        if memory.wasted > start as u64 * TOLERANCE + GRACE || self.is_pending(memory) {
            return self.1.verify::<ANY>(text, start, memory);
        }
        let run = self.0.run::<ANY>(text, start);
        meter::count(run.stop - start + 1);
        let useful = if run.end == NONE { start } else { run.end };
        memory.wasted += (run.stop - useful) as u64;
        if run.end == NONE { Err(start) } else { Ok((start, run.end)) }
    }

    #[inline(always)]
    fn is_pending(&self, memory: &Memory) -> bool {
        self.1.is_pending(memory)
    }

    #[inline(always)]
    fn is_full_match(&self, text: &[u8]) -> bool {
        self.0.run::<false>(text, 0).end == text.len()
    }
}
