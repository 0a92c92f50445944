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
