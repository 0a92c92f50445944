//! The NEON form. It has no move-mask, so each question about a mask has its own answer.

use super::vector::{Kernel, Nibbles, Simd, Source, Test};
use core::arch::aarch64::*;

/// 16 bytes at a time. A mask has all the bits of each lane.
#[derive(Clone, Copy, Debug)]
pub struct Neon(());

/// The form that needs no check at run time.
pub const BASELINE: Neon = Neon(());
/// The width that plans should assume.
pub const USUAL_WIDTH: usize = Neon::WIDTH;

/// Runs `kernel` in the best form there is.
#[inline]
pub fn dispatch<K: Kernel>(kernel: K) -> K::Output {
    kernel.run(BASELINE)
}

/// Defines methods whose bodies call intrinsics.
macro_rules! intrinsics {
    ($(fn $name:ident($($argument:ident: $type:ty),*) -> $result:ty $body:block)*) => {$(
        #[inline(always)]
        #[allow(unused_unsafe)]
        fn $name(self, $($argument: $type),*) -> $result {
            // SAFETY: the target has NEON, and the one load is from a slice that was cut to its length.
            unsafe { $body }
        }
    )*};
}

impl Simd for Neon {
    const WIDTH: usize = 16;
    const SHUFFLES: bool = true;
    type Vector = uint8x16_t;
    type Mask = uint8x16_t;

    intrinsics! {
        fn load(bytes: &[u8]) -> uint8x16_t { vld1q_u8(bytes[..16].as_ptr()) }
        fn splat(byte: u8) -> uint8x16_t { vdupq_n_u8(byte) }
        fn and(a: uint8x16_t, b: uint8x16_t) -> uint8x16_t { vandq_u8(a, b) }
        fn look_up(table: &Nibbles, bytes: uint8x16_t) -> uint8x16_t {
            let low = vqtbl1q_u8(BASELINE.load(&table.low), vandq_u8(bytes, vdupq_n_u8(15)));
            vandq_u8(low, vqtbl1q_u8(BASELINE.load(&table.high), vshrq_n_u8(bytes, 4)))
        }
        fn equal(a: uint8x16_t, b: uint8x16_t) -> uint8x16_t { vceqq_u8(a, b) }
        fn within(bytes: uint8x16_t, low: u8, high: u8) -> uint8x16_t {
            vcleq_u8(vsubq_u8(bytes, vdupq_n_u8(low)), vdupq_n_u8(high - low))
        }
        fn nonzero(bytes: uint8x16_t) -> uint8x16_t { vtstq_u8(bytes, bytes) }
        fn both(a: uint8x16_t, b: uint8x16_t) -> uint8x16_t { vandq_u8(a, b) }
        fn either(a: uint8x16_t, b: uint8x16_t) -> uint8x16_t { vorrq_u8(a, b) }
        fn bits(mask: uint8x16_t) -> u64 { BASELINE.gather([mask; 4]) & 0xFFFF }
        fn any(mask: uint8x16_t) -> bool { vgetq_lane_u64(vreinterpretq_u64_u8(vpmaxq_u8(mask, mask)), 0) != 0 }
        fn first(mask: uint8x16_t, wanted: bool) -> Option<usize> {
            // Narrowing each pair of lanes to its middle byte leaves four bits for a lane.
            let halves = vget_lane_u64(vreinterpret_u64_u8(vshrn_n_u16(vreinterpretq_u16_u8(mask), 4)), 0);
            let stops = if wanted { halves } else { !halves };
            if stops == 0 { None } else { Some(stops.trailing_zeros() as usize / 4) }
        }
    }

    #[inline(always)]
    fn block_bits<T: Test + ?Sized>(self, test: &T, window: impl Source<Neon>) -> u64 {
        let (a, b) = (test.test(self, window, 0), test.test(self, window, 16));
        self.gather([a, b, test.test(self, window, 32), test.test(self, window, 48)])
    }
}

impl Neon {
    intrinsics! {
        fn gather(masks: [uint8x16_t; 4]) -> u64 {
            // Each lane keeps one bit, and three rounds of adding neighbours bring eight together.
            let places = vreinterpretq_u8_u64(vdupq_n_u64(0x8040_2010_0804_0201));
            let pairs = |a, b| vpaddq_u8(vandq_u8(a, places), vandq_u8(b, places));
            let fours = vpaddq_u8(pairs(masks[0], masks[1]), pairs(masks[2], masks[3]));
            vgetq_lane_u64(vreinterpretq_u64_u8(vpaddq_u8(fours, fours)), 0)
        }
    }
}
