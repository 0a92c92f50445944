//! The priority that logos gives a pattern.

use regex_syntax::ParserBuilder;
use regex_syntax::hir::{Hir, HirKind};

/// Returns twice the fewest characters and classes that a match of `pattern` takes. The count
/// depends on how `regex-syntax` joins literals, so it is taken on that crate's tree. The pattern
/// must be within our limits.
pub fn logos_priority(pattern: &str) -> usize {
    let parser = ParserBuilder::new().utf8(false).nest_limit(super::grammar::PARSER_NESTING).build().parse(pattern);
    parser.map_or(0, |tree| 2 * fewest_units(&tree))
}

fn fewest_units(tree: &Hir) -> usize {
    let parts = tree.kind().subs().iter().map(fewest_units);
    match tree.kind() {
        HirKind::Literal(literal) => str::from_utf8(&literal.0).map_or(literal.0.len(), |text| text.chars().count()),
        HirKind::Class(_) => 1,
        HirKind::Alternation(_) => parts.min().unwrap_or(0),
        HirKind::Repetition(repeat) => repeat.min as usize * parts.sum::<usize>(),
        _ => parts.sum(),
    }
}
