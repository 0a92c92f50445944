//! Searches for a compiled pattern, with its tier's automaton run from tables.

use crate::filters::PlannedFilter;
use crate::runs;
use ere_core::automata::alphabet::AlphabetTables;
use ere_core::automata::nfa::NfaTables;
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
    alphabet: AlphabetTables,
    nfa: NfaTables,
}

/// Evaluates `$body` with `$verifier` bound to the verifier of the interpreter's tier.
macro_rules! with_verifier {
    ($interpreter:expr, $verifier:ident => $body:expr) => {{
        let Interpreter { compiled, alphabet, nfa } = $interpreter;
        let nfa = nfa.view(alphabet);
        match &compiled.engine {
            Engine::Direct(_, table) | Engine::Table(_, table) => {
                let table = table.view(alphabet);
                with_verifier!(@guard compiled, &table, &table, $verifier => $body)
            }
            Engine::BitParallel(masks) => {
                let masks = masks.view(alphabet);
                with_verifier!(@guard compiled, &masks, &nfa, $verifier => $body)
            }
            Engine::Nfa => {
                let $verifier = Simulated::<_, 0>(&nfa);
                $body
            }
        }
    }};
    (@guard $compiled:ident, $quick:expr, $stepped:expr, $verifier:ident => $body:expr) => {
        if $compiled.plan.guarded {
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
        with_verifier!(self, verifier => {
            let searcher = Searcher { filter: PlannedFilter(&plan.filter), verifier, leading: &plan.leading, may_be_empty, utf8 };
            searcher.search::<ANY, K>(text, progress, sink);
        });
    }

    fn is_full_match(&self, text: &[u8]) -> bool {
        with_verifier!(self, verifier => verifier.is_full_match(text))
    }
}

impl Interpreter {
    /// Builds the tables.
    pub fn new(compiled: Compiled) -> Interpreter {
        Interpreter { alphabet: compiled.alphabet.tables(), nfa: compiled.nfa.tables(&compiled.alphabet), compiled }
    }

    /// Adds the next matches to an empty batch, as `Spans::next` asks.
    pub fn fill(&self, text: &[u8], progress: &mut Progress, batch: &mut Batch) {
        match &self.compiled.plan.runs {
            Some(repeat) => runs::fill(repeat, &self.alphabet, self, text, progress, batch),
            None => self.search::<false, _>(text, progress, batch),
        }
    }
}
