//! Iterating over a pattern's matches.
//!
//! Most texts are short, and have no match or one. So the first is looked for at once, as a single
//! search does, while the pattern is still a constant to the compiler.

use crate::engine::search::matches::{FindBlock, Found, Spans};
use crate::engine::search::searcher::Progress;
use crate::engine::span::{NONE, Span};
use crate::program::{Groups, NextMatch, Slots};
use crate::shared::{Filter, Search};

/// In a longer text, a pattern's own kernel makes up for the 15 ns that it takes to begin.
const LONGEST_LINE: usize = 1024;

/// An iteration over the matches in one text.
#[derive(Clone)]
pub(crate) struct Iteration {
    search: &'static Search,
    next_match: &'static dyn NextMatch,
    find_block: Option<FindBlock>,
    /// Where the tagged DFA is to try for the first match, before which none starts; or [`NONE`].
    guess: usize,
    spans: Spans,
}

impl Iteration {
    /// Given `groups`, it is for [`Iteration::next_slots`].
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn new(
        search: &'static Search,
        next_match: &'static dyn NextMatch,
        find_block: Option<FindBlock>,
        groups: Option<&Groups>,
        text: &[u8],
    ) -> Iteration {
        let is_anchored = matches!(search.searcher.filter, Filter::TextStart | Filter::TextEnd(..));
        let (mut from, mut guess, mut found) = ((NONE, NONE), NONE, Found::default());
        match groups {
            _ if text.len() > LONGEST_LINE && !is_anchored => from.0 = 0,
            // Blocks must begin where no match is under way.
            _ if find_block.is_some() => from.0 = search.first_start(text).map_or(NONE, |_| 0),
            Some(groups) if groups.guesses() => guess = groups.first_start(search, text).unwrap_or(NONE),
            _ => {
                if let Some(span) = search.find(text, 0, false) {
                    (found, from) = (Found::only(span), after(search, text, span));
                }
            }
        }
        let spans = Spans::new(Progress { at: from.0, last_end: from.1, ..Progress::new(0) }, found);
        Iteration { search, next_match, find_block, guess, spans }
    }

    #[inline(always)]
    pub fn next(&mut self, text: &[u8]) -> Option<Span> {
        let next_match = self.next_match;
        self.spans.next(text, self.find_block, |progress| next_match.next_match(text, progress))
    }

    /// The same, where no call gets a pointer into the iterator. So the compiler need not build that for a line
    /// with no match, and still knows the pattern. The copies take 10 ns a match, which only groups repay.
    #[inline(always)]
    fn next_by_copies(&mut self, text: &[u8]) -> Option<Span> {
        let (next_match, find_block) = (self.next_match, self.find_block);
        let find_block = find_block.map(|find_block| {
            move |text: &[u8], at: usize, found: &mut Found| on_a_copy(found, |found| find_block(text, at, found))
        });
        let search = |progress: &mut Progress| on_a_copy(progress, |progress| next_match.next_match(text, progress));
        self.spans.next(text, find_block, search)
    }

    #[inline(always)]
    pub fn next_slots(&mut self, groups: &'static Groups, text: &[u8]) -> Option<Slots> {
        if self.guess == NONE {
            return Slots::at(groups, text, self.next_by_copies(text)?);
        }
        let slots = Slots::guessing(groups, self.search, text, core::mem::replace(&mut self.guess, NONE))?;
        (self.spans.progress.at, self.spans.progress.last_end) = after(self.search, text, slots.span);
        Some(slots)
    }
}

/// Where the search goes on after a match, and the end of that.
#[inline(always)]
fn after(search: &Search, text: &[u8], (start, end): Span) -> (usize, usize) {
    let is_last = end == text.len() || matches!(search.searcher.filter, Filter::TextStart);
    (if is_last { NONE } else { end + usize::from(start == end) }, end)
}

#[inline(always)]
fn on_a_copy<T: Clone, R>(value: &mut T, work: impl FnOnce(&mut T) -> R) -> R {
    let mut copy = value.clone();
    let result = work(&mut copy);
    *value = copy;
    result
}
