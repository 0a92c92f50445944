//! Runs a pattern's program as it is.

use crate::filters::{self, RunningFilter};
use crate::verifier::{self, FallbackFn, RunFn};
use crate::{groups, runs, stream};
use ere_core::Compiled;
use ere_core::program::{Program, Search};
use ere_runtime::engine::automata::conditions::Memo;
use ere_runtime::engine::prefilter::any::AnyFilter;
use ere_runtime::engine::prefilter::edges::search_back;
use ere_runtime::engine::search::guard::Guard;
use ere_runtime::engine::search::matches::{MatchBlock, Spans};
use ere_runtime::engine::search::searcher::{SearchState, Searcher};
use ere_runtime::engine::search::tiling::Tiling;
use ere_runtime::engine::span::{NONE, Span};
use ere_runtime::engine::stream::window::StreamProgram;

type RunningSearcher<'a> = Searcher<'a, RunningFilter<'a>, RunFn<'a>, FallbackFn<'a>>;

/// A program that is ready to search.
pub struct Interpreter<'a> {
    compiled: &'a Compiled,
    searcher: RunningSearcher<'a>,
    write_slots: Box<groups::WriteAll<'a>>,
}

impl<'a> Interpreter<'a> {
    pub fn new(compiled: &'a Compiled) -> Self {
        let program = &compiled.program;
        Interpreter {
            compiled,
            searcher: verifier::searcher(
                filters::running(&program.search.filter),
                &program.search.verifier,
                &program.conditions,
            ),
            write_slots: groups::slot_writer(&program.groups, &program.conditions),
        }
    }

    pub fn is_match(&self, text: &[u8]) -> bool {
        let Program { any_match: Some(search), conditions, .. } = &self.compiled.program else {
            return find(&self.compiled.program.search, &self.searcher, text, 0, true).is_some();
        };
        find(search, &verifier::searcher(filters::running(&search.filter), &search.verifier, conditions), text, 0, true)
            .is_some()
    }

    pub fn is_full_match(&self, text: &[u8]) -> bool {
        let longest = self.compiled.program.full_match.as_ref().unwrap_or(self.compiled.automaton());
        verifier::automaton(longest, &self.compiled.program.conditions)(text, 0, false).end == text.len()
    }

    /// The first match that starts at or after `at`.
    pub fn find_at(&self, text: &[u8], at: usize) -> Option<Span> {
        find(&self.compiled.program.search, &self.searcher, text, at, false)
    }

    pub fn find_iter(&self, text: &[u8]) -> impl Iterator<Item = Span> {
        self.find_iter_guarded_by(text, Guard::new(0))
    }

    /// Like `find_iter`, with a guard that may have tripped already.
    pub fn find_iter_guarded_by(&self, text: &[u8], guard: Guard) -> impl Iterator<Item = Span> {
        let (alphabet, mut spans) = (self.compiled.automaton().packed_alphabet(), Spans::default());
        spans.state.guard = guard;
        let find_block = Some(|text: &[u8], at: usize, found: &mut MatchBlock| match &self.compiled.program {
            Program { runs: Some(repeat), .. } => runs::find_block(repeat, alphabet, text, at, found),
            Program { tiling: Some(tables), .. } => {
                Tiling { alphabet: alphabet.view(), columns: &tables.columns, short: &tables.short }
                    .find_block(text, at, found)
            }
            _ => at,
        });
        std::iter::from_fn(move || spans.next(text, find_block, |state| self.searcher.advance(text, state, false)))
    }

    /// Lends `work` what it takes to search a stream, if the pattern was compiled with the option `stream`.
    pub fn with_stream<R>(&self, work: impl FnOnce(&StreamProgram) -> R) -> Option<R> {
        stream::with_program(self.compiled, &self.searcher, &*self.write_slots, work)
    }

    /// The start and the end of each group of the match at `span`. Both are `NONE` for a group that is unset.
    pub fn slots(&self, text: &[u8], span: Span) -> Option<Vec<usize>> {
        let mut slots = vec![NONE; 2 * self.compiled.group_count()];
        ((self.write_slots)(text, span, &mut slots, &mut Memo::default()) == span.end).then_some(slots)
    }
}

fn find(search: &Search, searcher: &RunningSearcher, text: &[u8], at: usize, any: bool) -> Option<Span> {
    let has_filter = !matches!(search.filter, AnyFilter::TextEnd(..));
    let from_end = search.reverse.as_deref().and_then(|reverse| search_back(reverse, has_filter, text, at, any));
    from_end.unwrap_or_else(|| searcher.advance(text, &mut SearchState::new(at), any))
}
