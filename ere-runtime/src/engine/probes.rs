//! Scans for a factor by testing bytes at fixed offsets, a block of positions at a time.

use super::filter::{Cursor, Scan};
use super::vector::{BLOCK, Kernel, REACH, Simd, Test, low_bits, window_at};
use super::{cpu, meter};

/// A false alarm costs about as much as giving this many bytes the full test.
const MISS_COST: usize = 1024;
/// So many false alarms ahead of the bytes that pay for them make the quick test dense.
const PATIENCE: usize = 16;
/// How far the quick test is then left out.
const DENSE_STRETCH: usize = 1 << 17;

/// Two tests that hold wherever the factor starts.
#[derive(Clone, Copy, Debug)]
pub struct Probes<Q, F> {
    /// The rarest bytes by estimate, or [`FullOnly`] if the full test is no dearer.
    pub quick: Q,
    /// As many bytes as pay.
    pub full: F,
}

/// A first test that may be absent.
pub trait Quick {
    /// The first block from `at` on that may hold a hit, among those that start before `stop`.
    fn pass_over<S: Simd>(&self, simd: S, text: &[u8], at: usize, stop: usize) -> usize;
    /// Whether there is a test.
    fn exists(&self) -> bool {
        true
    }
}

impl<T: Test> Quick for T {
    #[inline(always)]
    fn pass_over<S: Simd>(&self, simd: S, text: &[u8], mut at: usize, stop: usize) -> usize {
        while at < stop {
            match text[at..].first_chunk() {
                Some(window) if !self.any(simd, window) => at += BLOCK,
                _ => break,
            }
        }
        at
    }
}

/// No quick test.
#[derive(Clone, Copy, Debug)]
pub struct FullOnly;

impl Quick for FullOnly {
    #[inline(always)]
    fn pass_over<S: Simd>(&self, _: S, _: &[u8], at: usize, _: usize) -> usize {
        at
    }

    #[inline(always)]
    fn exists(&self) -> bool {
        false
    }
}

impl<Q: Quick, F: Test> Scan for Probes<Q, F> {
    #[inline(always)]
    fn scan(&self, text: &[u8], from: usize, limit: usize, cursor: &mut Cursor) {
        cpu::dispatch(ProbeScan { probes: self, text, from, limit, cursor });
        meter::count(cursor.scanned - from);
    }
}

/// The arguments of [`Scan::scan`], as a kernel.
#[derive(Debug)]
pub struct ProbeScan<'a, Q, F> {
    /// The tests.
    pub probes: &'a Probes<Q, F>,
    /// The text.
    pub text: &'a [u8],
    /// Where to start.
    pub from: usize,
    /// Where to give up.
    pub limit: usize,
    /// Takes the result.
    pub cursor: &'a mut Cursor,
}

impl<Q: Quick, F: Test> Kernel for ProbeScan<'_, Q, F> {
    type Output = ();

    #[inline(always)]
    fn run<S: Simd>(self, simd: S) {
        let ProbeScan { probes, text, from: mut at, limit, cursor } = self;
        let whole_windows = limit.min(text.len().saturating_sub(BLOCK + REACH - 1));
        let (mut dense_until, mut misses) = (cursor.dense_until, cursor.misses);
        let mut spare = None;
        let hits = loop {
            let sparse = probes.quick.exists() && at >= dense_until;
            if sparse {
                let before = at;
                at = probes.quick.pass_over(simd, text, at, whole_windows);
                misses = misses.saturating_sub(at - before);
            } else {
                let stop = if probes.quick.exists() { dense_until.min(whole_windows) } else { whole_windows };
                at = probes.full.pass_over(simd, text, at, stop);
            }
            if at >= limit {
                break 0;
            }
            let hits = probes.full.block(simd, window_at(simd, text, at, &mut spare)) & low_bits(text.len() - at);
            if hits != 0 {
                break hits;
            }
            at += BLOCK;
            if sparse {
                misses += MISS_COST;
                if misses > PATIENCE * MISS_COST {
                    (dense_until, misses) = (at + DENSE_STRETCH, 0);
                }
            }
        };
        let scanned = if hits == 0 { at } else { at + BLOCK };
        *cursor = Cursor { base: at, hits, scanned, dense_until, misses, ..*cursor };
    }
}
