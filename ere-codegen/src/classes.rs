//! Sets of bytes as the engine's `classes`.

use crate::code::{byte_ranges, join, nibbles};
use ere_core::byteset::ByteSet;

/// More ranges than this cost more than a look-up.
const MOST_COMPARED_RANGES: usize = 2;

/// An array with a `classes::ByteClass` for each of `sets`, none of them empty or full.
pub fn array(sets: &[ByteSet]) -> String {
    let each = sets.iter().map(|set| {
        // A set with both ends of the bytes has one range more than its complement.
        let is_negated = set.contains(0) && set.contains(0xFF);
        let listed = if is_negated { set.complement() } else { *set };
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
