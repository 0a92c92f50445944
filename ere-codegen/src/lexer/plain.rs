//! A lexer's DFA for people to read: a `match` with one arm for each transition.

use super::rules::{self, Storage};
use crate::code::{Code, join};
use crate::direct::plain::{byte_pattern, can_spell, pattern};
use ere_core::automata::dfa::{DfaState, StateId};
use ere_core::byteset::ByteSet;
use ere_core::charset::CharSet;
use ere_core::lexer::Plan;
use ere_runtime::engine::automata::alphabet::{EDGE, OTHER};
use std::collections::BTreeMap;

/// Whether the DFA is small enough to be written so. If not, a plain lexer has plain direct code and a table.
pub fn fits(plan: &Plan) -> bool {
    let is_spelled = |state: &DfaState| can_spell(transitions(state, plan).iter().map(|one| &one.characters));
    plan.is_direct && plan.keywords.tables.is_empty() && plan.dfa.states.iter().all(is_spelled)
}

/// Adds the type `Rules`. `has_turns` says whether the scanner has that part.
pub fn write(plan: &Plan, storage: Storage, has_turns: bool, code: &mut Code) {
    let (states, is_utf8) = (|| plan.dfa.states.iter().enumerate(), plan.alphabet.utf8);
    let (mut steps, mut loops) = (String::new(), String::new());
    for (number, state) in states() {
        for Transition { characters, target } in transitions(state, plan) {
            steps += &format!("({number}, {}) => {},\n", pattern(&characters, is_utf8), target.index());
            let bytes = looping_bytes(&characters, is_utf8);
            if target.index() == number && !bytes.is_empty() {
                let test = format!("matches!(byte, {})", byte_pattern(&bytes));
                loops += &format!("{number} => text.iter().take_while(|byte| {test}).count(),\n");
            }
        }
    }
    let mut accepting: BTreeMap<u32, Vec<usize>> = BTreeMap::new();
    for (number, state) in states() {
        state.accepts[usize::from(OTHER)].into_iter().for_each(|rule| accepting.entry(rule).or_default().push(number));
    }
    let accepted = accepting.iter().map(|(rule, states)| format!("{} => {rule},\n", join(states, " | ")));
    emit!(
        code,
        "/// The minimal DFA, with the state numbers of `ere explain --spec`.
        #[derive(Clone, Default)]
        pub struct Rules;

        impl Transitions for Rules {{
            fn first_state(condition: u16, before: Option<char>) -> usize {{
                {first_state}
            }}

            #[inline(always)]
            fn step(state: usize, character: char) -> usize {{
                match (state, {character}) {{
                    {steps}_ => NOTHING,
                }}
            }}

            fn loop_length(state: usize, text: &[u8]) -> usize {{
                match state {{
                    {loops}_ => 0,
                }}
            }}

            fn accepted(state: usize, _: Option<char>) -> usize {{
                match state {{
                    {accepted}_ => NOTHING,
                }}
            }}

            fn is_open(state: usize) -> bool {{
                {is_open}
            }}

            fn is_endless(state: usize) -> bool {{
                {is_endless}
            }}
        }}

        impl RuleSet for Rules {{
            {members}
        }}",
        first_state = first_state(plan),
        character = if is_utf8 { "character" } else { "character as u8" },
        accepted = join(accepted, ""),
        is_open = is_among(states().map(|(_, state)| !state.edges.is_empty())),
        is_endless = is_among(plan.endless.iter().copied()),
        members = rules::shared_members(plan, storage, has_turns),
    );
}

struct Transition {
    characters: CharSet,
    target: StateId,
}

fn transitions(state: &DfaState, plan: &Plan) -> Vec<Transition> {
    let classes = |target: StateId| state.edges.iter().filter(move |edge| edge.target == target).map(|edge| edge.class);
    let transition = |target| Transition { characters: plan.alphabet.chars_of(classes(target)), target };
    state.targets().into_iter().map(transition).collect()
}

/// The bytes that a loop over `characters` can pass without decoding them.
fn looping_bytes(characters: &CharSet, is_utf8: bool) -> ByteSet {
    let count = |low, high| characters.within(low, high).map(|range| range.high - range.low + 1).sum::<u32>();
    let has_all = |low, high| count(low, high) == high - low + 1;
    let (narrow, has_all_wide) =
        (ByteSet::narrow(characters, is_utf8), has_all(0x80, 0xD7FF) && has_all(0xE000, 0x10_FFFF));
    if is_utf8 && has_all_wide { narrow.union(&ByteSet::range(0x80, 0xFF)) } else { narrow }
}

fn first_state(plan: &Plan) -> String {
    let name = |state: Option<StateId>| state.map_or("NOTHING".into(), |state| state.index().to_string());
    let in_condition =
        |starts: &ere_core::automata::dfa::Starts| match [OTHER, EDGE].map(|kind| name(starts[usize::from(kind)])) {
            [within, first] if within == first => first,
            [within, first] => format!("if matches!(before, None | Some('\\n')) {{ {first} }} else {{ {within} }}"),
        };
    let mut states: Vec<String> = plan.dfa.entries[..plan.conditions].iter().map(in_condition).collect();
    let last = states.pop().expect("there is always the condition `INITIAL`");
    let arms = join(states.iter().enumerate().map(|(number, state)| format!("{number} => {state},\n")), "");
    if arms.is_empty() { last } else { format!("match condition {{\n{arms}_ => {last},\n}}") }
}

/// An expression that says whether `state` is one of those that are `chosen`.
fn is_among(chosen: impl Iterator<Item = bool>) -> String {
    let states: Vec<usize> = chosen.enumerate().filter_map(|(state, is_chosen)| is_chosen.then_some(state)).collect();
    let ranges = states.chunk_by(|a, b| a + 1 == *b).map(|run| match run {
        [first, .., last] => format!("{first}..={last}"),
        _ => run[0].to_string(),
    });
    if states.is_empty() { "false".into() } else { format!("matches!(state, {})", join(ranges, " | ")) }
}
