//! The functions that search for one pattern, shared by the macros and standalone files.

pub mod arms;
mod automaton;
mod filter;
pub mod groups;
mod markers;
pub mod program;
mod tagged_dfa;

use crate::code::byte_ranges;
use crate::unit::Unit;
use ere_core::compile::{Compiled, FullMatch};

/// Adds `searcher`, `is_match`, `is_full_match`, `find_at` and `fill`, with the signatures of the
/// runtime's `Program`. Says whether they need a heap.
pub fn write(compiled: &Compiled, unit: &mut Unit) -> bool {
    let plan = &compiled.plan;
    let fill = match &plan.runs {
        Some(runs) => {
            format!("{}.fill(&searcher(), text, progress, batch)", filter::runs(runs, &compiled.alphabet, unit))
        }
        None => "searcher::Search::search::<false, _>(&searcher(), text, progress, batch)".into(),
    };
    let lengths = match (plan.lengths.min, plan.lengths.max) {
        (0, None) => String::new(),
        (min, None) => format!("text.len() >= {min} && "),
        (min, Some(max)) if min == max => format!("text.len() == {min} && "),
        (min, Some(max)) => format!("matches!(text.len(), {min}..={max}) && "),
    };
    let (automaton, full_match_needs_heap) = match &compiled.full_match {
        Some(FullMatch { engine, nfa, alphabet }) => {
            let (verifier, needs_heap) = automaton::verifier(engine, nfa, alphabet, false, unit);
            (format!("searcher::Verify::is_full_match(&{verifier}, text)"), needs_heap)
        }
        None => ("searcher::Search::is_full_match(&searcher(), text)".into(), false),
    };
    let whole = plan.markers.as_ref().map_or(automaton.clone(), |moves| markers::write(moves, &automaton, unit));
    let anywhere = if plan.is_whole { "is_full_match(text)" } else { "searcher::Search::is_match(&searcher(), text)" };
    let filter = filter::filter(&plan.filter, unit);
    let (verifier, needs_heap) =
        automaton::verifier(&compiled.engine, &compiled.nfa, &compiled.alphabet, plan.guarded, unit);
    let needs_heap = needs_heap || full_match_needs_heap;
    let (leading, may_be_empty, utf8) = (byte_ranges(&plan.leading), plan.lengths.min == 0, compiled.alphabet.utf8);
    emit!(
        unit.code,
        "
        #[inline(always)]
        pub fn filter() -> impl filter::Prefilter {{
            {filter}
        }}

        #[inline(always)]
        fn searcher() -> impl searcher::Search {{
            searcher::Searcher {{
                filter: filter(),
                verifier: {verifier},
                leading: {leading},
                may_be_empty: {may_be_empty},
                utf8: {utf8},
            }}
        }}

        #[inline]
        pub fn is_match(text: &[u8]) -> bool {{
            {anywhere}
        }}

        #[inline]
        pub fn is_full_match(text: &[u8]) -> bool {{
            {lengths}{whole}
        }}

        #[inline]
        pub fn find_at(text: &[u8], at: usize) -> Option<span::Span> {{
            searcher::Search::find_at(&searcher(), text, at)
        }}

        #[inline]
        pub fn shortest_at(text: &[u8], at: usize) -> Option<usize> {{
            searcher::Search::shortest_at(&searcher(), text, at)
        }}

        #[inline]
        pub fn fill(text: &[u8], progress: &mut searcher::Progress, batch: &mut matches::Batch) {{
            {fill};
        }}"
    );
    unit.uses_heap |= needs_heap;
    needs_heap
}
