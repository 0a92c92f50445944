//! The items that find which patterns of a set match.

use super::{conditions, filter, program, verifier};
use crate::code::{join, optional, string};
use crate::unit::Unit;
use ere_core::program::{Search, SetProgram};

/// Adds `SET_PROGRAM`, for a `RegexSet`.
pub fn write_program(patterns: &[&str], set: &SetProgram, unit: &mut Unit) {
    write(set, unit);
    let patterns = join(patterns.iter().map(|pattern| string(pattern) + ",\n"), "");
    unit.code
        .verbatim(&format!("pub const SET_PROGRAM: &SetProgram = &SetProgram {{ patterns: &[{patterns}], mark }};\n"));
}

/// Adds `mark`, which is the engine's `Set::mark` with its scratch.
pub fn write(set: &SetProgram, unit: &mut Unit) {
    unit.has_many_alphabets = set.count > 1;
    conditions::write(&set.conditions, unit);
    let alone = join(set.alone.iter().map(|(index, one)| format!("({index}, {}),\n", is_match(one, unit))), "");
    let branches = set.branches.iter().map(|(index, one)| format!("({index}, {}),\n", verifier::branch(one, unit)));
    let branches = join(branches, "");
    let factors = optional(set.pairs.as_ref().map(|pairs| filter::factors(pairs, unit)).as_deref());
    let value = format!("&set::Set {{\nalone: &[\n{alone}],\nbranches: &[\n{branches}],\nfactors: {factors},\n}}");
    let (name, words) = (unit.constant("SET", "&set::Set<'static>", &value), set.branches.len().div_ceil(64));
    emit!(
        unit.code,
        "\npub fn mark(text: &[u8], matched: &mut [u64]) -> bool {{\n{name}.mark(text, matched, &mut [0; {words}])\n}}"
    );
}

/// Adds a function for whether a pattern matches, and gives its name.
fn is_match(search: &Search, unit: &mut Unit) -> String {
    let fields = verifier::write(&search.verifier, unit).fields;
    let body = if unit.is_for_macro {
        format!("{}.find(text, 0, true).is_some()", program::shared_search(search, &fields, unit))
    } else {
        let filter = filter::own(&search.filter, unit);
        format!(
            "let searcher: searcher::Searcher<_> = searcher::Searcher {{\nfilter: {filter},\n{fields}\n}};
            searcher.advance(text, &mut searcher::SearchState::new(0), true).is_some()"
        )
    };
    let name = unit.fresh_name("has_match");
    emit!(unit.code, "\nfn {name}(text: &[u8]) -> bool {{\n{body}\n}}");
    name
}
