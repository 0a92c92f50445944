//! What a search for lines asks for.

use ere_core::hir::{self, Hir, Look};
use ere_core::options::{Dialect, Options};
use ere_core::simplify;

/// How patterns are read and searched for.
#[derive(Clone, Copy, Debug, Default)]
pub struct Query {
    /// One of GNU's dialects.
    pub dialect: Dialect,
    /// Fold case.
    pub ignore_case: bool,
    /// Each byte is a character, written in the patterns as U+0000 to U+00FF.
    pub bytes: bool,
    /// What a match must cover.
    pub extent: Extent,
    /// Lines end in NUL, and the caller swaps NUL and `\n` throughout the text.
    pub null_data: bool,
    /// The engine.
    pub method: Method,
    /// Whether [`super::LineSearcher::matches`] will be called.
    pub spans: bool,
}

impl Query {
    /// Returns the options with which the patterns are parsed.
    pub fn options(&self) -> Options {
        let Query { dialect, ignore_case, bytes, .. } = *self;
        let fancy = dialect == Dialect::Pcre;
        Options {
            dialect,
            fancy,
            stops_at_empty_round: fancy,
            ignore_case,
            bytes,
            list: true,
            nosub: true,
            ..Options::default()
        }
    }

    /// Whether the matches that the patterns prefer are wanted, and not just any or the longest.
    pub(super) fn is_ordered(&self) -> bool {
        self.dialect == Dialect::Pcre && self.spans
    }

    /// Puts `hir` between the assertions of the extent.
    pub(super) fn within_extent(&self, hir: Hir) -> Hir {
        match self.extent.looks(self.dialect == Dialect::Pcre) {
            Some([left, right]) => simplify::concat(vec![Hir::Look(left), hir, Hir::Look(right)]),
            None => hir,
        }
    }
}

/// What a match must cover.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Extent {
    /// Any part of a line.
    #[default]
    Any,
    /// A part with no word character on either side.
    Word,
    /// A whole line.
    Line,
}

impl Extent {
    /// Returns the assertions that must hold at the start and at the end of a match. Words may be of `ascii` only.
    pub(super) fn looks(self, ascii: bool) -> Option<[Look; 2]> {
        match self {
            Extent::Any => None,
            Extent::Word => {
                let is_gap = |kind| !hir::is_word(kind, ascii);
                Some([Look::new(|before, _| is_gap(before)), Look::new(|_, after| is_gap(after))])
            }
            Extent::Line => Some([hir::line_start(), hir::line_end()]),
        }
    }
}

/// The engine that searches. Only `Auto` uses a filter.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Method {
    /// The planner's filter runs before the lazy DFA, or before a trie of literals.
    #[default]
    Auto,
    /// The lazy DFA.
    Dfa,
    /// Simulation of the NFA.
    Nfa,
    /// Knuth-Morris-Pratt, for one literal.
    Kmp,
}
