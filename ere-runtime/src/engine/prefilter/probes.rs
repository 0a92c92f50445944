//! Scans for a factor by testing bytes at fixed offsets, a block of positions at a time.

use super::backoff::{Backoff, Policy};
use super::filter::{FilterState, Scan};
use super::meter;
use super::simd::cpu;
use super::simd::probe::{All, Probe};
use super::simd::vector::{BLOCK, Kernel, Overlapping, Simd, Test, WIDE, low_bits, window_at};

/// A way to pass over the blocks in which a factor does not start.
pub trait BlockSearch {
    /// The first block from `at` on with hits and those hits, or else the end of the text and none.
    fn first_block<S: Simd>(&self, simd: S, text: &[u8], at: usize, backoff: &mut Backoff) -> (usize, u64);
}

/// Scans with the search that the closure gives. See "Constants in kernels".
#[derive(Clone, Copy, Debug)]
pub struct Blocks<F>(pub F);

impl<'a, B: BlockSearch + 'a, F: Fn() -> &'a B + Copy> Scan for Blocks<F> {
    #[inline(always)]
    fn scan(&self, text: &[u8], from: usize, cursor: &mut FilterState) {
        let (base, hits) = cpu::dispatch(BlockScan(self.0, text, from, &mut cursor.backoff));
        (cursor.base, cursor.hits, cursor.scanned) = (base, hits, base + BLOCK);
        meter::count(cursor.scanned - from);
    }
}

/// The kernel of [`BlockSearch::first_block`], with its arguments.
#[derive(Debug)]
pub struct BlockScan<'a, F>(pub F, pub &'a [u8], pub usize, pub &'a mut Backoff);

impl<'a, B: BlockSearch + 'a, F: Fn() -> &'a B> Kernel for BlockScan<'_, F> {
    type Output = (usize, u64);

    #[inline(always)]
    fn run<S: Simd>(self, simd: S) -> (usize, u64) {
        let BlockScan(search, text, from, backoff) = self;
        search().first_block(simd, text, from, backoff)
    }
}

/// A test that holds wherever the factor starts.
#[derive(Clone, Copy, Debug)]
pub struct Probes<T> {
    /// The rarest bytes by estimate.
    pub test: T,
    /// The farthest offset in it, if the factor is sure to be longer than that.
    pub farthest: Option<u8>,
}

impl<T: Test + Copy> BlockSearch for Probes<T> {
    #[inline(always)]
    fn first_block<S: Simd>(&self, simd: S, text: &[u8], mut at: usize, _: &mut Backoff) -> (usize, u64) {
        let test = self.test;
        // A load that spans two cache lines takes twice as long, so the second block overlaps the first.
        let address = text[at..].as_ptr().addr();
        let mut step = BLOCK - address.wrapping_add(test.offset() as usize) % BLOCK;
        while let Some(window) = text[at..].first_chunk() {
            if simd.block_any(&test, window) {
                return (at, test.block(simd, window));
            }
            (at, step) = (at + step, BLOCK);
        }
        while at < text.len() {
            let hits = self.block_at(simd, text, at);
            if hits != 0 {
                return (at, hits);
            }
            at += BLOCK;
        }
        (text.len(), 0)
    }
}

impl<T: Test> Probes<T> {
    /// The hits of the block at `at`, however little text is left.
    #[inline(always)]
    pub fn block_at<S: Simd>(&self, simd: S, text: &[u8], at: usize) -> u64 {
        // The length of a line is hard to predict, so vectors overlap rather than stop at the end.
        let mut spare = None;
        let reach = self.farthest.map(|far| S::WIDTH + far as usize);
        let (rest, last, passed) = match reach.and_then(|reach| text.len().checked_sub(reach)) {
            Some(last) => (&text[at.min(last)..], last - at.min(last), at - at.min(last)),
            None => (&window_at(simd, text, at, &mut spare)[..], BLOCK, 0),
        };
        let source = Overlapping { text: rest, last };
        let (bits, mut hits, mut lane) = (self.test.block(simd, source), 0, 0);
        while lane < BLOCK {
            hits |= (bits >> lane & low_bits(S::WIDTH)) << lane.min(last);
            lane += S::WIDTH;
        }
        hits.checked_shr(passed as u32).unwrap_or(0) & low_bits(text.len() - at)
    }
}

/// With narrow vectors, so many hits take about the instructions of a whole block.
const MOST_SIFTED: u32 = 4;
/// With wide ones, a false alarm costs about as much as giving this many bytes the full test: a
/// mispredicted branch, beside three blocks of a few look-ups.
const MISS_COST: usize = 192;
/// When the quick test stops deciding which blocks get the others.
const QUICK_TEST: Policy = Policy { patience: 64 * MISS_COST, pause: MISS_COST.saturating_mul(512) };

/// A quick test, and further ones for the blocks that pass it.
#[derive(Clone, Copy, Debug)]
pub struct TwoLevels<'a, T> {
    /// The quick test.
    pub quick: Probes<T>,
    /// As many further bytes as pay.
    pub rest: &'a [Probe<'a>],
}

impl<T: Test + Copy> BlockSearch for TwoLevels<'_, T> {
    #[inline(always)]
    fn first_block<S: Simd>(&self, simd: S, text: &[u8], mut at: usize, backoff: &mut Backoff) -> (usize, u64) {
        let (TwoLevels { quick, rest }, mut spare) = (*self, None);
        while at < text.len() {
            let (is_sparse, before) = (at >= backoff.paused_until, at);
            let mut hits;
            match text[at..].first_chunk() {
                Some(window) if !is_sparse => hits = quick.test.block(simd, window),
                _ => {
                    (at, hits) = quick.first_block(simd, text, at, backoff);
                    if hits == 0 || rest.is_empty() {
                        return (at, hits);
                    }
                    backoff.skipped(at - before);
                }
            }
            let window = window_at(simd, text, at, &mut spare);
            let is_few = !S::SHUFFLES || S::WIDTH < WIDE && hits.count_ones() <= MOST_SIFTED;
            hits = if is_few { All(rest).sift(window, hits) } else { hits & All(rest).block(simd, window) };
            if hits != 0 {
                return (at, hits);
            }
            at += BLOCK;
            if is_sparse && S::WIDTH >= WIDE {
                backoff.false_alarm(at, MISS_COST, QUICK_TEST);
            }
        }
        (text.len(), 0)
    }
}
