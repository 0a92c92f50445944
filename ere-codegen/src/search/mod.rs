//! The items that search for one pattern, shared by the macros and standalone files.

pub mod arms;
mod automaton;
pub(crate) mod filter;
pub mod groups;
mod markers;
pub mod program;
mod shared_probes;
pub(crate) mod tagged_dfa;

use crate::code::byte_ranges;
use crate::unit::Unit;
use automaton::Verifier;
use ere_core::compile::{Compiled, FullMatch};
use ere_core::hir::Lengths;

/// The parts of a `searcher::Searcher`, as source.
pub struct Searcher {
    /// Its fields after the filter.
    pub fields: String,
    /// Whether searching needs a heap.
    pub needs_heap: bool,
}

/// Adds the automata, `is_full_match`, and `find_block` if the plan has runs.
pub fn write(compiled: &Compiled, unit: &mut Unit) -> Searcher {
    let Compiled { engine, nfa, alphabet, plan, .. } = compiled;
    unit.is_plain = compiled.options.plain;
    let verifier = automaton::write(engine, nfa, alphabet, plan.guarded, unit);
    let longest = compiled.full_match.as_ref();
    let longest =
        longest.map(|FullMatch { engine, nfa, alphabet }| automaton::write(engine, nfa, alphabet, false, unit));
    let whole = reaches_the_end(longest.as_ref().unwrap_or(&verifier));
    let whole = match &plan.markers {
        Some(moves) => markers::full_match(moves, &whole, unit),
        None => whole,
    };
    let lengths = refuse_other(plan.lengths);
    emit!(unit.code, "\n#[inline]\npub fn is_full_match(text: &[u8]) -> bool {{\n{lengths}{whole}\n}}");
    plan.runs.iter().for_each(|runs| filter::runs(runs, alphabet, unit));

    let leading = (!plan.leading.is_empty()).then(|| format!("(skip::skip_while, {})", byte_ranges(&plan.leading)));
    let fields = format!(
        "automaton: {},\nfallback: {},\nleading: {},\nboundary_from: {},",
        optional(verifier.automaton.as_deref()),
        optional(verifier.fallback.as_deref()),
        optional(leading.as_deref()),
        optional((plan.lengths.min == 0 && alphabet.utf8).then_some("utf8::boundary_from")),
    );
    let needs_heap = verifier.needs_heap || longest.is_some_and(|longest| longest.needs_heap);
    unit.uses_heap |= needs_heap;
    Searcher { fields, needs_heap }
}

/// An expression for whether the longest match at the start of `text` is all of it.
fn reaches_the_end(verifier: &Verifier) -> String {
    match (&verifier.automaton, &verifier.fallback) {
        (Some(run), _) => format!("{run}(text, 0, false).end == text.len()"),
        (_, Some(simulate)) => {
            format!(
                "{simulate}(text, 0, guard::Goal::LongestAnchored, &mut guard::Guard::new(0)) == Ok((0, text.len()))"
            )
        }
        (None, None) => "false".into(),
    }
}

/// An `Option` of a value.
fn optional(name: Option<&str>) -> String {
    name.map_or("None".into(), |name| format!("Some({name})"))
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
