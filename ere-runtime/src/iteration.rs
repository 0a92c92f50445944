//! Iterating over a pattern's matches.
//!
//! Most texts are short and have at most one match. So an iteration looks for its first match as
//! soon as it is made, while the pattern is still a constant that rustc can inline.

use crate::engine::prefilter::any::AnyFilter;
use crate::engine::search::matches::{FindBlock, MatchBlock, Spans, on_a_copy};
use crate::engine::search::searcher::SearchState;
use crate::engine::span::{NONE, Span};
use crate::program::{Groups, NextMatch, Slots};
use crate::shared::Search;

/// The longest text that is searched at once. In a longer one, the pattern's own kernel makes up
/// for the 15 ns that it takes to start.
const LONGEST_LINE: usize = 1024;

/// An iteration over the matches in one text.
#[derive(Clone)]
pub(crate) struct Iteration {
    search: &'static Search,
    next_match: &'static dyn NextMatch,
    find_block: Option<FindBlock>,
    /// Where the tagged DFA should try for the first match, or [`NONE`]. No match starts earlier.
    guess: usize,
    spans: Spans,
}

impl Iteration {
    /// Starts an iteration. Pass `groups` if it will be read by [`Iteration::next_slots`].
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn new(
        search: &'static Search,
        next_match: &'static dyn NextMatch,
        find_block: Option<FindBlock>,
        groups: Option<&Groups>,
        text: &[u8],
    ) -> Iteration {
        let is_anchored = matches!(search.searcher.filter, AnyFilter::TextStart | AnyFilter::TextEnd(..));
        let (mut at, mut last_end, mut guess, mut found) = (NONE, NONE, NONE, MatchBlock::default());
        match groups {
            _ if text.len() > LONGEST_LINE && !is_anchored => at = 0,
            // A search by blocks must not begin in the middle of a match.
            _ if find_block.is_some() => at = search.first_start(text).map_or(NONE, |_| 0),
            Some(groups) if groups.guesses() => guess = groups.first_start(search, text).unwrap_or(NONE),
            _ => {
                if let Some(span) = search.find(text, 0, false) {
                    (found, at, last_end) = (MatchBlock::only(span), after(search, text, span), span.end);
                }
            }
        }
        let spans = Spans::new(SearchState { at, last_end, ..SearchState::new(0) }, found);
        Iteration { search, next_match, find_block, guess, spans }
    }

    #[inline(always)]
    pub fn next(&mut self, text: &[u8]) -> Option<Span> {
        let next_match = self.next_match;
        self.spans.next(text, self.find_block, |state| next_match.next_match(text, state))
    }

    /// Like `next`, but lends the search copies of the iterator's fields. With no pointer into the
    /// iterator, rustc need not build it for a line that has no match, and still knows the pattern.
    /// The copies cost 10 ns a match, which pays off only when groups are wanted.
    #[inline(always)]
    fn next_by_copies(&mut self, text: &[u8]) -> Option<Span> {
        let (next_match, find_block) = (self.next_match, self.find_block);
        let find_block = find_block.map(|find_block| {
            move |text: &[u8], at: usize, found: &mut MatchBlock| {
                on_a_copy(found, *found, |found| find_block(text, at, found))
            }
        });
        let search =
            |state: &mut SearchState| on_a_copy(state, SearchState::new(0), |state| next_match.next_match(text, state));
        self.spans.next(text, find_block, search)
    }

    #[inline(always)]
    pub fn next_slots(&mut self, groups: &'static Groups, text: &[u8]) -> Option<Slots> {
        if self.guess == NONE {
            let span = self.next_by_copies(text)?;
            return Slots::in_iteration(groups, text, span, &mut self.spans.state.guard);
        }
        let slots = Slots::guessing(groups, self.search, text, core::mem::replace(&mut self.guess, NONE))?;
        (self.spans.state.at, self.spans.state.last_end) = (after(self.search, text, slots.span), slots.span.end);
        Some(slots)
    }
}

/// Where the search goes on after a match.
#[inline(always)]
fn after(search: &Search, text: &[u8], Span { start, end }: Span) -> usize {
    let is_last = end == text.len() || matches!(search.searcher.filter, AnyFilter::TextStart);
    if is_last { NONE } else { end + usize::from(start == end) }
}
