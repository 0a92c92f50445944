//! Sorts the bytes of one block into a few classes, as a bit mask for each.

use super::vector::{BLOCK, Nibbles, Simd, in_ranges, low_bits};

/// The most classes that a block is sorted into.
pub const MOST_CLASSES: usize = 12;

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
            Some(table) if S::SHUFFLES => simd.nonzero(simd.look_up(table, bytes)),
            _ => in_ranges(simd, bytes, self.ranges),
        };
        simd.bits(listed) ^ if self.is_negated { low_bits(S::WIDTH) } else { 0 }
    }
}

/// [`ByteClass::members`] for each of `classes`.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn members<S: Simd, const N: usize>(simd: S, classes: &[ByteClass; N], bytes: S::Vector) -> [u64; N] {
    let mut masks = [0; N];
    // The compiler would not unroll a loop, and so would not fold the classes.
    macro_rules! each {
        ($($index:literal)*) => { $(if $index < N { masks[$index] = classes[$index].members(simd, bytes); })* };
    }
    each!(0 1 2 3 4 5 6 7 8 9 10 11);
    masks
}

/// One bit for each of the first 64 bytes of a text. The bits past its end mean nothing.
pub struct ClassMasks<const N: usize> {
    /// The members of each class.
    pub masks: [u64; N],
    /// The bytes from 0x80 on.
    pub high: u64,
}

/// Classifies the start of `text`, unless it would have to be copied for that.
#[inline(always)]
pub fn classify<S: Simd, const N: usize>(simd: S, classes: &[ByteClass; N], text: &[u8]) -> Option<ClassMasks<N>> {
    let (bytes, mut lane) = (simd.load_masked(text)?, S::WIDTH);
    let (mut masks, mut high) = (members(simd, classes, bytes), simd.bits(simd.within(bytes, 0x80, 0xFF)));
    while lane < BLOCK && lane < text.len() {
        let bytes = simd.load_masked(&text[lane..])?;
        let (more, mut index) = (members(simd, classes, bytes), 0);
        while index < N {
            masks[index] |= more[index] << lane;
            index += 1;
        }
        high |= simd.bits(simd.within(bytes, 0x80, 0xFF)) << lane;
        lane += S::WIDTH;
    }
    Some(ClassMasks { masks, high })
}
