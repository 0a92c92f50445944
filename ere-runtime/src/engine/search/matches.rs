//! Hands out all matches, one at a time.

use super::searcher::SearchState;
use super::span::{NONE, Span};

/// The matches in one block of a text.
#[derive(Clone, Copy, Debug, Default)]
pub struct MatchBlock {
    /// The positions of the lowest bits. They differ only for a match that is longer than a block.
    pub bases: Span,
    /// One bit at the start of each match.
    pub starts: u64,
    /// One bit at the end of each.
    pub ends: u64,
}

impl MatchBlock {
    /// One match of any length.
    #[inline(always)]
    pub fn only(span: Span) -> MatchBlock {
        MatchBlock { bases: span, starts: 1, ends: 1 }
    }

    /// Takes out the first match, of which there must be one.
    #[inline(always)]
    pub fn pop(&mut self) -> Span {
        let span = Span::new(
            self.bases.start + self.starts.trailing_zeros() as usize,
            self.bases.end + self.ends.trailing_zeros() as usize,
        );
        self.starts &= self.starts.wrapping_sub(1);
        self.ends &= self.ends.wrapping_sub(1);
        span
    }
}

/// Finds the next block with matches from a position on, and gives where to go on. If it finds
/// none, the ordinary search must take one step from there.
pub type FindBlock = fn(&[u8], usize, &mut MatchBlock) -> usize;

/// The state of an iterator over all matches.
#[derive(Clone, Debug)]
pub struct Spans {
    /// Where the search stands.
    pub state: SearchState,
    /// The matches that are still to be handed out.
    pub found: MatchBlock,
}

impl Default for Spans {
    #[inline]
    fn default() -> Self {
        Spans::new(SearchState::new(0), MatchBlock::default())
    }
}

impl Spans {
    /// For a search that has come so far, and `found` matches that are still to be handed out.
    #[inline(always)]
    pub fn new(state: SearchState, found: MatchBlock) -> Spans {
        Spans { state, found }
    }

    /// The next match, by a [`FindBlock`] if the pattern has one, and otherwise by `search`.
    #[inline(always)]
    pub fn next(
        &mut self,
        text: &[u8],
        find_block: Option<impl FnOnce(&[u8], usize, &mut MatchBlock) -> usize>,
        search: impl FnOnce(&mut SearchState) -> Option<Span>,
    ) -> Option<Span> {
        next_span(&mut self.state, &mut self.found, text, find_block, search)
    }
}

/// Works like [`Spans::next`], on its fields.
#[inline(always)]
pub fn next_span(
    state: &mut SearchState,
    found: &mut MatchBlock,
    text: &[u8],
    find_block: Option<impl FnOnce(&[u8], usize, &mut MatchBlock) -> usize>,
    search: impl FnOnce(&mut SearchState) -> Option<Span>,
) -> Option<Span> {
    if found.starts == 0 {
        // Doomed threads must be stepped over every character, which only the ordinary search does.
        if let (Some(find_block), true) = (find_block, state.at != NONE && state.guard.doomed_at.is_none()) {
            state.at = find_block(text, state.at, found);
        }
        if found.starts == 0 {
            return if state.at > text.len() { None } else { search(state) };
        }
    }
    Some(found.pop())
}

/// Moves `value` out for `work` and back again, so that no pointer to the place where it lives escapes. Meanwhile that
/// place holds `spare`.
#[inline(always)]
pub fn on_a_copy<T, R>(value: &mut T, spare: T, work: impl FnOnce(&mut T) -> R) -> R {
    let mut copy = core::mem::replace(value, spare);
    let result = work(&mut copy);
    *value = copy;
    result
}
