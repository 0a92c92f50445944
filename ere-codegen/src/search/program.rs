//! All that a `Regex` points to.

use super::groups;
use crate::code::{join, string};
use crate::unit::Unit;
use ere_core::{Compiled, Diagnostic};

/// Adds `PROGRAM` and the functions that it names. Says whether searching needs a heap.
pub fn write(pattern: &str, compiled: &Compiled, unit: &mut Unit) -> Result<bool, Diagnostic> {
    let needs_heap = super::write(compiled, unit);
    let count = groups::write(compiled, unit)?;
    let names = compiled.syntax.groups.iter().take(count).enumerate();
    let names = names.filter_map(|(index, name)| Some(format!("({}, {index})", string(name.as_ref()?))));
    let static_count = if count == 1 { Some(1) } else { compiled.lowered.static_group_count().map(|count| count + 1) };
    unit.code.lines(&format!(
        "pub const PROGRAM: &Program = &Program {{
            pattern: {},
            tier: Tier::{:?},
            searcher: SEARCHER,
            is_full_match,
            is_whole: {},
            next_match,
            find_block: FIND_BLOCK,
            groups: &Groups {{
                count: {count},
                static_count: {static_count:?},
                names: &[{}],
                is_perl: {},
                finder: GROUP_FINDER,
            }},
        }};",
        string(pattern),
        compiled.engine.tier(),
        compiled.plan.is_whole,
        join(names, ", "),
        compiled.options.perl
    ));
    Ok(needs_heap)
}
