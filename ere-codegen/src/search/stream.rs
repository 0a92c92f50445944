//! Prints what the search of a stream needs besides the usual search.

use super::verifier::{SPLIT, SPLIT_FALLBACK};
use super::{filter, groups};
use crate::code::{join, optional, position};
use crate::unit::Unit;
use ere_core::automata::alphabet::Alphabet;
use ere_core::plan::fallback::fits_stack;
use ere_core::program::{Automaton, Beginnings, Foresight, Stream};
use ere_core::{Compiled, limits};

/// Adds the constant `STREAM`, if the program has a plan for streams. `searcher` is an expression for its `Searcher`.
pub fn write(compiled: &Compiled, searcher: &str, unit: &mut Unit) {
    let program = &compiled.program;
    let Some(stream @ Stream { is_guarded, context, groups_look_ahead, .. }) = &program.stream else { return };
    let is_by_blocks = program.runs.is_some();
    let find_block =
        if is_by_blocks { "Some(find_block).filter(|_| vector::PAYS)" } else { "None::<matches::FindBlock>" };
    let call = match program.search.searching_split() {
        Some(split) => format!("by_branches({SPLIT}, {}, {SPLIT_FALLBACK}", filter::factors(&split.pairs, unit)),
        None => format!("by_filter(&{searcher}, {find_block}"),
    };
    let lookout = lookout(stream, unit);
    emit!(
        unit.code,
        "
        #[cfg_attr(not(debug_assertions), inline(always))]
        fn usual_search(search: &mut usual::UsualSearch, window: &[u8]) {{
            search.{call}, {lookout}, window);
        }}"
    );
    let automaton = resumable(compiled.automaton(), stream, unit);
    emit!(
        unit.code,
        "
        pub const STREAM: &window::StreamProgram<'static> = &window::StreamProgram {{
            usual_search: &usual_search,
            is_by_blocks: {is_by_blocks},
            automaton: {automaton},
            simulation: {},
            is_utf8: {},
            context: {context},
            margin: {},
            groups_look_ahead: {groups_look_ahead},
            groups: pieces::StreamGroups {{ count: {}, names: &[{}], write: &{} }},
        }};",
        optional(is_guarded.then_some("&simulate_in_window")),
        compiled.automaton().alphabet.utf8,
        stream.margin(),
        compiled.group_count(),
        groups::names(compiled),
        groups::writer(compiled),
    );
}

/// The name of a constant `horizon::Lookout`.
fn lookout(stream @ Stream { beginnings, heads, .. }: &Stream, unit: &mut Unit) -> String {
    let heads = heads
        .as_ref()
        .map(|heads| format!("&[{}]", join(heads.iter().map(|head| filter::named_head(head, unit)), ", ")));
    let beginnings = beginnings.iter().map(|Beginnings { reverse, longest }| {
        let reverse = unit.dfa_table(&reverse.table, &reverse.alphabet);
        format!("horizon::Beginnings {{ reverse: {reverse}, longest: {} }},\n", position(*longest))
    });
    let fields = format!(
        "beginnings: &[\n{}],\nheads: {},\nmargin: {},",
        join(beginnings, ""),
        optional(heads.as_deref()),
        stream.margin()
    );
    unit.constant("LOOKOUT", "horizon::Lookout<'static>", &format!("horizon::Lookout {{\n{fields}\n}}"))
}

/// An expression for a `&dyn paused::Resumable`. If the stream is guarded, this also adds `simulate_in_window`.
fn resumable(Automaton { alphabet, nfa, anchored, .. }: &Automaton, stream: &Stream, unit: &mut Unit) -> String {
    let (stepped, states, resumable) = match anchored.table().filter(|_| stream.foresight.is_none()) {
        Some(table) => {
            let name = unit.dfa_table(table, alphabet);
            (name.clone(), table.states(), name)
        }
        None => {
            let (name, nodes) = (unit.nfa(nfa, alphabet), nfa.nodes.len());
            let is_small = fits_stack(nodes) && nfa.char_nodes() <= limits::INLINE_STREAM_CHARACTERS;
            unit.uses_heap |= !is_small;
            unit.needs_heap |= !is_small;
            let words = if is_small { format!("{{ paused::run_words({nodes}) }}") } else { "0".into() };
            let tests = stream.foresight.as_ref().map(|foresight| tests(foresight, alphabet, unit));
            let resumable = format!("&paused::ResumableNfa::<{words}>(*{name}, {})", optional(tests.as_deref()));
            let answered =
                format!("&asking::Answered::new({name}, &mut |condition, at| holds_in_window(condition, text, at))");
            (if tests.is_some() { answered } else { name }, nodes, resumable)
        }
    };
    if stream.is_guarded {
        let (scratch, margin) = (unit.scratch(states), stream.margin());
        emit!(
            unit.code,
            "
            fn simulate_in_window(text: &[u8], start: usize, guard: &mut guard::Guard) -> Result<span::Span, usize> {{
                simulate::run_in_window({stepped}, text, {margin}, start, guard, &mut {scratch})
            }}"
        );
    }
    resumable
}

/// Adds `holds_in_window`, and gives an expression for a `paused::Tests`.
fn tests(Foresight { by_condition, for_groups, .. }: &Foresight, alphabet: &Alphabet, unit: &mut Unit) -> String {
    let call = format!("{}(condition, text, at, &mut conditions::Memo::default())", unit.dispatcher(alphabet));
    emit!(unit.code, "\nfn holds_in_window(condition: usize, text: &[u8], at: usize) -> bool {{\n{call}\n}}");
    format!("paused::Tests {{ holds: &holds_in_window, needs: &{by_condition:?}, groups_need: {for_groups} }}")
}
