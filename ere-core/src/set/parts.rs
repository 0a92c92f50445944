//! Cuts the patterns of a set into parts, and finds out how each is best searched for.

use crate::filter::spelling::{self, Spelling};
use crate::front::Parsed;
use crate::hir::{self, Hir};
use crate::plan::split;
use crate::plan::tiers::has_large_count;
use crate::simplify::simplify;
use crate::trim::trim;
use crate::{Options, limits};

/// The most hits for each byte of text that a part may have in the shared filter.
const MOST_HITS: f64 = 0.01;

/// A pattern, or one branch of it. It matches in the same texts without what is loose at its ends.
pub(super) struct Part {
    /// The index of the pattern.
    pub pattern: usize,
    pub tree: Hir,
    pub nature: Nature,
    /// Its factors, if they are rare enough for the shared filter.
    pub spelling: Option<Spelling>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Nature {
    /// It matches only at the start of the text.
    Anchored,
    /// It has no factor that the shared filter finds well.
    Vague,
    Spelled,
    /// It can share nothing with the others.
    Apart,
    /// A joint DFA has taken it.
    Joined,
}

/// What it takes to search for a part on its own, from the least to the most.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Expense {
    /// One run from the start of the text, which mostly ends soon.
    Try,
    /// A pass over the text.
    Pass,
    /// Runs over large counts.
    Counts,
}

impl Part {
    pub fn expense(&self) -> Expense {
        let is_gap = |node: &Hir| {
            matches!(node, Hir::Repeat { max: None, .. })
                && node.repeated_set().is_some_and(|set| set.contains(' '.into()))
        };
        match self.nature {
            _ if has_large_count(&self.tree) => Expense::Counts,
            Nature::Anchored if !self.tree.nodes().any(is_gap) => Expense::Try,
            _ => Expense::Pass,
        }
    }

    /// Whether it gets a search of its own.
    pub fn goes_alone(&self) -> bool {
        self.nature != Nature::Joined && self.spelling.is_none()
    }
}

/// One part for each pattern, all of which are searched for alone.
pub(super) fn apart(parsed: &[Parsed]) -> Vec<Part> {
    let part = |(pattern, one): (usize, &Parsed)| Part {
        pattern,
        tree: trimmed(&one.lowered),
        nature: Nature::Apart,
        spelling: None,
    };
    parsed.iter().enumerate().map(part).collect()
}

/// The parts of all patterns, in order. If `may_cut`, a vague choice is cut into its branches where that makes most of
/// them rare.
pub(super) fn classified(parsed: &[Parsed], may_cut: bool, options: &Options) -> Vec<Part> {
    let (trees, mut parts) = (parsed.iter().map(|one| trimmed(&one.lowered)).collect(), Vec::new());
    for (mut whole, Parsed { lowered, options: own, .. }) in spelled(trees, options).into_iter().zip(parsed) {
        // What is shared reads characters, so a pattern that has turned to bytes goes alone. So does one with a memo.
        if own.bytes != options.bytes || lowered.needs_memo() {
            (whole.nature, whole.spelling) = (Nature::Apart, None);
        }
        let may_cut = may_cut && whole.nature == Nature::Vague && parts.len() < limits::SET_PATTERNS;
        let branches = if may_cut { split::branches(lowered).iter().map(trimmed).collect() } else { Vec::new() };
        let branches = if (2..=limits::SPLIT_BRANCHES).contains(&branches.len()) {
            spelled(branches, options)
        } else {
            Vec::new()
        };
        let hits: f64 = branches.iter().filter_map(|part| Some(part.spelling.as_ref()?.hits)).sum();
        if 2 * branches.iter().filter(|part| part.nature != Nature::Vague).count() > branches.len() && hits <= MOST_HITS
        {
            parts.extend(branches.into_iter().map(|part| Part { pattern: whole.pattern, ..part }));
        } else {
            parts.push(whole);
        }
    }
    parts
}

fn spelled(trees: Vec<Hir>, options: &Options) -> Vec<Part> {
    let spellings = spelling::choose(&trees, !options.bytes);
    let part = |(pattern, (tree, spelling)): (usize, (Hir, Spelling))| {
        let nature = match spelling.is_vague() || spelling.hits > MOST_HITS {
            _ if tree.starts_with(hir::text_start()) => Nature::Anchored,
            true => Nature::Vague,
            false => Nature::Spelled,
        };
        Part { pattern, tree, nature, spelling: Some(spelling).filter(|spelling| spelling.hits <= MOST_HITS) }
    };
    trees.into_iter().zip(spellings).enumerate().map(part).collect()
}

fn trimmed(lowered: &Hir) -> Hir {
    simplify(&trim(&simplify(lowered)))
}
