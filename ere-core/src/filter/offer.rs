//! A filter, with the tables that it owns.

use super::factor::Factor;
use super::head::HeadTables;
use ere_runtime::engine::prefilter::any::AnyFilter;

/// Where the starts of matches come from.
pub type Filter = AnyFilter<Box<HeadTables>, Factor>;

/// A filter that a strategy proposes.
#[derive(Clone, Debug)]
pub struct Offer {
    /// The estimate for the filter and its starts, in cycles for each byte of text.
    pub cost: f64,
    pub filter: Filter,
}

/// Says in words what `filter` looks for.
pub fn describe(filter: &Filter) -> String {
    let back = if filter.head().is_some_and(|head| head.reverse.is_some()) { "DFA" } else { "scan" };
    match filter {
        Filter::Everywhere => "none".into(),
        Filter::TextStart => "the start of the text".into(),
        Filter::TextEnd(..) => format!("the end of the text and a reverse {back}"),
        Filter::Prefix(factor) => format!("a prefix, by {factor}"),
        Filter::LineStart(factor) => format!("the start of a line, by {factor}"),
        Filter::Inner(_, factor) => format!("an inner factor and a reverse {back}, by {factor}"),
        Filter::Edged(None, factor, _) => format!("the edges of the text and a prefix, by {factor}"),
        Filter::Edged(_, factor, _) => {
            format!("the edges of the text, an inner factor and a reverse {back}, by {factor}")
        }
    }
}
