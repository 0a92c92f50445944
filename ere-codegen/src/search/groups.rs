//! The function that finds the groups of a match.

use crate::code::join;
use crate::direct::{Action, Entry, Machine, Next, State, inlining, kind_name};
use crate::unit::Unit;
use ere_core::automata::alphabet::Alphabet;
use ere_core::groups::tagged_dfa::{self, TaggedDfa, Value};
use ere_core::groups::{GroupEngine, Groups, Slot, TaggedNfa};
use ere_core::hir::{self, KINDS};
use ere_core::{Compiled, Diagnostic, limits};
use ere_runtime::engine::alphabet::OTHER;
use ere_runtime::engine::groups::scratch_words;
use ere_runtime::engine::slots::{AFTER_START, AFTER_TAG, BEFORE_END};
use std::collections::BTreeSet;

/// With more slots than this, a table says where each comes from.
const MOST_LISTED_SLOTS: usize = 128;
const NO_MATCH: &str = "return false;";

/// What callers need to know about the function.
#[derive(Clone, Copy, Debug)]
pub struct Written {
    /// The number of groups, group 0 included.
    pub count: usize,
    /// Whether any match is the whole text, and the function fails quickly on a text that is none.
    pub decides_alone: bool,
}

/// Adds `write_slots` for a pattern.
pub fn write(compiled: &Compiled, unit: &mut Unit) -> Result<Written, Diagnostic> {
    let count = if compiled.options.nosub { 1 } else { compiled.syntax.groups.len() };
    let groups = Groups::new(&compiled.lowered, count, &compiled.options)?;
    write_slots("write_slots", &groups, unit);
    let is_whole = compiled.hir.starts_with(hir::text_start()) && compiled.hir.ends_with(hir::text_end());
    Ok(Written { count, decides_alone: is_whole && matches!(groups.engine, GroupEngine::Dfa(..)) })
}

/// Adds a function called `name`, with the signature of the runtime's `WriteSlots`.
pub fn write_slots(name: &str, groups: &Groups, unit: &mut Unit) {
    let deliver = if groups.slots.len() <= MOST_LISTED_SLOTS {
        let slots = groups.slots.chunks(2).map(|pair| format!("{}, {},\n", slot(pair[0]), slot(pair[1])));
        format!("let slots = [\n{}];\nslots::deliver(&slots, first, out);", join(slots, ""))
    } else {
        let entries = groups.slots.iter().flat_map(|slot| match *slot {
            Slot::AfterStart(gap) => [AFTER_START, gap],
            Slot::BeforeEnd(gap) => [BEFORE_END, gap],
            Slot::AfterTag(tag, gap) => [AFTER_TAG + tag, gap],
        });
        let table = unit.table("SLOTS", &entries.flat_map(|word| (word as u32).to_le_bytes()).collect::<Vec<u8>>());
        let tags = if groups.tags == 0 { "&[]" } else { "tags" };
        format!("slots::deliver_from(&{table}, (start, end), {tags}, first, out);")
    };
    let find_tags = match &groups.engine {
        GroupEngine::Offsets => None,
        GroupEngine::Dfa(alphabet, dfa) => Some(direct(dfa, alphabet, unit)),
        GroupEngine::Nfa(alphabet, nfa) => Some(simulated(nfa, groups.tags, alphabet, unit)),
    };
    let body = match find_tags {
        None => format!("{deliver}\ntrue"),
        Some(find_tags) => format!(
            "slots::with_tags::<{}>({}, |tags| {{
                if !{find_tags}(text, (start, end), tags) {{
                    return false;
                }}
                {deliver}
                true
            }})",
            stack_words(groups.tags, &groups.tags.to_string(), unit),
            groups.tags
        ),
    };
    emit!(
        unit.code,
        "
        #[inline]
        pub fn {name}(text: &[u8], (start, end): search::Span, first: usize, out: &mut [usize]) -> bool {{
            {body}
        }}"
    );
}

fn slot(slot: Slot) -> String {
    let (base, sign, gap) = match slot {
        Slot::AfterStart(gap) => ("start".into(), '+', gap),
        Slot::BeforeEnd(gap) => ("end".into(), '-', gap),
        Slot::AfterTag(tag, gap) => (format!("tags[{tag}]"), '+', gap),
    };
    if gap == 0 { base } else { format!("{base} {sign} {gap}") }
}

/// The constant that puts `words` of scratch on the stack, or on the heap if they are many. With no
/// heap they stay on the stack, so that groups never keep a pattern from compiling.
fn stack_words(words: usize, expression: &str, unit: &mut Unit) -> String {
    if words * 8 <= limits::STACK_SCRATCH {
        return format!("{{ {expression} }}");
    }
    unit.uses_heap = true;
    format!("{{ if heap::AVAILABLE {{ 0 }} else {{ {expression} }} }}")
}

fn simulated(tagged: &TaggedNfa, tags: usize, alphabet: &Alphabet, unit: &mut Unit) -> String {
    let (nodes, depth, threads) = (tagged.nfa.nodes.len(), tagged.depth, tagged.threads());
    let expression = format!("groups::scratch_words({nodes}, {depth}, {threads}, {tags})");
    let words = stack_words(scratch_words(nodes, depth, threads, tags), &expression, unit);
    let value =
        format!("groups::Tagged {{ nfa: *{}, depth: {depth}, threads: {threads} }}", unit.nfa(&tagged.nfa, alphabet));
    unit.constant("TAGGED", &format!("groups::Tagged<'static, {words}>"), &value) + ".run"
}

/// Writes the tagged DFA as a function, and gives its name.
fn direct(dfa: &TaggedDfa, alphabet: &Alphabet, unit: &mut Unit) -> String {
    let entry = Entry::by_kind_before(dfa.starts, NO_MATCH, alphabet, unit);
    let states = dfa.states.iter().map(tagging_state).collect();
    let body = Machine { alphabet, is_valid_utf8: false, entry, states }.to_code(unit);

    let mut locals = String::new();
    if dfa.states.iter().any(|state| state.results.iter().any(|result| *result != state.results[0])) {
        locals = format!("let after = {}.kind_after(text, end);\n", unit.alphabet(alphabet));
    }
    let assignments = || dfa.states.iter().flat_map(|state| &state.edges).flat_map(|edge| &edge.assignments);
    let results = dfa.states.iter().flat_map(|state| state.results.iter().flatten().flatten().copied());
    let values = assignments().flat_map(|&(register, value)| [Value::Register(register), value]).chain(results);
    let registers: BTreeSet<usize> =
        values.filter_map(|value| if let Value::Register(register) = value { Some(register) } else { None }).collect();
    locals.extend(registers.iter().map(|register| format!("let mut r{register} = search::NONE;\n")));

    let (name, inlining) = (unit.fresh_name("find_tags"), inlining(dfa.states.len()));
    emit!(
        unit.code,
        "
        /// The tagged DFA. It sets `tags` for the match that is exactly `at..end`.
        {inlining}
        fn {name}(text: &[u8], (mut at, end): search::Span, tags: &mut [usize]) -> bool {{
            {locals}let text = &text[..end];
            {body}}}"
    );
    name
}

fn tagging_state(state: &tagged_dfa::State) -> State {
    let finish = |kind: u8| match &state.results[usize::from(kind)] {
        Some(tags) => format!("tags.copy_from_slice(&[{}]);\nreturn true;", join(tags.iter().map(value), ", ")),
        None => NO_MATCH.into(),
    };
    let exceptions = KINDS.into_iter().filter(|&kind| finish(kind) != finish(OTHER));
    let exceptions = exceptions.map(|kind| format!("if after == {} {{\n{}\n}}\n", kind_name(kind), finish(kind)));
    let mut code =
        State { otherwise: NO_MATCH.into(), at_end: join(exceptions, "") + &finish(OTHER), ..State::default() };
    for edge in &state.edges {
        code.add(edge.class, assign(&edge.assignments), Next::State(edge.target.index()));
    }
    code
}

fn assign(assignments: &[(usize, Value)]) -> Action {
    let is_read = |register: usize| assignments.iter().any(|other| other.1 == Value::Register(register));
    let overrides = !assignments.iter().any(|assignment| is_read(assignment.0));
    let code = if overrides {
        join(assignments.iter().map(|(register, source)| format!("r{register} = {};", value(source))), "\n")
    } else {
        let registers = join(assignments.iter().map(|assignment| format!("r{}", assignment.0)), ", ");
        format!("({registers}) = ({});", join(assignments.iter().map(|assignment| value(&assignment.1)), ", "))
    };
    Action { code, overrides }
}

fn value(value: &Value) -> String {
    match value {
        Value::Register(register) => format!("r{register}"),
        Value::Here => "at".into(),
        Value::Unset => "search::NONE".into(),
    }
}
