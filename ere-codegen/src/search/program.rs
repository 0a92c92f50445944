//! All that a `Regex` points to.

use super::{filter, groups};
use crate::code::{join, optional, position, string};
use crate::unit::Unit;
use ere_core::plan::{Filter, Plan};
use ere_core::{Compiled, Diagnostic};
use ere_runtime::engine::span::NONE;

/// Adds `PROGRAM` and the functions that it names.
pub fn write(pattern: &str, compiled: &Compiled, unit: &mut Unit) -> Result<(), Diagnostic> {
    let (Compiled { plan, .. }, count) = (compiled, compiled.group_count());
    let fields = super::write(compiled, unit);
    search(plan, &fields, unit);
    let groups::Written { has_slots, finds_end, spill, has_first_start } =
        groups::write(compiled, "SEARCH.first_start(text)", unit)?;
    let write = if has_slots { "write_slots" } else { "slots::write_whole" };
    let next_match = match plan.filter {
        Filter::TextStart | Filter::TextEnd(..) => "SEARCH",
        _ if compiled.options.plain || plan.uses_pairs => "SEARCH",
        _ => own_iteration(&plan.filter, unit),
    };
    let names = compiled.syntax.groups.iter().take(count).enumerate();
    let names = names.filter_map(|(index, name)| Some(format!("({}, {index})", string(name.as_ref()?))));
    let static_count = if count == 1 { Some(1) } else { compiled.lowered.static_group_count().map(|count| count + 1) };
    unit.code.lines(&format!(
        "pub const PROGRAM: &Program = &Program {{
            pattern: {},
            tier: Tier::{:?},
            search: SEARCH,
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
                spill: {spill},
                finds_end: {finds_end},
                first_start: {},
            }},
        }};",
        string(pattern),
        compiled.automata.engine.tier(),
        optional(plan.is_whole.then_some("is_full_match")),
        kernel("find_block", plan.runs.is_some()),
        join(names, ", "),
        compiled.options.perl,
        kernel("first_start", has_first_start),
    ));
    Ok(())
}

/// The name of a constant `&shared::Search`: `SEARCH`, for the first. Its searcher has `fields` after the filter.
pub(super) fn search(plan: &Plan, fields: &str, unit: &mut Unit) -> String {
    let searcher = format!("searcher::Searcher {{\nfilter: {},\n{fields}\n}}", filter::shared(&plan.filter, unit));
    let value = format!(
        "&shared::Search {{\nsearcher: {searcher},\nshortest: {},\nlongest_text: {},\nis_reversible: {},\n}}",
        plan.lengths.min,
        position(plan.lengths.max.filter(|_| plan.is_whole).unwrap_or(NONE)),
        plan.is_reversible
    );
    unit.constant("SEARCH", "&shared::Search", &value)
}

/// Adds a copy of the search loop and of the filter's kernel, and gives it as a `NextMatch`. On
/// long texts that is up to twice as fast as the shared search.
fn own_iteration(filter: &Filter, unit: &mut Unit) -> &'static str {
    let filter = filter::own(filter, unit);
    emit!(
        unit.code,
        "
        #[inline]
        fn next_match(text: &[u8], progress: &mut searcher::Progress) -> Option<span::Span> {{
            SEARCH.with({filter}).advance(text, progress, false)
        }}"
    );
    "if vector::PAYS { &next_match } else { SEARCH }"
}

/// An `Option` of a function that only pays with vectors.
fn kernel(name: &str, exists: bool) -> String {
    if exists { format!("if vector::PAYS {{ Some({name}) }} else {{ None }}") } else { "None".into() }
}
