//! Sets of characters.

use std::hash::{Hash, Hasher};
use std::sync::Arc;

const FIRST_SURROGATE: u32 = 0xD800;
const LAST_SURROGATE: u32 = 0xDFFF;

/// Sorted, disjoint, inclusive ranges of code points; cheap to clone.
///
/// No text holds a surrogate, so they go wherever U+D7FF goes and never split a range.
#[derive(Clone, Debug, Default, Eq, PartialOrd, Ord)]
pub struct CharSet(Arc<[(u32, u32)]>);

impl PartialEq for CharSet {
    fn eq(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.0, &other.0) || self.0 == other.0
    }
}

impl Hash for CharSet {
    fn hash<H: Hasher>(&self, state: &mut H) {
        // A sample keeps this quick for the large Unicode classes.
        let (ranges, mut index) = (self.ranges(), 0);
        while index < ranges.len() {
            state.write_u64((ranges[index].0 as u64) << 32 | ranges[index].1 as u64);
            index += ranges.len() / 16 + 1;
        }
    }
}

impl CharSet {
    /// The union of `ranges`, in any order.
    pub fn new(mut ranges: Vec<(u32, u32)>) -> Self {
        if !is_normal(&ranges) {
            ranges = normalized(ranges);
        }
        CharSet(ranges.into())
    }

    /// `low..=high`.
    pub fn range(low: u32, high: u32) -> Self {
        CharSet::new(vec![(low, high)])
    }

    /// One character.
    pub fn single(point: u32) -> Self {
        CharSet::range(point, point)
    }

    /// The ranges.
    pub fn ranges(&self) -> &[(u32, u32)] {
        &self.0
    }

    /// Whether it has no member.
    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// How many code points the ranges cover.
    pub fn count(&self) -> u32 {
        let (mut count, mut ranges) = (0, self.ranges());
        while let [(low, high), ref later @ ..] = *ranges {
            (count, ranges) = (count + high - low + 1, later);
        }
        count
    }

    /// The lowest and the highest member.
    pub fn bounds(&self) -> Option<(u32, u32)> {
        Some((self.0.first()?.0, self.0.last()?.1))
    }

    /// Whether `point` is a member.
    pub fn contains(&self, point: u32) -> bool {
        self.0.get(self.0.partition_point(|range| range.1 < point)).is_some_and(|range| range.0 <= point)
    }

    /// The members of either set.
    pub fn union(&self, other: &CharSet) -> CharSet {
        if self.is_empty() || other.is_empty() {
            return if self.is_empty() { other } else { self }.clone();
        }
        CharSet::new([self.ranges(), other.ranges()].concat())
    }

    /// The characters up to `last` that are not members.
    pub fn complement(&self, last: u32) -> CharSet {
        let (mut gaps, mut next) = (Vec::new(), 0);
        for &(low, high) in self.overlapping(0, last) {
            if next < low {
                gaps.push((next, low - 1));
            }
            next = high + 1;
        }
        if next <= last {
            gaps.push((next, last));
        }
        CharSet::new(gaps)
    }

    /// The members that `other` lacks.
    pub fn difference(&self, other: &CharSet) -> CharSet {
        let last = char::MAX as u32;
        self.complement(last).union(other).complement(last)
    }

    /// Whether some character is in both sets.
    pub fn intersects(&self, other: &CharSet) -> bool {
        self.ranges().iter().any(|&(low, high)| !other.overlapping(low, high).is_empty())
    }

    /// The members of both sets.
    pub fn intersection(&self, other: &CharSet) -> CharSet {
        CharSet::new(self.0.iter().flat_map(|&(low, high)| other.within(low, high)).collect())
    }

    /// The parts of the ranges that lie in `low..=high`.
    pub fn within(&self, low: u32, high: u32) -> impl Iterator<Item = (u32, u32)> + '_ {
        self.overlapping(low, high).iter().map(move |range| (range.0.max(low), range.1.min(high)))
    }

    /// The ranges that have a member in `low..=high`, whole.
    pub fn overlapping(&self, low: u32, high: u32) -> &[(u32, u32)] {
        let rest = &self.0[self.0.partition_point(|range| range.1 < low)..];
        &rest[..rest.partition_point(|range| range.0 <= high)]
    }
}

/// Whether `ranges` are as a set keeps them. Most large lists are, and checking is far quicker than sorting.
fn is_normal(mut ranges: &[(u32, u32)]) -> bool {
    let mut least = 0;
    while let [(low, high), ref later @ ..] = *ranges {
        let splits_surrogates =
            matches!(low, FIRST_SURROGATE..=LAST_SURROGATE) || matches!(high + 1, FIRST_SURROGATE..=LAST_SURROGATE);
        if low < least || low > high || splits_surrogates {
            return false;
        }
        (least, ranges) = (high + 2, later);
    }
    true
}

fn normalized(mut ranges: Vec<(u32, u32)>) -> Vec<(u32, u32)> {
    ranges.sort();
    let mut merged: Vec<(u32, u32)> = Vec::with_capacity(ranges.len());
    for (mut low, mut high) in ranges {
        if let FIRST_SURROGATE..=LAST_SURROGATE = low {
            low = LAST_SURROGATE + 1;
        }
        if let FIRST_SURROGATE..=LAST_SURROGATE = high + 1 {
            high = LAST_SURROGATE;
        }
        match merged.last_mut() {
            _ if low > high => {}
            Some(last) if low <= last.1 + 1 => last.1 = last.1.max(high),
            _ => merged.push((low, high)),
        }
    }
    merged
}
