//! Runs a plan's probes from their data, a strip of text at a time (strip mining).
//!
//! Generated code has its probes as constants. Here, looking at what a probe is would cost more
//! than the test, so each probe makes one tight pass over the blocks that the earlier ones left.
//! The first pass waits for memory, so it looks for NULs too, which spares grep a pass of its own.

use crate::filters::view;
use ere_core::plan::probes::Probe;
use ere_runtime::engine::prefilter::filter::{FilterState, Scan};
use ere_runtime::engine::simd::cpu;
use ere_runtime::engine::simd::probe::{Between, Buckets, Byte, Masked};
use ere_runtime::engine::simd::vector::{BLOCK, Kernel, REACH, Simd, Test, WIDE, low_bits};
use std::cell::{Cell, RefCell};

/// Blocks in a strip: one for each bit of a `u64`.
const BLOCKS: usize = 64;
/// Bytes in a strip.
pub const STRIP: usize = BLOCKS * BLOCK;

/// How far ahead memory is asked for. The processor's own prefetching stops at each page; 2 KiB gained half as much.
const PREFETCHED: usize = 2 * STRIP;

/// The bytes that decide a strip.
type Bytes = [u8; STRIP + REACH];

/// The positions of a strip that pass some probes.
#[derive(Clone, Debug)]
pub struct Hits {
    /// One bit for each block that has any.
    pub blocks: u64,
    /// One bit for each position.
    pub masks: [u64; BLOCKS],
    /// Whether the strip may have a NUL.
    pub may_have_nul: bool,
}

impl Default for Hits {
    fn default() -> Self {
        Hits { blocks: 0, masks: [0; BLOCKS], may_have_nul: true }
    }
}

impl Hits {
    /// Finds the positions among the first [`STRIP`] of `text` that pass all `probes`, of which there is at least one.
    pub fn find(&mut self, probes: &[Probe], text: &[u8]) {
        if let Some(bytes) = text.first_chunk() {
            let ahead = text.get(PREFETCHED..).and_then(<[u8]>::first_chunk).unwrap_or(bytes);
            return cpu::dispatch(Passes { hits: self, probes, bytes, ahead, blocks: BLOCKS });
        }
        let (mut padded, length) = ([0; STRIP + REACH], text.len().min(STRIP));
        padded[..text.len()].copy_from_slice(text);
        cpu::dispatch(Passes { hits: self, probes, bytes: &padded, ahead: &padded, blocks: length.div_ceil(BLOCK) });
        for (block, mask) in self.masks.iter_mut().enumerate().skip(length / BLOCK) {
            *mask &= low_bits(length.saturating_sub(block * BLOCK));
            self.blocks &= !(u64::from(*mask == 0) << block);
        }
    }
}

struct Passes<'a> {
    hits: &'a mut Hits,
    probes: &'a [Probe],
    bytes: &'a Bytes,
    ahead: &'a Bytes,
    blocks: usize,
}

impl Passes<'_> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn pass<S: Simd>(&mut self, simd: S, test: impl Test, is_first: bool) {
        let (bytes, Hits { blocks, masks, may_have_nul }) = (self.bytes, &mut *self.hits);
        let window = |block: usize| bytes[block % BLOCKS * BLOCK..].first_chunk().expect("a whole window");
        if is_first {
            let mut nuls = Byte(0, 0).test(simd, window(0), 0);
            for (block, mask) in masks.iter_mut().enumerate().take(self.blocks) {
                simd.prefetch(&self.ahead[block * BLOCK]);
                for lane in (0..BLOCK).step_by(S::WIDTH) {
                    nuls = simd.either(nuls, Byte(0, 0).test(simd, window(block), lane));
                }
                // Narrow vectors say sooner whether there is a hit than where.
                let may_hit = S::WIDTH >= WIDE || simd.block_any(&test, window(block));
                *mask = if may_hit { test.block(simd, window(block)) } else { 0 };
            }
            *may_have_nul = simd.any(nuls);
            *blocks = masks.iter().enumerate().fold(0, |all, (block, &mask)| all | u64::from(mask != 0) << block);
            return;
        }
        let (mut left, mut kept) = (*blocks, 0);
        while left != 0 {
            let block = left.trailing_zeros() as usize % BLOCKS;
            masks[block] &= test.block(simd, window(block));
            kept |= u64::from(masks[block] != 0) << block;
            left &= left - 1;
        }
        *blocks = kept;
    }
}

impl Kernel for Passes<'_> {
    type Output = ();

    #[inline(always)]
    fn run<S: Simd>(mut self, simd: S) {
        let mut rest = self.probes;
        while let [probe, later @ ..] = rest {
            let is_first = rest.len() == self.probes.len();
            rest = later;
            match (probe, later.first()) {
                // Two plain tests cost little more than one, and leave far fewer blocks.
                (&Probe::Byte(a, b), Some(&Probe::Byte(c, d))) => {
                    self.pass(simd, (Byte(a, b), Byte(c, d)), is_first);
                    rest = &later[1..];
                }
                (&Probe::Masked(a, b, c), Some(&Probe::Masked(d, e, f))) => {
                    self.pass(simd, (Masked(a, b, c), Masked(d, e, f)), is_first);
                    rest = &later[1..];
                }
                (&Probe::Byte(a, b), _) => self.pass(simd, Byte(a, b), is_first),
                (&Probe::Between(a, b, c), _) => self.pass(simd, Between(a, b, c), is_first),
                // A known number of tables stays in registers for the whole pass.
                (Probe::Buckets(tables), _) if tables.len() <= 3 => match tables[..] {
                    [a] => self.pass(simd, Buckets([a]), is_first),
                    [a, b] => self.pass(simd, Buckets([a, b]), is_first),
                    _ => self.pass(simd, Buckets([tables[0], tables[1], tables[2]]), is_first),
                },
                _ => self.pass(simd, view(probe), is_first),
            }
            if self.hits.blocks == 0 {
                return;
            }
        }
    }
}

/// Scans one text for probes.
#[derive(Debug)]
pub struct StripScan {
    probes: Vec<Probe>,
    /// The start of the latest strip, and its hits.
    latest: RefCell<(Option<usize>, Hits)>,
    /// The text has no NUL before this position.
    pub nul_free: Cell<usize>,
}

impl StripScan {
    /// For the two tests of a factor.
    pub fn new(quick: &[Probe], full: &[Probe]) -> StripScan {
        let probes = if full.starts_with(quick) { full.to_vec() } else { [quick, full].concat() };
        StripScan { probes, latest: RefCell::default(), nul_free: Cell::new(0) }
    }
}

impl Scan for StripScan {
    #[inline]
    fn scan(&self, text: &[u8], mut from: usize, cursor: &mut FilterState) {
        let (known, hits) = &mut *self.latest.borrow_mut();
        while from < text.len() {
            let start = from - from % STRIP;
            if known.replace(start) != Some(start) {
                hits.find(&self.probes, &text[start..]);
                if self.nul_free.get() == start && !hits.may_have_nul {
                    self.nul_free.set(text.len().min(start + STRIP));
                }
            }
            let ahead = hits.blocks & !low_bits((from - start) / BLOCK);
            if ahead != 0 {
                let block = ahead.trailing_zeros() as usize % BLOCKS;
                (cursor.base, cursor.hits) = (start + block * BLOCK, hits.masks[block]);
                cursor.scanned = cursor.base + BLOCK;
                return;
            }
            from = start + STRIP;
        }
        (cursor.base, cursor.hits, cursor.scanned) = (from, 0, from);
    }
}
