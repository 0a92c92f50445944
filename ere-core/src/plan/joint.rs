//! Chooses the patterns of a set that share a DFA: those for which a filter would be of no use.

use super::tiers::has_large_count;
use crate::Options;
use crate::automata::joint::JointDfa;
use crate::hir::Hir;

/// An anchored pattern mostly fails at its first byte. So many of those tries take as long as starting a joint DFA.
const FEWEST_ANCHORED: usize = 5;
/// So many searches by weak filters take about as long as one pass of a table.
const FEWEST_VAGUE: usize = 6;
/// How often patterns whose DFA is too large are halved. Each failure takes the whole budget.
const HALVINGS: usize = 2;

/// The DFAs for as many as fit of the `anchored` and of the `vague` patterns, which are indices of `trees`.
pub(crate) fn dfas(trees: &[Hir], anchored: &[usize], vague: &[usize], options: &Options) -> Vec<JointDfa> {
    let mut dfas = Vec::new();
    for (patterns, fewest) in [(anchored, FEWEST_ANCHORED), (vague, FEWEST_VAGUE)] {
        let fits = |tree: &Hir| !tree.has_tests() && !has_large_count(tree) && tree.chars().min > 0;
        let patterns = Vec::from_iter(patterns.iter().copied().filter(|&index| fits(&trees[index])));
        let mut pending = vec![(&patterns[..], HALVINGS)];
        while let Some((patterns, halvings)) = pending.pop() {
            if patterns.len() < fewest {
                continue;
            }
            match JointDfa::new(trees, patterns, options) {
                Some(dfa) => dfas.push(dfa),
                None if halvings > 0 => {
                    pending.extend(patterns.chunks(patterns.len().div_ceil(2)).map(|half| (half, halvings - 1)))
                }
                None => {}
            }
        }
    }
    dfas
}
