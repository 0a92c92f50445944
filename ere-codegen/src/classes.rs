//! Sets of bytes as the engine's `classes`.

use crate::code::{byte_ranges, join, nibbles};
use ere_core::byteset::ByteSet;

/// More ranges than this cost more than a look-up.
const MOST_COMPARED_RANGES: usize = 2;

/// The shorter list of ranges that gives `set`, and whether it lists the other bytes.
fn listing(set: &ByteSet) -> (ByteSet, bool) {
    // A set with both ends of the bytes has one range more than the others.
    if set.contains(0) && set.contains(0xFF) { (set.complement(), true) } else { (*set, false) }
}

/// An array with a `classes::ByteClass` for each of `sets`, none of them empty or full.
pub fn array(sets: &[ByteSet]) -> String {
    let each = sets.iter().map(|set| {
        let (listed, is_negated) = listing(set);
        let ranges = listed.ranges();
        let table = (ranges.len() > MOST_COMPARED_RANGES).then(|| listed.exact_nibbles()).flatten();
        let table = table.map_or("None".into(), |table| format!("Some({})", nibbles(&table)));
        format!(
            "classes::ByteClass {{\nranges: {},\ntable: {table},\nis_negated: {is_negated},\n}},\n",
            byte_ranges(&ranges)
        )
    });
    format!("[\n{}]", join(each, ""))
}
