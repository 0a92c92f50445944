//! Searches for any pattern, with the lazy DFA or the NFA.
//!
//! To select lines, the filter proposes starts and the DFA tries each. Where that loses time, the DFA reads a range of
//! lines once from all starts, which keeps the search linear. A pattern that is a chain of classes uses bit masks for
//! such ranges, and where many lines match. Spans come from the same loop and guard as in generated code.

use super::branches::Branches;
use super::chain::Chain;
use super::lanes::Lanes;
use super::lazy_dfa::{DfaStart, LazyDfa};
use super::line_ends::line_end;
use super::prefilter::{Amortized, FILTER, Starts, false_start_cost};
use super::query::{Method, Query};
use crate::runs;
use ere_core::automata::alphabet::Alphabet;
use ere_core::automata::lookup::AlphabetTables;
use ere_core::automata::nfa::{Nfa, NfaTables};
use ere_core::automata::thompson;
use ere_core::bitmask::runs::ClassRepeat;
use ere_core::diagnostic::Diagnostic;
use ere_core::filter::{self, offer::Offer};
use ere_core::hir::Hir;
use ere_core::trim::trim;
use ere_runtime::engine::prefilter::backoff::Backoff;
use ere_runtime::engine::prefilter::filter::{FilterState, Prefilter as _};
use ere_runtime::engine::search::guard::{Guard, SLOW_FALLBACK, Scratch};
use ere_runtime::engine::search::matches::{MatchBlock, Spans};
use ere_runtime::engine::search::searcher::Searcher;
use ere_runtime::engine::search::simulate;
use ere_runtime::engine::span::{NONE, Span};
use ere_runtime::engine::utf8::boundary_from;
use std::cell::RefCell;
use std::sync::OnceLock;

/// Larger trees take longer to plan than a filter for them saves.
const MOST_PLANNED_NODES: usize = 1 << 20;
/// A repeat of characters of several lengths, such as `\w+`, takes as long to plan as this many parts.
const PARTS_PER_UNEVEN_REPEAT: usize = 4 << 10;
/// Choosing a factor for each branch takes as long, for each node, as planning this many parts.
const PARTS_PER_SPLIT_NODE: usize = 16;
/// The planner gives up after about this many uneven repeats, so more of them cost nothing.
const MOST_UNEVEN_REPEATS: usize = 32;
/// On shorter texts, planning for blocks of matches costs more than it saves.
const FEWEST_BATCHED_BYTES: usize = 512;
/// On shorter texts, building a chain costs more than it saves.
const FEWEST_CHAINED_BYTES: usize = 4 << 10;
/// A chain beats the filter once this many lines have matched, on average within `WIDEST_DENSE_GAP` bytes.
const FEWEST_DENSE_MATCHES: usize = 32;
const WIDEST_DENSE_GAP: usize = 256;

/// A pattern with its filters, which are planned once enough text has been searched.
#[derive(Debug)]
struct PlannedPattern {
    hir: Hir,
    filter: Option<Amortized<Offer>>,
    branches: Amortized<Option<Branches>>,
}

impl PlannedPattern {
    fn new(hir: Hir, method: Method, utf8: bool) -> PlannedPattern {
        let nodes = hir.nodes().count();
        let is_uneven = |part: &Hir| matches!(part, Hir::Set(_)) && part.bytes(utf8).fixed().is_none();
        let uneven = hir.nodes().filter(|node| matches!(node, Hir::Repeat { sub, .. } if is_uneven(sub))).count();
        let parts = nodes + uneven.min(MOST_UNEVEN_REPEATS) * PARTS_PER_UNEVEN_REPEAT;
        let filter = (method == Method::Auto && nodes <= MOST_PLANNED_NODES).then(|| Amortized::new(parts));
        PlannedPattern { hir, filter, branches: Amortized::new(nodes * PARTS_PER_SPLIT_NODE) }
    }

    fn filter(&self, text: &[u8], utf8: bool) -> Option<&Offer> {
        self.filter.as_ref()?.get(text.len(), || filter::best_native(&self.hir, utf8))
    }

    fn starts(&self, text: &[u8], utf8: bool) -> Starts<'_> {
        Starts::new(self.filter(text, utf8).map(|offer| &offer.filter))
    }

    /// Returns a filter for each branch, if that selects lines sooner than one filter for the whole pattern.
    fn branches(&self, text: &[u8], utf8: bool) -> Option<&Branches> {
        let Offer { cost, .. } = self.filter(&[], utf8)?;
        self.branches.get(text.len(), || Branches::new(&self.hir, utf8, *cost))?.as_ref()
    }
}

/// The part of the engine that threads share.
#[derive(Debug)]
pub struct Automaton {
    method: Method,
    /// The last pattern selects lines. The first finds spans, if those are wanted.
    patterns: Vec<PlannedPattern>,
    may_be_empty: bool,
    alphabet: Alphabet,
    tables: AlphabetTables,
    nfa: Nfa,
    nfa_tables: NfaTables,
    runs: OnceLock<Option<ClassRepeat>>,
    chain: OnceLock<Option<Chain>>,
}

impl Automaton {
    pub fn new(hir: Hir, query: &Query) -> Result<Automaton, Diagnostic> {
        let whole = query.extent.around(hir);
        let trimmed = (query.method == Method::Auto).then(|| trim(&whole)).filter(|trimmed| *trimmed != whole);
        let trees: Vec<Hir> = (query.spans || trimmed.is_none()).then_some(whole).into_iter().chain(trimmed).collect();
        let alphabet = Alphabet::new(&trees, &query.options())?;
        let nfa = thompson::build(&trees, &alphabet);
        Ok(Automaton {
            method: query.method,
            may_be_empty: trees[0].chars().min == 0,
            patterns: trees.into_iter().map(|hir| PlannedPattern::new(hir, query.method, !query.bytes)).collect(),
            tables: alphabet.tables(),
            nfa_tables: nfa.tables(&alphabet),
            alphabet,
            nfa,
            runs: OnceLock::new(),
            chain: OnceLock::new(),
        })
    }

    pub fn searcher(&self) -> AutomatonSearcher<'_> {
        let dfa = RefCell::new(LazyDfa::new(&self.nfa, &self.alphabet, &self.tables));
        AutomatonSearcher { automaton: self, dfa, lanes: Lanes::new(&self.tables), scratch: None }
    }

    fn selecting(&self) -> &PlannedPattern {
        &self.patterns[self.patterns.len() - 1]
    }

    pub(super) fn branches(&self, text: &[u8]) -> Option<&Branches> {
        self.selecting().branches(text, self.alphabet.utf8)
    }

    pub(super) fn chain(&self, text: &[u8]) -> Option<&Chain> {
        let suits = self.method == Method::Auto && text.len() >= FEWEST_CHAINED_BYTES;
        suits.then(|| self.chain.get_or_init(|| Chain::new(&self.selecting().hir, self.alphabet.utf8)))?.as_ref()
    }
}

/// The part of the engine that each thread has.
#[derive(Debug)]
pub struct AutomatonSearcher<'a> {
    automaton: &'a Automaton,
    pub(super) dfa: RefCell<LazyDfa<'a>>,
    lanes: Lanes<'a>,
    /// The NFA's working memory is kept, because zeroing it for each line would cost more than searching the line.
    scratch: Option<Scratch>,
}

impl AutomatonSearcher<'_> {
    /// Adds the ends of the lines that match, until `ends` has at least `most`.
    pub fn select(&mut self, text: &[u8], most: usize, ends: &mut Vec<usize>) {
        let starts = self.automaton.selecting().starts(text, self.automaton.alphabet.utf8);
        match self.automaton.method {
            Method::Nfa => self.select_by_nfa(text, most, ends),
            _ => self.select_by_dfa(&starts, text, most, ends),
        }
    }

    fn select_by_dfa(&mut self, starts: &Starts, text: &[u8], most: usize, ends: &mut Vec<usize>) {
        let (automaton, dfa) = (self.automaton, self.dfa.get_mut());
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
            } else if !starts.is_everywhere() && !is_dense {
                let Some(start) = starts.filter.next_start(text, at, &mut filter_state) else { return };
                let run = dfa.run::<true>(DfaStart::Trimmed, text, start);
                if run.end != NONE {
                    at = line_end(text, run.end);
                    ends.push(at);
                    continue;
                }
                backoff.skipped(start - std::mem::replace(&mut last_false_start, start));
                backoff.false_alarm(start, false_start_cost(run.stop - start), FILTER);
                if start == text.len() || start >= backoff.paused_until {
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

    fn select_by_nfa(&mut self, text: &[u8], most: usize, ends: &mut Vec<usize>) {
        let nfa = self.automaton.nfa_tables.view(&self.automaton.tables);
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
        Guard { scratch: self.scratch.take(), ..Guard::new(0) }
    }

    fn keep_scratch(&mut self, guard: Guard) {
        if guard.doomed_at.is_none() {
            self.scratch = guard.scratch;
        }
    }

    /// Works like [`super::LineSearcher::matches`].
    pub fn matches(&mut self, text: &[u8], mut each: impl FnMut(usize, usize)) {
        let automaton @ Automaton { method, patterns, alphabet, tables, .. } = self.automaton;
        let suits_blocks = *method == Method::Auto && text.len() >= FEWEST_BATCHED_BYTES;
        let repeat = suits_blocks.then(|| automaton.runs.get_or_init(|| ClassRepeat::new(&patterns[0].hir, alphabet)));
        let find_block = repeat.and_then(Option::as_ref).map(|repeat| {
            |text: &[u8], at: usize, found: &mut MatchBlock| runs::find_block(repeat, tables, text, at, found)
        });
        let mut spans = Spans::default();
        spans.state.guard = self.lend_scratch();
        let nfa = automaton.nfa_tables.view(tables);
        let run = |text: &[u8], start: usize, _: bool| self.dfa.borrow_mut().run::<false>(DfaStart::Whole, text, start);
        let simulate =
            |text: &[u8], start, any, guard: &mut Guard| simulate::run(&nfa, text, start, any, guard, &mut []);
        let searcher = Searcher {
            filter: patterns[0].starts(text, alphabet.utf8).filter,
            automaton: (*method != Method::Nfa).then_some(run),
            // The guard does not see the progress that blocks make, and a repeated class is linear without it.
            fallback: find_block.is_none().then_some(simulate),
            prices: SLOW_FALLBACK,
            leading: None,
            boundary_from: (automaton.may_be_empty && alphabet.utf8).then_some(boundary_from),
        };
        while let Some(Span { start, end }) = spans.next(text, find_block, |state| searcher.advance(text, state, false))
        {
            // There is no line after the last line end.
            if start < text.len() {
                each(start, end);
            }
        }
        self.keep_scratch(spans.state.guard);
    }
}
