//! Searches for a compiled pattern, with its tier's automaton run from tables.

use crate::filters::PlannedFilter;
use crate::runs;
use ere_core::automata::alphabet::{Alphabet, AlphabetTables};
use ere_core::automata::nfa::{Nfa, NfaTables};
use ere_core::automata::tiers::Engine;
use ere_core::compile::Compiled;
use ere_runtime::engine::automata::anchored::Run;
use ere_runtime::engine::automata::stepped::Stepped;
use ere_runtime::engine::search::guard::{Goal, Guard};
use ere_runtime::engine::search::matches::{Found, Spans};
use ere_runtime::engine::search::searcher::{Progress, Searcher};
use ere_runtime::engine::search::simulate;
use ere_runtime::engine::simd::skip::skip_while;
use ere_runtime::engine::span::Span;
use ere_runtime::engine::utf8::boundary_from;

/// A compiled pattern with its tables. Direct code is run from the table of the same DFA.
#[derive(Clone, Debug)]
pub struct Interpreter {
    /// The pattern.
    pub compiled: Compiled,
    search: Tables,
    full_match: Option<Tables>,
}

#[derive(Clone, Debug)]
struct Tables {
    alphabet: AlphabetTables,
    nfa: NfaTables,
}

impl Tables {
    fn new(nfa: &Nfa, alphabet: &Alphabet) -> Tables {
        Tables { alphabet: alphabet.tables(), nfa: nfa.tables(alphabet) }
    }
}

impl Interpreter {
    /// Builds the tables.
    pub fn new(compiled: Compiled) -> Interpreter {
        let full_match = compiled.full_match.as_ref().map(|full| Tables::new(&full.nfa, &full.alphabet));
        Interpreter { search: Tables::new(&compiled.nfa, &compiled.alphabet), full_match, compiled }
    }

    /// Whether there is a match.
    pub fn is_match(&self, text: &[u8]) -> bool {
        self.searcher(&self.compiled.engine, &self.search).advance(text, &mut Progress::new(0), true).is_some()
    }

    /// Whether the whole text matches.
    pub fn is_full_match(&self, text: &[u8]) -> bool {
        let own = self.compiled.full_match.as_ref().map(|full| &full.engine).zip(self.full_match.as_ref());
        let (engine, tables) = own.unwrap_or((&self.compiled.engine, &self.search));
        match self.searcher(engine, tables) {
            Searcher { automaton: Some(run), .. } => run(text, 0, false).end == text.len(),
            Searcher { fallback, .. } => fallback.is_some_and(|simulate| {
                simulate(text, 0, Goal::LongestAnchored, &mut Guard::new(0)) == Ok((0, text.len()))
            }),
        }
    }

    /// The first match that starts at or after `at`.
    pub fn find_at(&self, text: &[u8], at: usize) -> Option<Span> {
        self.searcher(&self.compiled.engine, &self.search).advance(text, &mut Progress::new(at), false)
    }

    /// Every match.
    pub fn find_iter(&self, text: &[u8]) -> impl Iterator<Item = Span> {
        let (searcher, mut spans) = (self.searcher(&self.compiled.engine, &self.search), Spans::default());
        let find_block = self.compiled.plan.runs.as_ref().map(|repeat| {
            |text: &[u8], at: usize, found: &mut Found| runs::find_block(repeat, &self.search.alphabet, text, at, found)
        });
        std::iter::from_fn(move || spans.next(text, find_block, |progress| searcher.advance(text, progress, false)))
    }

    fn searcher<'a>(&'a self, engine: &'a Engine, Tables { alphabet, nfa }: &'a Tables) -> DynamicSearcher<'a> {
        let (plan, nfa) = (&self.compiled.plan, nfa.view(alphabet));
        let (automaton, fallback): (Option<Automaton>, Fallback) = match engine {
            Engine::Direct(_, table) | Engine::Table(_, table) => {
                let table = table.view(alphabet);
                (Some(Box::new(move |text, at, any| table.run(text, at, any))), simulation(table))
            }
            Engine::BitParallel(masks) => {
                let masks = masks.view(alphabet);
                (Some(Box::new(move |text, at, any| masks.run(text, at, any))), simulation(nfa))
            }
            Engine::Nfa => (None, simulation(nfa)),
        };
        Searcher {
            filter: PlannedFilter::new(&plan.filter),
            fallback: (plan.guarded || automaton.is_none()).then_some(fallback),
            automaton,
            leading: (!plan.leading.is_empty()).then_some((skip_while, &plan.leading)),
            boundary_from: (plan.lengths.min == 0 && self.compiled.alphabet.utf8).then_some(boundary_from),
        }
    }
}

type Automaton<'a> = Box<dyn Fn(&[u8], usize, bool) -> Run + 'a>;
type Fallback<'a> = Box<dyn Fn(&[u8], usize, Goal, &mut Guard) -> Result<Span, usize> + 'a>;
type DynamicSearcher<'a> = Searcher<'a, PlannedFilter<'a>, Automaton<'a>, Fallback<'a>>;

fn simulation<'a>(automaton: impl Stepped + 'a) -> Fallback<'a> {
    Box::new(move |text, start, goal, guard| simulate::run(&automaton, text, start, goal, guard, &mut []))
}
