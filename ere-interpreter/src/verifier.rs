//! Searches for a compiled pattern, with its tier's automaton run from tables.

use crate::automata::{Automaton, Fallback, Tables};
use crate::filters::PlannedFilter;
use crate::runs;
use ere_core::automata::tiers::Engine;
use ere_core::compile::Compiled;
use ere_runtime::engine::search::guard::Guard;
use ere_runtime::engine::search::matches::{Found, Spans};
use ere_runtime::engine::search::searcher::{Progress, Searcher};
use ere_runtime::engine::span::Span;
use ere_runtime::engine::utf8::boundary_from;

/// A compiled pattern with its tables.
#[derive(Clone, Debug)]
pub struct Interpreter {
    /// The pattern.
    pub compiled: Compiled,
    search: Tables,
    full_match: Option<Tables>,
}

impl Interpreter {
    /// Builds the tables.
    pub fn new(compiled: Compiled) -> Interpreter {
        Interpreter {
            search: Tables::new(&compiled.automata),
            full_match: compiled.full_match.as_ref().map(Tables::new),
            compiled,
        }
    }

    /// Whether there is a match.
    pub fn is_match(&self, text: &[u8]) -> bool {
        self.searcher().advance(text, &mut Progress::new(0), true).is_some()
    }

    /// Whether the whole text matches.
    pub fn is_full_match(&self, text: &[u8]) -> bool {
        let own = self.full_match.as_ref().zip(self.compiled.full_match.as_ref());
        let (tables, automata) = own.unwrap_or((&self.search, &self.compiled.automata));
        tables.automaton(automata)(text, 0, false).end == text.len()
    }

    /// The first match that starts at or after `at`.
    pub fn find_at(&self, text: &[u8], at: usize) -> Option<Span> {
        self.searcher().advance(text, &mut Progress::new(at), false)
    }

    /// Every match.
    pub fn find_iter(&self, text: &[u8]) -> impl Iterator<Item = Span> {
        self.find_iter_guarded_by(text, Guard::new(0))
    }

    /// The same, with a guard that may have tripped already.
    pub fn find_iter_guarded_by(&self, text: &[u8], guard: Guard) -> impl Iterator<Item = Span> {
        let (searcher, mut spans) = (self.searcher(), Spans::default());
        spans.progress.guard = guard;
        let find_block = self.compiled.plan.runs.as_ref().map(|repeat| {
            |text: &[u8], at: usize, found: &mut Found| runs::find_block(repeat, &self.search.alphabet, text, at, found)
        });
        std::iter::from_fn(move || spans.next(text, find_block, |progress| searcher.advance(text, progress, false)))
    }

    fn searcher(&self) -> Searcher<'_, PlannedFilter<'_>, Automaton<'_>, Fallback<'_>> {
        let Compiled { automata, plan, .. } = &self.compiled;
        let Searcher { automaton, fallback, prices, leading, .. } = self.search.searcher(automata, &plan.retries);
        Searcher {
            filter: PlannedFilter::new(&plan.filter),
            automaton: automaton.filter(|_| plan.tries_starts(automata)),
            fallback: fallback.map(|simulate| match &automata.engine {
                Engine::Split(split) if plan.uses_pairs => {
                    self.search.split_search(split, automata.nfa.is_leftmost_first, simulate)
                }
                _ => simulate,
            }),
            prices,
            leading,
            boundary_from: (plan.lengths.min == 0 && automata.alphabet.utf8).then_some(boundary_from),
        }
    }
}
