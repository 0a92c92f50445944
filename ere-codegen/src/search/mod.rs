//! The items that search for one pattern, shared by the macros and standalone files.

pub mod arms;
mod automaton;
pub(crate) mod filter;
pub mod groups;
mod markers;
pub mod program;
mod searcher;
pub mod set;
mod shared_probes;
mod split;
pub(crate) mod tagged_dfa;

use crate::unit::Unit;
use ere_core::compile::Compiled;
use ere_core::hir::Lengths;

/// Adds the automata, `is_full_match`, and `find_block` if the plan has runs. Gives the fields of a
/// `searcher::Searcher` after its filter.
pub fn write(compiled: &Compiled, unit: &mut Unit) -> String {
    let Compiled { automata, full_match, plan, .. } = compiled;
    unit.is_plain = compiled.options.plain;
    let run = automaton::write(automata, unit);
    let fields = searcher::planned(automata, plan, &run, unit);
    let longest = full_match.as_ref().map_or(run, |longest| automaton::write(longest, unit));
    let whole = format!("{longest}(text, 0, false).end == text.len()");
    let whole = match &plan.markers {
        Some(moves) => markers::full_match(moves, &whole, unit),
        None => whole,
    };
    let lengths = refuse_other(plan.lengths);
    emit!(unit.code, "\n#[inline]\npub fn is_full_match(text: &[u8]) -> bool {{\n{lengths}{whole}\n}}");
    plan.runs.iter().for_each(|runs| filter::runs(runs, &automata.alphabet, unit));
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
