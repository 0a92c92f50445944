//! The branches of a split pattern or of a set, and the filter that they share.

use super::{filter, searcher};
use crate::code::join;
use crate::unit::Unit;
use ere_core::plan::pairs::Pairs;
use ere_core::split::{Branch, Split};

/// A module has at most one split pattern, whose constant has this name.
const NAME: &str = "SPLIT";

/// Adds the branches, and gives the name of a constant `&split::Split`.
pub fn write(split: &Split, is_leftmost_first: bool, unit: &mut Unit) -> String {
    unit.has_many_alphabets = true;
    let branches = join(split.branches.iter().map(|one| branch(one, unit) + ",\n"), "");
    let value = format!("&split::Split {{\nbranches: &[\n{branches}],\nis_leftmost_first: {is_leftmost_first},\n}}");
    unit.constant(NAME, "&split::Split<'static>", &value)
}

/// Adds a `Fallback` that searches with the filter of the branches, and gives its name.
pub fn search(split: &Split, simulate: &str, unit: &mut Unit) -> String {
    let simulate = format!("let simulate = |start, guard: &mut guard::Guard| {simulate}(text, start, any, guard);");
    let body =
        format!("{simulate}\n{NAME}.search({}, simulate, (text, start, any), guard)", factors(&split.pairs, unit));
    searcher::add_fallback("Tries each branch where the filter finds a factor of it.", &body, unit)
}

/// An expression for a `split::Branch`.
pub fn branch(Branch { head, is_anchored, automata, retries }: &Branch, unit: &mut Unit) -> String {
    let (head, fields) = (filter::head(head, unit), searcher::of_branch(automata, retries, unit));
    let searcher = format!("searcher::Searcher {{\nfilter: filter::Everywhere,\n{fields}\n}}");
    format!("split::Branch {{\nhead: {head},\nis_anchored: {is_anchored},\nsearcher: {searcher},\n}}")
}

/// The name of a constant `&split::Factors`.
pub fn factors(pairs: &Pairs, unit: &mut Unit) -> String {
    let (filter, owners) = (filter::pairs(pairs, unit), unit.table("OWNERS", &pairs.owners));
    let value = format!("&split::Factors {{\npairs: *{filter},\nowners: &{owners},\n}}");
    unit.constant("FACTORS", "&split::Factors<'static>", &value)
}
