//! The items of a program that a macro's output and a standalone file have in common.

use super::{conditions, groups, markers, runs, verifier};
use crate::unit::Unit;
use ere_core::compile::Compiled;
use ere_core::hir::Lengths;
use ere_core::program::{Program, Tiling};

/// Adds the automata, `is_full_match`, and those of `find_block`, `write_slots` and `first_start` that the program
/// has. `first_start` falls back on the expression `by_filter`. Gives the fields of a `Searcher` after its filter.
pub fn write(compiled: &Compiled, by_filter: &str, unit: &mut Unit) -> String {
    let Program { search, full_match, groups, runs, tiling, markers, starts, .. } = &compiled.program;
    unit.is_plain = compiled.options.plain;
    conditions::write(&compiled.program.conditions, unit);
    let verifier::Written { run, fields } = verifier::write(&search.verifier, unit);
    let longest = full_match.as_ref().map_or(run, |longest| verifier::automaton(longest, unit));
    let whole = format!("{longest}(text, 0, false).end == text.len()");
    let whole = match markers {
        Some(moves) => markers::full_match(moves, &whole, unit),
        None => whole,
    };
    let lengths = refuse_other(search.lengths);
    emit!(unit.code, "\n#[inline]\npub fn is_full_match(text: &[u8]) -> bool {{\n{lengths}{whole}\n}}");
    runs.iter().for_each(|runs| runs::write(runs, &compiled.automaton().alphabet, unit));
    if let Some(Tiling { columns, short }) = tiling {
        let (alphabet, columns) = (unit.alphabet(&compiled.automaton().alphabet), unit.table("COLUMNS", columns));
        let tables =
            format!("alphabet: {alphabet}, columns: &{columns}, short: &{}", unit.table("SHORT_CLASSES", short));
        let signature = "pub fn find_block(text: &[u8], at: usize, found: &mut matches::MatchBlock) -> usize";
        emit!(unit.code, "\n{signature} {{\ntiling::Tiling {{ {tables} }}.find_block(text, at, found)\n}}");
    }
    if compiled.group_count() > 1 {
        groups::write_slots("write_slots", groups, unit);
    }
    starts.iter().for_each(|moves| markers::first_start(moves, by_filter, unit));
    fields
}

/// A statement that returns `false` for a text that has none of these lengths.
fn refuse_other(Lengths { min, max }: Lengths) -> String {
    let condition = match (min, max) {
        (0, None) => return String::new(),
        (_, None) => format!("text.len() < {min}"),
        (0, Some(max)) => format!("text.len() > {max}"),
        (_, Some(max)) if min == max => format!("text.len() != {min}"),
        (_, Some(max)) => format!("text.len() < {min} || text.len() > {max}"),
    };
    format!("if {condition} {{\nreturn false;\n}}\n")
}
