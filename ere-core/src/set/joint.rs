//! Gives a shared DFA to the parts of a set for which a filter would be of no use.

use super::parts::{Nature, Part};
use crate::Options;
use crate::automata::joint::JointDfa;
use crate::hir::Hir;
use crate::plan::tiers::has_large_count;

/// An anchored part mostly fails at its first byte. So many of those tries take as long as starting a joint DFA.
const FEWEST_ANCHORED: usize = 5;
/// So many searches by weak filters take about as long as one pass of a table.
const FEWEST_VAGUE: usize = 6;
/// How often parts whose DFA is too large are halved. Each failure takes the whole budget.
const HALVINGS: usize = 2;

/// Builds DFAs for as many as fit of the anchored and of the vague parts, and marks those parts as joined.
pub(super) fn dfas(parts: &mut [Part], options: &Options) -> Vec<JointDfa> {
    let (mut dfas, fits) =
        (Vec::new(), |tree: &Hir| !tree.has_tests() && !has_large_count(tree) && tree.chars().min > 0);
    for (nature, fewest) in [(Nature::Anchored, FEWEST_ANCHORED), (Nature::Vague, FEWEST_VAGUE)] {
        let mut own = Vec::from_iter(parts.iter_mut().filter(|part| part.nature == nature && fits(&part.tree)));
        let mut pending = vec![(&mut own[..], HALVINGS)];
        while let Some((parts, halvings)) = pending.pop() {
            if parts.len() < fewest {
                continue;
            }
            let (trees, patterns): (Vec<Hir>, Vec<usize>) =
                parts.iter().map(|part| (part.tree.clone(), part.pattern)).unzip();
            if let Some(dfa) = JointDfa::new(&trees, &patterns, options) {
                dfas.push(dfa);
                parts.iter_mut().for_each(|part| part.nature = Nature::Joined);
            } else if halvings > 0 {
                pending.extend(parts.chunks_mut(trees.len().div_ceil(2)).map(|half| (half, halvings - 1)));
            }
        }
    }
    dfas
}
