//! RunFinder a plan from its data, on the same engine that generated code calls. This serves patterns
//! that are known only at run time, and tests that cannot afford rustc for each pattern.

use crate::automata::alphabet::AlphabetTables;
use crate::automata::nfa::NfaTables;
use crate::automata::tiers::Engine;
use crate::compile::Compiled;
use crate::groups::tagged_dfa::{TaggedDfa, Value};
use crate::groups::{GroupEngine, Groups, Slot};
use crate::plan::probes::Probe;
use crate::plan::{Factor, Filter, runs};
use ere_runtime::engine::captures::groups::Tagged;
use ere_runtime::engine::prefilter::filter::{self, Cursor, Scan};
use ere_runtime::engine::prefilter::probes::{FullOnly, Probes};
use ere_runtime::engine::search::guard::Guarded;
use ere_runtime::engine::search::matches::Batch;
use ere_runtime::engine::search::runs::{CharClass, Free, RunFinder, Wide, Words};
use ere_runtime::engine::search::searcher::{Progress, Search, Searcher, Sink, Unguarded, Verify};
use ere_runtime::engine::search::simulate::Simulated;
use ere_runtime::engine::simd::vector::{self, Simd, Source, Test, Window};
use ere_runtime::engine::span::{NONE, Span};

impl Test for Probe {
    #[inline(always)]
    fn test<S: Simd>(&self, simd: S, window: impl Source<S>, lane: usize) -> S::Mask {
        match *self {
            Probe::Byte(offset, value) => vector::Byte(offset, value).test(simd, window, lane),
            Probe::Masked(offset, keep, value) => vector::Masked(offset, keep, value).test(simd, window, lane),
            Probe::Between(offset, low, high) => vector::Between(offset, low, high).test(simd, window, lane),
            Probe::Buckets(ref tables) => vector::in_one_bucket(simd, tables, window, lane),
        }
    }
}

/// All of some probes, at least one.
#[derive(Clone, Copy)]
struct All<'a>(&'a [Probe]);

impl Test for All<'_> {
    #[inline(always)]
    fn test<S: Simd>(&self, simd: S, window: impl Source<S>, lane: usize) -> S::Mask {
        let mut mask = self.0[0].test(simd, window, lane);
        for probe in &self.0[1..] {
            mask = simd.both(mask, probe.test(simd, window, lane));
        }
        mask
    }
}

impl Scan for Factor {
    fn scan(&self, text: &[u8], from: usize, limit: usize, cursor: &mut Cursor) {
        match self {
            Factor::Grams(grams) => grams.view().scan(text, from, limit, cursor),
            Factor::Probes { quick, full } if quick.is_empty() => {
                Probes { quick: FullOnly, full: All(full) }.scan(text, from, limit, cursor);
            }
            Factor::Probes { quick, full } => {
                Probes { quick: All(quick), full: All(full) }.scan(text, from, limit, cursor)
            }
        }
    }
}

impl filter::Prefilter for &Filter {
    #[inline]
    fn next_start(&self, text: &[u8], at: usize, limit: usize, cursor: &mut Cursor) -> Result<usize, usize> {
        match self {
            Filter::Everywhere => filter::Everywhere.next_start(text, at, limit, cursor),
            Filter::TextStart => filter::TextStart.next_start(text, at, limit, cursor),
            Filter::TextEnd(longest) => filter::TextEnd(*longest).next_start(text, at, limit, cursor),
            Filter::Prefix(factor) => filter::Prefix(factor).next_start(text, at, limit, cursor),
            Filter::LineStart(factor) => filter::LineStart(factor).next_start(text, at, limit, cursor),
            Filter::Inner(head, factor) => head.view(factor).next_start(text, at, limit, cursor),
        }
    }
}

/// A class of a runs plan, with the alphabet that it was made for.
struct RunClass<'a>(&'a runs::Members, &'a AlphabetTables);

impl CharClass for RunClass<'_> {
    #[inline(always)]
    fn members<S: Simd>(&self, simd: S, window: &Window) -> (u64, u64) {
        let narrow = All(std::slice::from_ref(&self.0.narrow));
        let Some(runs::Wide { pairs, whole_leads, long_leads, classes }) = &self.0.wide else {
            return (narrow.block(simd, window), 0);
        };
        let (whole_leads, long_leads, alphabet) = (*whole_leads, *long_leads, &self.1.view());
        Wide { narrow, pairs, whole_leads, long_leads, alphabet, classes }.members(simd, window)
    }
}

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
            let searcher = Searcher { filter: &plan.filter, verifier, leading: &plan.leading, may_be_empty, utf8 };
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
            Some(runs) => runs.fill(&self.alphabet, self, text, progress, batch),
            None => self.search::<false, _>(text, progress, batch),
        }
    }
}

impl runs::ClassRepeat {
    /// Adds the next matches to an empty batch. `search` is the same pattern's ordinary search.
    pub fn fill(
        &self,
        alphabet: &AlphabetTables,
        search: &impl Search,
        text: &[u8],
        progress: &mut Progress,
        batch: &mut Batch,
    ) {
        let (class, counts) = (RunClass(&self.class, alphabet), self.counts);
        match &self.bounds {
            runs::Bounds::Free => RunFinder { class, bounds: Free, counts }.fill(search, text, progress, batch),
            runs::Bounds::Words(words) => {
                let bounds = Words(words.as_ref().map(|words| RunClass(words, alphabet)));
                RunFinder { class, bounds, counts }.fill(search, text, progress, batch);
            }
        }
    }
}

type FindTags<'a> = dyn Fn(&[u8], Span) -> Option<Vec<usize>> + 'a;

impl Groups {
    /// The slots of the match at `span`, with [`NONE`] for a group that is unset.
    pub fn interpret(&self, text: &[u8], span: Span) -> Option<Vec<usize>> {
        self.interpreter()(text, span)
    }

    /// As [`Groups::interpret`], with the tables built once for many matches.
    pub fn interpreter(&self) -> impl Fn(&[u8], Span) -> Option<Vec<usize>> {
        let find_tags: Box<FindTags> = match &self.engine {
            GroupEngine::Offsets => Box::new(|_, _| Some(Vec::new())),
            GroupEngine::Dfa(alphabet, dfa) => {
                let tables = alphabet.tables();
                Box::new(move |text, span| run_tagged_dfa(dfa, &tables, text, span))
            }
            GroupEngine::Nfa(alphabet, tagged) => {
                let (tables, nodes, threads) = (alphabet.tables(), tagged.nfa.tables(alphabet), tagged.threads());
                Box::new(move |text, span| {
                    let mut tags = vec![NONE; self.tags];
                    let engine = Tagged::<0> { nfa: nodes.view(&tables), depth: tagged.depth, threads };
                    engine.run(text, span, &mut tags).then_some(tags)
                })
            }
        };
        move |text, span| Some(self.slots_from(&find_tags(text, span)?, span))
    }

    fn slots_from(&self, tags: &[usize], span: Span) -> Vec<usize> {
        let value = |slot: &Slot| match *slot {
            Slot::AfterStart(gap) => span.0 + gap,
            Slot::BeforeEnd(gap) => span.1 - gap,
            Slot::AfterTag(tag, gap) => tags[tag] + gap,
        };
        self.slots.iter().map(value).collect()
    }
}

fn run_tagged_dfa(dfa: &TaggedDfa, alphabet: &AlphabetTables, text: &[u8], (mut at, end): Span) -> Option<Vec<usize>> {
    let alphabet = alphabet.view();
    let mut state = &dfa.states[dfa.starts[alphabet.kind_before(text, at) as usize]?.index()];
    let mut registers = rustc_hash::FxHashMap::default();
    loop {
        let (place, length) = alphabet.place(text, at, 0);
        let evaluate = |value: &Value| match value {
            Value::Register(register) => registers.get(register).copied().unwrap_or(NONE),
            Value::Here => at,
            Value::Unset => NONE,
        };
        if at >= end {
            return Some(state.results[place.after as usize].as_ref()?.iter().map(evaluate).collect());
        }
        let edge = state.edges.iter().find(|edge| edge.class.index() == place.class)?;
        let assigned: Vec<(usize, usize)> = edge.assignments.iter().map(|(to, value)| (*to, evaluate(value))).collect();
        registers.extend(assigned);
        (state, at) = (&dfa.states[edge.target.index()], at + length);
    }
}
