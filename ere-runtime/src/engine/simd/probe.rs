//! Tests of the bytes at fixed offsets from a position, for a block of positions at once.

use super::vector::{BLOCK, Nibbles, REACH, Simd, Source, Test, low_bits};

/// The byte `offset` bytes after `at`. Past the end of the text it is zero, as in a padded vector.
#[inline(always)]
fn byte_at(text: &[u8], at: usize, offset: u8) -> u8 {
    if at + (offset as usize) < text.len() { text[at + offset as usize] } else { 0 }
}

/// Passes where the byte at `offset` is `value`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Byte {
    pub offset: u8,
    pub value: u8,
}

impl Test for Byte {
    #[inline(always)]
    fn only_byte(&self) -> Option<u8> {
        Some(self.value)
    }

    #[inline(always)]
    fn offset(&self) -> u8 {
        self.offset
    }

    #[inline(always)]
    fn test<S: Simd>(&self, simd: S, source: impl Source<S>, lane: usize) -> S::Mask {
        simd.equal(source.load(simd, lane, self.offset), simd.splat(self.value))
    }

    #[inline(always)]
    fn passes(&self, text: &[u8], at: usize) -> bool {
        byte_at(text, at, self.offset) == self.value
    }
}

/// Passes where the bits `keep` of the byte at `offset` are `value`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Masked {
    pub offset: u8,
    pub keep: u8,
    pub value: u8,
}

impl Test for Masked {
    #[inline(always)]
    fn offset(&self) -> u8 {
        self.offset
    }

    #[inline(always)]
    fn test<S: Simd>(&self, simd: S, source: impl Source<S>, lane: usize) -> S::Mask {
        simd.equal(simd.and(source.load(simd, lane, self.offset), simd.splat(self.keep)), simd.splat(self.value))
    }

    #[inline(always)]
    fn passes(&self, text: &[u8], at: usize) -> bool {
        byte_at(text, at, self.offset) & self.keep == self.value
    }
}

/// Passes where the bits `keep` of the byte at `offset` are in `low..=high`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Between {
    pub offset: u8,
    pub keep: u8,
    pub low: u8,
    pub high: u8,
}

impl Between {
    /// The test that keeps all bits.
    #[inline(always)]
    pub const fn at(offset: u8, low: u8, high: u8) -> Between {
        Between { offset, keep: 0xFF, low, high }
    }
}

impl Test for Between {
    #[inline(always)]
    fn offset(&self) -> u8 {
        self.offset
    }

    #[inline(always)]
    fn test<S: Simd>(&self, simd: S, source: impl Source<S>, lane: usize) -> S::Mask {
        simd.within(simd.and(source.load(simd, lane, self.offset), simd.splat(self.keep)), self.low, self.high)
    }

    #[inline(always)]
    fn passes(&self, text: &[u8], at: usize) -> bool {
        let kept = byte_at(text, at, self.offset) & self.keep;
        self.low <= kept && kept <= self.high
    }
}

/// The buckets that admit each byte at `offset`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct LookUp {
    pub offset: u8,
    pub table: Nibbles,
}

/// Passes where one of eight buckets admits the byte of each [`LookUp`] in `T`.
///
/// With one look-up this tests for the union of the buckets, which can be any set of ASCII.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Buckets<T>(pub T);

impl<T: AsRef<[LookUp]>> Test for Buckets<T> {
    #[inline(always)]
    fn test<S: Simd>(&self, simd: S, source: impl Source<S>, lane: usize) -> S::Mask {
        let (look_ups, mut alive, mut index) = (self.0.as_ref(), simd.splat(0xFF), 0);
        while index < look_ups.len() {
            let LookUp { offset, table } = &look_ups[index];
            alive = simd.and(alive, simd.look_up(table, source.load(simd, lane, *offset)));
            index += 1;
        }
        simd.nonzero(alive)
    }

    #[inline(always)]
    fn passes(&self, text: &[u8], at: usize) -> bool {
        let (mut look_ups, mut alive) = (self.0.as_ref(), 0xFF);
        while let ([LookUp { offset, table }, others @ ..], 1..) = (look_ups, alive) {
            (look_ups, alive) = (others, alive & table.of(byte_at(text, at, *offset)));
        }
        alive != 0
    }
}

/// Passes where both of its tests do.
#[derive(Clone, Copy, Debug)]
pub struct Both<A, B>(pub A, pub B);

impl<A: Test, B: Test> Test for Both<A, B> {
    #[inline(always)]
    fn offset(&self) -> u8 {
        self.0.offset()
    }

    #[inline(always)]
    fn test<S: Simd>(&self, simd: S, source: impl Source<S>, lane: usize) -> S::Mask {
        simd.both(self.0.test(simd, source, lane), self.1.test(simd, source, lane))
    }

    #[inline(always)]
    fn passes(&self, text: &[u8], at: usize) -> bool {
        self.0.passes(text, at) && self.1.passes(text, at)
    }
}

/// A test whose kind is only known at run time. `T` holds the look-ups of buckets.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Probe<T = &'static [LookUp]> {
    Masked(Masked),
    Between(Between),
    Buckets(Buckets<T>),
}

impl<T: AsRef<[LookUp]>> Test for Probe<T> {
    #[inline(always)]
    fn test<S: Simd>(&self, simd: S, source: impl Source<S>, lane: usize) -> S::Mask {
        match self {
            Probe::Masked(test) => test.test(simd, source, lane),
            Probe::Between(test) => test.test(simd, source, lane),
            Probe::Buckets(test) => test.test(simd, source, lane),
        }
    }

    /// Looks at the kind once for the whole block.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn block<S: Simd>(&self, simd: S, source: impl Source<S>) -> u64 {
        match self {
            Probe::Masked(test) => test.block(simd, source),
            Probe::Between(test) => test.block(simd, source),
            Probe::Buckets(test) => test.block(simd, source),
        }
    }

    #[inline(always)]
    fn passes(&self, text: &[u8], at: usize) -> bool {
        match self {
            Probe::Masked(test) => test.passes(text, at),
            Probe::Between(test) => test.passes(text, at),
            Probe::Buckets(test) => test.passes(text, at),
        }
    }
}

/// Passes where all of its tests do.
#[derive(Debug)]
pub struct All<'a, T>(pub &'a [T]);

/// How many blocks [`All::stretch`] decides.
pub const STRETCH: usize = 4;

impl All<'_, Probe> {
    /// The answers for several blocks. It looks at the kind and the constants of each probe only once.
    #[inline(always)]
    pub fn stretch<S: Simd>(&self, simd: S, bytes: &[u8; STRETCH * BLOCK + REACH]) -> [u64; STRETCH] {
        #[inline(always)]
        fn narrow<S: Simd>(simd: S, test: impl Test, bytes: &[u8], blocks: &mut [u64; STRETCH]) {
            for (index, bits) in blocks.iter_mut().enumerate() {
                if let Some(window) = bytes[index * BLOCK..].first_chunk::<{ BLOCK + REACH }>() {
                    *bits &= test.block(simd, window);
                }
            }
        }
        let mut blocks = [!0; STRETCH];
        for (index, probe) in self.0.iter().enumerate() {
            // By now, most texts have no hit left. An earlier look would often be mispredicted.
            if index == 4 && blocks.iter().fold(0, |all, bits| all | bits) == 0 {
                break;
            }
            match *probe {
                Probe::Masked(test) => narrow(simd, test, bytes, &mut blocks),
                Probe::Between(test) => narrow(simd, test, bytes, &mut blocks),
                Probe::Buckets(test) => narrow(simd, test, bytes, &mut blocks),
            }
        }
        blocks
    }
}

impl<T: Test> Test for All<'_, T> {
    #[inline(always)]
    fn test<S: Simd>(&self, simd: S, source: impl Source<S>, lane: usize) -> S::Mask {
        let mut mask = simd.equal(simd.splat(0), simd.splat(0));
        for test in self.0 {
            mask = simd.both(mask, test.test(simd, source, lane));
        }
        mask
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn block<S: Simd>(&self, simd: S, source: impl Source<S>) -> u64 {
        let (mut bits, mut lane) = (!0, 0);
        if S::SHUFFLES {
            for test in self.0 {
                bits &= test.block(simd, source);
            }
            return bits;
        }
        // The other forms seldom come here, so this loop is kept from being unrolled.
        while lane < core::hint::black_box(BLOCK) {
            bits = bits & low_bits(lane) | simd.bits(self.test(simd, source, lane)) << lane;
            lane += S::WIDTH;
        }
        bits
    }

    #[inline]
    fn passes(&self, text: &[u8], at: usize) -> bool {
        self.0.iter().all(|test| test.passes(text, at))
    }
}
