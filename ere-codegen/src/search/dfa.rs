//! The minimal DFA as direct code.

use crate::direct::{Action, Entry, Machine, MachineState, Next};
use crate::unit::Unit;
use ere_core::automata::alphabet::Alphabet;
use ere_core::automata::dfa::{self, Dfa};
use ere_runtime::engine::automata::alphabet::EDGE;

pub(super) const GIVE_UP: &str = "return anchored::Run { end, stop: at };";
pub(super) const END_HERE: &str = "return anchored::Run { end: at, stop: at };";
/// Notes a match that the next character has confirmed, before that is read.
pub(super) const ACCEPT_AND_GO_ON: &str = "if any {\nreturn anchored::Run { end: at, stop: at };\n}\nend = at;";

/// Adds the DFA as a `RunFn`, and gives its name.
pub fn write(dfa: &Dfa, alphabet: &Alphabet, unit: &mut Unit) -> String {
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

fn longest_match(state: &dfa::DfaState, alphabet: &Alphabet) -> MachineState {
    let accepts = state.accepts.map(|pattern| pattern.is_some());
    let leave = |kind: u8| if accepts[usize::from(kind)] { END_HERE } else { GIVE_UP };
    let mut code = MachineState {
        otherwise: leave(alphabet.stray_kind()).into(),
        at_end: leave(EDGE).into(),
        ..MachineState::default()
    };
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
                code.add(class, Action { code: ACCEPT_AND_GO_ON.into(), overrides: true }, Next::State(next.index()));
            }
            Some(next) => code.add(class, Action::default(), Next::State(next.index())),
            None if leave(kind) != leave(alphabet.stray_kind()) => {
                code.add(class, Action::default(), Next::Leave(leave(kind).into()))
            }
            None => {}
        }
    }
    code
}
