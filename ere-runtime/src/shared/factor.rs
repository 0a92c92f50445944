//! The probes that are compiled here, once, for all patterns.
//!
//! A quick test has one of a few shapes, and its constants are data. Most texts are short and have no hit, so each
//! shape has a kernel that only finds the first one.

use crate::engine::meter;
use crate::engine::prefilter::backoff::{Backoff, Policy};
use crate::engine::prefilter::filter::{FilterState, Hits, Scan};
use crate::engine::prefilter::grams::Grams;
use crate::engine::prefilter::pairs::Pairs;
use crate::engine::prefilter::probes::{BlockSearch, LONG_TEXT, Probes};
use crate::engine::simd::cpu;
use crate::engine::simd::probe::{All, Between, Both, Buckets, Byte, LookUp, Probe, STRETCH};
use crate::engine::simd::vector::{BLOCK, Kernel, Nibbles, PAYS, Simd, Test, WIDE, low_bits, window_at};
use crate::engine::span::{NONE, Span};
use core::panic::RefUnwindSafe;

/// A false alarm takes two calls and a mispredicted branch, which is as long as the full test takes for so many bytes.
const MISS_COST: usize = 384;
/// When the quick test stops deciding which blocks get the full one.
const QUICK_TEST: Policy = Policy { patience: 8 * MISS_COST, pause: 64 * MISS_COST };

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

/// The first hit of a quick test, and those soon after it. It fits two registers.
#[derive(Clone, Copy, Debug)]
pub struct FirstHits {
    /// This is [`NONE`] if there is none.
    pub first: usize,
    /// A bit for each hit from `first` on, up to the highest that is set.
    pub bits: u64,
}

impl FirstHits {
    #[inline(always)]
    fn only(first: usize) -> FirstHits {
        FirstHits { first, bits: 1 }
    }
}

/// A quick test of one of the shapes.
trait Shape {
    fn first_hits(&self, text: &[u8]) -> FirstHits;
}

/// The implementations are not generic, so that each kernel is compiled in this crate.
macro_rules! shapes {
    ($($test:ty),*) => {$(
        impl Shape for Probed<$test> {
            #[inline(never)]
            fn first_hits(&self, text: &[u8]) -> FirstHits {
                let hits = if PAYS { first_hits_of(&self.quick, text) } else { FirstHits::only(self.first_hit_by_bytes(text)) };
                meter::count(hits.first.min(text.len()));
                hits
            }
        }

        impl Factor for Probed<$test> {
            #[inline]
            fn first_hit(&self, text: &[u8]) -> usize {
                self.first_hits(text).first
            }
        }

        impl Scan for Probed<$test> {
            fn scan(&self, text: &[u8], from: usize, state: &mut FilterState) {
                next_hits(self, &self.full, text, from, state);
            }
        }
    )*};
}

shapes!(Byte, Both<Byte, Byte>, Three<Byte>, Three<Between>, Both<Three<Between>, Three<Between>>, InSet, Three<InSet>, Buckets<[LookUp; 3]>);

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

/// The first hits of `probes`, by vectors.
#[inline(always)]
pub fn first_hits_of<T: Test + Copy>(probes: &Probes<T>, text: &[u8]) -> FirstHits {
    cpu::dispatch(FirstHit { probes, text })
}

/// The kernel of [`Factor::first_hit`].
pub struct FirstHit<'a, T> {
    pub probes: &'a Probes<T>,
    pub text: &'a [u8],
}

impl<T: Test + Copy> Kernel for FirstHit<'_, T> {
    type Output = FirstHits;

    #[inline(always)]
    fn run<S: Simd>(self, simd: S) -> FirstHits {
        let FirstHit { probes, text } = self;
        // No shape overhangs, and saying so lets the compiler drop a loop.
        let Hits { base, bits, .. } = match S::WIDTH {
            WIDE.. if text.len() < LONG_TEXT => probes.hits_in_line(simd, text, 0),
            _ => Probes { may_overhang: false, ..*probes }.first_hits(simd, text, 0, &mut Backoff::default()),
        };
        let lane = bits.trailing_zeros();
        if bits == 0 { FirstHits::only(NONE) } else { FirstHits { first: base + lane as usize, bits: bits >> lane } }
    }
}

/// All the probes of a factor.
pub struct FullTest {
    pub probes: &'static [Probe],
    /// This is always [`first_block`], which a program then links only if a pattern needs it.
    pub by: fn(&[Probe], &[u8], Span) -> Hits,
}

/// The hits of `probes` in the first block of a span of `text` that has any. It may read a little past the span.
pub fn first_block(probes: &[Probe], text: &[u8], span: Span) -> Hits {
    cpu::dispatch(FirstBlock { probes, text, span })
}

struct FirstBlock<'a> {
    probes: &'a [Probe],
    text: &'a [u8],
    span: Span,
}

impl Kernel for FirstBlock<'_> {
    type Output = Hits;

    #[inline(always)]
    fn run<S: Simd>(self, simd: S) -> Hits {
        let FirstBlock { probes, text, span: Span { start: mut at, end } } = self;
        while let (Some(stretch), true) = (text[at..].first_chunk(), S::WIDTH >= WIDE && at + STRETCH * BLOCK <= end) {
            let blocks = All(probes).stretch(simd, stretch);
            if let Some(index) = blocks.iter().position(|&bits| bits != 0) {
                return Hits::block(at + index * BLOCK, blocks[index]);
            }
            at += STRETCH * BLOCK;
        }
        loop {
            let bits = All(probes).block(simd, window_at(simd, text, at, &mut None)) & low_bits(text.len() - at);
            if bits != 0 || at + BLOCK >= end.min(text.len()) {
                return Hits::block(at, bits);
            }
            at += BLOCK;
        }
    }
}

#[inline(never)]
fn next_hits(shape: &dyn Shape, full: &Option<FullTest>, text: &[u8], mut from: usize, state: &mut FilterState) {
    let FilterState { hits, backoff, .. } = state;
    loop {
        // While the quick test is paused, every block gets the full one.
        let mut span = Span::new(from, backoff.paused_until);
        if from >= backoff.paused_until.min(text.len()) {
            let FirstHits { first, bits } = shape.first_hits(text.get(from..).unwrap_or_default());
            if first == NONE {
                return *hits = Hits::none(text);
            }
            span = Span::new(from + first, from + first);
            *hits = Hits::new(span.start, bits, span.start + 1 + bits.ilog2() as usize);
            backoff.skipped(first);
        }
        let Some(full) = full.as_ref().filter(|_| PAYS) else { return };
        *hits = (full.by)(full.probes, text, span);
        meter::count(hits.end - span.start);
        if hits.bits != 0 {
            return;
        } else if span.start == span.end {
            backoff.false_alarm(hits.end, MISS_COST, QUICK_TEST);
        }
        from = hits.end;
    }
}
