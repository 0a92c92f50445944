//! Vectors of eight bytes in a `u64`, for any processor and without `unsafe`.

use super::vector::{BLOCK, Kernel, Nibbles, Simd, Test, Window};

const ONES: u64 = 0x0101_0101_0101_0101;
const TOPS: u64 = ONES * 0x80;
/// Whether a word can be loaded from any address. Elsewhere it is put together from its bytes.
const LOADS_UNALIGNED: bool =
    cfg!(any(target_arch = "x86", target_arch = "x86_64", target_arch = "aarch64", target_arch = "wasm32"));

/// The word-at-a-time form. The true lanes of a mask are those that are zero, so that a comparison is one step.
#[derive(Clone, Copy, Debug)]
pub struct Portable;

/// The form that needs no check at run time.
pub const BASELINE: Portable = Portable;
/// The width that plans should assume.
pub const USUAL_WIDTH: usize = Portable::WIDTH;

/// Runs `kernel` in the best form there is.
#[inline]
pub fn dispatch<K: Kernel>(kernel: K) -> K::Output {
    kernel.run(Portable)
}

/// The top bit of each lane that is at least `bound`.
#[inline(always)]
fn at_least(bytes: u64, bound: u8) -> u64 {
    let low_seven = (bytes | TOPS) - ONES * (bound & 0x7F) as u64;
    let (either, both) = (bytes | low_seven, bytes & low_seven);
    TOPS & if bound < 0x80 { either } else { both }
}

/// Some top bits, if and only if a lane is zero. The lowest is that of the first such lane.
#[inline(always)]
fn first_zero(mask: u64) -> u64 {
    mask.wrapping_sub(ONES) & !mask & TOPS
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
        a ^ b
    }

    #[inline(always)]
    fn within(self, bytes: u64, low: u8, high: u8) -> u64 {
        let above = high.checked_add(1).map_or(0, |next| at_least(bytes, next));
        at_least(bytes, low) ^ TOPS | above
    }

    #[inline(always)]
    fn nonzero(self, bytes: u64) -> u64 {
        at_least(bytes, 1) ^ TOPS
    }

    #[inline(always)]
    fn both(self, a: u64, b: u64) -> u64 {
        a | b
    }

    #[inline(always)]
    fn either(self, a: u64, b: u64) -> u64 {
        at_least(a, 1) & at_least(b, 1)
    }

    #[inline(always)]
    fn bits(self, mask: u64) -> u64 {
        // The product gathers the eight top bits in the highest byte.
        (at_least(mask, 1) ^ TOPS).wrapping_mul(0x0002_0408_1020_4081) >> 56
    }

    #[inline(always)]
    fn any(self, mask: u64) -> bool {
        first_zero(mask) != 0
    }

    #[inline(always)]
    fn first(self, mask: u64, wanted: bool) -> Option<usize> {
        let stops = if wanted { first_zero(mask) } else { mask };
        if stops == 0 { None } else { Some(stops.trailing_zeros() as usize / 8) }
    }

    #[inline(always)]
    fn block_any<T: Test + ?Sized>(self, test: &T, window: &Window) -> bool {
        match test.only_byte() {
            // This loads aligned words, which safe code cannot ask for.
            Some(byte) if !LOADS_UNALIGNED => window[test.offset() as usize..][..BLOCK].contains(&byte),
            _ => (0..8).fold(0, |all, word| all | first_zero(test.test(self, window, 8 * word))) != 0,
        }
    }
}
