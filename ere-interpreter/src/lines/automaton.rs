//! Searches for any pattern, with the lazy DFA or the NFA.
//!
//! To select lines, the filter proposes starts and the DFA tries each. Where that loses time, the DFA reads a range of
//! lines once from all starts, which keeps the search linear. A pattern that is a chain of classes uses bit masks for
//! such ranges, and where many lines match. Spans come from the same loop and guard as in generated code.

use super::branches::Branches;
use super::chain::Chain;
use super::lanes::Lanes;
use super::line_dfa::{self, LineDfa};
use super::line_ends::line_end;
use super::prefilter::{FILTER, false_start_cost};
use super::query::{Method, Query};
use crate::amortized::Amortized;
use crate::lazy::{Caches, LazyPattern, Plan};
use ere_core::diagnostic::Diagnostic;
use ere_core::hir::Hir;
use ere_core::simplify::simplify;
use ere_core::trim::trim;
use ere_core::{Options, Tier};
use ere_runtime::engine::heap::Heap;
use ere_runtime::engine::prefilter::any::AnyFilter;
use ere_runtime::engine::prefilter::backoff::Backoff;
use ere_runtime::engine::prefilter::filter::{FilterState, Prefilter as _};
use ere_runtime::engine::search::guard::Guard;
use ere_runtime::engine::search::simulate;
use ere_runtime::engine::span::{NONE, Span};
use std::cell::RefCell;
use std::sync::OnceLock;

/// Choosing a factor for each branch takes as long, for each node, as planning this many parts.
const PARTS_PER_SPLIT_NODE: usize = 16;
/// On shorter texts, building a chain costs more than it saves.
const FEWEST_CHAINED_BYTES: usize = 4 << 10;
/// A chain beats the filter once this many lines have matched, on average within `WIDEST_DENSE_GAP` bytes.
const FEWEST_DENSE_MATCHES: usize = 32;
const WIDEST_DENSE_GAP: usize = 256;

/// The part of the engine that threads share.
pub struct Automaton {
    method: Method,
    /// The last pattern selects lines. The first finds spans, if those are wanted.
    patterns: Vec<LazyPattern>,
    branches: Amortized<Option<Branches>>,
    chain: OnceLock<Option<Chain>>,
}

impl Automaton {
    pub fn new(hir: Hir, query: &Query) -> Result<Automaton, Diagnostic> {
        let (whole, method) = (query.within_extent(hir), query.method);
        let trimmed =
            (method == Method::Auto).then(|| if query.is_ordered() { trim(&simplify(&whole)) } else { trim(&whole) });
        let trimmed = trimmed.filter(|trimmed| *trimmed != whole);
        let branches = Amortized::new(trimmed.as_ref().unwrap_or(&whole).nodes().count() * PARTS_PER_SPLIT_NODE);
        let trees = (query.spans || trimmed.is_none()).then_some(whole).into_iter().chain(trimmed);
        let tier = (method == Method::Nfa).then_some(Tier::Nfa);
        let options = Options { plain: method != Method::Auto, tier, longest: !query.is_ordered(), ..query.options() };
        let patterns = trees.map(|tree| LazyPattern::new(tree, 1, options.clone())).collect::<Result<_, _>>()?;
        Ok(Automaton { method, patterns, branches, chain: OnceLock::new() })
    }

    pub fn searcher(&self) -> AutomatonSearcher<'_> {
        AutomatonSearcher {
            automaton: self,
            dfa: LineDfa::new(self.selecting()),
            lanes: Lanes::new(&self.selecting().program().tables),
            span_caches: RefCell::new(line_dfa::caches(&self.patterns[0])),
            asking_caches: RefCell::new(line_dfa::caches(self.selecting())),
            scratch: Heap::default(),
        }
    }

    fn selecting(&self) -> &LazyPattern {
        &self.patterns[self.patterns.len() - 1]
    }

    /// Returns a filter for each branch, if that selects lines sooner than one filter for the whole pattern.
    pub(super) fn branches(&self, text: &[u8]) -> Option<&Branches> {
        let (program, cost) = (self.selecting().program(), self.selecting().planned(0)?.search().cost);
        self.branches.get(text.len(), || Branches::new(&program.tree, program.alphabet.utf8, cost))?.as_ref()
    }

    pub(super) fn chain(&self, text: &[u8]) -> Option<&Chain> {
        let (program, suits) =
            (self.selecting().program(), self.method == Method::Auto && text.len() >= FEWEST_CHAINED_BYTES);
        suits.then(|| self.chain.get_or_init(|| Chain::new(&program.tree, program.alphabet.utf8)))?.as_ref()
    }
}

/// The part of the engine that each thread has.
pub struct AutomatonSearcher<'a> {
    automaton: &'a Automaton,
    pub(super) dfa: LineDfa<'a>,
    lanes: Lanes<'a>,
    span_caches: RefCell<Caches>,
    asking_caches: RefCell<Caches>,
    /// The NFA's working memory is kept, because zeroing it for each line would cost more than searching the line.
    scratch: Heap,
}

impl AutomatonSearcher<'_> {
    /// Adds the ends of the lines that match, until `ends` has at least `most`.
    pub fn select(&mut self, text: &[u8], most: usize, ends: &mut Vec<usize>) {
        match self.automaton.method {
            _ if !self.automaton.selecting().program().alphabet.conditions.is_empty() => {
                self.select_asking(text, most, ends)
            }
            Method::Nfa => self.select_by_nfa(text, most, ends),
            _ => self.select_by_dfa(text, most, ends),
        }
    }

    fn select_by_dfa(&mut self, text: &[u8], most: usize, ends: &mut Vec<usize>) {
        let (automaton, dfa) = (self.automaton, &mut self.dfa);
        let filter = automaton.selecting().planned(text.len()).map(Plan::filter);
        let filter = filter.filter(|filter| !matches!(filter, AnyFilter::Everywhere));
        let (mut at, mut filter_state) = (0, FilterState::default());
        let (mut backoff, mut last_false_start) = (Backoff::default(), 0);
        let (mut chain, known) = (automaton.chain(text), ends.len());
        let branches = automaton.branches(text);
        while at < text.len() && ends.len() < most {
            let found = ends.len() - known;
            let is_dense = chain.is_some() && found >= FEWEST_DENSE_MATCHES && found * WIDEST_DENSE_GAP > at;
            if let Some(branches) = branches {
                match branches.next_line(dfa, text, at, &mut backoff) {
                    Ok(end) => {
                        ends.push(end);
                        at = end;
                        continue;
                    }
                    Err(resume) if resume == text.len() => return,
                    Err(resume) => at = resume,
                }
            } else if let (Some(filter), false) = (filter, is_dense) {
                // There is no line after the last line end.
                let next = filter.next_start(text, at, &mut filter_state);
                let Some(start) = next.filter(|&start| start < text.len()) else { return };
                let run = dfa.run(text, start);
                if run.end != NONE {
                    at = line_end(text, run.end);
                    ends.push(at);
                    continue;
                }
                backoff.skipped(start - std::mem::replace(&mut last_false_start, start));
                backoff.false_alarm(start, false_start_cost(run.stop - start), FILTER);
                if start >= backoff.paused_until {
                    at = start + 1;
                    continue;
                }
                at = start;
            }
            let lines = at..line_end(text, text.len().min(backoff.paused_until.max(at + FILTER.pause)));
            at = lines.end;
            let mut by_dfa = |range, ends: &mut _| self.lanes.select(dfa, text, range, ends);
            match chain {
                Some(quick) => chain = chain.filter(|_| quick.select(text, lines, by_dfa, ends)),
                None => by_dfa(lines, ends),
            }
        }
    }

    /// Selects by the engine's own loop, which is the one that can answer the questions of a pattern with tests.
    fn select_asking(&mut self, text: &[u8], most: usize, ends: &mut Vec<usize>) {
        let (pattern, mut at) = (self.automaton.selecting(), 0);
        let mut iteration = pattern.iteration(text);
        while ends.len() < most {
            // There is no line after the last line end.
            let end = pattern.next_end(&self.asking_caches, text, at, &mut iteration);
            let Some(end) = end.filter(|&end| end < text.len()) else { return };
            at = line_end(text, end);
            ends.push(at);
        }
    }

    fn select_by_nfa(&mut self, text: &[u8], most: usize, ends: &mut Vec<usize>) {
        let nfa = self.automaton.selecting().dfa().nfa;
        let (mut at, mut guard) = (0, self.lend_scratch());
        while at < text.len() && ends.len() < most {
            at = match simulate::run(&nfa, text, at, true, &mut guard, &mut []) {
                Ok(Span { start, .. }) if start == text.len() => break,
                Ok(Span { end, .. }) => {
                    ends.push(line_end(text, end));
                    ends[ends.len() - 1]
                }
                Err(resume) => resume,
            };
        }
        self.keep_scratch(guard);
    }

    fn lend_scratch(&mut self) -> Guard {
        let mut guard = Guard::new(0);
        guard.scratch().heap = std::mem::take(&mut self.scratch);
        guard
    }

    fn keep_scratch(&mut self, mut guard: Guard) {
        if guard.doomed_at.is_none() {
            self.scratch = std::mem::take(&mut guard.scratch().heap);
        }
    }

    /// Works like [`super::LineSearcher::matches`].
    pub fn matches(&mut self, text: &[u8], mut each: impl FnMut(usize, usize)) {
        let pattern = &self.automaton.patterns[0];
        let mut iteration = pattern.iteration(text);
        iteration.spans.state.guard = self.lend_scratch();
        while let Some(Span { start, end }) = pattern.next(&self.span_caches, text, &mut iteration) {
            // There is no line after the last line end.
            if start < text.len() {
                each(start, end);
            }
        }
        self.keep_scratch(iteration.spans.state.guard);
    }
}
