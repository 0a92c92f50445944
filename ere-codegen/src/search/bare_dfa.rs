//! Prints the tables of a bare DFA.

use crate::code::string;
use crate::unit::Unit;
use ere_core::bare_dfa::BareDfa;

/// Adds the constant `TABLES`.
pub fn write(pattern: &str, dfa: &BareDfa, unit: &mut Unit) {
    let BareDfa { cells, start, narrow, intervals, invalid, .. } = dfa;
    let (cells, narrow) = (unit.table("CELLS", cells), unit.table("NARROW", narrow));
    let (pattern, intervals) = (string(pattern), unit.table("INTERVALS", intervals));
    emit!(
        unit.code,
        "pub const TABLES: &DfaTables = &DfaTables {{
            pattern: {pattern},
            cells: &{cells},
            start: {start},
            narrow: &{narrow},
            intervals: &{intervals},
            invalid: {invalid},
        }};"
    );
}
