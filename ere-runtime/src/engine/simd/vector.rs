//! The vector operations that kernels are written over, and the byte tests built from them.

use core::ops::{BitAnd, Shr};

/// How many positions a kernel decides at once: one for each bit of a `u64`.
pub const BLOCK: usize = 64;
/// A test looks less than this far past the position that it decides.
pub const REACH: usize = 32;
/// The bytes that decide one block.
pub type Window = [u8; BLOCK + REACH];

/// One form of vector unit. Holding a value proves that the processor has it.
pub trait Simd: Copy {
    /// Bytes in a vector.
    const WIDTH: usize;
    /// Whether `look_up` takes a few instructions, and `load_up_to` makes no copy.
    const SHUFFLES: bool = false;
    /// `WIDTH` bytes.
    type Vector: Copy;
    /// `WIDTH` truth values.
    type Mask: Copy;

    /// The first `WIDTH` of `bytes`.
    fn load(self, bytes: &[u8]) -> Self::Vector;
    /// `byte` in every lane.
    fn splat(self, byte: u8) -> Self::Vector;
    /// Bitwise and.
    fn and(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    /// [`Nibbles::of`] in every lane.
    fn look_up(self, table: &Nibbles, bytes: Self::Vector) -> Self::Vector;
    /// The lanes that are equal.
    fn equal(self, a: Self::Vector, b: Self::Vector) -> Self::Mask;
    /// The lanes in `low..=high`.
    fn within(self, bytes: Self::Vector, low: u8, high: u8) -> Self::Mask;
    /// The lanes that are not zero.
    fn nonzero(self, bytes: Self::Vector) -> Self::Mask;
    /// The lanes in both masks.
    fn both(self, a: Self::Mask, b: Self::Mask) -> Self::Mask;
    /// The lanes in either mask.
    fn either(self, a: Self::Mask, b: Self::Mask) -> Self::Mask;
    /// One bit a lane, the first lane lowest.
    fn bits(self, mask: Self::Mask) -> u64;

    /// As `load`, with zeros for the bytes that are missing.
    #[inline(always)]
    fn load_up_to(self, bytes: &[u8]) -> Self::Vector {
        if bytes.len() >= Self::WIDTH { self.load(bytes) } else { self.load(window_at(self, bytes, 0, &mut None)) }
    }

    /// The answers for the two blocks of `bytes`, which are fewer than a window, as if zeros followed.
    /// Those past the end mean nothing. The wide forms make no copy, since loads would wait for it.
    #[inline(always)]
    fn test_tail(self, test: &impl Test, bytes: &[u8]) -> [u64; 2] {
        let mut blocks = [0; 2];
        for (block, at) in blocks.iter_mut().zip((0..bytes.len()).step_by(BLOCK)) {
            *block = test.block(self, window_at(self, bytes, at, &mut None));
        }
        blocks
    }

    /// A window of `bytes`, which are fewer, and then zeros, from its last byte to its first, if
    /// that is quick. Lanes past the window hold bytes of it again.
    #[inline(always)]
    fn load_backwards(self, _bytes: &[u8]) -> Option<[Self::Vector; 3]> {
        None
    }

    /// Copies `bytes`, which are fewer than a window, to the start of one.
    #[inline(always)]
    fn pad(self, bytes: &[u8], window: &mut Window) {
        window[..bytes.len()].copy_from_slice(bytes);
    }

    /// The bits of `value` that `places` selects, moved together.
    #[inline(always)]
    fn pack_bits(self, value: u64, mut places: u64) -> u64 {
        let (mut packed, mut next) = (0, 0);
        while places != 0 {
            packed |= (value >> places.trailing_zeros() & 1) << next;
            places &= places - 1;
            next += 1;
        }
        packed
    }

    /// The low bits of `value`, moved apart to `places`.
    #[inline(always)]
    fn spread_bits(self, mut value: u64, mut places: u64) -> u64 {
        let mut spread = 0;
        while value != 0 && places != 0 {
            spread |= (value & 1) << places.trailing_zeros();
            places &= places - 1;
            value >>= 1;
        }
        spread
    }

    /// Lists `base` plus the index of each set bit. The entries after those are undefined:
    /// writing a few too many costs less than a mispredicted branch.
    #[inline(always)]
    fn list_bits(self, mut bits: u64, base: usize, list: &mut [usize; BLOCK]) {
        for group in list.chunks_exact_mut(8) {
            for entry in group {
                *entry = base + bits.trailing_zeros() as usize;
                bits &= bits.wrapping_sub(1);
            }
            if bits == 0 {
                break;
            }
        }
    }
}

/// A job that is written once and compiled for each form.
pub trait Kernel {
    /// The result.
    type Output;
    /// Does the job. Must be `#[inline(always)]`, to take on the caller's processor features.
    fn run<S: Simd>(self, simd: S) -> Self::Output;
}

/// Up to eight sets of bytes, each a product of low and high halves.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Nibbles {
    /// The sets that admit each low half.
    pub low: [u8; 16],
    /// The sets that admit each high half.
    pub high: [u8; 16],
}

impl Nibbles {
    /// One bit for each set that holds `byte`.
    #[inline(always)]
    pub fn of(&self, byte: u8) -> u8 {
        self.low[(byte & 15) as usize] & self.high[(byte >> 4) as usize]
    }
}

/// A question about the bytes at fixed offsets from a position.
pub trait Test {
    /// The answers for the vector of positions that starts at `lane`.
    fn test<S: Simd>(&self, simd: S, window: impl Source<S>, lane: usize) -> S::Mask;

    /// The answers for a whole block. An unoptimised build calls this, to keep stack frames small.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn block<S: Simd>(&self, simd: S, window: impl Source<S>) -> u64 {
        let (mut bits, mut lane) = (0, 0);
        while lane < BLOCK {
            bits |= simd.bits(self.test(simd, window, lane)) << lane;
            lane += S::WIDTH;
        }
        bits
    }

    /// Whether any position of a block passes.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn any<S: Simd>(&self, simd: S, window: impl Source<S>) -> bool {
        let (mut mask, mut lane) = (self.test(simd, window, 0), S::WIDTH);
        while lane < BLOCK {
            mask = simd.either(mask, self.test(simd, window, lane));
            lane += S::WIDTH;
        }
        simd.bits(mask) != 0
    }
}

/// The bytes from the start of a block on.
pub trait Source<S: Simd>: Copy {
    /// The vector that starts `offset` bytes after `lane`.
    fn load(self, simd: S, lane: usize, offset: u8) -> S::Vector;
}

impl<S: Simd> Source<S> for &Window {
    #[inline(always)]
    fn load(self, simd: S, lane: usize, offset: u8) -> S::Vector {
        // The remainder shows the compiler that the load is within the window.
        simd.load(&self[lane + offset as usize % REACH..])
    }
}

/// At an offset, this byte.
#[derive(Clone, Copy, Debug)]
pub struct Byte(pub u8, pub u8);

impl Test for Byte {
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
pub struct Buckets<const N: usize>(pub [(u8, Nibbles); N]);

impl<const N: usize> Test for Buckets<N> {
    #[inline(always)]
    fn test<S: Simd>(&self, simd: S, window: impl Source<S>, lane: usize) -> S::Mask {
        in_one_bucket(simd, &self.0, window, lane)
    }
}

/// The test of [`Buckets`], for any number of offsets.
#[inline(always)]
pub fn in_one_bucket<S: Simd>(simd: S, tables: &[(u8, Nibbles)], window: impl Source<S>, lane: usize) -> S::Mask {
    let (mut alive, mut index) = (simd.splat(0xFF), 0);
    while index < tables.len() {
        let (offset, table) = &tables[index];
        alive = simd.and(alive, simd.look_up(table, window.load(simd, lane, *offset)));
        index += 1;
    }
    simd.nonzero(alive)
}

/// Both tests.
impl<A: Test, B: Test> Test for (A, B) {
    #[inline(always)]
    fn test<S: Simd>(&self, simd: S, window: impl Source<S>, lane: usize) -> S::Mask {
        simd.both(self.0.test(simd, window, lane), self.1.test(simd, window, lane))
    }
}

/// The lanes of `bytes` that lie in any of `ranges`, of which there is at least one.
#[inline(always)]
pub fn in_ranges<S: Simd>(simd: S, bytes: S::Vector, ranges: &[(u8, u8)]) -> u64 {
    let (mut mask, mut index) = (simd.within(bytes, ranges[0].0, ranges[0].1), 1);
    while index < ranges.len() {
        mask = simd.either(mask, simd.within(bytes, ranges[index].0, ranges[index].1));
        index += 1;
    }
    simd.bits(mask)
}

/// The lowest `count` bits; all of them from 64 on.
#[inline(always)]
pub fn low_bits(count: usize) -> u64 {
    if count < 64 { (1 << count) - 1 } else { !0 }
}

/// The bits that begin `count` set bits in a row.
#[inline(always)]
pub fn ones_in_a_row<B: Copy + BitAnd<Output = B> + Shr<usize, Output = B>>(mut bits: B, count: usize) -> B {
    let mut covered = 1;
    while covered < count {
        let shift = covered.min(count - covered);
        bits = bits & bits >> shift;
        covered += shift;
    }
    bits
}

/// The window at `at`, which is `spare` if the text ends inside it.
#[inline(always)]
pub fn window_at<'a, S: Simd>(simd: S, text: &'a [u8], at: usize, spare: &'a mut Option<Window>) -> &'a Window {
    match text[at..].first_chunk() {
        Some(window) => window,
        None => {
            let window = spare.insert([0; BLOCK + REACH]);
            simd.pad(&text[at..], window);
            window
        }
    }
}
