//! Finds the groups of an alternation branch by branch, or those of any pattern all together.

use super::Groups;
use crate::automata::alphabet::Alphabet;
use crate::automata::subset::{Budget, minimal_dfa};
use crate::automata::table::Table;
use crate::automata::thompson;
use crate::hir::Hir;
use crate::simplify::simplify;
use crate::{Options, limits};

/// The most parts that a sequence around an alternation may have, since it is copied into each
/// branch.
const MOST_COPIED_PARTS: usize = 32;

/// The tables of the engine's `ByBranch`.
#[derive(Clone, Debug)]
pub struct ByBranch {
    pub alphabet: Alphabet,
    pub table: Table,
    pub winners: Vec<u8>,
    pub branches: Vec<(usize, Groups)>,
}

impl ByBranch {
    /// Builds the engine, if `hir` is an alternation whose DFA fits and whose branches have few
    /// groups.
    ///
    /// In both dialects, the groups of a match are those of the first branch that matches exactly
    /// that text.
    pub fn new(hir: &Hir, options: &Options) -> Option<ByBranch> {
        let trees = branches(hir).filter(|trees| trees.len() <= limits::SPLIT_BRANCHES)?;
        if trees.iter().any(|tree| numbers(tree).count() > limits::INLINE_GROUPS) {
            return None;
        }
        let simplified: Vec<Hir> = trees.iter().map(simplify).collect();
        let alphabet = Alphabet::new(&simplified, options).ok()?;
        let nfa = thompson::build(&simplified, &alphabet);
        let dfa = minimal_dfa(&nfa, &alphabet, Budget::for_nfa(&nfa))?;
        let winners = dfa.states.iter().flat_map(|state| state.accepts);
        let winners =
            winners.flat_map(|branch| branch.map_or(u16::MAX, |branch| branch as u16).to_le_bytes()).collect();
        let branch = |tree: &Hir| {
            let first = numbers(tree).min().unwrap_or(1);
            let count = numbers(tree).max().map_or(0, |last| last + 1 - first);
            let groups = Groups::together(&renumbered(tree, first), 1 + count, options).ok()?;
            (count <= limits::INLINE_GROUPS).then_some((first, groups))
        };
        let branches = trees.iter().map(branch).collect::<Option<_>>()?;
        Some(ByBranch { table: Table::pack(&dfa, &alphabet)?, alphabet, winners, branches })
    }
}

/// Returns the branches of `hir`, each joined with what stands around the alternation. That must
/// have a fixed length and no groups.
fn branches(hir: &Hir) -> Option<Vec<Hir>> {
    match hir {
        Hir::Alternation(choices) => Some(choices.clone()),
        Hir::Group { index: None, sub } => branches(sub),
        Hir::Concat(parts) => {
            let is_plain = |part: &Hir| part.chars().fixed().is_some() && numbers(part).next().is_none();
            let index = parts.iter().position(|part| !is_plain(part))?;
            let (before, after) = (&parts[..index], &parts[index + 1..]);
            let choices =
                branches(&parts[index]).filter(|_| after.iter().all(is_plain) && parts.len() <= MOST_COPIED_PARTS)?;
            Some(choices.into_iter().map(|choice| Hir::Concat([before, &[choice], after].concat())).collect())
        }
        _ => None,
    }
}

fn numbers(hir: &Hir) -> impl Iterator<Item = usize> {
    hir.nodes().filter_map(|node| if let Hir::Group { index, .. } = node { *index } else { None })
}

fn renumbered(hir: &Hir, first: usize) -> Hir {
    let mut copy = hir.map(&|part| renumbered(part, first));
    if let Hir::Group { index: Some(index), .. } = &mut copy {
        *index -= first - 1;
    }
    copy
}
