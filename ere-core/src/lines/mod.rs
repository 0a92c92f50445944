//! Finds the lines that match patterns known only at run time.
//!
//! Every text here is whole lines, each ending in `\n`. No set of a pattern holds that byte, so a
//! buffer is searched in one piece and no match leaves its line. Nothing is built before it is
//! needed: states of the DFA as the text reaches them, and the plan once the text is long enough
//! to repay it.

mod automaton;
mod lazy_dfa;
mod literals;
mod patterns;
mod prefilter;
#[cfg(test)]
mod tests;
mod trie;
mod trim;

use crate::diagnostic::Diagnostic;
use crate::options::{Dialect, Options};
use automaton::{Automaton, AutomatonSearcher};
use literals::{LiteralSearcher, Literals};
pub use patterns::{PATTERN_BYTES, Parsed, parse};

/// From this many bytes of literals on, a trie is built sooner than an NFA and its DFA.
const TRIE_BYTES: usize = 2048;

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
    /// Lines end in NUL, and the caller exchanges NUL and `\n` throughout the text.
    pub null_data: bool,
    /// The engine.
    pub method: Method,
    /// Whether [`LineSearcher::matches`] will be called.
    pub spans: bool,
}

impl Query {
    /// The options of the front end.
    pub fn options(&self) -> Options {
        let Query { dialect, ignore_case, bytes, .. } = *self;
        Options { dialect, ignore_case, bytes, list: true, nosub: true, ..Options::default() }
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

/// The engines. Each but the first runs alone, with no filter.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Method {
    /// The plan's filter, before the lazy DFA or a trie of literals.
    #[default]
    Auto,
    /// The lazy DFA.
    Dfa,
    /// Simulation of the NFA.
    Nfa,
    /// Knuth-Morris-Pratt, for one literal.
    Kmp,
}

/// Compiled patterns, which threads share.
#[derive(Debug)]
pub struct LineMatcher {
    literals: Option<Literals>,
    automaton: Option<Automaton>,
    /// GNU's warnings about the patterns.
    pub warnings: Vec<String>,
}

impl LineMatcher {
    /// Compiles `patterns`, each of which ends in `\n`. The span of an error lies in them.
    pub fn new(patterns: &str, query: &Query) -> Result<LineMatcher, Diagnostic> {
        patterns::check_length(patterns)?;
        let (mut literals, mut others) = (None, Vec::from_iter(Some(0..patterns.len())));
        if query.method == Method::Kmp {
            literals = Literals::single(patterns, query)?;
            others.retain(|_| literals.is_none());
        } else if query.method == Method::Auto && patterns.len() >= TRIE_BYTES {
            let (words, rest) = patterns::split_off_literals(patterns, query);
            // The leftmost-longest matches of a mixed list need one engine that sees it all.
            if words.len() >= TRIE_BYTES && (rest.is_empty() || !query.spans) {
                (literals, others) = (Some(Literals::many(words, query)?), rest);
            }
        }
        if others.is_empty() {
            return Ok(LineMatcher { literals, automaton: None, warnings: Vec::new() });
        }
        let Parsed { hir, warnings } = patterns::parse_parts(patterns, &others, query)?;
        Ok(LineMatcher { literals, automaton: Some(Automaton::new(hir, query)?), warnings })
    }

    /// The scratch for one thread.
    pub fn searcher(&self) -> LineSearcher<'_> {
        let literals = self.literals.as_ref().map(Literals::searcher);
        LineSearcher { literals, automaton: self.automaton.as_ref().map(Automaton::searcher) }
    }
}

/// Searches for a [`LineMatcher`], and keeps what it learns from one text for the next.
#[derive(Debug)]
pub struct LineSearcher<'a> {
    literals: Option<LiteralSearcher<'a>>,
    automaton: Option<AutomatonSearcher<'a>>,
}

impl LineSearcher<'_> {
    /// Replaces `ends` by the positions just past the first `most` lines of `text` that match.
    pub fn select(&mut self, text: &[u8], most: usize, ends: &mut Vec<usize>) {
        ends.clear();
        if let Some(literals) = &mut self.literals {
            literals.select(text, most, ends);
        }
        if let Some(automaton) = &mut self.automaton {
            let by_literals = ends.len();
            automaton.select(text, most.saturating_add(by_literals), ends);
            if by_literals > 0 {
                ends.sort();
                ends.dedup();
            }
        }
        ends.truncate(most);
    }

    /// Hands `each` the start and the end of every leftmost-longest match in `text`, in order.
    /// Empty matches are among them, unless they touch the match before.
    pub fn matches(&mut self, text: &[u8], each: impl FnMut(usize, usize)) {
        match (&mut self.literals, &mut self.automaton) {
            (Some(literals), None) => literals.matches(text, each),
            (None, Some(automaton)) => automaton.matches(text, each),
            _ => unreachable!("a query that asks for spans gets one engine"),
        }
    }
}

/// The position just past the line that holds `at`.
#[inline]
pub fn line_end(text: &[u8], at: usize) -> usize {
    memchr::memchr(b'\n', &text[at..]).map_or(text.len(), |length| at + length + 1)
}
