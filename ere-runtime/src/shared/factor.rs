//! The kernels that find a factor for any pattern. Most texts are short and have no hit, so each
//! is made for a quick way in and out.

use crate::engine::meter;
use crate::engine::prefilter::filter::{FilterState, Scan};
use crate::engine::prefilter::grams::Grams;
use crate::engine::prefilter::pairs::Pairs;
use crate::engine::prefilter::probes::Probes;
use crate::engine::simd::cpu;
use crate::engine::simd::probe::All;
use crate::engine::simd::vector::{BLOCK, Kernel, Nibbles, PAYS, Simd, Source, Test, WIDE};
use crate::engine::span::NONE;
use core::panic::RefUnwindSafe;

/// A factor that can also be looked for without a cursor.
pub trait Factor: Scan + Sync + RefUnwindSafe {
    /// The first position at which it may stand, or [`NONE`].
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

/// A quick test of `N` bytes that finds a block, and if that leaves probes out, all of them for the block.
pub struct Probed<T, const N: usize> {
    /// Where the bytes stand, in rising order. The factor reaches past the last.
    pub offsets: [u8; N],
    pub test: T,
    pub full: Option<(ScanBlock, ProbeList)>,
}

/// A question about `N` bytes.
pub trait QuickTest<const N: usize> {
    fn test<S: Simd>(&self, simd: S, bytes: [S::Vector; N]) -> S::Mask;

    /// Of the `buckets` that are left, those that admit `byte` as number `index`.
    fn admits(&self, index: usize, byte: u8, buckets: u8) -> u8;

    /// The byte, if it asks for just one.
    fn only_byte(&self) -> Option<u8> {
        None
    }
}

/// These.
pub struct Bytes<const N: usize>(pub [u8; N]);

impl<const N: usize> QuickTest<N> for Bytes<N> {
    #[inline(always)]
    fn test<S: Simd>(&self, simd: S, bytes: [S::Vector; N]) -> S::Mask {
        let (mut mask, mut index) = (simd.equal(bytes[0], simd.splat(self.0[0])), 1);
        while index < N {
            mask = simd.both(mask, simd.equal(bytes[index], simd.splat(self.0[index])));
            index += 1;
        }
        mask
    }

    #[inline(always)]
    fn admits(&self, index: usize, byte: u8, _: u8) -> u8 {
        (byte == self.0[index]) as u8
    }

    fn only_byte(&self) -> Option<u8> {
        (N == 1).then_some(self.0[0])
    }
}

/// Three that each, when masked with the first value, lie between the others.
pub struct Ranges(pub [(u8, u8, u8); 3]);

impl QuickTest<3> for Ranges {
    #[inline(always)]
    fn test<S: Simd>(&self, simd: S, [a, b, c]: [S::Vector; 3]) -> S::Mask {
        let [x, y, z] = self.0;
        let a = simd.within(simd.and(a, simd.splat(x.0)), x.1, x.2);
        let b = simd.within(simd.and(b, simd.splat(y.0)), y.1, y.2);
        simd.both(simd.both(a, b), simd.within(simd.and(c, simd.splat(z.0)), z.1, z.2))
    }

    #[inline(always)]
    fn admits(&self, index: usize, byte: u8, _: u8) -> u8 {
        let (keep, low, high) = self.0[index];
        (low <= byte & keep && byte & keep <= high) as u8
    }
}

/// Each in a set.
pub struct Sets<const N: usize>(pub [Nibbles; N]);

impl<const N: usize> QuickTest<N> for Sets<N> {
    #[inline(always)]
    fn test<S: Simd>(&self, simd: S, bytes: [S::Vector; N]) -> S::Mask {
        let (mut mask, mut index) = (simd.nonzero(simd.look_up(&self.0[0], bytes[0])), 1);
        while index < N {
            mask = simd.both(mask, simd.nonzero(simd.look_up(&self.0[index], bytes[index])));
            index += 1;
        }
        mask
    }

    #[inline(always)]
    fn admits(&self, index: usize, byte: u8, _: u8) -> u8 {
        self.0[index].of(byte)
    }
}

/// Three from the same one of eight buckets.
pub struct Buckets(pub [Nibbles; 3]);

impl QuickTest<3> for Buckets {
    #[inline(always)]
    fn test<S: Simd>(&self, simd: S, [a, b, c]: [S::Vector; 3]) -> S::Mask {
        let [x, y, z] = &self.0;
        simd.nonzero(simd.and(simd.and(simd.look_up(x, a), simd.look_up(y, b)), simd.look_up(z, c)))
    }

    #[inline(always)]
    fn admits(&self, index: usize, byte: u8, buckets: u8) -> u8 {
        self.0[index].of(byte) & buckets
    }
}

/// Not generic, so that each kernel is compiled here.
macro_rules! factors {
    ($($test:ty, $count:literal;)*) => {$(
        impl Factor for Probed<$test, $count> {
            #[inline(never)]
            fn first_hit(&self, text: &[u8]) -> usize {
                let hit = if PAYS { cpu::dispatch(FirstHit(self, text)) } else { self.first_hit_by_bytes(text) };
                meter::count(hit.min(text.len()));
                hit
            }
        }

        impl Scan for Probed<$test, $count> {
            fn scan(&self, text: &[u8], from: usize, cursor: &mut FilterState) {
                (cursor.base, cursor.hits, cursor.scanned) = next_block(self, &self.full, text, from);
            }
        }
    )*};
}

factors! { Bytes<1>, 1; Bytes<2>, 2; Bytes<3>, 3; Ranges, 3; Sets<1>, 1; Sets<3>, 3; Buckets, 3; }

impl<T: QuickTest<N>, const N: usize> Probed<T, N> {
    /// As [`Factor::first_hit`], without vectors.
    pub fn first_hit_by_bytes(&self, text: &[u8]) -> usize {
        let (first, mut at) = (self.offsets[0] as usize, self.offsets[0] as usize);
        let stop = text.len().saturating_sub(self.offsets[N - 1] as usize - first);
        while at < stop {
            let (mut buckets, mut index) = (self.test.admits(0, text[at], 0xFF), 1);
            while buckets != 0 {
                if index == N {
                    return at - first;
                }
                buckets = self.test.admits(index, text[at - first + self.offsets[index] as usize], buckets);
                index += 1;
            }
            at += 1;
        }
        NONE
    }
}

impl<T: QuickTest<N>, const N: usize> Test for Probed<T, N> {
    #[inline(always)]
    fn test<S: Simd>(&self, simd: S, window: impl Source<S>, lane: usize) -> S::Mask {
        let mut bytes = [simd.splat(0); N];
        bytes.iter_mut().zip(self.offsets).for_each(|(vector, offset)| *vector = window.load(simd, lane, offset));
        self.test.test(simd, bytes)
    }

    #[inline(always)]
    fn only_byte(&self) -> Option<(u8, u8)> {
        Some((self.offsets[0], self.test.only_byte()?))
    }
}

/// The kernel of [`Factor::first_hit`].
pub struct FirstHit<'a, T, const N: usize>(pub &'a Probed<T, N>, pub &'a [u8]);

impl<T: QuickTest<N>, const N: usize> Kernel for FirstHit<'_, T, N> {
    type Output = usize;

    #[inline(always)]
    fn run<S: Simd>(self, simd: S) -> usize {
        let FirstHit(probed @ Probed { offsets, test, .. }, text) = self;
        let (farthest, mut rows, mut row) = (offsets[N - 1] as usize, [text; N], 0);
        let Some(length @ 1..) = text.len().checked_sub(farthest) else { return NONE };
        while row < N {
            // The minimum shows the compiler that the row is within the text.
            rows[row] = &text[farthest.min(offsets[row] as usize)..][..length];
            row += 1;
        }
        let (mut at, mut near, mut far) = (0, [simd.splat(0); N], [simd.splat(0); N]);
        let Some(last) = length.checked_sub(S::WIDTH) else {
            for row in 0..N {
                near[row] = simd.load_up_to(rows[row]);
            }
            let hit = simd.bits(test.test(simd, near)).trailing_zeros() as usize;
            return if hit < length { hit } else { NONE };
        };
        // Two narrow vectors are too little work for the bounds and branches of the loop below.
        while S::WIDTH < WIDE && text[at..].first_chunk().is_some_and(|window| !simd.block_any(probed, window)) {
            at += BLOCK;
        }
        loop {
            // The length of a line is hard to predict, so the last vectors overlap those before them.
            let (first, second, mut row) = (last.min(at), last.min(at + S::WIDTH), 0);
            while row < N {
                (near[row], far[row]) = (simd.load(&rows[row][first..]), simd.load(&rows[row][second..]));
                row += 1;
            }
            let (near, far) = (test.test(simd, near), test.test(simd, far));
            if simd.any(simd.either(near, far)) {
                let hits = simd.bits(near) | simd.bits(far).checked_shl((second - first) as u32).unwrap_or(0);
                let (start, hits) =
                    if S::WIDTH == BLOCK && hits == 0 { (second, simd.bits(far)) } else { (first, hits) };
                return start + hits.trailing_zeros() as usize;
            } else if second == last {
                return NONE;
            }
            at += 2 * S::WIDTH;
        }
    }
}

/// Probes of any kinds.
pub type ProbeList = Probes<All<'static>>;

/// The type of [`scan_block`], which a program links only if a pattern names it.
pub type ScanBlock = fn(&ProbeList, &[u8], usize) -> u64;

/// The hits of the block at `at`.
pub fn scan_block(probes: &ProbeList, text: &[u8], at: usize) -> u64 {
    cpu::dispatch(OneBlock(probes, text, at))
}

struct OneBlock<'a>(&'a ProbeList, &'a [u8], usize);

impl Kernel for OneBlock<'_> {
    type Output = u64;

    #[inline(always)]
    fn run<S: Simd>(self, simd: S) -> u64 {
        self.0.block_at(simd, self.1, self.2)
    }
}

/// The next hits from `from` on: where their block starts, their bits, and where it ends.
#[inline(never)]
fn next_block(
    factor: &dyn Factor,
    full: &Option<(ScanBlock, ProbeList)>,
    text: &[u8],
    mut from: usize,
) -> (usize, u64, usize) {
    loop {
        match (from.saturating_add(factor.first_hit(text.get(from..).unwrap_or_default())), full) {
            (NONE, _) => return (text.len(), 0, text.len()),
            (hit, Some((scan_block, full))) if PAYS => match scan_block(full, text, hit) {
                0 => from = hit + BLOCK,
                hits => return (hit, hits, hit + BLOCK),
            },
            (hit, _) => return (hit, 1, hit + 1),
        }
    }
}
