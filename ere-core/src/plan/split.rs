//! Splits an alternation whose DFA is too large into its branches, each with automata of its own.

use super::fallback;
use super::tiers::{Draft, Purpose};
use crate::filter::spelling::{self, Spelling};
use crate::hir::{self, Hir};
use crate::program::{Branch, Split, Verifier};
use crate::simplify::{concat, simplify};
use crate::{Options, leftmost_first, limits};

/// What stands around an alternation is copied into each branch, if it has no more nodes than this.
const MOST_COPIED_NODES: usize = 64;

/// Splits `lowered`, if it is an alternation none of whose branches can be empty. `is_ordered` asks for the preferred
/// matches and not the longest.
pub(super) fn new(lowered: &Hir, is_ordered: bool, options: &Options) -> Option<Split> {
    let trees = branches(lowered);
    let fewest = if options.tier.is_some() { 1 } else { 2 };
    if !(fewest..=limits::SPLIT_BRANCHES).contains(&trees.len()) || lowered.chars().min == 0 {
        return None;
    }
    let simplified: Vec<Hir> = trees.iter().map(simplify).collect();
    let (spellings, mut branches) = (spelling::choose(&simplified, !options.bytes), Vec::new());
    for ((tree, simplified), spelling) in trees.iter().zip(simplified).zip(&spellings) {
        let is_ordered = is_ordered && leftmost_first::may_differ(tree, options);
        let tree = if is_ordered { leftmost_first::simplify(tree) } else { simplified };
        let purpose = Purpose::Branch { may_be_direct: false };
        let automaton = Draft::new(&tree, is_ordered, purpose, options).ok()?.finish(purpose).ok()?;
        branches.push(branch(&tree, spelling, fallback::unguarded(&tree, automaton, options)));
    }
    Some(Split { branches, pairs: spelling::filter(&spellings) })
}

/// The branch for `tree`, whose factors `spelling` has.
pub(crate) fn branch(tree: &Hir, spelling: &Spelling, verifier: Verifier) -> Branch {
    let is_anchored = tree.starts_with(hir::text_start());
    Branch { head: spelling.head(is_anchored), is_anchored, is_loose: spelling.is_loose(), verifier }
}

/// Returns the branches of `hir`. Its match is that of the first branch that matches, or in POSIX
/// the longest.
pub fn branches(hir: &Hir) -> Vec<Hir> {
    let parts = ungrouped(hir).sequence();
    let choices: Vec<Vec<&Hir>> = parts.iter().map(choices).collect();
    // After something of varying length, an earlier branch need not be preferred to a later one.
    let fixed = parts.iter().take_while(|part| part.chars().fixed().is_some()).count();
    let Some(index) = (0..parts.len().min(fixed + 1)).max_by_key(|&index| choices[index].len()) else {
        return vec![hir.clone()];
    };
    let (before, after) = (&parts[..index], &parts[index + 1..]);
    if before.iter().chain(after).flat_map(Hir::nodes).nth(MOST_COPIED_NODES).is_some() {
        return vec![hir.clone()];
    }
    choices[index].iter().map(|&choice| concat([before, std::slice::from_ref(choice), after].concat())).collect()
}

fn ungrouped(hir: &Hir) -> &Hir {
    if let Hir::Group { sub, .. } = hir { ungrouped(sub) } else { hir }
}

fn choices(hir: &Hir) -> Vec<&Hir> {
    match ungrouped(hir) {
        Hir::Alternation(branches) => branches.iter().flat_map(choices).collect(),
        other => vec![other],
    }
}
