//! Finds a match together with its groups.

use super::search::searcher::Searcher;
use super::span::Span;

/// Given a match, writes its slots from the one numbered by the third argument on, as many as
/// fit. A group has two slots, its start and its end.
pub type WriteSlots = fn(&[u8], Span, usize, &mut [usize]) -> bool;

/// Gives a position in a text before which no match starts, unless none does at all.
pub type FirstStart = fn(&[u8]) -> Option<usize>;

/// The way to one pattern's groups.
#[derive(Clone, Copy, Debug)]
pub struct GroupFinder {
    /// Writes the slots of a match.
    pub write: WriteSlots,
    /// Whether `write` finds the end of the match itself, and takes the one given as a limit.
    pub finds_end: bool,
    /// Takes the place of the filter, where it is quicker.
    pub first_start: Option<FirstStart>,
}

impl GroupFinder {
    /// Writes the slots of the first match, and says whether there is one.
    #[inline(always)]
    pub fn write_first(&self, searcher: &Searcher, text: &[u8], out: &mut [usize]) -> bool {
        let mut from = 0;
        if self.finds_end && text.len() >= searcher.shortest {
            // The first start is mostly a match, and then the text is read only once.
            let first = match self.first_start {
                Some(first_start) => first_start(text),
                None => searcher.first_start(text),
            };
            let Some(start) = first else { return false };
            if (self.write)(text, (start, text.len()), 0, out) {
                return true;
            }
            from = start + 1;
        }
        searcher.find_at(text, from).is_some_and(|span| (self.write)(text, span, 0, out))
    }
}
