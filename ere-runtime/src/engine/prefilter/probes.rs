//! Scans for a factor by testing bytes at fixed offsets, a block of positions at a time.

use super::backoff::{Backoff, Policy};
use super::filter::{Cursor, Scan};
use super::meter;
use super::simd::cpu;
use super::simd::vector::{BLOCK, Kernel, REACH, Simd, Test, low_bits};

/// A false alarm costs about as much as giving this many bytes the full test.
const MISS_COST: usize = 1024;
/// When the quick test is left out.
const QUICK_TEST: Policy = Policy { patience: 16 * MISS_COST, pause: 1 << 17 };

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

impl<Q: Quick + Copy, F: Test + Copy> Scan for Probes<Q, F> {
    #[inline(always)]
    fn scan(&self, text: &[u8], from: usize, limit: usize, cursor: &mut Cursor) {
        let (base, hits) = if text.len() - from < BLOCK + REACH {
            let (passed, hits) = cpu::dispatch(TailScan(self.full, &text[from..]));
            (from + passed, hits)
        } else {
            // Copies leave the rest of the cursor in registers, and the rest of the filter constant.
            let mut backoff = cursor.backoff;
            let found = cpu::dispatch(ProbeScan { probes: *self, text, from, limit, backoff: &mut backoff });
            cursor.backoff = backoff;
            found
        };
        (cursor.base, cursor.hits, cursor.scanned) = (base, hits, if hits == 0 { base } else { base + BLOCK });
        meter::count(cursor.scanned - from);
    }
}

/// Scans whole windows, and gives the first block with hits, or where it stopped.
#[derive(Debug)]
pub struct ProbeScan<'a, Q, F> {
    /// The tests.
    pub probes: Probes<Q, F>,
    /// The text.
    pub text: &'a [u8],
    /// Where to start.
    pub from: usize,
    /// Where to give up.
    pub limit: usize,
    /// How the quick test has done.
    pub backoff: &'a mut Backoff,
}

impl<Q: Quick, F: Test> Kernel for ProbeScan<'_, Q, F> {
    type Output = (usize, u64);

    #[inline(always)]
    fn run<S: Simd>(self, simd: S) -> (usize, u64) {
        let ProbeScan { probes, text, from: mut at, limit, backoff } = self;
        let stop = limit.min(text.len().saturating_sub(BLOCK + REACH - 1));
        while at < stop {
            let sparse = probes.quick.exists() && at >= backoff.paused_until;
            if sparse {
                let before = at;
                at = probes.quick.pass_over(simd, text, at, stop);
                backoff.skipped(at - before);
            } else {
                let end = if probes.quick.exists() { backoff.paused_until.min(stop) } else { stop };
                at = probes.full.pass_over(simd, text, at, end);
            }
            let Some(window) = text[at..].first_chunk() else { break };
            let hits = probes.full.block(simd, window);
            if hits != 0 {
                return (at, hits);
            }
            at += BLOCK;
            if sparse {
                backoff.false_alarm(at, MISS_COST, QUICK_TEST);
            }
        }
        (at, 0)
    }
}

/// As [`ProbeScan`], for less than a window of text. A short text meets only this.
#[derive(Debug)]
pub struct TailScan<'a, F>(pub F, pub &'a [u8]);

impl<F: Test> Kernel for TailScan<'_, F> {
    type Output = (usize, u64);

    #[inline(always)]
    fn run<S: Simd>(self, simd: S) -> (usize, u64) {
        let TailScan(test, text) = self;
        let [first, second] = simd.test_tail(&test, text);
        let (first, second) = (first & low_bits(text.len()), second & low_bits(text.len().saturating_sub(BLOCK)));
        if first != 0 { (0, first) } else { (if second != 0 { BLOCK } else { text.len() }, second) }
    }
}
