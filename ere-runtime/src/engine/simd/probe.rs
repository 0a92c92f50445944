//! Tests of the bytes at fixed offsets from a position, for a block of positions at once.

use super::vector::{BLOCK, Nibbles, REACH, Simd, Source, Test, Window, low_bits};

/// At an offset, this byte.
#[derive(Clone, Copy, Debug)]
pub struct Byte(pub u8, pub u8);

impl Test for Byte {
    #[inline(always)]
    fn only_byte(&self) -> Option<(u8, u8)> {
        Some((self.0, self.1))
    }

    #[inline(always)]
    fn offset(&self) -> u8 {
        self.0
    }

    #[inline(always)]
    fn test<S: Simd>(&self, simd: S, window: impl Source<S>, lane: usize) -> S::Mask {
        simd.equal(window.load(simd, lane, self.0), simd.splat(self.1))
    }
}

/// At an offset, a byte that gives the last value when masked with the middle one.
#[derive(Clone, Copy, Debug)]
pub struct Masked(pub u8, pub u8, pub u8);

impl Test for Masked {
    #[inline(always)]
    fn offset(&self) -> u8 {
        self.0
    }

    #[inline(always)]
    fn test<S: Simd>(&self, simd: S, window: impl Source<S>, lane: usize) -> S::Mask {
        let kept = simd.and(window.load(simd, lane, self.0), simd.splat(self.1));
        simd.equal(kept, simd.splat(self.2))
    }
}

/// At an offset, a byte between two others, inclusive.
#[derive(Clone, Copy, Debug)]
pub struct Between(pub u8, pub u8, pub u8);

impl Test for Between {
    #[inline(always)]
    fn test<S: Simd>(&self, simd: S, window: impl Source<S>, lane: usize) -> S::Mask {
        simd.within(window.load(simd, lane, self.0), self.1, self.2)
    }
}

/// At each offset a byte of a set, all from the same one of eight buckets.
///
/// With one offset this tests for the union of the sets, which can be any set of ASCII.
#[derive(Clone, Copy, Debug)]
pub struct Buckets<T>(pub T);

impl<T: AsRef<[(u8, Nibbles)]>> Test for Buckets<T> {
    #[inline(always)]
    fn test<S: Simd>(&self, simd: S, window: impl Source<S>, lane: usize) -> S::Mask {
        let (tables, mut alive, mut index) = (self.0.as_ref(), simd.splat(0xFF), 0);
        while index < tables.len() {
            let (offset, table) = &tables[index];
            alive = simd.and(alive, simd.look_up(table, window.load(simd, lane, *offset)));
            index += 1;
        }
        simd.nonzero(alive)
    }
}

/// Both tests.
impl<A: Test, B: Test> Test for (A, B) {
    #[inline(always)]
    fn offset(&self) -> u8 {
        self.0.offset()
    }

    #[inline(always)]
    fn test<S: Simd>(&self, simd: S, window: impl Source<S>, lane: usize) -> S::Mask {
        simd.both(self.0.test(simd, window, lane), self.1.test(simd, window, lane))
    }
}

/// Any one test, for a kernel that serves every pattern.
#[derive(Clone, Copy, Debug)]
pub enum Probe<'a> {
    /// As [`Masked`], which can stand for a [`Byte`] too.
    Masked(u8, u8, u8),
    /// As [`Between`].
    Between(u8, u8, u8),
    /// As [`Buckets`].
    Buckets(&'a [(u8, Nibbles)]),
}

impl Test for Probe<'_> {
    #[inline(always)]
    fn test<S: Simd>(&self, simd: S, window: impl Source<S>, lane: usize) -> S::Mask {
        match *self {
            Probe::Masked(offset, keep, value) => Masked(offset, keep, value).test(simd, window, lane),
            Probe::Between(offset, low, high) => Between(offset, low, high).test(simd, window, lane),
            Probe::Buckets(tables) => Buckets(tables).test(simd, window, lane),
        }
    }

    /// Asks once which test it is.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn block<S: Simd>(&self, simd: S, window: impl Source<S>) -> u64 {
        match *self {
            Probe::Masked(offset, keep, value) => Masked(offset, keep, value).block(simd, window),
            Probe::Between(offset, low, high) => Between(offset, low, high).block(simd, window),
            Probe::Buckets(tables) => Buckets(tables).block(simd, window),
        }
    }
}

/// All of these.
#[derive(Clone, Copy, Debug)]
pub struct All<'a>(pub &'a [Probe<'a>]);

impl Test for All<'_> {
    #[inline(always)]
    fn test<S: Simd>(&self, simd: S, window: impl Source<S>, lane: usize) -> S::Mask {
        let mut mask = simd.equal(simd.splat(0), simd.splat(0));
        for probe in self.0 {
            mask = simd.both(mask, probe.test(simd, window, lane));
        }
        mask
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn block<S: Simd>(&self, simd: S, window: impl Source<S>) -> u64 {
        let (mut bits, mut lane) = (!0, 0);
        if S::SHUFFLES {
            for probe in self.0 {
                bits &= probe.block(simd, window);
            }
            return bits;
        }
        // The other forms seldom come here, so they are kept small.
        while lane < core::hint::black_box(BLOCK) {
            bits = bits & low_bits(lane) | simd.bits(self.test(simd, window, lane)) << lane;
            lane += S::WIDTH;
        }
        bits
    }
}

impl All<'_> {
    /// Those of the `hits` of a block that pass, one by one.
    #[inline]
    pub fn sift(&self, window: &Window, mut hits: u64) -> u64 {
        let mut passed = 0;
        while hits != 0 {
            let lane = hits.trailing_zeros() as usize;
            let byte = |offset: u8| window[lane + offset as usize % REACH];
            let passes = |probe: &Probe| match *probe {
                Probe::Masked(offset, keep, value) => byte(offset) & keep == value,
                Probe::Between(offset, low, high) => (low..=high).contains(&byte(offset)),
                Probe::Buckets(tables) => {
                    let narrow = |alive: u8, &(offset, ref table): &(u8, Nibbles)| alive & table.of(byte(offset));
                    tables.iter().fold(0xFF, narrow) != 0
                }
            };
            (passed, hits) = (passed | (self.0.iter().all(passes) as u64) << lane, hits & (hits - 1));
        }
        passed
    }
}
