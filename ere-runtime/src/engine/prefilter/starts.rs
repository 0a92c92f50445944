//! Finds where the first match in a short text starts, without a branch on its bytes.
//!
//! A marker at every position is moved back over the whole pattern, as in `markers`, and those that
//! survive are the starts. Carries only run upwards, so the text is read backwards: bit `i` is the
//! position `SHORT - i`, and in a class the byte before that position.

use super::meter;
use super::simd::classes::ByteClass;
use super::simd::cpu;
use super::simd::vector::{BLOCK, Kernel, REACH, Simd};

/// A text is short if it has fewer bytes than this.
pub const SHORT: usize = BLOCK + REACH;

/// Sets each of `masks` to the members of its class, and gives the markers to move back. There are
/// none for a text that is long, or that is not ASCII where the pattern `is_wide`, nor in a form
/// that cannot do this quickly.
pub fn classify(classes: &[ByteClass], is_wide: bool, text: &[u8], masks: &mut [u128]) -> Option<u128> {
    let is_decided = text.len() < SHORT && cpu::dispatch(StartScan { classes, is_wide, text, masks });
    is_decided.then(|| !0 << (SHORT - text.len()))
}

/// The first position that has one of the `markers`.
#[inline]
pub fn first(markers: u128) -> Option<usize> {
    let starts = markers << (127 - SHORT);
    (starts != 0).then(|| starts.leading_zeros() as usize)
}

/// The kernel of [`classify`].
#[derive(Debug)]
pub struct StartScan<'a> {
    /// The classes.
    pub classes: &'a [ByteClass],
    /// Whether a character of several bytes can match.
    pub is_wide: bool,
    /// The text, which is short.
    pub text: &'a [u8],
    /// Takes the members.
    pub masks: &'a mut [u128],
}

impl Kernel for StartScan<'_> {
    type Output = bool;

    #[inline(always)]
    fn run<S: Simd>(self, simd: S) -> bool {
        let Some([last, middle, first]) = simd.load_backwards(self.text) else { return false };
        meter::count(self.text.len());
        for (mask, class) in self.masks.iter_mut().zip(self.classes) {
            *mask = class.members(simd, last) as u128 | (class.members(simd, middle) as u128) << S::WIDTH;
            if 2 * S::WIDTH < SHORT {
                *mask |= (class.members(simd, first) as u128) << (2 * S::WIDTH);
            }
        }
        let mut high = simd.within(last, 0x80, 0xFF);
        high = simd.either(high, simd.either(simd.within(middle, 0x80, 0xFF), simd.within(first, 0x80, 0xFF)));
        !self.is_wide || simd.bits(high) == 0
    }
}
