//! Finds the first start in a short text by moving markers backwards.

use super::markers::{Markers, Move};
use crate::hir::Hir;

/// Cycles per byte: about 50 for a line of 70 bytes, less what a filter pays for each call.
const COST: f64 = 0.3;
/// More classes or moves than these cost more than the branches that they save.
const MOST_CLASSES: usize = 6;
const MOST_MOVES: usize = 16;

/// The moves of `forwards` from last to first, if they are few and the filter costs more.
///
/// A count of 64 or more is unbounded in a move, so a start may be false, as any filter's may.
pub fn new(hir: &Hir, forwards: &Markers, filter_cost: f64) -> Option<Markers> {
    let has_assertion = hir.sequence().iter().any(|part| matches!(part, Hir::Look(_)));
    let pays = filter_cost > COST && forwards.classes.len() <= MOST_CLASSES && count(&forwards.moves) <= MOST_MOVES;
    (pays && !has_assertion && hir.chars().min > 0)
        .then(|| Markers { moves: backwards(&forwards.moves), ..forwards.clone() })
}

fn count(moves: &[Move]) -> usize {
    let each = |one: &Move| match one {
        Move::Run { .. } => 1,
        Move::Choice(branches) => branches.iter().map(|branch| count(branch)).sum(),
        Move::Paths(paths) => paths.iter().map(Vec::len).sum(),
        Move::Star(round) => 2 * count(round),
    };
    moves.iter().map(each).sum()
}

fn backwards(moves: &[Move]) -> Vec<Move> {
    let each = |one: &Move| match one {
        Move::Run { .. } => one.clone(),
        Move::Choice(branches) => Move::Choice(branches.iter().map(|branch| backwards(branch)).collect()),
        Move::Paths(paths) => Move::Paths(paths.iter().map(|path| path.iter().rev().copied().collect()).collect()),
        Move::Star(round) => Move::Star(backwards(round)),
    };
    moves.iter().rev().map(each).collect()
}
