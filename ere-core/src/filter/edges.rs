//! Strategy: take an assertion about an edge of the text out of the pattern, and try the edges on their own.
//!
//! A way through `^` needs no factor, since it starts at position 0. A `$` that ends the pattern becomes the byte that
//! follows it, and so a part of the factor. Where the text ends in place of that byte, the factor is cut off.

use super::cost::START_COST;
use super::factor::Factor;
use super::offer::{Filter, Offer};
use super::probes::offsets;
use super::text_model::TextModel;
use crate::charset::{CharRange, CharSet};
use crate::hir::{self, Hir, KINDS, Look};
use crate::simplify::simplify;
use ere_runtime::engine::automata::alphabet::{EDGE, NEWLINE, RETURN};
use ere_runtime::engine::prefilter::edges::Edges;

/// Texts are taken for lines of this many bytes, each of which has its edges tried.
const LINE_BYTES: f64 = 160.0;
/// Stands for the end of the text, since few texts have this character.
const AFTER_THE_END: u32 = 0;

/// The filter for `hir` with its edges apart, if it has any and that may cost less than `rival`. `offers` gives the
/// filters for a tree.
pub(super) fn offer(hir: &Hir, rival: f64, text: &TextModel, offers: &dyn Fn(&Hir) -> Vec<Offer>) -> Option<Offer> {
    let per_edge = START_COST / LINE_BYTES;
    if rival < 2.0 * per_edge || text.line_terminator != b'\n' || !text.uses(crate::Mechanism::Edges) {
        return None;
    }
    let later = without_start(hir)?;
    let solid = without_bare_end(&later);
    let spelled = with_last_byte(&solid);
    let (has_start, has_end, is_cut_off) = (later != *hir, solid != later, spelled != solid);
    let scanning = if has_start || has_end || is_cut_off { offers(&simplify(&spelled)) } else { Vec::new() };
    let edged = scanning.into_iter().filter_map(|Offer { cost, filter }| {
        let (head, tests) = match filter {
            Filter::Prefix(Factor::Probes(tests)) => (None, tests),
            Filter::Inner(head, Factor::Probes(tests)) => (Some(head), tests),
            _ => return None,
        };
        let last_hits = if is_cut_off { 1 + usize::from(tests.full.iter().flat_map(offsets).max()?) } else { 0 };
        let cost = cost + per_edge * (usize::from(has_start) + usize::from(has_end) + last_hits) as f64;
        Some(Offer {
            cost,
            filter: Filter::Edged(head, Factor::Probes(tests), Edges { has_start, has_end, last_hits }),
        })
    });
    edged.min_by(|a, b| a.cost.total_cmp(&b.cost))
}

/// The ways through `hir` that do not assert the start of the text, if there are any.
fn without_start(hir: &Hir) -> Option<Hir> {
    match hir {
        Hir::Look(look) if look.implies(hir::text_start()) => None,
        Hir::Concat(parts) => parts.iter().map(without_start).collect::<Option<_>>().map(Hir::Concat),
        Hir::Alternation(branches) => {
            let kept = Vec::from_iter(branches.iter().filter_map(without_start));
            (!kept.is_empty()).then_some(Hir::Alternation(kept))
        }
        _ => Some(hir.clone()),
    }
}

/// Returns `hir` without a branch that is only the end of the text, which would leave the factor one byte long.
fn without_bare_end(hir: &Hir) -> Hir {
    let Hir::Alternation(branches) = hir else { return hir.clone() };
    let kept = branches.iter().filter(|branch| !matches!(branch, Hir::Look(look) if look.implies(hir::text_end())));
    Some(Vec::from_iter(kept.cloned())).filter(|kept| !kept.is_empty()).map_or(hir.clone(), Hir::Alternation)
}

/// Returns `hir` with the character that must follow in place of each assertion that ends it.
fn with_last_byte(hir: &Hir) -> Hir {
    match hir {
        Hir::Look(look) => following(*look).map_or(hir.clone(), Hir::Set),
        Hir::Alternation(_) => hir.map(&with_last_byte),
        Hir::Concat(parts) => match parts.split_last() {
            Some((last, others)) => Hir::Concat([others, &[with_last_byte(last)]].concat()),
            None => Hir::Empty,
        },
        _ => hir.clone(),
    }
}

/// The characters before which `look` can hold, if it is about the end of a line or of the text.
fn following(look: Look) -> Option<CharSet> {
    let mut points = Vec::new();
    for after in KINDS.into_iter().filter(|&after| KINDS.iter().any(|&before| look.holds(before, after))) {
        match after {
            NEWLINE => points.push(CharRange::single(b'\n'.into())),
            RETURN => points.push(CharRange::single(b'\r'.into())),
            EDGE => {}
            _ => return None,
        }
    }
    Some(if points.is_empty() { CharSet::single(AFTER_THE_END) } else { CharSet::new(points) })
}
