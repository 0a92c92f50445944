//! A pattern's automata and fallback as closures, put together as generated code has them.

use ere_core::automata::lookup::AlphabetTables;
use ere_core::automata::nfa::NfaTables;
use ere_core::automata::tiers::{Automata, Engine};
use ere_core::plan::retries::Retries;
use ere_core::split::Split;
use ere_runtime::engine::automata::anchored::Run;
use ere_runtime::engine::prefilter::filter::Everywhere;
use ere_runtime::engine::search::guard::Guard;
use ere_runtime::engine::search::searcher::Searcher;
use ere_runtime::engine::search::unanchored::UnanchoredDfa;
use ere_runtime::engine::search::{simulate, split};
use ere_runtime::engine::simd::skip::skip_while;
use ere_runtime::engine::span::{NONE, Span};

pub type Automaton<'a> = Box<dyn Fn(&[u8], usize, bool) -> Run + 'a>;
pub type Fallback<'a> = Box<dyn Fn(&[u8], usize, bool, &mut Guard) -> Result<Span, usize> + 'a>;
type Branch<'a> = split::Branch<'a, Automaton<'a>, Fallback<'a>>;

/// What the engine reads besides the automata themselves. Direct code is run from the table of the same DFA.
#[derive(Clone, Debug)]
pub struct Tables {
    pub alphabet: AlphabetTables,
    nfa: NfaTables,
    /// For a split pattern.
    branches: Vec<Tables>,
}

impl Tables {
    pub fn new(Automata { alphabet, nfa, engine, .. }: &Automata) -> Tables {
        let branches = if let Engine::Split(split) = engine { &split.branches[..] } else { &[] };
        let branches = branches.iter().map(|branch| Tables::new(&branch.automata)).collect();
        Tables { alphabet: alphabet.tables(), nfa: nfa.tables(alphabet), branches }
    }

    /// What decides a start.
    pub fn automaton<'a>(&'a self, automata: &'a Automata) -> Automaton<'a> {
        let (nfa, is_leftmost_first) = (self.nfa.view(&self.alphabet), automata.nfa.is_leftmost_first);
        let simulate = move |text: &[u8], at, any| simulate::run_anchored(&nfa, text, at, any, &mut []);
        let exact: Automaton = match &automata.engine {
            Engine::Direct(_, table) | Engine::Table(_, table) => {
                Box::new(|text, at, any| table.view(&self.alphabet).run(text, at, any))
            }
            Engine::Split(split) => {
                let branches = self.branches(split);
                Box::new(move |text, at, any| {
                    split::Split { branches: &branches, is_leftmost_first }.run(text, at, any)
                })
            }
            Engine::BitParallel(masks) => Box::new(move |text, at, any| {
                let run = masks.view(&self.alphabet).run(text, at, any || is_leftmost_first);
                if !is_leftmost_first || any || run.end == NONE { run } else { simulate(text, at, any) }
            }),
            Engine::Nfa => Box::new(simulate),
        };
        let Some(relaxed) = &automata.relaxed else { return exact };
        Box::new(move |text, at, any| {
            let limit = at.saturating_add(relaxed.exact);
            let run = relaxed.table.view(&self.alphabet).run_before(text, at, limit, any);
            if run.stop < limit { run } else { exact(text, at, any) }
        })
    }

    /// A searcher without a filter.
    pub fn searcher<'a>(
        &'a self,
        automata: &'a Automata,
        retries: &'a Retries,
    ) -> Searcher<'a, Everywhere, Automaton<'a>, Fallback<'a>> {
        Searcher {
            filter: Everywhere,
            automaton: Some(self.automaton(automata)),
            fallback: retries.is_guarded.then(|| self.fallback(automata, retries)),
            prices: retries.prices(),
            leading: (!retries.leading.is_empty()).then_some((skip_while, &retries.leading)),
            boundary_from: None,
        }
    }

    fn fallback<'a>(&'a self, automata: &'a Automata, retries: &'a Retries) -> Fallback<'a> {
        let (alphabet, nfa) = (&self.alphabet, self.nfa.view(&self.alphabet));
        let required: Vec<&[(u8, u8)]> = retries.required.iter().map(Vec::as_slice).collect();
        Box::new(move |text, start, any, guard| {
            guard.require(text, start, &required)?;
            match (&retries.unanchored, &automata.engine) {
                (Some(unanchored), _) => {
                    let (forward, reverse) = (&unanchored.forward.view(alphabet), &unanchored.reverse.view(alphabet));
                    UnanchoredDfa { forward, reverse }.run(text, start, any, guard)
                }
                (_, Engine::Direct(_, table) | Engine::Table(_, table)) => {
                    simulate::run(&table.view(alphabet), text, start, any, guard, &mut [])
                }
                (_, Engine::BitParallel(masks)) => {
                    let start = simulate::skip_ahead(&masks.view(alphabet), text, start, guard)?;
                    simulate::run(&nfa, text, start, any, guard, &mut [])
                }
                (_, Engine::Split(_) | Engine::Nfa) => simulate::run(&nfa, text, start, any, guard, &mut []),
            }
        })
    }

    /// The search with the filter of the branches.
    pub fn split_search<'a>(
        &'a self,
        split: &'a Split,
        is_leftmost_first: bool,
        simulate: Fallback<'a>,
    ) -> Fallback<'a> {
        let branches = self.branches(split);
        Box::new(move |text, start, any, guard| {
            let (whole, factors) = (split::Split { branches: &branches, is_leftmost_first }, split.pairs.view());
            whole.search(&factors, |start, guard| simulate(text, start, any, guard), (text, start, any), guard)
        })
    }

    fn branches<'a>(&'a self, split: &'a Split) -> Vec<Branch<'a>> {
        let view = |(branch, tables): (&'a ere_core::split::Branch, &'a Tables)| Branch {
            head: branch.head.view(),
            is_anchored: branch.is_anchored,
            searcher: tables.searcher(&branch.automata, &branch.retries),
        };
        split.branches.iter().zip(&self.branches).map(view).collect()
    }
}
