//! Chooses the filter, which proposes the positions at which a match may start.
//!
//! Each strategy has a file, and offers its result with a cost in cycles for each byte of text. The cheapest wins.

mod branches;
mod buckets;
mod columns;
mod cost;
mod edges;
pub mod factor;
pub mod grams;
pub mod head;
mod inner;
mod looks;
pub mod offer;
pub mod pairs;
pub mod probes;
pub mod shape;
pub mod spelling;
mod text_end;
mod text_model;

use crate::byteset::ByteSet;
use crate::charset::CharSet;
use crate::hir::{self, Hir};
use crate::{Mechanism, Options, Vectors, sort};
use cost::{START_COST, UNFILTERED_COST};
use offer::{Filter, Offer};
use text_model::TextModel;

/// A prefix with more hits than this for each byte rules out too little in any text.
const MOST_HITS: f64 = 0.9;

/// The cheapest filter for a simplified tree. Plain code scans for nothing.
pub fn best(hir: &Hir, options: &Options) -> Offer {
    if options.plain && !hir.starts_with(hir::text_start()) {
        return Offer { cost: UNFILTERED_COST, filter: Filter::Everywhere };
    }
    offers(hir, options).swap_remove(0)
}

/// The cheapest filter for a simplified tree, on the processor that is running.
pub fn best_native(hir: &Hir, utf8: bool) -> Offer {
    best(hir, &Options { bytes: !utf8, vectors: Vectors::NATIVE, ..Options::default() })
}

/// Every filter that was weighed, cheapest first. There is at least one. A filter that reads no text has no rival.
pub fn offers(hir: &Hir, options: &Options) -> Vec<Offer> {
    if hir.starts_with(hir::text_start()) {
        return vec![Offer { cost: 0.0, filter: Filter::TextStart }];
    }
    if !hir.has_tests() {
        return offers_without_tests(hir, options);
    }
    let trees = looks::implied(hir, !options.bytes);
    let mut offers: Vec<Offer> = trees.iter().flat_map(|tree| offers_without_tests(tree, options)).collect();
    sort::by(&mut offers, |a, b| a.cost.total_cmp(&b.cost));
    offers
}

fn offers_without_tests(hir: &Hir, options: &Options) -> Vec<Offer> {
    let mut text = TextModel::for_pattern(hir, !options.bytes);
    (text.vectors, text.without) = (options.vectors, options.without);
    text.line_terminator = options.builder.line_terminator;
    if hir.ends_with(hir::text_end())
        && text.uses(Mechanism::TextEnd)
        && let Some(filter) = text_end::new(hir, &text, &|| scanning_offers(hir, &text).swap_remove(0))
    {
        return vec![Offer { cost: 0.0, filter }];
    }
    let mut offers = scanning_offers(hir, &text);
    offers.extend(edges::offer(hir, offers[0].cost, &text, &|tree| scanning_offers(tree, &text)));
    sort::by(&mut offers, |a, b| a.cost.total_cmp(&b.cost));
    offers
}

fn scanning_offers(hir: &Hir, text: &TextModel) -> Vec<Offer> {
    let mut offers = vec![Offer { cost: UNFILTERED_COST, filter: Filter::Everywhere }];
    if let Some(prefix) = factor::best(hir.sequence(), text) {
        // Within a run of a leading repeat, only the first byte is tried.
        let run = hir.leading_repeat().map_or(0.0, |set| text.frequencies.of(&ByteSet::narrow(set, text.utf8)));
        let cost = prefix.total(START_COST * (1.0 - run).max(0.3));
        // A start that a filter rules out saves more than the filter costs, so only a useless one is worse than none.
        let cost = if prefix.hits < MOST_HITS { cost.min(UNFILTERED_COST * MOST_HITS) } else { cost };
        offers.push(Offer { cost, filter: Filter::Prefix(prefix.factor) });
    }
    if hir.starts_with(hir::line_start())
        && text.uses(Mechanism::LineStart)
        && let Some(line) = factor::best(&[Hir::Set(CharSet::single(text.line_terminator.into())), hir.clone()], text)
    {
        offers.push(Offer { cost: line.total(START_COST), filter: Filter::LineStart(line.factor) });
    }
    offers.extend(inner::offer(hir, offers.iter().fold(f64::MAX, |least, offer| least.min(offer.cost)), text));
    sort::by(&mut offers, |a, b| a.cost.total_cmp(&b.cost));
    offers
}
