//! Scans for a factor by testing bytes at fixed offsets, a block of positions at a time.

use super::backoff::{Backoff, Policy};
use super::filter::{FilterState, Hits, Scan};
use super::meter;
use super::simd::cpu;
use super::simd::probe::{All, Probe};
use super::simd::vector::{BLOCK, Kernel, Padded, Simd, Test, WIDE, Within, low_bits, window_at};

/// A way to pass over the blocks in which a factor does not start.
pub trait BlockSearch {
    /// Works like [`Scan::scan`], with the vectors of `simd`.
    fn first_hits<S: Simd>(&self, simd: S, text: &[u8], at: usize, backoff: &mut Backoff) -> Hits;
}

/// Scans with the search that the closure gives. See "Constants in kernels".
#[derive(Clone, Copy, Debug)]
pub struct Blocks<F>(pub F);

impl<'a, B: BlockSearch + 'a, F: Fn() -> &'a B + Copy> Scan for Blocks<F> {
    #[inline(always)]
    fn scan(&self, text: &[u8], from: usize, state: &mut FilterState) {
        cpu::dispatch(BlockScan(self.0, text, from, state));
        meter::count(state.hits.end - from);
    }
}

/// The kernel of [`Blocks`], with the arguments of its scan.
struct BlockScan<'a, F>(F, &'a [u8], usize, &'a mut FilterState);

impl<'a, B: BlockSearch + 'a, F: Fn() -> &'a B> Kernel for BlockScan<'_, F> {
    type Output = ();

    #[inline(always)]
    fn run<S: Simd>(self, simd: S) {
        let BlockScan(search, text, from, state) = self;
        state.hits = search().first_hits(simd, text, from, &mut state.backoff);
    }
}

/// Nearly all lines are shorter than this, so the branch on it is predicted.
pub const LONG_TEXT: usize = 256;

/// A test that passes wherever the factor starts.
#[derive(Clone, Copy, Debug)]
pub struct Probes<T> {
    pub test: T,
    /// The largest offset in the test.
    pub farthest: u8,
    /// Whether the factor may end before that offset, so that the test reads past the end of the text.
    pub may_overhang: bool,
}

impl<T: Test + Copy> BlockSearch for Probes<T> {
    #[inline(always)]
    fn first_hits<S: Simd>(&self, simd: S, text: &[u8], mut at: usize, _: &mut Backoff) -> Hits {
        let test = self.test;
        // Two narrow vectors are too little work for a round of the loop for lines.
        if S::WIDTH < WIDE || text.len() - at >= LONG_TEXT {
            // A load that spans two cache lines takes twice as long, so the second block overlaps the first.
            let address = text[at..].as_ptr().addr();
            let mut step = BLOCK - address.wrapping_add(test.offset() as usize) % BLOCK;
            while let Some(window) = text[at..].first_chunk() {
                if simd.block_any(&test, window) {
                    return Hits::block(at, test.block(simd, window));
                }
                (at, step) = (at + step, BLOCK);
            }
        }
        let hits = self.hits_in_line(simd, text, at);
        #[cfg(not(omit = "overhang"))]
        if hits.bits == 0 && self.may_overhang {
            at = at.max(text.len().saturating_sub(self.farthest as usize));
            while at < text.len() {
                match simd.bits(test.test(simd, Padded(text), at)) & low_bits(text.len() - at) {
                    0 => at += S::WIDTH,
                    bits => return Hits::new(at, bits, at + S::WIDTH),
                }
            }
        }
        hits
    }
}

impl<T: Test> Probes<T> {
    /// The first hits among the positions at which the test stays within the text. It starts sooner than the loop above.
    #[inline(always)]
    pub fn hits_in_line<S: Simd>(&self, simd: S, text: &[u8], mut at: usize) -> Hits {
        let (test, farthest) = (&self.test, self.farthest as usize);
        let positions = match text.len().checked_sub(farthest) {
            Some(positions) if at < positions => positions,
            _ => return Hits::none(text),
        };
        let is_short = positions < S::WIDTH;
        let source = Within { text, farthest, positions, is_short };
        if is_short {
            let bits = simd.bits(test.test(simd, source, 0)) & low_bits(positions);
            return Hits::new(0, bits, positions);
        }
        let last = positions - S::WIDTH;
        loop {
            // The length of a line is hard to predict, so the last vectors overlap those before them.
            let (first, second) = (last.min(at), last.min(at + S::WIDTH));
            let near = test.test(simd, source, first);
            let far = test.test(simd, source, second);
            if simd.any(simd.either(near, far)) {
                let end = second + S::WIDTH;
                return match (simd.bits(near), simd.bits(far)) {
                    (near, far) if S::WIDTH < BLOCK => Hits::new(first, near | far << (second - first), end),
                    (0, far) => Hits::block(second, far),
                    (near, _) => Hits::block(first, near),
                };
            } else if second == last {
                return Hits::none(text);
            }
            at += 2 * S::WIDTH;
        }
    }
}

/// With narrow vectors, testing this many hits one by one takes about as long as testing their block.
const MOST_SIFTED: u32 = 4;
/// With wide vectors, a false alarm costs about as much as giving this many bytes the full test: a
/// mispredicted branch, beside three blocks of a few look-ups.
const MISS_COST: usize = 192;
/// When the quick test stops deciding which blocks get the others.
const QUICK_TEST: Policy = Policy { patience: 64 * MISS_COST, pause: MISS_COST.saturating_mul(512) };

/// A quick test, and further probes for the blocks that pass it.
#[derive(Clone, Copy, Debug)]
pub struct TwoLevels<'a, T, P = Probe> {
    pub quick: Probes<T>,
    pub rest: &'a [P],
}

impl<T: Test + Copy, P: Test> BlockSearch for TwoLevels<'_, T, P> {
    #[inline(always)]
    fn first_hits<S: Simd>(&self, simd: S, text: &[u8], mut at: usize, backoff: &mut Backoff) -> Hits {
        let (quick, rest, mut spare) = (self.quick, self.rest, None);
        while at < text.len() {
            let is_sparse = at >= backoff.paused_until;
            let mut hits = match text[at..].first_chunk() {
                Some(window) if !is_sparse => {
                    let telling =
                        if let Some(probe) = rest.get(backoff.telling) { probe.block(simd, window) } else { !0 };
                    Hits::block(at, quick.test.block(simd, window) & telling)
                }
                _ => {
                    let hits = quick.first_hits(simd, text, at, backoff);
                    if hits.bits == 0 || rest.is_empty() {
                        return hits;
                    }
                    backoff.skipped(hits.base.saturating_sub(at));
                    hits
                }
            };
            if hits.bits == 0 {
                at = hits.end;
                continue;
            } else if !S::SHUFFLES || S::WIDTH < WIDE && hits.bits.count_ones() <= MOST_SIFTED {
                hits.bits = sift(rest, &text[hits.base..], hits.bits);
            } else {
                let window = window_at(simd, text, hits.base, &mut spare);
                hits.bits &= All(rest).block(simd, window);
                // While the quick test is paused, each probe in turn joins it, until one does well.
                backoff.telling = if is_sparse || backoff.telling + 1 >= rest.len() { 0 } else { backoff.telling + 1 };
            }
            if hits.bits != 0 {
                return hits;
            }
            at = hits.end;
            if is_sparse && S::WIDTH >= WIDE {
                backoff.false_alarm(at, MISS_COST, QUICK_TEST);
            }
        }
        Hits::none(text)
    }
}

/// Tests the positions of `text` that have a bit in `bits` one by one, and keeps those that pass.
#[inline]
fn sift<P: Test>(tests: &[P], text: &[u8], mut bits: u64) -> u64 {
    let mut passed = 0;
    while bits != 0 {
        let lane = bits.trailing_zeros() as usize;
        (passed, bits) = (passed | (All(tests).passes(text, lane) as u64) << lane, bits & (bits - 1));
    }
    passed
}
