//! Sets of bytes, and the bytes that sets of characters take in the text.

use crate::charset::CharSet;
use ere_runtime::engine::simd::vector::Nibbles;

/// The code points of each length in UTF-8.
const BY_LENGTH: [(u32, u32); 4] = [(0, 0x7F), (0x80, 0x7FF), (0x800, 0xFFFF), (0x1_0000, 0x10_FFFF)];

/// A set of bytes.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct ByteSet([u128; 2]);

impl ByteSet {
    /// Every byte.
    pub const ALL: ByteSet = ByteSet([!0; 2]);

    /// `low..=high`.
    pub fn range(low: u8, high: u8) -> ByteSet {
        let below = |end: u32, half: u32| match end.saturating_sub(half * 128) {
            count @ 0..128 => (1 << count) - 1,
            _ => !0,
        };
        let half = |half: u32| below(u32::from(high) + 1, half) & !below(low.into(), half);
        ByteSet([half(0), half(1)])
    }

    /// The bytes whose low half is one of the bits of `lows`, and whose high half one of `highs`.
    pub fn product(lows: u16, highs: u16) -> ByteSet {
        let (mut set, mut left) = (ByteSet::default(), highs);
        while left != 0 {
            let high = left.trailing_zeros() as usize;
            set.0[high / 8] |= u128::from(lows) << (high % 8 * 16);
            left &= left - 1;
        }
        set
    }

    /// The members of `set` that take one byte.
    pub fn narrow(set: &CharSet, utf8: bool) -> ByteSet {
        let ranges = set.within(0, if utf8 { 0x7F } else { 0xFF });
        ranges.fold(ByteSet::default(), |all, (low, high)| all.union(&ByteSet::range(low as u8, high as u8)))
    }

    /// For each length that members of `set` have, the bytes that can stand at each offset.
    pub fn encodings(set: &CharSet, utf8: bool) -> Vec<Vec<ByteSet>> {
        let mut encodings = vec![vec![ByteSet::narrow(set, utf8)]];
        if utf8 && set.bounds().is_some_and(|bounds| bounds.1 >= 0x80) {
            for (index, &(first, last)) in BY_LENGTH.iter().enumerate().skip(1) {
                let mut offsets = vec![ByteSet::default(); index + 1];
                for (low, high) in set.within(first, last) {
                    for (offset, bytes) in offsets.iter_mut().enumerate() {
                        *bytes = bytes.union(&digits(low, high, offset, index + 1));
                    }
                }
                encodings.push(offsets);
            }
        }
        encodings.retain(|offsets| !offsets[0].is_empty());
        encodings
    }

    /// The members of either set.
    pub fn union(&self, other: &ByteSet) -> ByteSet {
        ByteSet([self.0[0] | other.0[0], self.0[1] | other.0[1]])
    }

    /// The bytes that are not members.
    pub fn complement(&self) -> ByteSet {
        ByteSet([!self.0[0], !self.0[1]])
    }

    /// Whether `byte` is a member.
    pub fn contains(&self, byte: u8) -> bool {
        self.0[byte as usize / 128] >> (byte % 128) & 1 == 1
    }

    /// How many members there are.
    pub fn len(&self) -> usize {
        (self.0[0].count_ones() + self.0[1].count_ones()) as usize
    }

    /// Whether there are none.
    pub fn is_empty(&self) -> bool {
        self.0[0] | self.0[1] == 0
    }

    /// The members, in order.
    pub fn iter(&self) -> impl Iterator<Item = u8> + use<> {
        let mut left = self.0;
        std::iter::from_fn(move || {
            let half = usize::from(left[0] == 0);
            let bit = left[half].trailing_zeros() as usize;
            left[half] &= left[half].checked_sub(1)?;
            Some((half * 128 + bit) as u8)
        })
    }

    /// The members as inclusive ranges.
    pub fn ranges(&self) -> Vec<(u8, u8)> {
        let members: Vec<u8> = self.iter().collect();
        members.chunk_by(|a, b| a + 1 == *b).map(|run| (run[0], run[run.len() - 1])).collect()
    }

    /// The low halves of the members whose high half is `high`, as bits.
    pub fn row(&self, high: usize) -> u16 {
        (self.0[high / 8] >> (high % 8 * 16)) as u16
    }

    /// A table that admits the members: those alone, unless they have over eight distinct rows.
    pub fn nibbles(&self) -> Nibbles {
        let (mut table, mut rows) = (Nibbles::default(), Vec::new());
        for high in (0..16).filter(|&high| self.row(high) != 0) {
            let row = self.row(high);
            if !rows.contains(&row) {
                rows.push(row);
            }
            let bit = 1 << rows.iter().take(7).take_while(|&&known| known != row).count();
            table.high[high] = bit;
            (0..16).filter(|low| row >> low & 1 == 1).for_each(|low| table.low[low] |= bit);
        }
        table
    }

    /// A table that admits the members alone, if there is one.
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

/// The bytes at `offset` of the characters `low..=high`, which all take `length` bytes.
fn digits(low: u32, high: u32, offset: usize, length: usize) -> ByteSet {
    let shift = 6 * (length - 1 - offset);
    let (low, high) = (low >> shift, high >> shift);
    if offset == 0 {
        let lead = (0xFF00u32 >> length) as u8;
        return ByteSet::range(lead | low as u8, lead | high as u8);
    }
    let (first, last) = (0x80 | (low & 63) as u8, 0x80 | (high & 63) as u8);
    match high - low {
        63.. => ByteSet::range(0x80, 0xBF),
        _ if first <= last => ByteSet::range(first, last),
        _ => ByteSet::range(first, 0xBF).union(&ByteSet::range(0x80, last)),
    }
}
