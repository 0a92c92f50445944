//! Hands out all matches, one at a time.

use super::searcher::Progress;
use super::span::{NONE, Span};

/// The matches in one block of a text.
#[derive(Clone, Copy, Debug, Default)]
pub struct Found {
    /// The positions of the lowest bits. They differ only for a match that is longer than a block.
    pub bases: Span,
    /// One bit at the start of each match.
    pub starts: u64,
    /// One bit at the end of each.
    pub ends: u64,
}

impl Found {
    /// One match of any length.
    #[inline(always)]
    pub fn only(span: Span) -> Found {
        Found { bases: span, starts: 1, ends: 1 }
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
pub type FindBlock = fn(&[u8], usize, &mut Found) -> usize;

/// The state of an iterator over all matches.
#[derive(Clone, Debug)]
pub struct Spans {
    /// Where the search stands.
    pub progress: Progress,
    found: Found,
}

impl Default for Spans {
    #[inline]
    fn default() -> Self {
        Spans::new(Progress::new(0), Found::default())
    }
}

impl Spans {
    /// For a search that has come so far, and `found` matches that are still to be handed out.
    #[inline(always)]
    pub fn new(progress: Progress, found: Found) -> Spans {
        Spans { progress, found }
    }

    /// The next match, by a [`FindBlock`] if the pattern has one, and otherwise by `search`.
    #[inline(always)]
    pub fn next(
        &mut self,
        text: &[u8],
        find_block: Option<impl FnOnce(&[u8], usize, &mut Found) -> usize>,
        search: impl FnOnce(&mut Progress) -> Option<Span>,
    ) -> Option<Span> {
        if self.found.starts == 0 {
            if let (Some(find_block), true) = (find_block, self.progress.at != NONE) {
                self.progress.at = find_block(text, self.progress.at, &mut self.found);
            }
            if self.found.starts == 0 {
                return if self.progress.at > text.len() { None } else { search(&mut self.progress) };
            }
        }
        Some(self.found.pop())
    }
}
