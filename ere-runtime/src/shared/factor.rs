//! The probes that are compiled here, once, for all patterns.
//!
//! A quick test has one of a few shapes, and its constants are data. Most texts are short and have no hit, so each
//! shape has a kernel that only finds the first one.

use crate::engine::meter;
use crate::engine::prefilter::backoff::Backoff;
use crate::engine::prefilter::filter::{FilterState, Hits, Scan};
use crate::engine::prefilter::grams::Grams;
use crate::engine::prefilter::pairs::Pairs;
use crate::engine::prefilter::probes::{BlockSearch, Probes};
use crate::engine::simd::cpu;
use crate::engine::simd::probe::{All, Between, Both, Buckets, Byte, LookUp, Probe};
use crate::engine::simd::vector::{BLOCK, Kernel, Nibbles, PAYS, Simd, Test, WIDE, low_bits, window_at};
use crate::engine::span::NONE;
use core::panic::RefUnwindSafe;

/// A factor that can also be looked for without any state.
pub trait Factor: Scan + Sync + RefUnwindSafe {
    /// The first position at which the factor may stand, or [`NONE`].
    fn first_hit(&self, text: &[u8]) -> usize;
}

impl Factor for Grams<'_> {
    fn first_hit(&self, text: &[u8]) -> usize {
        FilterState::default().next_hit(self, text, 0).unwrap_or(NONE)
    }
}

impl Factor for Pairs<'_> {
    fn first_hit(&self, text: &[u8]) -> usize {
        Pairs::first_hit(self, text, 0).unwrap_or(NONE)
    }
}

/// A quick test, and all the probes if that leaves some out.
pub struct Probed<T> {
    pub quick: Probes<T>,
    pub full: Option<FullTest>,
    /// One byte of the quick test, which a debug build tries first.
    pub first: LookUp,
}

/// Three tests of one kind, which must all pass.
pub type Three<T> = Both<Both<T, T>, T>;
/// A test for one set of bytes.
pub type InSet = Buckets<[LookUp; 1]>;

/// The implementations are not generic, so that each kernel is compiled in this crate.
macro_rules! shapes {
    ($($test:ty),*) => {$(
        impl Factor for Probed<$test> {
            #[inline(never)]
            fn first_hit(&self, text: &[u8]) -> usize {
                let hit = if PAYS { first_hit_of(&self.quick, text) } else { self.first_hit_by_bytes(text) };
                meter::count(hit.min(text.len()));
                hit
            }
        }

        impl Scan for Probed<$test> {
            fn scan(&self, text: &[u8], from: usize, state: &mut FilterState) {
                next_hits(self, &self.full, text, from, &mut state.hits);
            }
        }
    )*};
}

shapes!(Byte, Both<Byte, Byte>, Three<Byte>, Three<Between>, InSet, Three<InSet>, Buckets<[LookUp; 3]>);

impl<T: Test> Probed<T> {
    /// Works like [`Factor::first_hit`], without vectors. The first test is spelled out, since a call would be slower.
    pub fn first_hit_by_bytes(&self, text: &[u8]) -> usize {
        let (offset, Nibbles { low, high }) = (self.first.offset as usize, &self.first.table);
        let (mut at, stop) = (offset, offset + text.len().saturating_sub(self.quick.farthest as usize));
        while at < stop {
            let byte = text[at] as usize;
            if low[byte & 15] & high[byte >> 4] != 0 && self.quick.test.passes(text, at - offset) {
                return at - offset;
            }
            at += 1;
        }
        NONE
    }
}

/// Works like [`Factor::first_hit`], with vectors.
#[inline(always)]
pub fn first_hit_of<T: Test + Copy>(probes: &Probes<T>, text: &[u8]) -> usize {
    cpu::dispatch(FirstHit { probes, text })
}

/// The kernel of [`Factor::first_hit`].
pub struct FirstHit<'a, T> {
    pub probes: &'a Probes<T>,
    pub text: &'a [u8],
}

impl<T: Test + Copy> Kernel for FirstHit<'_, T> {
    type Output = usize;

    #[inline(always)]
    fn run<S: Simd>(self, simd: S) -> usize {
        let FirstHit { probes, text } = self;
        // No shape overhangs, and saying so lets the compiler drop a loop.
        let Hits { base, bits, .. } = match S::WIDTH {
            WIDE.. => probes.hits_in_line(simd, text, 0),
            _ => Probes { may_overhang: false, ..*probes }.first_hits(simd, text, 0, &mut Backoff::default()),
        };
        if bits == 0 { NONE } else { base + bits.trailing_zeros() as usize }
    }
}

/// All the probes of a factor.
pub struct FullTest {
    pub probes: &'static [Probe],
    /// This is always [`first_block`], which a program then links only if a pattern needs it.
    pub by: fn(&[Probe], &[u8]) -> u64,
}

/// The hits of `probes` in the first block of `text`.
pub fn first_block(probes: &[Probe], text: &[u8]) -> u64 {
    cpu::dispatch(FirstBlock { probes, text })
}

struct FirstBlock<'a> {
    probes: &'a [Probe],
    text: &'a [u8],
}

impl Kernel for FirstBlock<'_> {
    type Output = u64;

    #[inline(always)]
    fn run<S: Simd>(self, simd: S) -> u64 {
        All(self.probes).block(simd, window_at(simd, self.text, 0, &mut None)) & low_bits(self.text.len())
    }
}

#[inline(never)]
fn next_hits(factor: &dyn Factor, full: &Option<FullTest>, text: &[u8], mut from: usize, hits: &mut Hits) {
    *hits = loop {
        match (from.saturating_add(factor.first_hit(text.get(from..).unwrap_or_default())), full) {
            (NONE, _) => break Hits::none(text),
            (hit, Some(full)) if PAYS => match (full.by)(full.probes, &text[hit..]) {
                0 => from = hit + BLOCK,
                bits => break Hits::block(hit, bits),
            },
            (hit, _) => break Hits::only(hit),
        }
    };
}
