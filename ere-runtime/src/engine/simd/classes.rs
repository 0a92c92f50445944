//! Sorts the bytes of one block into a few classes, as a bit mask for each.

use super::vector::{BLOCK, Nibbles, Simd, in_ranges, low_bits};

/// A set of bytes.
#[derive(Clone, Copy, Debug)]
pub struct ByteClass {
    /// Admits the bytes that are listed.
    pub table: Nibbles,
    /// The same bytes as inclusive ranges, at least one, for the forms that have no shuffle.
    pub ranges: &'static [(u8, u8)],
    /// Whether the members are the other bytes.
    pub is_negated: bool,
}

impl ByteClass {
    /// One bit for each lane that is a member.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn members<S: Simd>(&self, simd: S, bytes: S::Vector) -> u64 {
        let all = low_bits(S::WIDTH);
        let unlisted = match S::SHUFFLES {
            true => simd.bits(simd.equal(simd.look_up(&self.table, bytes), simd.splat(0))),
            false => in_ranges(simd, bytes, self.ranges) ^ all,
        };
        unlisted ^ (all & (self.is_negated as u64).wrapping_sub(1))
    }
}

/// Sets each of `masks` to the members of its class among the first 64 bytes of `text`, and gives
/// one bit for each byte from 0x80 on. The bits past the end of the text mean nothing,
/// unless they are among those of `beyond`, which are set.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn classify<S: Simd>(simd: S, classes: &[ByteClass], text: &[u8], beyond: u64, masks: &mut [u64]) -> u64 {
    let (count, bytes) = (classes.len().min(masks.len()), simd.load_up_to(text));
    let (mut high, mut lane, mut index) = (simd.bits(simd.within(bytes, 0x80, 0xFF)), S::WIDTH, 0);
    while index < count {
        masks[index] = classes[index].members(simd, bytes) | beyond;
        index += 1;
    }
    while lane < BLOCK && lane < text.len() {
        let (bytes, mut index) = (simd.load_up_to(&text[lane..]), 0);
        while index < count {
            masks[index] |= classes[index].members(simd, bytes) << lane;
            index += 1;
        }
        high |= simd.bits(simd.within(bytes, 0x80, 0xFF)) << lane;
        lane += S::WIDTH;
    }
    high
}
