//! The guard that keeps retries linear. `docs/linear-time.md` has the argument.

use super::heap::Heap;
use super::span::Span;

/// The most states whose guard works on the stack.
pub const STACK_STATES: usize = 512;
/// How many bytes may be read in vain for each byte of progress. Simulation is about so much slower.
const TOLERANCE: u64 = 8;
/// Waste that is always forgiven, so that short texts never leave the quick path.
const GRACE: u64 = 1024;

/// What a search is after.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Goal {
    /// Any match.
    Any,
    /// The leftmost match, and of those the longest.
    Longest,
    /// The longest match at the start.
    LongestAnchored,
}

/// Searches from a start on in linear time, whatever the text. Where it finds no match, `Err`
/// holds a position before which none starts; in any case none starts at the start.
pub type Fallback = fn(&[u8], usize, Goal, &mut Guard) -> Result<Span, usize>;

/// What the guard remembers between matches.
#[derive(Clone, Debug, Default)]
pub struct Guard {
    /// The origin of the search times the tolerance, plus the bytes read in vain since.
    pub wasted: u64,
    /// The position at which the doomed states hold, if there are any.
    pub doomed_at: Option<usize>,
    /// Made when it is first needed, which for most searches is never.
    pub scratch: Option<Scratch>,
}

/// The memory of the simulation.
#[derive(Clone, Debug, Default)]
pub struct Scratch {
    /// The doomed states of a small automaton, as bits.
    pub doomed: [usize; STACK_STATES / usize::BITS as usize],
    /// Holds them, and all else, for a large one.
    pub heap: Heap,
}

impl Guard {
    /// For a search that begins at `origin`.
    #[inline(always)]
    pub fn new(origin: usize) -> Guard {
        Guard { wasted: (origin as u64).saturating_mul(TOLERANCE), doomed_at: None, scratch: None }
    }

    /// Whether the fallback must take the search on from `start`, because waste has outrun progress.
    #[inline(always)]
    pub fn is_tripped(&self, start: usize) -> bool {
        self.wasted > start as u64 * TOLERANCE + GRACE || self.doomed_at.is_some()
    }
}
