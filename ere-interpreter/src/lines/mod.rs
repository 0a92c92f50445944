//! Finds the lines that match patterns known only at run time.
//!
//! Every text here is whole lines, each ending in `\n`. That byte is removed from all the sets of a pattern, so a
//! buffer is searched in one piece and no match leaves its line. Nothing is built before it is needed: states of the
//! DFA are made as the text reaches them, and a filter is planned once the text is long enough to repay it.

mod automaton;
mod branches;
mod chain;
mod lanes;
mod line_dfa;
pub mod line_ends;
mod literals;
pub mod memory;
mod patterns;
mod prefilter;
mod query;
#[cfg(test)]
mod tests;
mod trie;
mod word_filter;
mod words;

use automaton::{Automaton, AutomatonSearcher};
use ere_core::diagnostic::Diagnostic;
use ere_core::limits;
use ere_core::options::Dialect;
use literals::{LiteralSearcher, Literals};
use patterns::SplitPatterns;
pub use patterns::{Parsed, parse};
pub use query::{Extent, Method, Query};
use std::sync::OnceLock;

/// Only patterns of up to this many bytes are deferred, because they cannot reach a limit when compiled for Unicode.
const SHORT_PATTERNS: usize = 128;
/// After this much text, compiling for Unicode takes less time than checking that each further text is ASCII.
const SHORT_TEXT: usize = 1 << 20;
/// Long lists were measured to take up to about this much memory: for each byte of plain strings in a trie, for each
/// byte of other patterns while they are parsed, and for each character or class in the NFA and its filters.
const MEMORY_PER_BYTE: usize = 16;
const MEMORY_PER_PARSED_BYTE: usize = 128;
const MEMORY_PER_ITEM: usize = 128;

fn claim_memory(bytes: usize) -> Result<(), Diagnostic> {
    let help = "allow the process more memory, or search for the patterns in parts";
    memory::claim(bytes).map_err(|_| Diagnostic::whole("memory exhausted by the patterns", help))
}

/// Compiled patterns, which threads share.
pub struct LineMatcher {
    literals: Option<Literals>,
    automaton: Option<Automaton>,
    /// If this is set, `automaton` is only right for ASCII text.
    deferred: Option<DeferredUnicode>,
    /// GNU's warnings about the patterns.
    pub warnings: Vec<String>,
}

/// Patterns that are compiled for Unicode only once a text needs it. Unicode's classes take longer
/// to build than a small file does to search, and on ASCII they agree with those of bytes.
struct DeferredUnicode {
    patterns: String,
    query: Query,
    automaton: OnceLock<Automaton>,
}

impl DeferredUnicode {
    fn new(patterns: &str, query: &Query) -> Option<DeferredUnicode> {
        // The other dialects can spell any character in ASCII.
        let is_gnu = matches!(query.dialect, Dialect::GnuExtended | Dialect::GnuBasic | Dialect::Fixed);
        let has_classes = query.ignore_case || query.extent == Extent::Word || patterns.contains(['\\', ':']);
        (is_gnu && has_classes && !query.bytes && patterns.len() <= SHORT_PATTERNS && patterns.is_ascii())
            .then(|| DeferredUnicode { patterns: patterns.into(), query: *query, automaton: OnceLock::new() })
    }

    fn automaton(&self) -> &Automaton {
        let compile = || Automaton::new(parse(&self.patterns, &self.query)?.hir, &self.query);
        self.automaton.get_or_init(|| compile().expect("short patterns that compile for bytes do for Unicode"))
    }
}

impl LineMatcher {
    /// Compiles `patterns`, each of which ends in `\n`. The span of an error lies in them.
    pub fn new(patterns: &str, query: &Query) -> Result<LineMatcher, Diagnostic> {
        patterns::check_length(patterns)?;
        claim_memory(patterns.len() * MEMORY_PER_BYTE)?;
        let (mut literals, mut others) = (None, Vec::from_iter(Some(0..patterns.len())));
        if query.method == Method::Kmp {
            literals = Literals::single(patterns, query)?;
            others.retain(|_| literals.is_none());
        } else if query.method == Method::Auto
            && query.dialect != Dialect::Pcre
            && patterns.len() >= limits::grep::TRIE_BYTES
        {
            let SplitPatterns { words, others: rest } = patterns::split_off_literals(patterns, query);
            // The leftmost-longest matches of a mixed list need one engine that sees it all.
            if words.len() >= limits::grep::TRIE_BYTES && (rest.is_empty() || !query.spans) {
                (literals, others) = (Some(Literals::many(words, query)?), rest);
            }
        }
        if others.is_empty() {
            return Ok(LineMatcher { literals, automaton: None, deferred: None, warnings: Vec::new() });
        }
        let deferred = DeferredUnicode::new(patterns, query);
        let query = &Query { bytes: query.bytes || deferred.is_some(), ..*query };
        claim_memory(others.iter().map(|part| part.len() * MEMORY_PER_PARSED_BYTE).sum())?;
        let Parsed { hir, size, warnings } = patterns::parse_parts(patterns, &others, query)?;
        claim_memory(size * MEMORY_PER_ITEM * (1 + usize::from(deferred.is_some())))?;
        Ok(LineMatcher { literals, automaton: Some(Automaton::new(hir, query)?), deferred, warnings })
    }

    /// Makes the searcher for one thread.
    pub fn searcher(&self) -> LineSearcher<'_> {
        let literals = self.literals.as_ref().map(Literals::searcher);
        let automaton = self.automaton.as_ref().map(Automaton::searcher);
        LineSearcher { literals, automaton, deferred: self.deferred.as_ref(), searched: 0 }
    }
}

/// Searches for a [`LineMatcher`], and keeps what it learns from one text for the next.
pub struct LineSearcher<'a> {
    literals: Option<LiteralSearcher<'a>>,
    automaton: Option<AutomatonSearcher<'a>>,
    /// This is set until the automaton for Unicode has replaced the one for ASCII.
    deferred: Option<&'a DeferredUnicode>,
    searched: usize,
}

impl LineSearcher<'_> {
    #[inline]
    fn prepare_for(&mut self, text: &[u8]) {
        if let Some(deferred) = self.deferred {
            self.searched += text.len();
            if self.searched > SHORT_TEXT || !text.is_ascii() {
                (self.automaton, self.deferred) = (Some(deferred.automaton().searcher()), None);
            }
        }
    }

    /// Replaces `ends` by the positions just past the first `most` lines of `text` that match.
    pub fn select(&mut self, text: &[u8], most: usize, ends: &mut Vec<usize>) {
        ends.clear();
        self.prepare_for(text);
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

    /// Calls `each` with the start and the end of every leftmost-longest match in `text`, in order. Empty matches are
    /// among them, unless they touch the match before.
    pub fn matches(&mut self, text: &[u8], each: impl FnMut(usize, usize)) {
        self.prepare_for(text);
        match (&mut self.literals, &mut self.automaton) {
            (Some(literals), None) => literals.matches(text, each),
            (None, Some(automaton)) => automaton.matches(text, each),
            _ => unreachable!("a query that asks for spans gets one engine"),
        }
    }
}
