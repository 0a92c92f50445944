//! The code that decides a start, in each tier.

use crate::direct::{Action, Entry, Machine, Next, State, inlining};
use crate::unit::Unit;
use ere_core::automata::alphabet::Alphabet;
use ere_core::automata::dfa::{self, Dfa};
use ere_core::automata::nfa::Nfa;
use ere_core::automata::tiers::Engine;
use ere_core::limits;
use ere_runtime::engine::automata::alphabet::{EDGE, OTHER};
use ere_runtime::engine::search::searcher::STACK_STATES;
use ere_runtime::engine::search::simulate::scratch_words;

const GIVE_UP: &str = "return anchored::Run { end, stop: at };";
const END_HERE: &str = "return anchored::Run { end: at, stop: at };";

/// An expression for the verifier, and whether it needs a heap.
pub fn verifier(engine: &Engine, nfa: &Nfa, alphabet: &Alphabet, guarded: bool, unit: &mut Unit) -> (String, bool) {
    let quick = match engine {
        Engine::Direct(dfa, _) => direct(dfa, alphabet, unit),
        Engine::Table(_, table) => unit.dfa_table(table, alphabet),
        Engine::BitParallel(masks) => unit.bit_parallel(masks, alphabet),
        Engine::Nfa => return simulated(&unit.nfa(nfa, alphabet), nfa.nodes.len()),
    };
    let (slow, needs_heap) = match engine {
        _ if !guarded => return (format!("searcher::Unguarded({quick})"), false),
        Engine::Direct(dfa, table) => simulated(&unit.dfa_table(table, alphabet), dfa.states.len()),
        Engine::Table(dfa, _) => simulated(&quick, dfa.states.len()),
        Engine::BitParallel(_) | Engine::Nfa => simulated(&unit.nfa(nfa, alphabet), nfa.nodes.len()),
    };
    (format!("guard::Guarded({quick}, {slow})"), needs_heap)
}

fn simulated(automaton: &str, states: usize) -> (String, bool) {
    if states <= STACK_STATES && scratch_words(states) * 8 <= limits::STACK_SCRATCH {
        return (format!("simulate::Simulated::<_, {{ simulate::scratch_words({states}) }}>({automaton})"), false);
    }
    (format!("simulate::Simulated::<_, 0>({automaton})"), true)
}

/// Writes the DFA as a function, and gives a value that calls it.
fn direct(dfa: &Dfa, alphabet: &Alphabet, unit: &mut Unit) -> String {
    let entry = Entry::by_kind_before(dfa.entries[0], GIVE_UP, alphabet, unit);
    let states = dfa.states.iter().map(|state| longest_match(state, alphabet)).collect();
    let body = Machine { alphabet, is_valid_utf8: false, entry, states }.to_code(unit);
    let inlining = inlining(dfa.states.len());
    emit!(
        unit.code,
        "
        /// The minimal DFA. It finds the longest match that starts at `at`, or with `any` the first.
        {inlining}
        fn run(text: &[u8], mut at: usize, any: bool) -> anchored::Run {{
            let mut end = span::NONE;
            {body}}}

        struct Dfa;

        impl anchored::Anchored for Dfa {{
            #[inline(always)]
            fn run<const ANY: bool>(&self, text: &[u8], start: usize) -> anchored::Run {{
                run(text, start, ANY)
            }}
        }}"
    );
    "Dfa".into()
}

fn longest_match(state: &dfa::State, alphabet: &Alphabet) -> State {
    let accepts = state.accepts.map(|pattern| pattern.is_some());
    let leave = |kind: u8| if accepts[usize::from(kind)] { END_HERE } else { GIVE_UP };
    let mut code = State { otherwise: leave(OTHER).into(), at_end: leave(EDGE).into(), ..State::default() };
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
