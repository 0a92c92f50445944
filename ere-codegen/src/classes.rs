//! Sets of bytes as the engine's `classes`.

use crate::code::{byte_ranges, join, nibbles};
use crate::unit::Unit;
use ere_core::plan::byteset::ByteSet;

/// The name of a constant with a `classes::ByteClass` for each of `sets`, which all have a listing.
pub fn write(sets: &[ByteSet], unit: &mut Unit) -> String {
    let each = sets.iter().filter_map(ByteSet::listing).map(|listing| {
        let (table, ranges) = (nibbles(&listing.table), byte_ranges(&listing.ranges));
        format!("classes::ByteClass {{\ntable: {table},\nranges: {ranges},\nis_negated: {},\n}},\n", listing.is_negated)
    });
    unit.constant("BYTE_CLASSES", "&[classes::ByteClass]", &format!("&[\n{}]", join(each, "")))
}
