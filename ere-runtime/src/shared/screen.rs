//! What a single search does before any loop is set up. Most texts are short and have no match, and end here.

use super::factor::Factor;
use crate::engine::automata::anchored::{ReadBack, Run};
use crate::engine::meter;
use crate::engine::prefilter::any::AnyFilter;
use crate::engine::prefilter::edges::search_back;
use crate::engine::prefilter::filter::{FilterState, Hits, Prefilter};
use crate::engine::prefilter::inner::{Head, SHORT_TEXT, TextEnd};
use crate::engine::search::searcher::SearchState;
use crate::engine::span::{NONE, Span};
use core::ops::Deref;

/// The length of a line is hard to predict, so it is only worth a branch if it rules many lines out.
const LONG_MATCH: usize = 40;

/// A pattern's filter, and the facts that rule texts out. `H` holds a head, and `F` a factor.
pub struct Screen<'a, H, F> {
    pub filter: &'a AnyFilter<H, F>,
    /// No match has fewer bytes.
    pub shortest: usize,
    /// No longer text has a match. It is [`NONE`] unless a match is the whole text.
    pub longest_text: usize,
    /// Reads exactly the matches backwards, if they all end at the end of the text.
    pub reverse: Option<&'a dyn ReadBack>,
}

impl<'h, H: Deref<Target = Head<'h>>, F: Deref<Target: Factor>> Screen<'_, H, F> {
    /// The first match that starts at or after `at`. `automaton` runs from the start of the text, if that is the only
    /// start. Otherwise `search` goes on from the first hit.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn find(
        &self,
        text: &[u8],
        at: usize,
        any: bool,
        automaton: Option<impl FnOnce() -> Run>,
        search: impl FnOnce(usize) -> Option<Span>,
    ) -> Option<Span> {
        let has_filter = !matches!(self.filter, AnyFilter::TextEnd(..));
        let from_end = |reverse: &dyn ReadBack| search_back(reverse, has_filter, text, at, any);
        if let Some(found) = self.reverse.filter(|_| has_filter).and_then(from_end) {
            return found;
        }
        let hit = self.first_hit(text, at)?;
        let has_one_start = match self.filter {
            AnyFilter::TextStart => true,
            AnyFilter::LineStart(_) if text.len() < self.shortest => return None,
            AnyFilter::LineStart(factor) => at == 0 && text.len() <= SHORT_TEXT && factor.first_hit(text) == NONE,
            // Flags go back over a run of one class sooner than a DFA does, but must pass all of it.
            AnyFilter::TextEnd(head, _) if !head.is_short() && (any || head.reverse.is_some() || head.most != NONE) => {
                if let Some(found) = self.reverse.and_then(from_end) {
                    return found;
                }
                false
            }
            _ => false,
        };
        if let (true, Some(automaton)) = (has_one_start, automaton) {
            let Run { end, stop } = automaton();
            meter::count(stop + 1);
            return if end == NONE { None } else { Some(Span::new(0, end)) };
        }
        search(hit)
    }

    /// The state of a search from `at` on whose first hit is known, unless the rest of the text is too short.
    #[inline(always)]
    pub fn state_at_hit(&self, text: &[u8], at: usize, hit: usize) -> Option<SearchState> {
        if text.len() - at < self.shortest {
            return None;
        }
        let mut state = SearchState::new(at);
        if let AnyFilter::Prefix(_) | AnyFilter::Inner(..) = self.filter {
            state.filter.hits = Hits::only(hit);
        }
        Some(state)
    }

    /// A position before which no match starts, unless none does at all. It may ask `find` for the first match.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn first_start(&self, text: &[u8], find: impl FnOnce() -> Option<Span>) -> Option<usize> {
        let hit = self.first_hit(text, 0)?;
        match self.filter {
            AnyFilter::Prefix(_) | AnyFilter::Inner(..) if text.len() < self.shortest => None,
            AnyFilter::Inner(head, _) => Some(earliest_start(head, text, hit)),
            AnyFilter::TextEnd(head, ..) => {
                TextEnd(head, None::<&dyn Factor>).next_start(text, 0, &mut FilterState::default())
            }
            // These always propose an edge of the text, where most lines have no match.
            AnyFilter::LineStart(_) | AnyFilter::Edged(..) => find().map(|span| span.start),
            _ => Some(hit),
        }
    }

    /// The first hit of a prefix or an inner factor, and otherwise `at`, unless the text is ruled out.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn first_hit(&self, text: &[u8], at: usize) -> Option<usize> {
        let rest = text.get(at..).filter(|rest| self.shortest < LONG_MATCH || rest.len() >= self.shortest)?;
        match self.filter {
            AnyFilter::TextStart if at > 0 || text.len() > self.longest_text => None,
            AnyFilter::TextEnd(head, ..) if !head.may_end(text) => None,
            AnyFilter::TextEnd(_, Some(factor)) if rest.len() <= SHORT_TEXT && factor.first_hit(rest) == NONE => None,
            AnyFilter::Prefix(factor) | AnyFilter::Inner(_, factor) => match factor.first_hit(rest) {
                NONE => None,
                hit => Some(at + hit),
            },
            _ => Some(at),
        }
    }
}

/// A position before which no match starts, if the first hit is at `hit`.
#[inline]
fn earliest_start(head: &Head, text: &[u8], hit: usize) -> usize {
    head.first_start(text, head.allowed(text, 0, hit).starts.start, hit).unwrap_or(hit)
}
