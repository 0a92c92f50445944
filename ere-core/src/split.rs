//! Splits an alternation whose DFA is too large into its branches, each with automata of its own.

use crate::automata::tiers::{Automata, Draft, Purpose};
use crate::hir::Hir;
use crate::plan::head::Head;
use crate::plan::pairs::Pairs;
use crate::plan::retries::Retries;
use crate::plan::spelling::{self, Spelling};
use crate::simplify::{concat, simplify};
use crate::{Diagnostic, Options, leftmost_first, limits};
use std::rc::Rc;

/// What stands around an alternation is copied into each branch, if it has no more nodes than this.
const MOST_COPIED_NODES: usize = 64;

/// One branch of a split pattern, or of a set.
#[derive(Clone, Debug)]
pub struct Branch {
    /// The part of the branch that comes before its factors.
    pub head: Head,
    /// Whether the branch matches only at the start of the text.
    pub is_anchored: bool,
    /// The automata that test a start.
    pub automata: Automata,
    /// The starts that a failed run rules out. In a set, it also has the fallback.
    pub retries: Retries,
}

impl Branch {
    pub(crate) fn new(
        tree: Rc<Hir>,
        is_ordered: bool,
        may_be_direct: bool,
        spelling: &Spelling,
        options: &Options,
    ) -> Result<Branch, Diagnostic> {
        let is_anchored = tree.starts_with(crate::hir::text_start());
        let purpose = Purpose::Branch { may_be_direct };
        let automata = Draft::new(tree, is_ordered, purpose, options)?.finish(purpose)?;
        let retries = Retries::unguarded(&automata.tree, automata.alphabet.utf8);
        Ok(Branch { head: spelling.head(is_anchored), is_anchored, automata, retries })
    }
}

/// The branches in order, and the filter that they share.
#[derive(Clone, Debug)]
pub struct Split {
    pub branches: Vec<Branch>,
    pub pairs: Pairs,
}

impl Split {
    /// Splits `lowered`, if it is an alternation none of whose branches can be empty. `is_ordered`
    /// asks for the preferred matches and not the longest.
    pub fn new(lowered: &Hir, is_ordered: bool, options: &Options) -> Option<Split> {
        let trees = branches(lowered);
        let fewest = if options.tier.is_some() { 1 } else { 2 };
        if !(fewest..=limits::SPLIT_BRANCHES).contains(&trees.len()) || lowered.chars().min == 0 {
            return None;
        }
        let simplified: Vec<Rc<Hir>> = trees.iter().map(|tree| Rc::new(simplify(tree))).collect();
        let spellings = spelling::choose(&simplified, !options.bytes);
        let mut branches = Vec::new();
        for ((tree, simplified), spelling) in trees.iter().zip(simplified).zip(&spellings) {
            let is_ordered = is_ordered && leftmost_first::may_differ(tree, options);
            let tree = if is_ordered { Rc::new(leftmost_first::simplify(tree)) } else { simplified };
            branches.push(Branch::new(tree, is_ordered, false, spelling, options).ok()?);
        }
        Some(Split { branches, pairs: spelling::filter(&spellings) })
    }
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
