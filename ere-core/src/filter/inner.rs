//! Strategy: scan for a factor inside or at the end of the pattern, and back from its hits.
//! The engine's note "Why no start is lost" shows that any split is sound.

use super::cost::{Costed, START_COST};
use super::factor::{self, Factor, may_cost_less};
use super::head::HeadTables;
use super::offer::{Filter, Offer};
use super::text_model::TextModel;
use crate::byteset::ByteSet;
use crate::hir::{Hir, Lengths};
use crate::simplify::{concat, repeat};
use ere_runtime::engine::simd::vector::REACH;

/// How many splits are weighed.
const MOST_SPLITS: usize = 12;
/// Within a sequence of fixed length, how many parts lie between splits.
const SPACING: usize = 24;
/// How much of a long count joins the factor after it: about as much as there are probes.
const JOINING_CHARS: usize = 8;
/// The most branches of a choice that are split one by one.
const MOST_BRANCHES: usize = 8;
/// Larger trees are lists of words, which have nothing to gain and take long to weigh.
const MOST_NODES: usize = 20_000;
/// Cycles for a hit: the scan back, and a start.
const HIT_COST: f64 = 2.0 * START_COST;

/// Cycles for each byte, where a head can span lines of prose: the way back from one hit may lead to the one before.
const ENDLESS_HEAD_COST: f64 = 1.0;

/// Marks go together, as `":` does with `"`, so marks after marks are taken to cost as much more as a prefix of one mark.
const MARKS_COST: f64 = 0.1;

/// The cheapest split of `hir`, with its cost. It is only worked out in full if that is below `rival`.
pub(super) fn offer(hir: &Hir, rival: f64, text: &TextModel) -> Option<Offer> {
    if !text.uses(crate::Mechanism::Inner) {
        return None;
    }
    if hir.nodes().nth(MOST_NODES).is_some() {
        return None;
    }
    let by_branch = match hir.sequence() {
        [Hir::Alternation(choices), ..] if choices.len() <= MOST_BRANCHES => split_each(choices, text),
        _ => None,
    };
    let splits = [best_split(hir, 1, text), by_branch].into_iter().flatten();
    let Split { head, tail, factor: found } =
        splits.min_by(|a, b| cost(&a.head, &a.factor).total_cmp(&cost(&b.head, &b.factor)))?;
    let cost = cost(&head, &found) * 1.05
        + if spells_only_marks(&head) && spells_only_marks(&tail) { MARKS_COST } else { 0.0 };
    let head =
        if cost < rival { HeadTables::before_factor(&head, hir, text) } else { HeadTables::by_flags(&head, hir, text) };
    Some(Offer { cost, filter: Filter::Inner(Box::new(head), found.factor) })
}

/// Whether `part` spells some characters, and all of them are punctuation or blanks.
fn spells_only_marks(part: &Hir) -> bool {
    let is_mark = |byte: u8| byte.is_ascii() && !byte.is_ascii_alphanumeric();
    let sets = part.nodes().filter_map(|node| if let Hir::Set(set) = node { Some(set) } else { None });
    let spelled = Vec::from_iter(sets.filter(|set| set.count() <= 4));
    !spelled.is_empty() && spelled.iter().all(|set| ByteSet::leads(set, true).iter().all(is_mark))
}

/// The heads of all `choices`, and a factor for all their tails.
fn split_each(choices: &[Hir], text: &TextModel) -> Option<Split> {
    let splits = choices.iter().map(|choice| best_split(choice, 0, text).map(|split| (split.head, split.tail)));
    let (heads, tails) = splits.collect::<Option<(Vec<Hir>, Vec<Hir>)>>()?;
    let tail = Hir::Alternation(tails);
    Some(Split { head: Hir::Alternation(heads), factor: factor::best(std::slice::from_ref(&tail), text)?, tail })
}

fn cost(head: &Hir, factor: &Costed<Factor>) -> f64 {
    let takes =
        |node: &Hir, byte: u8| node.nodes().any(|part| matches!(part, Hir::Set(set) if set.contains(byte.into())));
    let spans_lines = |node: &Hir| {
        matches!(node, Hir::Repeat { .. })
            && node.chars().max.is_none()
            && b"\n e.".iter().all(|&byte| takes(node, byte))
    };
    factor.total(hit_cost(head)) + if head.nodes().any(spans_lines) { ENDLESS_HEAD_COST } else { 0.0 }
}

/// A head that can be long makes each hit dearer.
fn hit_cost(head: &Hir) -> f64 {
    let Lengths { min, max } = head.chars();
    HIT_COST + 2.0 * min as f64 + max.map_or(8, |max| (max - min).min(8)) as f64
}

struct Split {
    head: Hir,
    tail: Hir,
    /// The best way to find the tail.
    factor: Costed<Factor>,
}

/// The cheapest split whose head has at least `first` parts.
fn best_split(hir: &Hir, first: usize, text: &TextModel) -> Option<Split> {
    let parts = loosened(hir);
    let (mut splits, mut last) = (Vec::from_iter((first == 0).then_some(0)), 0);
    for index in 1..parts.len() {
        if parts[index - 1].bytes(text.utf8).fixed().is_none_or(|length| length > 8) || index - last >= SPACING {
            splits.push(index);
            last = index;
        }
    }
    // Where there are too many, those before the narrowest characters are the likeliest to win.
    let width = |index: usize| match &parts[index] {
        Hir::Set(set) => set.count(),
        _ => 100_u32,
    };
    let mut splits: Vec<(u32, u32)> = splits.into_iter().map(|index| (width(index), index as u32)).collect();
    splits.sort();
    let mut best: Option<(f64, usize, Hir, Costed<Factor>)> = None;
    for index in splits.into_iter().take(MOST_SPLITS).map(|split| split.1 as usize) {
        let (head, tail) = (concat(parts[..index].to_vec()), &parts[index..]);
        if best.as_ref().is_some_and(|best| !may_cost_less(tail, hit_cost(&head), best.0, text)) {
            continue;
        }
        let Some(factor) = factor::best(tail, text) else { continue };
        let cost = cost(&head, &factor);
        if best.as_ref().is_none_or(|best| cost < best.0) {
            best = Some((cost, index, head, factor));
        }
    }
    let (_, index, head, factor) = best?;
    Some(Split { head, tail: concat(parts[index..].to_vec()), factor })
}

/// The parts of `hir`, with the required rounds of each repeated class, the last round of each repeated sequence,
/// and the last rounds of each long count, on their own, where they can join the factor.
pub(super) fn loosened(hir: &Hir) -> Vec<Hir> {
    let mut parts = Vec::new();
    for part in hir.sequence() {
        match part {
            Hir::Repeat { sub, min, max, .. } if *min > 0 && *max != Some(*min) && matches!(**sub, Hir::Set(_)) => {
                parts.push(repeat((**sub).clone(), 0, max.map(|max| max - min)));
                parts.push(repeat((**sub).clone(), *min, Some(*min)));
            }
            Hir::Repeat { sub, min: min @ 1.., max, .. } if *max != Some(*min) && matches!(**sub, Hir::Concat(_)) => {
                parts.push(repeat((**sub).clone(), min - 1, max.map(|max| max - 1)));
                parts.extend(loosened(sub));
            }
            // Probes could not reach across all of it to what follows.
            Hir::Repeat { sub, min, max, .. } if *max == Some(*min) && part.chars().min > REACH => {
                let last = (JOINING_CHARS / sub.chars().min) as u32;
                parts.push(repeat((**sub).clone(), min - last, Some(min - last)));
                parts.extend((last > 0).then(|| repeat((**sub).clone(), last, Some(last))));
            }
            _ => parts.push(part.clone()),
        }
    }
    parts
}
