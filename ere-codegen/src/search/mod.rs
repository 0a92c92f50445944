//! The items that search for one pattern, shared by the macros and standalone files.

pub mod arms;
mod automaton;
mod filter;
pub mod groups;
mod markers;
pub mod program;
pub(crate) mod tagged_dfa;

use crate::code::byte_ranges;
use crate::unit::Unit;
use automaton::Verifier;
use ere_core::compile::{Compiled, FullMatch};
use ere_core::hir::Lengths;
use filter::Filters;

/// Adds `SEARCHER`, `next_match`, `FIND_BLOCK` and `is_full_match`, as the runtime's `Program` takes them. Says
/// whether they need a heap.
pub fn write(compiled: &Compiled, unit: &mut Unit) -> bool {
    let Compiled { engine, nfa, alphabet, plan, .. } = compiled;
    unit.is_plain = compiled.options.plain;
    let verifier = automaton::write(engine, nfa, alphabet, plan.guarded, unit);
    let Filters { shared, own } = filter::write(&plan.filter, unit);
    let leading = byte_ranges(&plan.leading);
    searcher("SEARCHER", &shared, &verifier, &leading, compiled, unit);
    emit!(
        unit.code,
        "
        /// Iteration may find a match every few bytes, so it has a copy of the loop to itself.
        #[inline]
        pub fn next_match(text: &[u8], progress: &mut searcher::Progress) -> Option<span::Span> {{
            const OWN: &searcher::Searcher<'static> = &SEARCHER.with_filter({own});
            OWN.advance(text, progress, false)
        }}"
    );

    let (mut whole, mut needs_heap) = ("SEARCHER", verifier.needs_heap);
    if let Some(FullMatch { engine, nfa, alphabet }) = &compiled.full_match {
        let verifier = automaton::write(engine, nfa, alphabet, false, unit);
        (whole, needs_heap) = ("LONGEST", needs_heap || verifier.needs_heap);
        searcher(whole, "filter::Filter::TextStart", &verifier, "&[]", compiled, unit);
    }
    let whole = match &plan.markers {
        Some(moves) => markers::full_match(moves, whole, unit),
        None => format!("{whole}.is_full_match(text)"),
    };
    let lengths = refuse_other(plan.lengths);
    emit!(unit.code, "\n#[inline]\npub fn is_full_match(text: &[u8]) -> bool {{\n{lengths}{whole}\n}}");

    let find_block = plan.runs.as_ref().map(|runs| filter::runs(runs, alphabet, unit)).map(|()| "find_block");
    emit!(unit.code, "\npub const FIND_BLOCK: Option<matches::FindBlock> = {};", optional(find_block));
    unit.uses_heap |= needs_heap;
    needs_heap
}

fn searcher(name: &str, filter: &str, verifier: &Verifier, leading: &str, compiled: &Compiled, unit: &mut Unit) {
    emit!(
        unit.code,
        "
        pub const {name}: &searcher::Searcher<'static> = &searcher::Searcher {{
            filter: {filter},
            automaton: {},
            fallback: {},
            leading: {leading},
            shortest: {},
            utf8: {},
        }};",
        optional(verifier.automaton.as_deref()),
        optional(verifier.fallback.as_deref()),
        compiled.plan.lengths.min,
        compiled.alphabet.utf8
    );
}

/// An `Option` of a function.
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
