//! Takes an alternation apart, so that the groups of each branch can be found separately.

use crate::hir::Hir;
use crate::limits;

/// The most parts that a sequence around an alternation may have, since it is copied into each
/// branch.
const MOST_COPIED_PARTS: usize = 32;

/// A branch as a pattern of its own.
pub struct SeparateBranch {
    /// The branch, with its groups numbered from 1.
    pub tree: Hir,
    /// The number that its first group has in the whole pattern.
    pub first: usize,
    /// How many groups it has.
    pub count: usize,
}

/// Returns the branches of `hir`, if it is an alternation whose branches have few groups each.
pub fn separate(hir: &Hir) -> Option<Vec<SeparateBranch>> {
    let separate = |tree: &Hir| {
        let first = tree.group_numbers().min().unwrap_or(1);
        let count = tree.group_numbers().max().map_or(0, |last| last + 1 - first);
        (count <= limits::INLINE_GROUPS).then(|| SeparateBranch { tree: tree.renumbered(first), first, count })
    };
    branches(hir).filter(|trees| trees.len() <= limits::SPLIT_BRANCHES)?.iter().map(separate).collect()
}

/// Returns the branches of `hir`, each joined with what stands around the alternation. That must
/// have a fixed length and no groups.
fn branches(hir: &Hir) -> Option<Vec<Hir>> {
    match hir {
        Hir::Alternation(choices) => Some(choices.clone()),
        Hir::Group { index: None, sub } => branches(sub),
        Hir::Concat(parts) => {
            let is_plain = |part: &Hir| part.chars().fixed().is_some() && part.group_numbers().next().is_none();
            let index = parts.iter().position(|part| !is_plain(part))?;
            let (before, after) = (&parts[..index], &parts[index + 1..]);
            let choices =
                branches(&parts[index]).filter(|_| after.iter().all(is_plain) && parts.len() <= MOST_COPIED_PARTS)?;
            Some(choices.into_iter().map(|choice| Hir::Concat([before, &[choice], after].concat())).collect())
        }
        _ => None,
    }
}
