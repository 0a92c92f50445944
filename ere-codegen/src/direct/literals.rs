//! Finds the rows of states that only spell a literal, which one comparison can replace.

use super::members::Members;
use super::{Machine, MachineState, Next};
use ere_runtime::engine::automata::anchored::LONGEST_LITERAL;

/// Some bytes, and the state that they lead to.
pub struct Literal {
    pub bytes: Vec<u8>,
    pub next: usize,
}

/// The one byte that a state takes, and the state that it leads to.
#[derive(Clone, Copy)]
struct Step {
    byte: u8,
    next: usize,
}

/// For each state, the literal of two bytes or more that it begins.
pub fn find(machine: &Machine, members: &Members) -> Vec<Option<Literal>> {
    let states = &machine.states;
    let mut ways_in = vec![0; states.len()];
    let branches = states.iter().flat_map(|state| &state.branches).map(|branch| &branch.next);
    for next in branches.chain(machine.entry.arms.iter().map(|arm| &arm.1)) {
        if let Next::State(target) = *next {
            ways_in[target] += 1;
        }
    }
    let steps: Vec<Option<Step>> = states.iter().map(|state| only_step(state, members)).collect();
    let literal = |first: usize| {
        let Step { byte, mut next } = steps[first]?;
        let mut bytes = vec![byte];
        while let Some(Step { byte, next: after }) = steps[next]
            && ways_in[next] == 1
            && states[next].on_arrival.is_empty()
            && states[next].on_reading.is_empty()
            && states[next].otherwise == states[first].otherwise
            && bytes.len() < LONGEST_LITERAL
        {
            bytes.push(byte);
            next = after;
        }
        (bytes.len() > 1).then_some(Literal { bytes, next })
    };
    (0..states.len()).map(literal).collect()
}

fn only_step(state: &MachineState, members: &Members) -> Option<Step> {
    let [branch] = &state.branches[..] else { return None };
    let Next::State(next) = branch.next else { return None };
    let bytes = members.narrow(&branch.classes);
    let is_one_byte = bytes.len() == 1 && members.wide(&branch.classes).is_empty();
    let is_simple =
        is_one_byte && branch.action.code.is_empty() && state.otherwise_fails && state.at_end == state.otherwise;
    bytes.iter().next().filter(|_| is_simple).map(|byte| Step { byte, next })
}
