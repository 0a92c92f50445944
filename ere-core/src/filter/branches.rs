//! The first bytes of every match, as a few sequences of byte sets.

use super::text_model::TextModel;
use crate::byteset::ByteSet;
use crate::charset::CharSet;
use crate::hir::Hir;
use crate::sort;

/// A letter has at most so many cases.
const FOLDED_LETTER: u32 = 4;

/// The bytes that may stand at each offset. Nothing is known past its end.
pub type Branch = Vec<ByteSet>;

/// About how many ways there are to begin `parts`, not counting those within a class.
pub(super) fn choices(parts: &[Hir]) -> usize {
    let own = |node: &Hir| if let Hir::Alternation(branches) = node { branches.len() - 1 } else { 0 };
    parts.iter().take(3).flat_map(Hir::nodes).map(own).sum()
}

/// Every match of `parts` begins like one of these branches, which have at most `depth` bytes.
/// Past about `most` branches, those of one length are merged.
pub(super) fn branches(parts: &[Hir], text: &TextModel, depth: usize, most: usize) -> Vec<Branch> {
    walk(parts, text, depth, most, false)
}

/// The same with fewer branches: one ends in the first optional round of a long repeat, and at the first
/// wide character of a large class.
pub(super) fn brief_branches(parts: &[Hir], text: &TextModel, depth: usize, most: usize) -> Vec<Branch> {
    walk(parts, text, depth, most, true)
}

fn walk(parts: &[Hir], text: &TextModel, depth: usize, most: usize, is_brief: bool) -> Vec<Branch> {
    let fuel = 4_000 + 40 * most;
    let mut walk = Walk { text, depth, most, is_brief, fuel, finished: Vec::new() };
    let open = walk.sequence(parts, vec![Vec::new()]);
    let mut all = std::mem::take(&mut walk.finished);
    all.extend(open);
    sort::by(&mut all, |a, b| ByteSet::compare_lists(a, b));
    all.dedup_by(|a, b| ByteSet::compare_lists(a, b).is_eq());
    walk.compact(all)
}

struct Walk<'a> {
    text: &'a TextModel,
    depth: usize,
    most: usize,
    is_brief: bool,
    /// Nested repeats would make the walk exponential. With no fuel left, branches just end.
    fuel: usize,
    /// The branches that grow no further.
    finished: Vec<Branch>,
}

impl Walk<'_> {
    fn sequence(&mut self, parts: &[Hir], mut open: Vec<Branch>) -> Vec<Branch> {
        for part in parts {
            if open.is_empty() {
                break;
            }
            open = self.extend(part, open);
        }
        open
    }

    /// Lengthens each of `open` by a match of `hir`, and gives those that may grow further.
    fn extend(&mut self, hir: &Hir, open: Vec<Branch>) -> Vec<Branch> {
        self.fuel = self.fuel.saturating_sub(open.len());
        if self.fuel == 0 {
            self.finish(open);
            return Vec::new();
        }
        match hir {
            Hir::Set(set) => self.append(set, open),
            Hir::Alternation(choices) => {
                let mut all = Vec::new();
                for choice in choices {
                    all.extend(self.extend(choice, open.clone()));
                    all = self.compact(all);
                }
                all
            }
            Hir::Repeat { sub, min, max, .. } => self.repeat(sub, *min, *max, open),
            _ => self.sequence(hir.children(), open),
        }
    }

    fn repeat(&mut self, sub: &Hir, min: u32, max: Option<u32>, mut open: Vec<Branch>) -> Vec<Branch> {
        let (mut left, mut rounds) = (Vec::new(), 0);
        while !open.is_empty() && Some(rounds) != max {
            if rounds as usize > self.depth || self.is_brief && rounds > min {
                self.finish(std::mem::take(&mut open));
            }
            if rounds >= min {
                left.extend(open.iter().cloned());
                left = self.compact(left);
            }
            open = self.extend(sub, open);
            rounds += 1;
        }
        left.extend(open);
        self.compact(left)
    }

    fn append(&mut self, set: &CharSet, open: Vec<Branch>) -> Vec<Branch> {
        let encodings = self.text.encodings(set);
        let is_large = self.is_brief && encodings.len() > 1 && set.count() > FOLDED_LETTER;
        let (mut longer, mut full) = (Vec::new(), Vec::new());
        for branch in &open {
            for encoding in encodings.iter() {
                let mut joined = Vec::with_capacity(branch.len() + encoding.len());
                joined.extend_from_slice(branch);
                joined.extend_from_slice(encoding);
                joined.truncate(self.depth);
                let ends = joined.len() == self.depth || is_large && encoding.len() > 1;
                if ends { full.push(joined) } else { longer.push(joined) }
            }
        }
        self.finish(full);
        self.compact(longer)
    }

    fn finish(&mut self, branches: Vec<Branch>) {
        let mut finished = std::mem::take(&mut self.finished);
        finished.extend(branches);
        self.finished = self.compact(finished);
    }

    /// Merges branches of equal length, which keeps what follows them at the right offsets.
    fn compact(&self, branches: Vec<Branch>) -> Vec<Branch> {
        if branches.len() <= self.most {
            return branches;
        }
        let mut by_length: Vec<Option<Branch>> = vec![None; self.depth + 1];
        for branch in branches {
            match &mut by_length[branch.len()] {
                Some(merged) => {
                    let (merged, branch, mut offset) = (&mut merged[..], &branch[..], 0);
                    while offset < branch.len() {
                        merged[offset] = merged[offset].union(&branch[offset]);
                        offset += 1;
                    }
                }
                empty => *empty = Some(branch),
            }
        }
        by_length.into_iter().flatten().collect()
    }
}
