//! Strategy: choose the factors by which one filter finds each of many branches.
//!
//! A branch is split into a head and a tail, as for an inner factor, and the ways in which the tail can
//! begin are its factors. The branches hint at the text: what many of them spell is common in it.

use super::branches::{Branch, brief_branches, choices};
use super::head::HeadTables;
use super::inner::loosened;
use super::pairs::PairTables;
use super::probes::hits_of;
use super::text_model::TextModel;
use crate::byteset::ByteSet;
use crate::hir::Hir;
use crate::simplify::concat;
use crate::sort;
use ere_runtime::engine::prefilter::pairs::DEPTH;
use rustc_hash::{FxHashMap, FxHashSet};

/// How many splits are weighed of each sort: before a literal, and before a choice.
const MOST_SPLITS: usize = 4;
/// Past so many factors of one branch, those of one length are merged.
const MOST_FACTORS: usize = 64;
/// The lengths that are also tried for the factors of a choice among so many.
const SHORTER_DEPTHS: [usize; 2] = [5, 4];
const FEWEST_SHORTENED: usize = 3;
/// No word is taken to be rarer than this, for each byte of text, whatever its letters.
const RAREST: f64 = 1e-6;
/// In some text any byte of ASCII is this common, as `;` and `/` are in user agents.
const LEAST_FEARED_SHARE: f64 = 0.08;
/// What each further branch that spells a word adds to its hits: with fifty, one in a thousand bytes.
const HITS_PER_SHARER: f64 = 2e-5;
/// A head makes a hit dearer by this factor, and one without a bound by its square.
const HEAD_PENALTY: f64 = 2.0;

/// The factors of one branch.
pub struct Spelling {
    /// Each has a set of bytes for each of its first offsets.
    pub factors: Vec<Branch>,
    /// Their hits for each byte of text, by the letters alone.
    pub hits: f64,
    head: Hir,
    whole: Hir,
    utf8: bool,
}

impl Spelling {
    /// Whether a factor lacks two neighbouring letters. The filter goes by such pairs, and cannot tell most classes apart.
    pub fn is_vague(&self) -> bool {
        let is_spelled = |pair: &[ByteSet]| pair.iter().all(|set| set.len() <= 2);
        let is_wide = |set: &ByteSet| !set.intersects(&ByteSet::range(0, 0x7F));
        let usual = Vec::from_iter(self.factors.iter().filter(|factor| !factor.iter().any(is_wide)));
        let is_vague = |factor: &Branch| !factor.windows(2).any(is_spelled);
        if usual.is_empty() { self.factors.iter().any(is_vague) } else { usual.into_iter().any(is_vague) }
    }

    /// Whether the head is a repeat of one class, and nothing else.
    pub fn is_loose(&self) -> bool {
        let mut sets = self.head.sequence().iter().map(Hir::repeated_set);
        sets.next().flatten().is_some_and(|first| sets.all(|set| set == Some(first)))
    }

    /// What comes before the factors. A branch that `is_anchored` never goes back over it.
    pub fn head(&self, is_anchored: bool) -> HeadTables {
        let (head, whole, text) = (&self.head, &self.whole, &TextModel::for_pattern(&self.whole, self.utf8));
        let head = if is_anchored {
            HeadTables::by_flags(head, whole, text)
        } else {
            HeadTables::before_factor(head, whole, text)
        };
        HeadTables { leap: Vec::new(), ..head }
    }
}

/// The filter for the branches with these factors.
pub fn filter(spellings: &[Spelling]) -> PairTables {
    PairTables::new(&spellings.iter().map(|spelling| &spelling.factors[..]).collect::<Vec<&[Branch]>>())
}

/// Four bytes of a word, in either case.
type Gram = [u8; 4];

/// The factors for each of some simplified trees. One that can be empty has a hit everywhere.
pub fn choose(trees: &[Hir], utf8: bool) -> Vec<Spelling> {
    let mut sharers = FxHashMap::<Gram, usize>::default();
    for tree in trees {
        let mut spelled = brief_branches(tree.sequence(), &TextModel::for_pattern(tree, utf8), DEPTH + 1, MOST_FACTORS);
        spelled.extend(
            tree.nodes().filter(|node| matches!(node, Hir::Concat(_))).map(|node| first_bytes(node.sequence())),
        );
        let own: FxHashSet<Gram> = spelled.iter().flat_map(|sets| grams(sets)).collect();
        own.into_iter().for_each(|gram| *sharers.entry(gram).or_default() += 1);
    }
    trees
        .iter()
        .map(|tree| Chooser { text: TextModel::for_pattern(tree, utf8), sharers: &sharers }.choose(tree))
        .collect()
}

/// For each of `parts`, its one-byte members if it is a class, and else every byte.
fn first_bytes(parts: &[Hir]) -> Branch {
    let bytes = |part: &Hir| if let Hir::Set(set) = part { ByteSet::narrow(set, true) } else { ByteSet::ALL };
    parts.iter().map(bytes).collect()
}

fn grams(sets: &[ByteSet]) -> impl Iterator<Item = Gram> {
    let letter = |set: &ByteSet| set.iter().next().filter(|_| set.len() <= 2).map(|byte| byte | 0x20);
    sets.windows(4)
        .filter_map(move |four| Some([letter(&four[0])?, letter(&four[1])?, letter(&four[2])?, letter(&four[3])?]))
}

struct Chooser<'a> {
    text: TextModel,
    sharers: &'a FxHashMap<Gram, usize>,
}

impl Chooser<'_> {
    fn choose(&self, whole: &Hir) -> Spelling {
        let parts = loosened(whole);
        let weigh = |index: usize| {
            let (head, factors) = (concat(parts[..index].to_vec()), self.factors(&parts[index..]));
            let penalty =
                head.chars().max.map_or(HEAD_PENALTY * HEAD_PENALTY, |most| if most > 0 { HEAD_PENALTY } else { 1.0 });
            let hits: f64 = factors.iter().map(|factor| self.feared_hits(factor)).sum();
            (hits.max(RAREST) * penalty, head, factors)
        };
        let best = self
            .splits(&parts)
            .into_iter()
            .map(weigh)
            .fold(weigh(0), |best, one| if one.0 < best.0 { one } else { best });
        let (_, head, factors) = best;
        let hits = if whole.chars().min == 0 { 1.0 } else { factors.iter().map(|factor| self.hits(factor)).sum() };
        Spelling { factors: self.merged(factors), hits, head, whole: whole.clone(), utf8: self.text.utf8 }
    }

    /// The ways in which `parts` can begin. Too many are merged and then tell little, so shorter ones may be better.
    fn factors(&self, parts: &[Hir]) -> Vec<Branch> {
        let feared = |factors: &[Branch]| factors.iter().map(|factor| self.feared_hits(factor)).sum::<f64>();
        let mut best = brief_branches(parts, &self.text, DEPTH + 1, MOST_FACTORS);
        for depth in SHORTER_DEPTHS.into_iter().take_while(|_| choices(parts) >= FEWEST_SHORTENED) {
            let shorter = brief_branches(parts, &self.text, depth, MOST_FACTORS);
            best = if feared(&shorter) < feared(&best) { shorter } else { best };
        }
        best
    }

    /// The most promising places after the first.
    fn splits(&self, parts: &[Hir]) -> Vec<usize> {
        let sets = first_bytes(parts);
        let guess = |index: usize| {
            let literal = sets[index..].iter().take(DEPTH).take_while(|set| set.len() < 256).count();
            self.feared_hits(&sets[index..index + literal]).max(RAREST)
        };
        let mut literals: Vec<(f64, usize)> = (1..parts.len().min(1024)).map(|index| (guess(index), index)).collect();
        sort::by(&mut literals, |a, b| a.0.total_cmp(&b.0));
        let is_choice = |part: &Hir| part.repeated_set().is_none() && part.chars().min > 0;
        let choices = (1..parts.len()).filter(|&index| is_choice(&parts[index])).take(MOST_SPLITS);
        // A choice is often told best together with the characters before it.
        let choices = choices.flat_map(|index| [index, index - 1, index.saturating_sub(2)]);
        let mut splits: Vec<usize> = literals.iter().take(MOST_SPLITS).map(|split| split.1).chain(choices).collect();
        // A filter reports only positions that have a byte, so it would miss an empty tail at the end of the text.
        let last_required = parts.iter().rposition(|part| part.chars().min > 0).unwrap_or(0);
        splits.retain(|index| (1..=last_required).contains(index));
        sort::distinct(&mut splits);
        splits
    }

    fn hits(&self, factor: &[ByteSet]) -> f64 {
        hits_of(factor, &self.text)
    }

    /// The hits in a text that suits the branches, where any few bytes may be common.
    fn feared_hits(&self, factor: &[ByteSet]) -> f64 {
        // The byte after these only helps to rule a bucket out.
        let factor = &factor[..factor.len().min(DEPTH)];
        let ascii = ByteSet::range(0, 0x7F);
        let sharers = grams(factor).map(|gram| self.sharers.get(&gram).map_or(0, |count| count - 1)).min();
        let share = |set: &ByteSet| {
            self.text.frequencies.of(set).max(if set.intersects(&ascii) { LEAST_FEARED_SHARE } else { 0.0 })
        };
        factor.iter().map(share).product::<f64>() + sharers.unwrap_or(0) as f64 * HITS_PER_SHARER
    }

    /// Joins neighbours among sorted factors that begin alike, where that adds few hits.
    fn merged(&self, factors: Vec<Branch>) -> Vec<Branch> {
        let mut kept: Vec<Branch> = Vec::new();
        for factor in factors {
            if let Some(last) = kept.last_mut().filter(|last| last.first() == factor.first()) {
                let both: Branch = last.iter().zip(&factor).map(|(one, other)| one.union(other)).collect();
                if self.hits(&both) <= 1.5 * (self.hits(last) + self.hits(&factor)) + RAREST / 10.0 {
                    *last = both;
                    continue;
                }
            }
            kept.push(factor);
        }
        kept
    }
}
