//! Rewrites a tree into a smaller one for the same matches, without groups or an order of preference.

use crate::charset::CharSet;
use crate::hir::{Hir, Look};
use crate::sort;
use rustc_hash::FxHashMap;
use std::cell::Cell;

/// How many levels the factoring of common prefixes may add to a tree, which later passes recurse
/// over.
const FACTORING_DEPTH: usize = 12;
/// How many ranges may be copied to join branches into one class. Each `(\w|-)` takes hundreds.
const JOINED_RANGES: usize = 100_000;

/// Returns the simplest form of `hir` that local rules find.
pub fn simplify(hir: &Hir) -> Hir {
    rewrite(hir, FACTORING_DEPTH, &Cell::new(JOINED_RANGES))
}

fn rewrite(hir: &Hir, depth: usize, spare_ranges: &Cell<usize>) -> Hir {
    let all =
        |parts: &[Hir], depth: usize| parts.iter().map(|part| rewrite(part, depth, spare_ranges)).collect::<Vec<Hir>>();
    match hir {
        Hir::Group { sub, .. } => rewrite(sub, depth, spare_ranges),
        Hir::Concat(parts) => concat(all(parts, depth)),
        Hir::Alternation(branches) => alternation(all(branches, depth / 2), depth, spare_ranges),
        Hir::Repeat { sub, min, max, .. } => repeat(rewrite(sub, depth, spare_ranges), *min, *max),
        Hir::Test(test) => test.reduced(),
        Hir::Empty | Hir::Set(_) | Hir::Look(_) => hir.clone(),
    }
}

/// Returns the sequence of `parts`, flattened.
pub fn concat(parts: Vec<Hir>) -> Hir {
    let mut flat: Vec<Hir> = Vec::with_capacity(parts.len());
    for part in parts {
        match (flat.last_mut(), part) {
            (_, Hir::Empty) => {}
            (_, Hir::Concat(inner)) => flat.extend(inner),
            (Some(Hir::Look(first)), Hir::Look(second)) => *first = Look(first.0 & second.0),
            (_, part) => flat.push(part),
        }
    }
    match flat.len() {
        0 => Hir::Empty,
        1 => flat.remove(0),
        _ => Hir::Concat(flat),
    }
}

fn alternation(branches: Vec<Hir>, depth: usize, spare_ranges: &Cell<usize>) -> Hir {
    let mut flat = Vec::with_capacity(branches.len());
    for branch in branches {
        match branch {
            Hir::Alternation(inner) => flat.extend(inner),
            other => flat.push(other),
        }
    }
    let (mut sets, mut optional, mut others) = (Vec::new(), false, Vec::new());
    for branch in if depth > 0 { factor(flat, depth, spare_ranges) } else { flat } {
        match branch {
            Hir::Set(set) => sets.push(set),
            Hir::Empty => optional = true,
            other => others.push(other),
        }
    }
    sort::distinct(&mut sets);
    let ranges: usize = sets.iter().map(|set| set.ranges().len()).sum();
    // Single characters take no more memory joined than apart.
    let cost = ranges.saturating_sub(sets.len());
    if sets.len() > 1 && cost <= spare_ranges.get() {
        spare_ranges.set(spare_ranges.get() - cost);
        sets = vec![CharSet::new(sets.iter().flat_map(CharSet::ranges).copied().collect())];
    }
    others.extend(sets.into_iter().map(Hir::Set));
    let choice = match others.len() {
        0 => Hir::Empty,
        1 => others.remove(0),
        _ => Hir::Alternation(others),
    };
    if optional { repeat(choice, 0, Some(1)) } else { choice }
}

/// Joins the branches that begin alike, which turns a list of words into a trie.
fn factor(branches: Vec<Hir>, depth: usize, spare_ranges: &Cell<usize>) -> Vec<Hir> {
    let (mut family_of, mut families) = (FxHashMap::<CharSet, usize>::default(), Vec::<Vec<Hir>>::new());
    for branch in branches {
        let family = match branch.sequence().first() {
            Some(Hir::Set(first)) => *family_of.entry(first.clone()).or_insert(families.len()),
            _ => families.len(),
        };
        if family == families.len() {
            families.push(Vec::new());
        }
        families[family].push(branch);
    }
    families.into_iter().map(|family| join_family(family, depth, spare_ranges)).collect()
}

fn join_family(mut family: Vec<Hir>, depth: usize, spare_ranges: &Cell<usize>) -> Hir {
    if family.len() == 1 {
        return family.remove(0);
    }
    let mut prefix = family[0].sequence();
    for member in &family[1..] {
        prefix = &prefix[..prefix.iter().zip(member.sequence()).take_while(|(a, b)| a == b).count()];
    }
    let mut parts = prefix.to_vec();
    let rests = family.into_iter().map(|member| match member {
        Hir::Concat(mut own) => concat(own.split_off(parts.len())),
        _ => Hir::Empty,
    });
    let rest = alternation(rests.collect(), depth - 1, spare_ranges);
    parts.push(rest);
    concat(parts)
}

/// Returns `sub` repeated from `min` to `max` times, in its simplest form.
pub fn repeat(sub: Hir, min: u32, max: Option<u32>) -> Hir {
    match (sub, min, max) {
        (Hir::Empty, ..) | (_, _, Some(0)) | (Hir::Look(_) | Hir::Test(_), 0, _) => Hir::Empty,
        (sub, 1, Some(1)) | (sub @ (Hir::Look(_) | Hir::Test(_)), ..) => sub,
        (Hir::Repeat { sub, min: inner_min, max: inner_max, .. }, ..)
            if leaves_no_gap(inner_min, inner_max, min, max) =>
        {
            Hir::Repeat { sub, min: inner_min * min, max: inner_max.zip(max).map(|(a, b)| a * b), lazy: false }
        }
        (sub, ..) => Hir::Repeat { sub: Box::new(sub), min, max, lazy: false },
    }
}

/// Returns whether a repeat of a repeat can make every count between its least and its most. Only
/// the first gap needs checking, because it is the widest.
fn leaves_no_gap(inner_min: u32, inner_max: Option<u32>, min: u32, max: Option<u32>) -> bool {
    let reach = if min == 0 { Some(0) } else { inner_max.map(|most| most * min) };
    max == Some(min) || reach.is_none_or(|reach| inner_min * (min + 1) <= reach + 1)
}
