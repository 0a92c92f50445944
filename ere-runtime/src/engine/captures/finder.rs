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
    #[inline]
    pub fn write_first(&self, searcher: &Searcher, text: &[u8], out: &mut [usize]) -> bool {
        self.first_guess(searcher, text).is_some_and(|span| self.write_from_guess(searcher, text, span, out))
    }

    /// The first match, or if `write` finds the end, the rest of the text from where one may start.
    /// That is mostly right, and then the text is read only once.
    #[inline(always)]
    pub fn first_guess(&self, searcher: &Searcher, text: &[u8]) -> Option<Span> {
        let start = match self.first_start {
            _ if !self.finds_end => return searcher.find_at(text, 0),
            Some(first_start) => first_start(text),
            None => searcher.first_start(text),
        };
        Some((start?, text.len()))
    }

    /// As [`write_first`](Self::write_first), given the first guess.
    #[inline(always)]
    pub fn write_from_guess(&self, searcher: &Searcher, text: &[u8], span: Span, out: &mut [usize]) -> bool {
        (self.write)(text, span, 0, out) || write_later(self.write, searcher, text, span.0 + 1, out)
    }
}

#[inline(never)]
fn write_later(write: WriteSlots, searcher: &Searcher, text: &[u8], from: usize, out: &mut [usize]) -> bool {
    searcher.find_at(text, from).is_some_and(|span| write(text, span, 0, out))
}
