//! Searches for a compiled pattern, with its tier's automaton run from tables.

use crate::filters::PlannedFilter;
use crate::runs;
use ere_core::automata::alphabet::{Alphabet, AlphabetTables};
use ere_core::automata::nfa::{Nfa, NfaTables};
use ere_core::automata::tiers::Engine;
use ere_core::compile::Compiled;
use ere_runtime::engine::search::guard::Guarded;
use ere_runtime::engine::search::matches::Batch;
use ere_runtime::engine::search::searcher::{Progress, Search, Searcher, Sink, Unguarded, Verify};
use ere_runtime::engine::search::simulate::Simulated;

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

/// Evaluates `$body` with `$verifier` bound to the verifier of an engine's tier.
macro_rules! with_verifier {
    ($engine:expr, $tables:expr, $guarded:expr, $verifier:ident => $body:expr) => {{
        let Tables { alphabet, nfa } = $tables;
        let nfa = nfa.view(alphabet);
        match $engine {
            Engine::Direct(_, table) | Engine::Table(_, table) => {
                let table = table.view(alphabet);
                with_verifier!(@guard $guarded, &table, &table, $verifier => $body)
            }
            Engine::BitParallel(masks) => {
                let masks = masks.view(alphabet);
                with_verifier!(@guard $guarded, &masks, &nfa, $verifier => $body)
            }
            Engine::Nfa => {
                let $verifier = Simulated::<_, 0>(&nfa);
                $body
            }
        }
    }};
    (@guard $guarded:expr, $quick:expr, $stepped:expr, $verifier:ident => $body:expr) => {
        if $guarded {
            let $verifier = Guarded($quick, Simulated::<_, 0>($stepped));
            $body
        } else {
            let $verifier = Unguarded($quick);
            $body
        }
    };
}

impl Search for Interpreter {
    fn search<const ANY: bool, K: Sink>(&self, text: &[u8], progress: &mut Progress, sink: &mut K) {
        let plan = &self.compiled.plan;
        let (may_be_empty, utf8) = (plan.lengths.min == 0, self.compiled.alphabet.utf8);
        with_verifier!(&self.compiled.engine, &self.search, plan.guarded, verifier => {
            let searcher = Searcher { filter: PlannedFilter(&plan.filter), verifier, leading: &plan.leading, may_be_empty, utf8 };
            searcher.search::<ANY, K>(text, progress, sink);
        });
    }

    fn is_full_match(&self, text: &[u8]) -> bool {
        let own = self.compiled.full_match.as_ref().map(|full| &full.engine).zip(self.full_match.as_ref());
        let (engine, tables) = own.unwrap_or((&self.compiled.engine, &self.search));
        with_verifier!(engine, tables, false, verifier => verifier.is_full_match(text))
    }
}

impl Interpreter {
    /// Builds the tables.
    pub fn new(compiled: Compiled) -> Interpreter {
        let full_match = compiled.full_match.as_ref().map(|full| Tables::new(&full.nfa, &full.alphabet));
        Interpreter { search: Tables::new(&compiled.nfa, &compiled.alphabet), full_match, compiled }
    }

    /// Adds the next matches to an empty batch, as `Spans::next` asks.
    pub fn fill(&self, text: &[u8], progress: &mut Progress, batch: &mut Batch) {
        match &self.compiled.plan.runs {
            Some(repeat) => runs::fill(repeat, &self.search.alphabet, self, text, progress, batch),
            None => self.search::<false, _>(text, progress, batch),
        }
    }
}
