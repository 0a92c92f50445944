//! Prints what the search of a stream needs besides the usual search.

use super::{filter, groups, verifier};
use crate::code::{join, optional, position};
use crate::unit::Unit;
use ere_core::filter::offer::Filter;
use ere_core::plan::fallback::fits_stack;
use ere_core::program::{Anchored, Automaton, Beginnings, Stream};
use ere_core::{Compiled, limits};

/// Adds the constant `STREAM`, if the program has a plan for streams. `searcher` is an expression for its `Searcher`.
pub fn write(compiled: &Compiled, searcher: &str, unit: &mut Unit) {
    let program = &compiled.program;
    let Some(Stream { beginnings, is_guarded, has_assertions, groups_look_ahead }) = &program.stream else { return };
    emit!(
        unit.code,
        "
        fn next_in_window(text: &[u8], state: &mut searcher::SearchState, horizon: &mut horizon::Horizon) -> Option<span::Span> {{
            horizon.next_match(&{searcher}, text, state)
        }}"
    );
    let blind_spot = match &program.search.filter {
        Filter::Inner(head, _) => format!("Head({})", filter::named_head(head, unit)),
        Filter::TextEnd(..) => "Anywhere".into(),
        _ => "NearEnd".into(),
    };
    let beginnings = beginnings.iter().map(|Beginnings { reverse, longest }| {
        let reverse = unit.dfa_table(&reverse.table, &reverse.alphabet);
        format!("horizon::Beginnings {{ reverse: {reverse}, longest: {} }},\n", position(*longest))
    });
    let beginnings = join(beginnings, "");
    let automaton = resumable(compiled.automaton(), *is_guarded, unit);
    emit!(
        unit.code,
        "
        pub const STREAM: &window::StreamProgram<'static> = &window::StreamProgram {{
            next_match: &next_in_window,
            find_block: {},
            blind_spot: horizon::BlindSpot::{blind_spot},
            beginnings: &[
                {beginnings}],
            automaton: {automaton},
            simulation: {},
            has_assertions: {has_assertions},
            groups_look_ahead: {groups_look_ahead},
            groups: pieces::StreamGroups {{ count: {}, names: &[{}], write: &{} }},
        }};",
        if program.runs.is_some() { "if vector::PAYS { Some(&find_block) } else { None }" } else { "None" },
        optional(is_guarded.then_some("&simulate_in_window")),
        compiled.group_count(),
        groups::names(compiled),
        groups::writer(compiled),
    );
}

/// An expression for a `&dyn paused::Resumable`. If it `is_guarded`, this also adds `simulate_in_window`.
fn resumable(Automaton { alphabet, nfa, anchored, .. }: &Automaton, is_guarded: bool, unit: &mut Unit) -> String {
    let (stepped, states, resumable) = match anchored {
        Anchored::Direct(_, table) | Anchored::Table(_, table) => {
            let name = unit.dfa_table(table, alphabet);
            (name.clone(), table.states(), name)
        }
        _ => {
            let (name, nodes) = (unit.nfa(nfa, alphabet), nfa.nodes.len());
            let is_small = fits_stack(nodes) && nfa.char_nodes() <= limits::INLINE_STREAM_CHARACTERS;
            unit.uses_heap |= !is_small;
            unit.needs_heap |= !is_small;
            let words = if is_small { format!("{{ paused::run_words({nodes}) }}") } else { "0".into() };
            (name.clone(), nodes, format!("&paused::ResumableNfa::<{words}>(*{name})"))
        }
    };
    if is_guarded {
        let scratch = verifier::scratch(states, unit);
        emit!(
            unit.code,
            "
            fn simulate_in_window(text: &[u8], start: usize, guard: &mut guard::Guard) -> Result<span::Span, usize> {{
                simulate::run_in_window({stepped}, text, start, guard, &mut {scratch})
            }}"
        );
    }
    resumable
}
