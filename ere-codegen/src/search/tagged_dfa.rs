//! The tagged DFA as direct code.

use crate::code::join;
use crate::direct::{Action, Entry, Machine, MachineState, Next, kind_name};
use crate::unit::Unit;
use ere_core::automata::alphabet::Alphabet;
use ere_core::groups::detours::detours;
use ere_core::groups::tagged_dfa::{self, Assignment, TaggedDfa, Value};

const STOP: &str = "break 'run;";

/// Statements that find the longest match that starts at `start` and ends by `end`. They leave its
/// `tags`, and its end or `NONE` in `end`.
pub fn statements(dfa: &TaggedDfa, alphabet: &Alphabet, unit: &mut Unit) -> String {
    let entry = Entry::by_kind_before(dfa.starts, STOP, alphabet, unit);
    let states = dfa.states.iter().zip(detours(dfa, alphabet));
    let states = states.map(|(state, detour)| MachineState { detour, ..tagging_state(state, alphabet) }).collect();
    let body = Machine { alphabet, is_valid_utf8: false, entry, states }.to_code_for_fields(unit);

    let mut locals = String::new();
    if dfa.states.iter().any(tagged_dfa::TaggedState::looks_ahead) {
        locals = format!("let after = {}.kind_after(text, end);\n", unit.alphabet(alphabet));
    }
    locals.extend(dfa.registers().iter().map(|register| format!("let mut r{register} = span::NONE;\n")));

    format!(
        "{locals}let text = &text[..end];
        let (mut at, mut end, mut tags) = (start, span::NONE, [0; {}]);
        // The tagged DFA
        'run: {{
            {body}}}\n",
        dfa.tags
    )
}

fn tagging_state(state: &tagged_dfa::TaggedState, alphabet: &Alphabet) -> MachineState {
    let accept = |kind: u8| match &state.results[usize::from(kind)] {
        Some(tags) => format!("tags = [{}];\nend = at;\n", join(tags.iter().map(value), ", ")),
        None => String::new(),
    };
    let stray = alphabet.stray_kind();
    let mut code = MachineState {
        otherwise: STOP.into(),
        otherwise_fails: accept(stray).is_empty(),
        at_end: STOP.into(),
        ..MachineState::default()
    };
    if !state.looks_ahead() {
        code.on_reading = accept(stray);
        state
            .edges
            .iter()
            .for_each(|edge| code.add(edge.class, assign(&edge.assignments, value), Next::State(edge.target.index())));
        return code;
    }
    let exceptions = alphabet.seen_kinds().into_iter().filter(|&kind| accept(kind) != accept(stray));
    let exceptions = exceptions.map(|kind| format!("if after == {} {{\n{}{STOP}\n}}\n", kind_name(kind), accept(kind)));
    code.otherwise = accept(stray) + STOP;
    code.at_end = join(exceptions, "") + &code.otherwise;
    let mut edges = state.edges.iter().peekable();
    for class in alphabet.ids() {
        let accepted = accept(alphabet.kinds[class.index()]);
        match edges.next_if(|edge| edge.class == class) {
            Some(edge) => {
                let Action { code: assigned, overrides } = assign(&edge.assignments, value);
                let action = Action { overrides: overrides && accepted.is_empty(), code: accepted + &assigned };
                code.add(class, action, Next::State(edge.target.index()));
            }
            None if accepted != accept(stray) => code.add(class, Action::default(), Next::Leave(accepted + STOP)),
            None => {}
        }
    }
    code
}

/// Makes `assignments` all at once. `value` spells each side.
pub fn assign(assignments: &[Assignment], value: fn(&Value) -> String) -> Action {
    let name = |register: usize| value(&Value::Register(register));
    let is_read = |register: usize| assignments.iter().any(|other| other.value == Value::Register(register));
    let overrides = !assignments.iter().any(|assignment| is_read(assignment.register));
    let code = if overrides {
        join(assignments.iter().map(|one| format!("{} = {};", name(one.register), value(&one.value))), "\n")
    } else {
        let registers = join(assignments.iter().map(|assignment| name(assignment.register)), ", ");
        format!("({registers}) = ({});", join(assignments.iter().map(|assignment| value(&assignment.value)), ", "))
    };
    Action { code, overrides }
}

fn value(value: &Value) -> String {
    match value {
        Value::Register(register) => format!("r{register}"),
        Value::Here => "at".into(),
        Value::Unset => "span::NONE".into(),
    }
}
