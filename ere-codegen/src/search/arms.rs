//! The function that says which of several patterns is the first to match a whole text.

use crate::direct::{Action, Entry, Machine, MachineState, Next, inlining};
use crate::unit::Unit;
use ere_core::automata::arms::Arms;

const NO_ARM: &str = "return usize::MAX;";

/// Adds `first_arm`, which gives the pattern's index or `usize::MAX`.
pub fn write(arms: &Arms, unit: &mut Unit) {
    let Arms { dfa, alphabet, .. } = arms;
    let (attribute, body) = match &arms.table {
        Some(table) => {
            let winners = dfa.states.iter().flat_map(|state| state.accepts[0].unwrap_or(u32::MAX).to_le_bytes());
            let winners = unit.table("WINNERS", &winners.collect::<Vec<u8>>());
            let table = unit.dfa_table(table, alphabet);
            (
                "#[inline]",
                format!(
                    "{table}.state_after(text, span::Span::new(0, text.len())).map_or(usize::MAX, |state| alphabet::read32(&{winners}, state))\n"
                ),
            )
        }
        None => {
            let states = dfa.states.iter().map(|state| {
                let at_end = state.accepts[0].map_or(NO_ARM.into(), |arm| format!("return {arm};"));
                let mut code =
                    MachineState { otherwise: NO_ARM.into(), otherwise_fails: true, at_end, ..MachineState::default() };
                state
                    .edges
                    .iter()
                    .for_each(|edge| code.add(edge.class, Action::default(), Next::State(edge.target.index())));
                code
            });
            let entry =
                Entry::only(dfa.entries[0][0].map_or(Next::Leave(NO_ARM.into()), |start| Next::State(start.index())));
            let machine = Machine { alphabet, is_valid_utf8: alphabet.utf8, entry, states: states.collect() };
            (inlining(dfa.states.len()), format!("let mut at = 0;\n{}", machine.to_code(unit)))
        }
    };
    emit!(unit.code, "{attribute}\npub fn first_arm(text: &[u8]) -> usize {{\n{body}}}");
}
