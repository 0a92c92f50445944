//! Sets of characters.

use std::hash::{Hash, Hasher};
use std::sync::Arc;

const SURROGATES: (u32, u32) = (0xD800, 0xDFFF);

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
        for &(low, high) in self.0.iter().step_by(self.0.len() / 16 + 1) {
            state.write_u64(u64::from(low) << 32 | u64::from(high));
        }
    }
}

impl CharSet {
    /// The union of `ranges`, in any order.
    pub fn new(mut ranges: Vec<(u32, u32)>) -> Self {
        ranges.sort();
        let mut merged: Vec<(u32, u32)> = Vec::with_capacity(ranges.len());
        for (mut low, mut high) in ranges {
            if (SURROGATES.0..=SURROGATES.1).contains(&low) {
                low = SURROGATES.1 + 1;
            }
            if (SURROGATES.0 - 1..=SURROGATES.1).contains(&high) {
                high = SURROGATES.1;
            }
            match merged.last_mut() {
                _ if low > high => {}
                Some(last) if low <= last.1 + 1 => last.1 = last.1.max(high),
                _ => merged.push((low, high)),
            }
        }
        CharSet(merged.into())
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
        CharSet::new([self.ranges(), other.ranges()].concat())
    }

    /// The characters up to `last` that are not members.
    pub fn complement(&self, last: u32) -> CharSet {
        let (mut gaps, mut next) = (Vec::new(), 0);
        for &(low, high) in self.0.iter().take_while(|range| range.0 <= last) {
            if next < low {
                gaps.push((next, low - 1));
            }
            next = high + 1;
        }
        gaps.push((next, last));
        CharSet::new(gaps)
    }

    /// The members that `other` lacks.
    pub fn difference(&self, other: &CharSet) -> CharSet {
        let last = char::MAX as u32;
        self.complement(last).union(other).complement(last)
    }

    /// The members of both sets.
    pub fn intersection(&self, other: &CharSet) -> CharSet {
        CharSet::new(self.0.iter().flat_map(|&(low, high)| other.within(low, high)).collect())
    }

    /// The parts of the ranges that lie in `low..=high`.
    pub fn within(&self, low: u32, high: u32) -> impl Iterator<Item = (u32, u32)> + '_ {
        let from = self.0.partition_point(|range| range.1 < low);
        let overlapping = self.0[from..].iter().take_while(move |range| range.0 <= high);
        overlapping.map(move |range| (range.0.max(low), range.1.min(high)))
    }
}
