//! Serves patterns that can use an edge of the text in place of a byte, as `,|$` and `(?m) +$` can.

use super::automata::anchored::{ReadBack, Run};
use super::filter::{FilterState, Prefilter, Scan};
use super::inner::{Head, next_start_before_hit};
use super::span::{NONE, Span};

/// A search for any match reads back over one part in so many of the text, which takes as long as a filter does for all.
const SHARE_READ_BACK: usize = 64;

/// The positions that a factor does not cover.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Edges {
    /// Whether a match may start at position 0 without the factor.
    pub has_start: bool,
    /// Whether an empty match may lie at the end of the text without the factor.
    pub has_end: bool,
    /// So many last positions count as hits, of which the end of the text is one. There the factor may be cut off.
    pub last_hits: usize,
}

/// Proposes the hits of a factor, or with a head the positions before them, and also the edges.
#[derive(Clone, Copy, Debug)]
pub struct Edged<'a, S>(pub Option<&'a Head<'a>>, pub S, pub Edges);

impl<S: Scan> Prefilter for Edged<'_, S> {
    #[inline(always)]
    fn next_start(&self, text: &[u8], at: usize, state: &mut FilterState) -> Option<usize> {
        let &Edged(head, ref factor, Edges { has_start, has_end, last_hits }) = self;
        let next_hit = |state: &mut FilterState, from: usize| {
            let near_end = from.max((text.len() + 1).saturating_sub(last_hits));
            let hit = if from < near_end { state.next_hit(factor, text, from) } else { None };
            Some(hit.unwrap_or(NONE).min(near_end)).filter(|&hit| hit <= text.len())
        };
        let start = match head {
            _ if at == 0 && has_start => Some(0),
            Some(head) => next_start_before_hit(head, text, at, state, next_hit),
            None => next_hit(state, at),
        };
        start.or(has_end.then_some(text.len()))
    }
}

/// Searches backwards for a pattern that ends at the end of the text. `reverse` must accept exactly its matches.
///
/// If `has_filter`, a filter is quicker for most texts. Then this only looks for any match near the end, and gives
/// `None` if that decides nothing.
#[inline(always)]
pub fn search_back(
    reverse: &dyn ReadBack,
    has_filter: bool,
    text: &[u8],
    at: usize,
    any: bool,
) -> Option<Option<Span>> {
    let reach = text.len().checked_sub(at)? / if has_filter { SHARE_READ_BACK } else { 1 };
    if has_filter && (!any || reach < SHARE_READ_BACK) {
        return None;
    }
    match reverse.run_back(text, text.len() - reach, text.len(), any) {
        Run { end: NONE, .. } => (!has_filter).then_some(None),
        Run { end: start, .. } => Some(Some(Span::new(start, text.len()))),
    }
}
