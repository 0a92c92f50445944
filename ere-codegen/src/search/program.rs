//! All that a `Regex` points to.

use super::{filter, groups, items, stream, verifier};
use crate::code::{optional, position, string};
use crate::unit::Unit;
use ere_core::Compiled;
use ere_core::filter::offer::Filter;
use ere_core::program::{Program, Search};
use ere_runtime::engine::span::NONE;

/// Adds `PROGRAM`, under the option `stream` also `STREAM`, and the functions that they name.
pub fn write(pattern: &str, compiled: &Compiled, unit: &mut Unit) {
    let (Program { search, groups, starts, .. }, count) = (&compiled.program, compiled.group_count());
    let fields = items::write(compiled, "SEARCH.first_start(text)", unit);
    shared_search(search, &fields, unit);
    let any_match = compiled.program.any_match.as_ref().map_or("SEARCH".into(), |own| {
        let fields = verifier::write(&own.verifier, unit).fields;
        shared_search(own, &fields, unit)
    });
    let write = groups::writer(compiled);
    let (finds_end, spill) = (groups.finds_end(), groups.spill());
    let own_filter = match search.filter {
        Filter::TextStart | Filter::TextEnd(..) => None,
        _ if compiled.options.plain || search.is_by_branches() => None,
        _ => Some(filter::own(&search.filter, unit)),
    };
    let next_match = own_filter.as_ref().map_or("SEARCH", |filter| own_iteration(filter, unit));
    let searcher = own_filter.map_or("SEARCH.searcher".into(), |filter| format!("SEARCH.with({filter})"));
    stream::write(compiled, &searcher, unit);
    let static_count = if count == 1 { Some(1) } else { compiled.lowered.static_group_count().map(|count| count + 1) };
    unit.code.lines(&format!(
        "pub const PROGRAM: &Program = &Program {{
            pattern: {},
            tier: Tier::{:?},
            search: SEARCH,
            any_match: {any_match},
            ends_soonest_for_any: {},
            is_full_match,
            is_whole_match: {},
            next_match: {next_match},
            find_block: {},
            groups: &Groups {{
                count: {count},
                static_count: {static_count:?},
                names: &[{}],
                is_perl: {},
                write: {write},
                write_remembering: {},
                spill: {spill},
                finds_end: {finds_end},
                first_start: {},
            }},
        }};",
        string(pattern),
        compiled.automaton().anchored.tier(),
        search.ends_soonest_for_any(),
        optional(search.is_whole.then_some("is_full_match")),
        kernel("find_block", compiled.program.has_blocks()),
        groups::names(compiled),
        compiled.options.is_perl(),
        optional((groups.has_tests && compiled.program.conditions.needs_memo()).then_some("write_slots_remembering")),
        kernel("first_start", starts.is_some()),
    ));
}

/// The name of a constant `&shared::Search`: `SEARCH`, for the first. Its searcher has `fields` after the filter.
pub(super) fn shared_search(search: &Search, fields: &str, unit: &mut Unit) -> String {
    let searcher = format!("searcher::Searcher {{\nfilter: {},\n{fields}\n}}", filter::shared(&search.filter, unit));
    let value = format!(
        "&shared::Search {{\nsearcher: {searcher},\nshortest: {},\nlongest_text: {},\nreverse: {},\n}}",
        search.lengths.min,
        position(search.lengths.max.filter(|_| search.is_whole).unwrap_or(NONE)),
        optional(search.reverse.as_ref().map(|reverse| unit.dfa_table(&reverse.table, &reverse.alphabet)).as_deref())
    );
    unit.constant("SEARCH", "&shared::Search", &value)
}

/// Adds a copy of the search loop and of the filter's kernel, and gives it as a `NextMatch`. On
/// long texts that is up to twice as fast as the shared search.
fn own_iteration(filter: &str, unit: &mut Unit) -> &'static str {
    emit!(
        unit.code,
        "
        #[inline]
        fn next_match(text: &[u8], state: &mut searcher::SearchState) -> Option<span::Span> {{
            SEARCH.with({filter}).advance(text, state, false)
        }}"
    );
    "if vector::PAYS { &next_match } else { SEARCH }"
}

/// An `Option` of a function that only pays with vectors.
fn kernel(name: &str, exists: bool) -> String {
    if exists { format!("if vector::PAYS {{ Some({name}) }} else {{ None }}") } else { "None".into() }
}
