//! Sorts the bytes of one block into a few classes, as a bit mask for each.

use super::vector::{BLOCK, Nibbles, Simd, in_ranges, low_bits};

/// A set of bytes.
#[derive(Clone, Copy, Debug)]
pub struct ByteClass {
    /// Inclusive ranges, at least one.
    pub ranges: &'static [(u8, u8)],
    /// The same bytes, if a look-up is quicker than testing the ranges.
    pub table: Option<Nibbles>,
    /// Whether the members are the other bytes.
    pub is_negated: bool,
}

impl ByteClass {
    /// One bit for each lane that is a member.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn members<S: Simd>(&self, simd: S, bytes: S::Vector) -> u64 {
        let listed = match &self.table {
            Some(table) if S::SHUFFLES => simd.bits(simd.nonzero(simd.look_up(table, bytes))),
            _ => in_ranges(simd, bytes, self.ranges),
        };
        if self.is_negated { listed ^ low_bits(S::WIDTH) } else { listed }
    }
}

/// `N` classes.
pub trait Classes<const N: usize>: Copy {
    /// [`ByteClass::members`] for each. Must be inlined in an optimised build.
    fn members<S: Simd>(self, simd: S, bytes: S::Vector) -> [u64; N];

    /// The members among the first 64 bytes of `text`. The bits past its end mean nothing.
    #[inline(always)]
    fn classify<S: Simd>(self, simd: S, text: &[u8]) -> [u64; N] {
        let (mut all, mut lane) = (self.members(simd, simd.load_up_to(text)), S::WIDTH);
        while lane < BLOCK && lane < text.len() {
            let more = self.members(simd, simd.load_up_to(&text[lane..]));
            all.iter_mut().zip(more).for_each(|(bits, more)| *bits |= more << lane);
            lane += S::WIDTH;
        }
        all
    }
}
