//! Scans for a factor by testing bytes at fixed offsets, a block of positions at a time.

use super::backoff::{Backoff, Policy};
use super::filter::{Cursor, Scan};
use super::meter;
use super::simd::cpu;
use super::simd::probe::Probe;
use super::simd::vector::{BLOCK, Kernel, Padded, Simd, Test, low_bits};

/// A false alarm costs about as much as giving this many bytes the full test.
const MISS_COST: usize = 1024;
/// When the quick test stops deciding which blocks get the others.
const QUICK_TEST: Policy = Policy { patience: 16 * MISS_COST, pause: 1 << 17 };

/// Tests that hold wherever the factor starts.
#[derive(Clone, Copy, Debug)]
pub struct Probes<'a, Q> {
    /// The rarest bytes by estimate. They alone decide near the end of the text.
    pub quick: Q,
    /// The farthest offset in `quick`, if the factor is sure to be longer than that.
    pub farthest: Option<u8>,
    /// As many further bytes as pay.
    pub rest: &'a [Probe<'a>],
}

/// Patterns whose quick tests have the same type share one kernel.
impl<Q: Test + Copy> Scan for Probes<'_, Q> {
    #[inline(always)]
    fn scan(&self, text: &[u8], from: usize, cursor: &mut Cursor) {
        scan(|| self, text, from, cursor);
    }
}

/// As [`Scan::scan`], with a kernel for these `probes` alone. See "Constants in kernels".
#[inline(always)]
pub fn scan<'a, Q: Test + Copy + 'a>(
    probes: impl Fn() -> &'a Probes<'a, Q>,
    text: &[u8],
    from: usize,
    cursor: &mut Cursor,
) {
    let (base, hits) = cpu::dispatch(ProbeScan { probes, text, from, backoff: &mut cursor.backoff });
    (cursor.base, cursor.hits, cursor.scanned) = (base, hits, base + BLOCK);
    meter::count(cursor.scanned - from);
}

/// Gives the first block with hits and those hits, or else the end of the text and none.
#[derive(Debug)]
pub struct ProbeScan<'a, P> {
    /// Gives the tests.
    pub probes: P,
    /// The text.
    pub text: &'a [u8],
    /// Where to start.
    pub from: usize,
    /// How the quick test has done.
    pub backoff: &'a mut Backoff,
}

impl<'a, Q: Test + Copy + 'a, P: Fn() -> &'a Probes<'a, Q>> Kernel for ProbeScan<'_, P> {
    type Output = (usize, u64);

    #[inline(always)]
    fn run<S: Simd>(self, simd: S) -> (usize, u64) {
        let ProbeScan { probes, text, from, backoff } = self;
        // The narrow forms are seldom run, so patterns share them.
        if S::SHUFFLES {
            probes().first_block(simd, text, from, backoff)
        } else {
            probes().first_block_shared(simd, text, from, backoff)
        }
    }
}

impl<Q: Test + Copy> Probes<'_, Q> {
    #[inline(never)]
    fn first_block_shared<S: Simd>(&self, simd: S, text: &[u8], from: usize, backoff: &mut Backoff) -> (usize, u64) {
        self.first_block(simd, text, from, backoff)
    }

    #[inline(always)]
    fn first_block<S: Simd>(&self, simd: S, text: &[u8], mut at: usize, backoff: &mut Backoff) -> (usize, u64) {
        let Probes { quick, rest, .. } = *self;
        'windows: while let Some(mut window) = text[at..].first_chunk() {
            let (is_sparse, before) = (!rest.is_empty() && at >= backoff.paused_until, at);
            if is_sparse || rest.is_empty() {
                while !quick.any(simd, window) {
                    at += BLOCK;
                    let Some(next) = text[at..].first_chunk() else { break 'windows };
                    window = next;
                }
            }
            let mut hits = quick.block(simd, window);
            for probe in rest {
                hits &= probe.block(simd, window);
            }
            if is_sparse {
                backoff.skipped(at - before);
            }
            if hits != 0 {
                return (at, hits);
            }
            at += BLOCK;
            if is_sparse {
                backoff.false_alarm(at, MISS_COST, QUICK_TEST);
            }
        }
        while at < text.len() {
            let hits = self.last_block(simd, text, at);
            if hits != 0 {
                return (at, hits);
            }
            at += BLOCK;
        }
        (text.len(), 0)
    }

    /// The hits from `at` on, where there is less than a window of text.
    #[inline(always)]
    fn last_block<S: Simd>(&self, simd: S, text: &[u8], at: usize) -> u64 {
        let (mut hits, mut lane) = (0, 0);
        let Some(last) = self.farthest.and_then(|farthest| text.len().checked_sub(S::WIDTH + farthest as usize)) else {
            while lane < BLOCK && at + lane < text.len() {
                hits |= simd.bits(self.quick.test(simd, Padded(text), at + lane)) << lane;
                lane += S::WIDTH;
            }
            return hits & low_bits(text.len() - at);
        };
        // The length of a line is hard to predict, so vectors overlap rather than stop at the end.
        let base = at.min(last);
        while lane < BLOCK {
            let start = last.min(base + lane);
            hits |= simd.bits(self.quick.test(simd, text, start)) << (start - base);
            lane += S::WIDTH;
        }
        hits.checked_shr((at - base) as u32).unwrap_or(0)
    }
}
