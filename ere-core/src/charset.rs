//! Sets of characters, kept as sorted ranges of code points.

use std::hash::{Hash, Hasher};
use std::sync::Arc;

const FIRST_SURROGATE: u32 = 0xD800;
const LAST_SURROGATE: u32 = 0xDFFF;

/// The code points from `low` to `high`, both included.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct CharRange {
    pub low: u32,
    pub high: u32,
}

impl CharRange {
    pub fn new(low: u32, high: u32) -> Self {
        CharRange { low, high }
    }

    pub fn single(point: u32) -> Self {
        CharRange { low: point, high: point }
    }
}

/// A set of code points. Its ranges are sorted and do not touch, and its clones share them.
///
/// No text holds a surrogate, so the surrogates are members exactly when U+D7FF is. They never split a range.
#[derive(Clone, Debug, Default, Eq, PartialOrd, Ord)]
pub struct CharSet(Arc<[CharRange]>);

impl PartialEq for CharSet {
    fn eq(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.0, &other.0) || self.0 == other.0
    }
}

impl Hash for CharSet {
    fn hash<H: Hasher>(&self, state: &mut H) {
        // A Unicode class has hundreds of ranges, so only a sample of at most 16 is hashed.
        let (ranges, mut index) = (self.ranges(), 0);
        while index < ranges.len() {
            state.write_u64((ranges[index].low as u64) << 32 | ranges[index].high as u64);
            index += ranges.len() / 16 + 1;
        }
    }
}

impl CharSet {
    /// Returns the union of `ranges`, which may overlap and come in any order.
    pub fn new(mut ranges: Vec<CharRange>) -> Self {
        if !is_normalized(&ranges) {
            ranges = normalize(ranges);
        }
        CharSet(ranges.into())
    }

    /// Returns the set of `low..=high`.
    pub fn range(low: u32, high: u32) -> Self {
        CharSet::new(vec![CharRange { low, high }])
    }

    pub fn single(point: u32) -> Self {
        CharSet::range(point, point)
    }

    pub fn ranges(&self) -> &[CharRange] {
        &self.0
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// Returns true if no member lies outside ASCII.
    pub fn is_ascii(&self) -> bool {
        !matches!(self.ranges(), [.., last] if last.high >= 0x80)
    }

    /// Counts the code points in the set.
    pub fn count(&self) -> u32 {
        let (mut count, mut ranges) = (0, self.ranges());
        while let [CharRange { low, high }, ref later @ ..] = *ranges {
            count += high - low + 1;
            ranges = later;
        }
        count
    }

    /// Returns the lowest and the highest member, or `None` for the empty set.
    pub fn bounds(&self) -> Option<CharRange> {
        Some(CharRange { low: self.0.first()?.low, high: self.0.last()?.high })
    }

    pub fn contains(&self, point: u32) -> bool {
        self.0.get(self.0.partition_point(|range| range.high < point)).is_some_and(|range| range.low <= point)
    }

    pub fn union(&self, other: &CharSet) -> CharSet {
        if self.is_empty() || other.is_empty() {
            return if self.is_empty() { other } else { self }.clone();
        }
        CharSet::new([self.ranges(), other.ranges()].concat())
    }

    /// Returns the characters in `0..=last` that are not members.
    pub fn complement(&self, last: u32) -> CharSet {
        let (mut gaps, mut next) = (Vec::new(), 0);
        for range in self.overlapping(0, last) {
            if next < range.low {
                gaps.push(CharRange { low: next, high: range.low - 1 });
            }
            next = range.high + 1;
        }
        if next <= last {
            gaps.push(CharRange { low: next, high: last });
        }
        CharSet::new(gaps)
    }

    /// Returns the members that are not in `other`.
    pub fn difference(&self, other: &CharSet) -> CharSet {
        let last = char::MAX as u32;
        self.complement(last).union(other).complement(last)
    }

    pub fn intersects(&self, other: &CharSet) -> bool {
        self.ranges().iter().any(|range| !other.overlapping(range.low, range.high).is_empty())
    }

    pub fn intersection(&self, other: &CharSet) -> CharSet {
        CharSet::new(self.0.iter().flat_map(|range| other.within(range.low, range.high)).collect())
    }

    /// Returns the ranges that have a member in `low..=high`, cut to those bounds.
    pub fn within(&self, low: u32, high: u32) -> impl Iterator<Item = CharRange> + '_ {
        let cut = move |range: &CharRange| CharRange { low: range.low.max(low), high: range.high.min(high) };
        self.overlapping(low, high).iter().map(cut)
    }

    /// Returns the ranges that have a member in `low..=high`, without cutting them.
    pub fn overlapping(&self, low: u32, high: u32) -> &[CharRange] {
        let rest = &self.0[self.0.partition_point(|range| range.high < low)..];
        &rest[..rest.partition_point(|range| range.low <= high)]
    }
}

/// Checks whether `ranges` already have the form that a [`CharSet`] needs. Most long lists do, and checking is far
/// quicker than sorting.
fn is_normalized(mut ranges: &[CharRange]) -> bool {
    let mut lowest_allowed = 0;
    while let [CharRange { low, high }, ref later @ ..] = *ranges {
        let splits_surrogates =
            matches!(low, FIRST_SURROGATE..=LAST_SURROGATE) || matches!(high + 1, FIRST_SURROGATE..=LAST_SURROGATE);
        if low < lowest_allowed || low > high || splits_surrogates {
            return false;
        }
        lowest_allowed = high + 2;
        ranges = later;
    }
    true
}

/// Sorts `ranges`, merges those that touch, and keeps the surrogates with U+D7FF.
fn normalize(mut ranges: Vec<CharRange>) -> Vec<CharRange> {
    ranges.sort_by_key(|range| range.low);
    let mut merged: Vec<CharRange> = Vec::with_capacity(ranges.len());
    for CharRange { mut low, mut high } in ranges {
        if let FIRST_SURROGATE..=LAST_SURROGATE = low {
            low = LAST_SURROGATE + 1;
        }
        if let FIRST_SURROGATE..=LAST_SURROGATE = high + 1 {
            high = LAST_SURROGATE;
        }
        match merged.last_mut() {
            _ if low > high => {}
            Some(last) if low <= last.high + 1 => last.high = last.high.max(high),
            _ => merged.push(CharRange { low, high }),
        }
    }
    merged
}
