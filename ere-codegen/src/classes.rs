//! Sets of bytes as the engine's `classes`.

use crate::code::{byte_ranges, join, nibbles};
use crate::unit::Unit;
use ere_core::plan::byteset::ByteSet;

/// More ranges than this cost more than a look-up.
const MOST_COMPARED_RANGES: usize = 2;

/// The shorter list of ranges that gives `set`, and whether it lists the other bytes.
pub fn listing(set: &ByteSet) -> (ByteSet, bool) {
    let others = set.complement();
    if others.ranges().len() < set.ranges().len() { (others, true) } else { (*set, false) }
}

/// Defines a type with `classes::Classes` for `sets`, none of them empty or full, and gives its name.
pub fn write(wanted: &str, sets: &[ByteSet], unit: &mut Unit) -> String {
    let (name, count) = (unit.fresh_name(wanted).replace('_', ""), sets.len());
    let each = sets.iter().map(|set| {
        let (listed, is_negated) = listing(set);
        let ranges = listed.ranges();
        let table = listed.exact_nibbles().filter(|_| ranges.len() > MOST_COMPARED_RANGES);
        let table = table.map_or("None".into(), |table| format!("Some({})", nibbles(&table)));
        let fields = format!("ranges: {},\ntable: {table},\nis_negated: {is_negated},", byte_ranges(&ranges));
        format!("classes::ByteClass {{\n{fields}\n}}.members(simd, bytes),\n")
    });
    emit!(
        unit.code,
        "
        #[derive(Clone, Copy)]
        struct {name};

        impl classes::Classes<{count}> for {name} {{
            #[cfg_attr(not(debug_assertions), inline(always))]
            fn members<S: vector::Simd>(self, simd: S, bytes: S::Vector) -> [u64; {count}] {{
                [
                    {}]
            }}
        }}",
        join(each, "")
    );
    name
}
