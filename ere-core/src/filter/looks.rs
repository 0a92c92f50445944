//! Turns look-aheads into text that a filter can find.

use crate::hir::{Hir, Side, Test};
use crate::simplify::simplify;

/// Trees without tests, each of which has a match wherever a match of `hir` starts. There is at least one.
pub(super) fn implied(hir: &Hir, utf8: bool) -> Vec<Hir> {
    let opening = hir.sequence().iter().take_while(|part| part.is_zero_width_leaf());
    let trees = [hir].into_iter().chain(opening.filter_map(|part| required_ahead(part, utf8)));
    trees.map(|tree| simplify(&extended(tree, utf8).without(&|node| matches!(node, Hir::Test(_))))).collect()
}

/// The pattern of `node`, if that is a positive look-ahead.
fn required_ahead(node: &Hir, utf8: bool) -> Option<&Hir> {
    let Hir::Test(Test { condition, holds: true, .. }) = node else { return None };
    (condition.side == Side::Ahead && condition.utf8 == utf8).then_some(&condition.tree)
}

/// Returns `hir` with the pattern of a look-ahead that ends it in that look's place.
fn extended(hir: &Hir, utf8: bool) -> Hir {
    match hir {
        Hir::Alternation(_) => hir.map(&|branch| extended(branch, utf8)),
        Hir::Concat(parts) => match parts.split_last() {
            Some((last, others)) => Hir::Concat([others, &[extended(last, utf8)]].concat()),
            None => Hir::Empty,
        },
        _ => required_ahead(hir, utf8).unwrap_or(hir).clone(),
    }
}
