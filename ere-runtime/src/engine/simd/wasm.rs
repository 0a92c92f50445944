//! WebAssembly's `simd128` form. A module cannot ask for it at run time, so the build must turn it on.

use super::vector::{Kernel, Nibbles, Simd};
use core::arch::wasm32::*;

/// 16 bytes at a time.
#[derive(Clone, Copy, Debug)]
pub struct Simd128(());

/// The form that needs no check at run time.
pub const BASELINE: Simd128 = Simd128(());
/// The width that plans should assume.
pub const USUAL_WIDTH: usize = Simd128::WIDTH;

/// Runs `kernel` in the best form there is.
#[inline]
pub fn dispatch<K: Kernel>(kernel: K) -> K::Output {
    kernel.run(BASELINE)
}

/// Defines methods that are always inlined.
macro_rules! intrinsics {
    ($(fn $name:ident($($argument:ident: $type:ty),*) -> $result:ty $body:block)*) => {
        $(#[inline(always)] fn $name(self, $($argument: $type),*) -> $result $body)*
    };
}

impl Simd for Simd128 {
    const WIDTH: usize = 16;
    const SHUFFLES: bool = true;
    type Vector = v128;
    type Mask = v128;

    intrinsics! {
        fn load(bytes: &[u8]) -> v128 {
            // SAFETY: the slice was cut to the length that is read, and this load needs no alignment.
            unsafe { v128_load(bytes[..16].as_ptr().cast()) }
        }
        fn splat(byte: u8) -> v128 { u8x16_splat(byte) }
        fn and(a: v128, b: v128) -> v128 { v128_and(a, b) }
        fn look_up(table: &Nibbles, bytes: v128) -> v128 {
            let low = u8x16_swizzle(BASELINE.load(&table.low), v128_and(bytes, u8x16_splat(15)));
            v128_and(low, u8x16_swizzle(BASELINE.load(&table.high), u8x16_shr(bytes, 4)))
        }
        fn equal(a: v128, b: v128) -> v128 { u8x16_eq(a, b) }
        fn within(bytes: v128, low: u8, high: u8) -> v128 {
            u8x16_le(u8x16_sub(bytes, u8x16_splat(low)), u8x16_splat(high - low))
        }
        fn nonzero(bytes: v128) -> v128 { u8x16_ne(bytes, u8x16_splat(0)) }
        fn both(a: v128, b: v128) -> v128 { v128_and(a, b) }
        fn either(a: v128, b: v128) -> v128 { v128_or(a, b) }
        fn bits(mask: v128) -> u64 { u8x16_bitmask(mask) as u64 }
        fn any(mask: v128) -> bool { v128_any_true(mask) }
    }
}
