//! The functions that decide a program's conditions.

use super::asking;
use crate::unit::Unit;
use ere_core::automata::conditions::{Checker, Conditions};
use ere_core::hir::Side;
use ere_core::plan::fallback::fits_stack;
use ere_runtime::engine::automata::conditions::Remembered;

/// A look-ahead with up to this many states is direct code. As for a set's branches, rustc then takes about 20 ms.
const MOST_DIRECT_STATES: usize = 64;

/// Adds a function for each condition. This must come before the automata that ask about them.
pub fn write(conditions: &Conditions, unit: &mut Unit) {
    unit.has_many_alphabets |= conditions.deciders.len() > 1;
    for decider in &conditions.deciders {
        let check = checker(conditions.checker(decider), unit);
        let body = match decider.remembered {
            None => format!("{check}(text, at, true, memo).end != span::NONE"),
            Some(Remembered { side, row, rows, is_innermost }) => {
                (unit.uses_heap, unit.needs_heap, unit.has_memo) = (true, true, true);
                let Checker { nfa, alphabet, .. } = conditions.sweeper(decider);
                format!(
                    "let condition = conditions::Remembered {{ side: asking::Side::{side:?}, row: {row}, rows: {rows}, is_innermost: {is_innermost} }};
                    let ask = |condition: usize, at: usize, memo: &mut conditions::Memo| {}(condition, text, at, memo);
                    memo.holds(condition, text, at, |memo| {check}(text, at, true, memo), || *{}, &ask)",
                    unit.dispatcher(alphabet),
                    unit.nfa(nfa, alphabet),
                )
            }
        };
        let name = unit.name_condition(&decider.condition);
        emit!(
            unit.code,
            "\n#[inline]\nfn {name}(text: &[u8], at: usize, memo: &mut conditions::Memo) -> bool {{\n{body}\n}}"
        );
    }
}

/// Adds a function that runs `checker`, and gives its name.
pub fn checker(Checker { side, alphabet, nfa, dfa, .. }: &Checker, unit: &mut Unit) -> String {
    let states = nfa.nodes.len();
    let body = match dfa {
        Some(dfa) if *side == Side::Ahead && dfa.states.len() <= MOST_DIRECT_STATES && dfa.fits_direct_code() => {
            asking::direct(dfa, alphabet, unit)
        }
        Some(dfa) => asking::by_table(dfa, *side, alphabet, unit),
        None if nfa.is_leftmost_first => simulated(&unit.nfa(nfa, alphabet), states, &unit.asker(alphabet), unit),
        None => {
            let scratch = if fits_stack(states) {
                format!("[0; conditions::walk_words({states})]")
            } else {
                unit.scratch(states)
            };
            let (nfa, ask) = (unit.nfa(nfa, alphabet), unit.asker(alphabet));
            format!("conditions::check_by_nfa({nfa}, asking::Side::{side:?}, text, at, &mut {scratch}, &mut {ask})")
        }
    };
    add_run("check", if dfa.is_some() { "#[inline]" } else { "#[inline(never)]" }, &body, unit)
}

/// An expression that simulates the constant `nfa` from one start, with `ask` for its questions.
pub fn simulated(nfa: &str, states: usize, ask: &str, unit: &mut Unit) -> String {
    format!(
        "simulate::run_anchored(&asking::Answered::new({nfa}, &mut {ask}), text, at, any, &mut {})",
        unit.scratch(states)
    )
}

/// Adds a function like a `RunFn` that also takes a memo, and gives its name.
pub fn add_run(wanted: &str, attribute: &str, body: &str, unit: &mut Unit) -> String {
    let name = unit.fresh_name(wanted);
    let parameters = "text: &[u8], at: usize, any: bool, memo: &mut conditions::Memo";
    emit!(unit.code, "\n{attribute}\nfn {name}({parameters}) -> anchored::Run {{\n{}\n}}", body.trim_end());
    name
}
