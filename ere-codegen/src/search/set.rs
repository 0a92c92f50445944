//! The items that find which patterns of a set match.

use super::{conditions, filter, program, verifier};
use crate::code::{join, optional, string};
use crate::unit::Unit;
use ere_core::automata::joint::JointDfa;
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
    let early = set.early;
    let alone = join(set.alone.iter().map(|(index, one)| format!("({index}, {}),\n", find_any(one, unit))), "");
    let branches = set.branches.iter().map(|(index, one)| format!("({index}, {}),\n", verifier::branch(one, unit)));
    let branches = join(branches, "");
    let factors = optional(set.pairs.as_ref().map(|pairs| filter::factors(pairs, unit)).as_deref());
    let joint = join(set.joint.iter().map(|dfa| joint(dfa, unit)), "");
    let value = format!(
        "&set::Set {{
            count: {},
            joint: &[\n{joint}],
            alone: &[\n{alone}],
            early: {early},
            branches: &[\n{branches}],
            factors: {factors},
            looks_ahead: {},
        }}",
        set.count,
        !set.conditions.deciders.is_empty()
    );
    let (name, words) = (unit.constant("SET", "&set::Set<'static>", &value), set.branches.len().div_ceil(64));
    emit!(
        unit.code,
        "\npub fn mark(text: &[u8], matched: &mut [u64]) -> bool {{\n{name}.mark(text, matched, &mut [0; {words}])\n}}"
    );
}

fn joint(JointDfa { alphabet, table, accepted, lists, .. }: &JointDfa, unit: &mut Unit) -> String {
    let (table, accepted, lists) =
        (unit.dfa_table(table, alphabet), unit.table("ACCEPTED", accepted), unit.table("LISTS", lists));
    format!("joint::Joint {{ table: {table}, accepted: &{accepted}, lists: &{lists} }},\n")
}

/// Adds a `set::FindAny`, and gives its name.
pub fn find_any(search: &Search, unit: &mut Unit) -> String {
    let fields = verifier::write(&search.verifier, unit).fields;
    let body = if unit.is_for_macro {
        format!("{}.find(text, 0, true)", program::shared_search(search, &fields, unit))
    } else {
        let filter = filter::own(&search.filter, unit);
        format!(
            "let (at, any) = (0, true);
            {}let searcher: searcher::Searcher<_> = searcher::Searcher {{\nfilter: {filter},\n{fields}\n}};
            searcher.advance(text, &mut searcher::SearchState::new(at), any)",
            filter::from_end(search, unit)
        )
    };
    let name = unit.fresh_name("find_any");
    emit!(unit.code, "\nfn {name}(text: &[u8]) -> Option<span::Span> {{\n{body}\n}}");
    name
}
