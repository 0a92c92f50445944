//! Strategy: go back from the end of the text, if the text ends as a match can.

use super::head::HeadTables;
use super::offer::{Filter, Offer};
use super::text_model::TextModel;
use crate::byteset::ByteSet;
use crate::hir::Hir;
use ere_runtime::engine::prefilter::inner::ENDS;

/// If the last bytes of a match make up more of a text than this, they rule few lines out.
const MOST_TELLING_ENDS: f64 = 0.25;
/// A dearer factor, in cycles for each byte, has a hit in most lines.
const DEAREST_FACTOR: f64 = 0.5;

/// The filter for `hir`, which ends at the end of the text, unless it would read all of any text.
/// `forwards` gives the best other filter.
pub(super) fn new(hir: &Hir, text: &TextModel, forwards: &dyn Fn() -> Offer) -> Option<Filter> {
    let takes_anything = |node: &Hir| {
        matches!(node, Hir::Repeat { max: None, .. })
            && node.repeated_set().is_some_and(|set| ByteSet::narrow(set, true).len() == 0x80)
    };
    if hir.nodes().any(takes_anything) && forwards().filter.factor().is_some() {
        return None;
    }
    let head = HeadTables::before_end(hir, text);
    let wants_factor = hir.chars().max.is_none() && text.frequencies.of(&head.flagged(ENDS)) > MOST_TELLING_ENDS;
    let factor = match wants_factor.then(forwards) {
        Some(Offer { cost, filter: Filter::Prefix(factor) | Filter::Inner(_, factor) }) if cost <= DEAREST_FACTOR => {
            Some(factor)
        }
        _ => None,
    };
    Some(Filter::TextEnd(Box::new(head), factor))
}
