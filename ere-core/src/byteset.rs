//! Sets of bytes, and the bytes with which a set of characters is encoded.

use crate::charset::{CharRange, CharSet};
use ere_runtime::engine::simd::vector::Nibbles;
use std::cmp::Ordering;

/// The code points of each length in UTF-8.
const BY_LENGTH: [(u32, u32); 4] = [(0, 0x7F), (0x80, 0x7FF), (0x800, 0xFFFF), (0x1_0000, 0x10_FFFF)];

/// A set of bytes, as one bit for each.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct ByteSet([u128; 2]);

/// The bytes whose low nibble is one of the bits of `lows`, and whose high nibble is one of the bits of `highs`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Product {
    pub lows: u16,
    pub highs: u16,
}

impl ByteSet {
    pub const ALL: ByteSet = ByteSet([!0; 2]);

    /// Returns the set of `low..=high`.
    pub fn range(low: u8, high: u8) -> ByteSet {
        let from = |first: u32| if first < 128 { [!0 << first, !0] } else { [0, (!0_u128).unbounded_shl(first - 128)] };
        let (inside, above) = (from(low as u32), from(high as u32 + 1));
        ByteSet([inside[0] & !above[0], inside[1] & !above[1]])
    }

    /// Returns the members of a [`Product`].
    pub fn product(lows: u16, highs: u16) -> ByteSet {
        let (mut set, mut left) = (ByteSet::default(), highs);
        while left != 0 {
            let high = left.trailing_zeros() as usize;
            set.0[high / 8] |= u128::from(lows) << (high % 8 * 16);
            left &= left - 1;
        }
        set
    }

    /// Returns the smallest product that contains this set.
    pub fn halves(&self) -> Product {
        let (mut lows, mut highs, mut half) = (0, 0, 0);
        while half < 2 {
            let (mut rows, mut high) = (self.0[half], 8 * half);
            while rows != 0 {
                (lows, highs) = (lows | rows as u16, highs | ((rows as u16 != 0) as u16) << high);
                (rows, high) = (rows >> 16, high + 1);
            }
            half += 1;
        }
        Product { lows, highs }
    }

    /// Returns the members of `set` that are encoded as one byte.
    pub fn narrow(set: &CharSet, utf8: bool) -> ByteSet {
        let (mut bytes, last) = (ByteSet::default(), if utf8 { 0x7F } else { 0xFF });
        for &CharRange { low, high } in set.ranges() {
            if low > last {
                break;
            }
            bytes = bytes.union(&ByteSet::range(low as u8, if high < last { high } else { last } as u8));
        }
        bytes
    }

    /// For each length of encoding that occurs in `set`, returns the bytes that can stand at each
    /// offset.
    pub fn encodings(set: &CharSet, utf8: bool) -> Vec<Vec<ByteSet>> {
        let mut encodings = vec![vec![ByteSet::narrow(set, utf8)]];
        if utf8 && !set.is_ascii() {
            for (index, &(first, last)) in BY_LENGTH.iter().enumerate().skip(1) {
                encodings.push(wide_encoding(set, first, last, index + 1));
            }
        }
        encodings.retain(|offsets| !offsets[0].is_empty());
        encodings
    }

    /// Returns the bytes with which the members of `set` begin.
    pub fn leads(set: &CharSet, utf8: bool) -> ByteSet {
        ByteSet::encodings(set, utf8).iter().fold(ByteSet::default(), |all, bytes| all.union(&bytes[0]))
    }

    pub fn union(&self, other: &ByteSet) -> ByteSet {
        ByteSet([self.0[0] | other.0[0], self.0[1] | other.0[1]])
    }

    /// Compares two lists of sets as the derived order does, but several times faster in an
    /// unoptimised build.
    pub fn compare_lists(mut first: &[ByteSet], mut second: &[ByteSet]) -> Ordering {
        while let ([ByteSet(a), first_rest @ ..], [ByteSet(b), second_rest @ ..]) = (first, second) {
            let half = (a[0] == b[0]) as usize;
            if a[half] != b[half] {
                return if a[half] < b[half] { Ordering::Less } else { Ordering::Greater };
            }
            (first, second) = (first_rest, second_rest);
        }
        first.len().cmp(&second.len())
    }

    pub fn intersects(&self, other: &ByteSet) -> bool {
        self.0[0] & other.0[0] | self.0[1] & other.0[1] != 0
    }

    pub fn intersection(&self, other: &ByteSet) -> ByteSet {
        ByteSet([self.0[0] & other.0[0], self.0[1] & other.0[1]])
    }

    pub fn complement(&self) -> ByteSet {
        ByteSet([!self.0[0], !self.0[1]])
    }

    pub fn contains(&self, byte: u8) -> bool {
        self.0[byte as usize / 128] >> (byte % 128) & 1 == 1
    }

    pub fn len(&self) -> usize {
        (self.0[0].count_ones() + self.0[1].count_ones()) as usize
    }

    pub fn is_empty(&self) -> bool {
        self.0[0] | self.0[1] == 0
    }

    /// Returns one bit for each byte, the lowest first.
    pub fn words(&self) -> [u64; 4] {
        [self.0[0] as u64, (self.0[0] >> 64) as u64, self.0[1] as u64, (self.0[1] >> 64) as u64]
    }

    /// Iterates over the members in order.
    pub fn iter(&self) -> impl Iterator<Item = u8> + use<> {
        let mut left = self.0;
        std::iter::from_fn(move || {
            let half = usize::from(left[0] == 0);
            let bit = left[half].trailing_zeros() as usize;
            left[half] &= left[half].checked_sub(1)?;
            Some((half * 128 + bit) as u8)
        })
    }

    /// Returns the members as inclusive ranges.
    pub fn ranges(&self) -> Vec<(u8, u8)> {
        let (mut ranges, mut left) = (Vec::new(), *self);
        while let Some(range) = left.take_range() {
            ranges.push(range);
        }
        ranges
    }

    /// Removes and returns the lowest range of members.
    pub fn take_range(&mut self) -> Option<(u8, u8)> {
        let half = (self.0[0] == 0) as usize;
        let bits = self.0[half];
        if bits == 0 {
            return None;
        }
        // Adding the lowest set bit carries through the whole range.
        let carried = bits.wrapping_add(bits & !(bits - 1));
        self.0[half] &= carried;
        let (low, mut end) = (half as u32 * 128 + bits.trailing_zeros(), half as u32 * 128 + carried.trailing_zeros());
        if end == 128 {
            end += self.0[1].trailing_ones();
            self.0[1] &= self.0[1].wrapping_add(1);
        }
        Some((low as u8, (end - 1) as u8))
    }

    /// Returns a bit for the low nibble of each member whose high nibble is `high`.
    pub fn row(&self, high: usize) -> u16 {
        (self.0[high / 8] >> (high % 8 * 16)) as u16
    }

    /// Returns a nibble table that admits every member. It admits other bytes too if the set has
    /// more than eight distinct rows.
    pub fn nibbles(&self) -> Nibbles {
        let (mut table, mut rows, mut highs) = (Nibbles::default(), Vec::new(), self.halves().highs);
        while highs != 0 {
            let high = highs.trailing_zeros() as usize;
            let mut row = self.row(high);
            let number = rows.iter().position(|&known| known == row).unwrap_or(rows.len());
            if number == rows.len() {
                rows.push(row);
            }
            table.high[high] = 1 << number.min(7);
            while row != 0 {
                table.low[row.trailing_zeros() as usize] |= table.high[high];
                row &= row - 1;
            }
            highs &= highs - 1;
        }
        table
    }

    /// Returns a nibble table that admits exactly the members, if there is one.
    pub fn exact_nibbles(&self) -> Option<Nibbles> {
        let mut rows = [0; 16];
        let mut count = 0;
        for high in 0..16 {
            rows[count] = self.row(high);
            count += usize::from(rows[count] != 0 && !rows[..count].contains(&rows[count]));
        }
        (count <= 8).then(|| self.nibbles())
    }
}

impl FromIterator<u8> for ByteSet {
    fn from_iter<I: IntoIterator<Item = u8>>(bytes: I) -> ByteSet {
        let mut set = ByteSet::default();
        for byte in bytes {
            set.0[byte as usize / 128] |= 1 << (byte % 128);
        }
        set
    }
}

/// Returns the bytes at each offset of the members from `first` to `last`, which all take `length`
/// bytes.
fn wide_encoding(set: &CharSet, first: u32, last: u32, length: usize) -> Vec<ByteSet> {
    // Each byte holds at most six bits of the code point, so its possible values fit the bits of a
    // word.
    let mut digits = [0_u64; 4];
    for &CharRange { low, high } in set.overlapping(first, last) {
        let (mut low, mut high) = (if low < first { first } else { low }, if high > last { last } else { high });
        let mut offset = length;
        while offset > 0 {
            offset -= 1;
            let span = if high - low >= 63 { !0 } else { (2_u64 << (high - low)) - 1 };
            digits[offset] |= span.rotate_left(low & 63);
            (low, high) = (low >> 6, high >> 6);
        }
    }
    let marker = |offset: usize| if offset == 0 { 0xFF00 >> length & 0xFF } else { 0x80 };
    (0..length).map(|offset| ByteSet([0, u128::from(digits[offset]) << (marker(offset) - 0x80)])).collect()
}
