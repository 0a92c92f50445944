//! Vectors of eight bytes in a `u64`, for any processor and without `unsafe`.

use super::vector::{Kernel, Nibbles, Simd};

const ONES: u64 = 0x0101_0101_0101_0101;
const TOPS: u64 = ONES * 0x80;

/// The word-at-a-time form. A mask has the top bit of each lane.
#[derive(Clone, Copy, Debug)]
pub struct Portable;

/// The form that needs no check at run time.
pub const BASELINE: Portable = Portable;

/// Runs `kernel` in the best form there is.
#[inline]
pub fn dispatch<K: Kernel>(kernel: K) -> K::Output {
    kernel.run(Portable)
}

/// The lanes that are at least `bound`.
#[inline(always)]
fn at_least(bytes: u64, bound: u8) -> u64 {
    let low_seven = (bytes | TOPS) - ONES * (bound & 0x7F) as u64;
    TOPS & if bound < 0x80 { bytes | low_seven } else { bytes & low_seven }
}

impl Simd for Portable {
    const WIDTH: usize = 8;
    type Vector = u64;
    type Mask = u64;

    #[inline(always)]
    fn load(self, bytes: &[u8]) -> u64 {
        let mut word = [0; 8];
        word.copy_from_slice(&bytes[..8]);
        u64::from_le_bytes(word)
    }

    #[inline(always)]
    fn splat(self, byte: u8) -> u64 {
        ONES * byte as u64
    }

    #[inline(always)]
    fn and(self, a: u64, b: u64) -> u64 {
        a & b
    }

    #[inline]
    fn look_up(self, table: &Nibbles, bytes: u64) -> u64 {
        u64::from_le_bytes(bytes.to_le_bytes().map(|byte| table.of(byte)))
    }

    #[inline(always)]
    fn equal(self, a: u64, b: u64) -> u64 {
        self.nonzero(a ^ b) ^ TOPS
    }

    #[inline(always)]
    fn within(self, bytes: u64, low: u8, high: u8) -> u64 {
        let above = if high == 0xFF { 0 } else { at_least(bytes, high + 1) };
        at_least(bytes, low) & !above
    }

    #[inline(always)]
    fn nonzero(self, bytes: u64) -> u64 {
        at_least(bytes, 1)
    }

    #[inline(always)]
    fn both(self, a: u64, b: u64) -> u64 {
        a & b
    }

    #[inline(always)]
    fn either(self, a: u64, b: u64) -> u64 {
        a | b
    }

    #[inline(always)]
    fn bits(self, mask: u64) -> u64 {
        // The product gathers the eight top bits in the highest byte.
        mask.wrapping_mul(0x0002_0408_1020_4081) >> 56
    }
}
