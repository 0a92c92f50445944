//! The code that decides a start, in each tier.

use super::split;
use crate::direct::{Action, Entry, Machine, Next, State};
use crate::unit::Unit;
use ere_core::automata::alphabet::Alphabet;
use ere_core::automata::dfa::{self, Dfa};
use ere_core::automata::tiers::{Automata, Engine};
use ere_core::plan::retries::fits_stack;
use ere_runtime::engine::automata::alphabet::{EDGE, OTHER};
use ere_runtime::engine::search::simulate;

const GIVE_UP: &str = "return anchored::Run { end, stop: at };";
const END_HERE: &str = "return anchored::Run { end: at, stop: at };";

/// Adds a `RunFn`, and gives its name.
pub fn write(Automata { alphabet, nfa, engine, relaxed, .. }: &Automata, unit: &mut Unit) -> String {
    let simulate = |unit: &mut Unit| {
        let (nfa, scratch) = (unit.nfa(nfa, alphabet), scratch(nfa.nodes.len(), unit));
        // Its scratch stays out of the frames of the quicker automata.
        add("#[inline(never)]\n", &format!("simulate::run_anchored({nfa}, text, at, any, &mut {scratch})"), unit)
    };
    let exact = match engine {
        Engine::Direct(dfa, _) => direct(dfa, alphabet, unit),
        Engine::Table(_, table) => from_data(&unit.dfa_table(table, alphabet), unit),
        Engine::Split(split) => from_data(&split::write(split, nfa.is_leftmost_first, unit), unit),
        Engine::BitParallel(masks) if nfa.is_leftmost_first => {
            let (masks, simulate) = (unit.bit_parallel(masks, alphabet), simulate(unit));
            let rest = format!("if any || first.end == span::NONE {{ first }} else {{ {simulate}(text, at, any) }}");
            add("", &format!("let first = {masks}.run(text, at, true);\n{rest}"), unit)
        }
        Engine::BitParallel(masks) => from_data(&unit.bit_parallel(masks, alphabet), unit),
        Engine::Nfa => simulate(unit),
    };
    let Some(relaxed) = relaxed else { return exact };
    let body = format!(
        "let limit = at.saturating_add({});
        let short = {}.run_before(text, at, limit, any);
        if short.stop < limit {{ short }} else {{ {exact}(text, at, any) }}",
        relaxed.exact,
        unit.dfa_table(&relaxed.table, alphabet)
    );
    add("/// Runs a DFA without the large counts, which is exact in a short run.\n", &body, unit)
}

/// An expression for the scratch of a simulation of so many states. It is empty if the heap must serve.
pub fn scratch(states: usize, unit: &mut Unit) -> String {
    unit.scratch_words = unit.scratch_words.max(simulate::scratch_words(states));
    if fits_stack(states) {
        return format!("[0; simulate::scratch_words({states})]");
    }
    (unit.uses_heap, unit.needs_heap) = (true, true);
    "[]".into()
}

/// The same for an automaton that is a constant.
fn from_data(automaton: &str, unit: &mut Unit) -> String {
    add("", &format!("{automaton}.run(text, at, any)"), unit)
}

fn add(heading: &str, body: &str, unit: &mut Unit) -> String {
    let name = unit.fresh_name("run");
    emit!(unit.code, "\n{heading}fn {name}(text: &[u8], at: usize, any: bool) -> anchored::Run {{\n{body}\n}}");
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

fn longest_match(state: &dfa::DfaState, alphabet: &Alphabet) -> State {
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
