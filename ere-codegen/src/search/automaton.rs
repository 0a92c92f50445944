//! The code that decides a start, in each tier.

use crate::direct::{Action, Entry, Machine, Next, State};
use crate::unit::Unit;
use ere_core::automata::alphabet::Alphabet;
use ere_core::automata::dfa::{self, Dfa};
use ere_core::automata::nfa::Nfa;
use ere_core::automata::tiers::Engine;
use ere_core::limits;
use ere_runtime::engine::automata::alphabet::{EDGE, OTHER};
use ere_runtime::engine::search::guard::STACK_STATES;
use ere_runtime::engine::search::simulate::scratch_words;

const GIVE_UP: &str = "return anchored::Run { end, stop: at };";
const END_HERE: &str = "return anchored::Run { end: at, stop: at };";

/// The functions that decide a start, as the fields of a `Searcher`.
pub struct Verifier {
    pub automaton: Option<String>,
    pub fallback: Option<String>,
    pub needs_heap: bool,
}

/// Adds the functions for `engine`, with a fallback if it is `guarded` or is nothing else.
pub fn write(engine: &Engine, nfa: &Nfa, alphabet: &Alphabet, guarded: bool, unit: &mut Unit) -> Verifier {
    let (automaton, stepped) = match engine {
        Engine::Direct(dfa, table) => {
            (Some(direct(dfa, alphabet, unit)), guarded.then(|| (unit.dfa_table(table, alphabet), dfa.states.len())))
        }
        Engine::Table(dfa, table) => {
            let table = unit.dfa_table(table, alphabet);
            (Some(from_data(&table, unit)), guarded.then_some((table, dfa.states.len())))
        }
        Engine::BitParallel(masks) => {
            let masks = unit.bit_parallel(masks, alphabet);
            (Some(from_data(&masks, unit)), guarded.then(|| (unit.nfa(nfa, alphabet), nfa.nodes.len())))
        }
        Engine::Nfa => (None, Some((unit.nfa(nfa, alphabet), nfa.nodes.len()))),
    };
    let (fallback, needs_heap) = stepped.map(|(stepped, states)| simulation(&stepped, states, unit)).unzip();
    Verifier { automaton, fallback, needs_heap: needs_heap == Some(true) }
}

/// Adds a `Fallback`, and gives its name and whether it needs a heap.
fn simulation(automaton: &str, states: usize, unit: &mut Unit) -> (String, bool) {
    let fits_stack = states <= STACK_STATES && scratch_words(states) * 8 <= limits::STACK_SCRATCH;
    let scratch = if fits_stack { format!("[0; simulate::scratch_words({states})]") } else { "[]".into() };
    let name = unit.fresh_name("fallback");
    emit!(
        unit.code,
        "
        /// Runs from every start at once, which is slow but linear on any text.
        fn {name}(
            text: &[u8],
            start: usize,
            goal: guard::Goal,
            guard: &mut guard::Guard,
        ) -> Result<span::Span, usize> {{
            simulate::run({automaton}, text, start, goal, guard, &mut {scratch})
        }}"
    );
    (name, !fits_stack)
}

/// Adds a `RunFn` for an automaton that is a constant, and gives its name.
fn from_data(automaton: &str, unit: &mut Unit) -> String {
    let name = unit.fresh_name("run");
    emit!(
        unit.code,
        "\nfn {name}(text: &[u8], at: usize, any: bool) -> anchored::Run {{\n{automaton}.run(text, at, any)\n}}"
    );
    name
}

/// Adds the DFA as a `RunFn`, and gives its name.
fn direct(dfa: &Dfa, alphabet: &Alphabet, unit: &mut Unit) -> String {
    let entry = Entry::by_kind_before(dfa.entries[0], GIVE_UP, alphabet, unit);
    let states = dfa.states.iter().map(|state| longest_match(state, alphabet)).collect();
    let body = Machine { alphabet, is_valid_utf8: false, entry, states }.to_code(unit);
    let name = unit.fresh_name("run");
    emit!(
        unit.code,
        "
        /// The minimal DFA. It finds the longest match that starts at `at`, or with `any` the first.
        fn {name}(text: &[u8], mut at: usize, any: bool) -> anchored::Run {{
            let mut end = span::NONE;
            {body}}}"
    );
    name
}

fn longest_match(state: &dfa::State, alphabet: &Alphabet) -> State {
    let accepts = state.accepts.map(|pattern| pattern.is_some());
    let leave = |kind: u8| if accepts[usize::from(kind)] { END_HERE } else { GIVE_UP };
    let mut code = State { otherwise: leave(OTHER).into(), at_end: leave(EDGE).into(), ..State::default() };
    code.otherwise_fails = code.otherwise == GIVE_UP;
    let always_accepts = !accepts.contains(&false);
    if always_accepts && !state.edges.is_empty() {
        code.on_arrival = format!("if any {{\n{END_HERE}\n}}");
        code.on_reading = "end = at;".into();
    }
    for class in alphabet.ids() {
        let kind = alphabet.kinds[class.index()];
        match state.next(class) {
            Some(next) if accepts[usize::from(kind)] && !always_accepts => {
                code.add(class, Action { code: "end = at;".into(), overrides: true }, Next::State(next.index()));
            }
            Some(next) => code.add(class, Action::default(), Next::State(next.index())),
            None if leave(kind) != leave(OTHER) => code.add(class, Action::default(), Next::Leave(leave(kind).into())),
            None => {}
        }
    }
    code
}
