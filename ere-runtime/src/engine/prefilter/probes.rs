//! Scans for a factor by testing bytes at fixed offsets, a block of positions at a time.

use super::backoff::Policy;
use super::filter::{Cursor, Scan};
use super::meter;
use super::simd::cpu;
use super::simd::probe::{Probe, Test};
use super::simd::vector::{BLOCK, Kernel, REACH, Simd, low_bits};

/// A false alarm costs about as much as giving this many bytes the full test.
const MISS_COST: usize = 1024;
/// When the quick test stops deciding which blocks get the others.
const QUICK_TEST: Policy = Policy { patience: 16 * MISS_COST, pause: 1 << 17 };

/// Tests that hold wherever the factor starts.
///
/// Patterns whose quick tests have the same type share one kernel, which keeps the test's bytes in
/// registers. The other tests are read from memory, since few blocks come to them.
#[derive(Clone, Copy, Debug)]
pub struct Probes<'a, Q> {
    /// The rarest bytes by estimate.
    pub quick: Q,
    /// As many further bytes as pay.
    pub rest: &'a [Probe<'a>],
    /// Those that pay on a short text, which is all that most patterns ever see.
    pub short: &'a [Probe<'a>],
}

impl<Q: Test + Copy> Scan for Probes<'_, Q> {
    #[inline(never)]
    fn scan(&self, text: &[u8], from: usize, cursor: &mut Cursor) {
        if text.len() - from < BLOCK + REACH {
            scan_tail(self.short, text, from, cursor);
        } else {
            cpu::dispatch(ProbeScan { probes: self, text, from, cursor });
        }
        meter::count(cursor.scanned - from);
    }
}

/// Scans whole windows, up to the first block with hits.
#[derive(Debug)]
pub struct ProbeScan<'a, Q> {
    /// The tests.
    pub probes: &'a Probes<'a, Q>,
    /// The text.
    pub text: &'a [u8],
    /// Where to start.
    pub from: usize,
    /// Takes the block.
    pub cursor: &'a mut Cursor,
}

impl<Q: Test + Copy> Kernel for ProbeScan<'_, Q> {
    type Output = ();

    #[inline(always)]
    fn run<S: Simd>(self, simd: S) {
        let ProbeScan { probes: &Probes { quick, rest, .. }, text, from: mut at, cursor } = self;
        let mut hits = 0;
        while hits == 0 {
            let (is_sparse, before) = (at >= cursor.backoff.paused_until, at);
            if is_sparse {
                while let Some(window) = text[at..].first_chunk() {
                    if quick.any(simd, window) {
                        break;
                    }
                    at += BLOCK;
                }
                cursor.backoff.skipped(at - before);
            }
            let Some(window) = text[at..].first_chunk() else { break };
            hits = quick.block(simd, window);
            for probe in rest {
                hits &= probe.block(simd, window);
            }
            cursor.base = at;
            at += BLOCK;
            if is_sparse && hits == 0 {
                cursor.backoff.false_alarm(at, MISS_COST, QUICK_TEST);
            }
        }
        (cursor.hits, cursor.scanned) = (hits, at);
    }
}

fn scan_tail(probes: &[Probe], text: &[u8], from: usize, cursor: &mut Cursor) {
    let (passed, hits) = cpu::dispatch(TailScan(probes, &text[from..]));
    (cursor.base, cursor.hits) = (from + passed, hits);
    cursor.scanned = if hits == 0 { text.len() } else { cursor.base + BLOCK };
}

/// Gives the first block with hits in less than a window of text, and those hits.
#[derive(Debug)]
pub struct TailScan<'a>(pub &'a [Probe<'a>], pub &'a [u8]);

impl Kernel for TailScan<'_> {
    type Output = (usize, u64);

    #[inline(always)]
    fn run<S: Simd>(self, simd: S) -> (usize, u64) {
        let (TailScan(probes, text), mut padded) = (self, [0; 2 * BLOCK + REACH]);
        let (mut first, mut second) = (low_bits(text.len()), low_bits(text.len().saturating_sub(BLOCK)));
        if let Some(window) = padded.first_chunk_mut() {
            simd.pad(text, window);
        }
        if let (Some(window), Some(next)) = (padded.first_chunk(), padded.last_chunk()) {
            for probe in probes {
                first &= probe.block(simd, window);
                second &= probe.first(simd, next, REACH);
            }
        }
        if first != 0 { (0, first) } else { (BLOCK, second) }
    }
}
