//! Leads from the text that `regex-syntax` has parsed back to the source.

use crate::diagnostic::Span;
use regex_syntax::ast as parsed;

/// A part of the source that was spelled differently for the parser.
#[derive(Clone, Copy, Debug)]
pub struct Replacement {
    pub source: Span,
    pub parsed: Span,
}

/// Where a parsed text stands in the source.
#[derive(Clone, Debug, Default)]
pub struct Origin {
    /// The position of its start.
    pub base: usize,
    /// Its replacements in order, with their places in the source counted from `base`.
    pub replacements: Vec<Replacement>,
}

impl Origin {
    /// Converts a span of the parsed text. One that touches a replacement gets all of what was replaced.
    pub fn span(&self, span: &parsed::Span) -> Span {
        let (start, end) = (span.start.offset, span.end.offset);
        let last = |is_before: &dyn Fn(usize) -> bool| {
            self.replacements[..self.replacements.partition_point(|one| is_before(one.parsed.start))].last()
        };
        let past = |one: &Replacement, offset: usize| one.source.end + offset.saturating_sub(one.parsed.end);
        let start = last(&|first| first <= start)
            .map_or(start, |one| if start < one.parsed.end { one.source.start } else { past(one, start) });
        let end = last(&|first| first < end).map_or(end, |one| past(one, end));
        Span::new(self.base + start, self.base + end.max(start))
    }
}
