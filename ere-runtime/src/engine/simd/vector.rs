//! The vector operations that kernels are written over, and the byte tests built from them.

use core::ops::{BitAnd, Shr};

/// How many positions a kernel decides at once: one for each bit of a `u64`.
pub const BLOCK: usize = 64;
/// A test looks less than this far past the position that it decides.
pub const REACH: usize = 32;
/// From this width on, testing a block costs less than a mispredicted branch.
pub const WIDE: usize = 32;
/// The bytes that decide one block.
pub type Window = [u8; BLOCK + REACH];

/// Whether vectors are quicker than a loop over bytes. Unoptimised, each of their operations is a
/// nest of calls, and they are ten times slower. Debug assertions are the only sign of such a build.
pub const PAYS: bool = !cfg!(debug_assertions);

/// One form of vector unit. Holding a value proves that the processor has it.
pub trait Simd: Copy {
    /// Bytes in a vector.
    const WIDTH: usize;
    /// Whether `look_up` takes a few instructions.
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

    /// Whether any lane is true.
    #[inline(always)]
    fn any(self, mask: Self::Mask) -> bool {
        self.bits(mask) != 0
    }

    /// The first lane that is as `wanted`.
    #[inline(always)]
    fn first(self, mask: Self::Mask, wanted: bool) -> Option<usize> {
        let stops = self.bits(mask) ^ if wanted { 0 } else { low_bits(Self::WIDTH) };
        if stops == 0 { None } else { Some(stops.trailing_zeros() as usize) }
    }

    /// One bit for each position of a block that passes `test`.
    #[inline(always)]
    fn block_bits<T: Test + ?Sized>(self, test: &T, window: impl Source<Self>) -> u64 {
        let (mut bits, mut lane) = (0, 0);
        while lane < BLOCK {
            bits |= self.bits(test.test(self, window, lane)) << lane;
            lane += Self::WIDTH;
        }
        bits
    }

    /// Whether any position of a block passes `test`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn block_any<T: Test + ?Sized>(self, test: &T, window: &Window) -> bool {
        let (mut mask, mut lane) = (test.test(self, window, 0), Self::WIDTH);
        while lane < BLOCK {
            mask = self.either(mask, test.test(self, window, lane));
            lane += Self::WIDTH;
        }
        self.any(mask)
    }

    /// As `load`, with zeros for the bytes that are missing, if that takes no copy.
    #[inline(always)]
    fn load_masked(self, _bytes: &[u8]) -> Option<Self::Vector> {
        None
    }

    /// Like `load_masked`, but copies the bytes where it must.
    #[inline(always)]
    fn load_up_to(self, bytes: &[u8]) -> Self::Vector {
        match self.load_masked(bytes) {
            Some(vector) => vector,
            None if bytes.len() >= Self::WIDTH => self.load(bytes),
            None => self.load(&padded(bytes)),
        }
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

    /// The bitwise or of the first 16 bytes of eight rows, as two little-endian words.
    #[inline(always)]
    fn or_of_eight<'a>(self, row: impl Fn(usize) -> &'a [u8]) -> [u64; 2] {
        let mut all = 0;
        for index in 0..8 {
            all |= row(index).first_chunk().map_or(0, |&bytes| u128::from_le_bytes(bytes));
        }
        [all as u64, (all >> 64) as u64]
    }

    /// Whether the next two are quick instructions. Only then does [`packing`](super::packing) call them.
    #[inline(always)]
    fn packs_bits(self) -> bool {
        false
    }

    /// The bits of `value` that `places` selects, moved together.
    fn pack_bits(self, _value: u64, _places: u64) -> u64 {
        unreachable!()
    }

    /// The low bits of `value`, moved apart to `places`.
    fn spread_bits(self, _value: u64, _places: u64) -> u64 {
        unreachable!()
    }
}

/// A job that is written once and compiled for each form.
///
/// # Constants in kernels
///
/// A kernel that takes a pattern's constants from a closure is compiled anew for each closure, and
/// the constants fold into its instructions. That costs build time, so generated code asks for it
/// only in functions that are dropped unless a program calls them.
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

    /// The answer for the one position `at`.
    fn passes(&self, text: &[u8], at: usize) -> bool;

    /// The offset of one of the bytes that it reads.
    #[inline(always)]
    fn offset(&self) -> u8 {
        0
    }

    /// The byte at [`Test::offset`], if the test asks for nothing else.
    #[inline(always)]
    fn only_byte(&self) -> Option<u8> {
        None
    }

    /// The answers for a whole block. An unoptimised build calls this, to keep stack frames small.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn block<S: Simd>(&self, simd: S, window: impl Source<S>) -> u64 {
        simd.block_bits(self, window)
    }
}

/// Where a test gets its vectors from.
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

/// A text in which each offset is read only at the positions that have a byte at the farthest one.
#[derive(Clone, Copy, Debug)]
pub struct Within<'a> {
    pub text: &'a [u8],
    /// No offset is larger than this.
    pub farthest: usize,
    /// How many positions have a byte at that offset.
    pub positions: usize,
    /// Whether those positions are too few for a whole vector.
    pub is_short: bool,
}

impl<S: Simd> Source<S> for Within<'_> {
    #[inline(always)]
    fn load(self, simd: S, lane: usize, offset: u8) -> S::Vector {
        // Written so, the compiler can prove every bound, or check it outside the loop.
        let row = &self.text[self.farthest.min(offset as usize)..];
        let bytes = &row[..self.positions][lane..];
        if self.is_short { simd.load_up_to(bytes) } else { simd.load(bytes) }
    }
}

/// A text that is followed by zeros.
#[derive(Clone, Copy, Debug)]
pub struct Padded<'a>(pub &'a [u8]);

impl<S: Simd> Source<S> for Padded<'_> {
    #[inline(always)]
    fn load(self, simd: S, lane: usize, offset: u8) -> S::Vector {
        simd.load_up_to(&self.0[self.0.len().min(lane + offset as usize)..])
    }
}

/// The lanes of `bytes` that lie in any of `ranges`, of which there is at least one.
#[inline(always)]
pub fn in_ranges<S: Simd>(simd: S, bytes: S::Vector, ranges: &[(u8, u8)]) -> S::Mask {
    let (mut mask, mut index) = (simd.within(bytes, ranges[0].0, ranges[0].1), 1);
    while index < ranges.len() {
        mask = simd.either(mask, simd.within(bytes, ranges[index].0, ranges[index].1));
        index += 1;
    }
    mask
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

/// A copy of `bytes`, which are fewer than a window, and then zeros.
#[inline(never)]
pub fn padded(bytes: &[u8]) -> Window {
    let mut window = [0; BLOCK + REACH];
    window[..bytes.len()].copy_from_slice(bytes);
    window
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
