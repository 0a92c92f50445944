//! The functions that find the groups of a match.

use super::{markers, tagged_dfa};
use crate::code::join;
use crate::unit::Unit;
use ere_core::automata::alphabet::Alphabet;
use ere_core::groups::{GroupEngine, Groups, Slot, TaggedNfa};
use ere_core::{Compiled, Diagnostic, limits};
use ere_runtime::engine::captures::groups::scratch_words;
use ere_runtime::engine::captures::slots::{AFTER_START, AFTER_TAG, BEFORE_END};

/// With more slots than this, a table says where each comes from.
const MOST_LISTED_SLOTS: usize = 128;
/// Inlining lets the slots stay in registers.
const INLINE: &str = "#[cfg_attr(not(debug_assertions), inline(always))]";

/// Adds `write_slots` and `first_slots`, with the signatures of the runtime's `Groups`, after the
/// functions that search. Gives the number of groups, group 0 included.
pub fn write(compiled: &Compiled, unit: &mut Unit) -> Result<usize, Diagnostic> {
    let count = compiled.group_count();
    let groups = Groups::new(&compiled.lowered, count, &compiled.options)?;
    let body = match write_slots("write_slots", &groups, unit) {
        None => "find_at(text, 0).is_some_and(|span| write_slots(text, span, 0, out))".into(),
        Some(find_tags) => format!(
            "// The filter's first start is mostly a match, and then the text is read only once.
            let Ok(mut start) = {} else {{ return false }};
            let tags = &mut [0; {}];
            let mut end = {find_tags}(text, (start, text.len()), tags);
            if end == span::NONE {{
                let Some(span) = find_at(text, start + 1) else {{ return false }};
                (start, end) = (span.0, {find_tags}(text, span, tags));
            }}
            {}
            true",
            match &compiled.plan.starts {
                Some(moves) => markers::first_start(moves, unit),
                None => "filter::Prefilter::first_start(&filter(), text)".into(),
            },
            groups.tags,
            deliver(&groups, "0", unit)
        ),
    };
    emit!(unit.code, "\n{INLINE}\npub fn first_slots(text: &[u8], out: &mut [usize]) -> bool {{\n{body}\n}}");
    Ok(count)
}

/// Adds a function called `name`, with the signature of the runtime's `WriteSlots`. Gives the name
/// of the tagged DFA that it calls, if there is one.
pub fn write_slots(name: &str, groups: &Groups, unit: &mut Unit) -> Option<String> {
    let (deliver, tags, mut find_tags) = (deliver(groups, "first", unit), groups.tags, None);
    let body = match &groups.engine {
        GroupEngine::Offsets => format!("{deliver}\ntrue"),
        GroupEngine::Dfa(alphabet, dfa) => format!(
            "let tags = &mut [0; {tags}];
            if {}(text, (start, end), tags) != end {{
                return false;
            }}
            {deliver}
            true",
            find_tags.insert(tagged_dfa::write(dfa, alphabet, unit))
        ),
        GroupEngine::Nfa(alphabet, nfa) => format!(
            "slots::with_tags::<{}>({tags}, |tags| {{
                if !{}.run(text, (start, end), tags) {{
                    return false;
                }}
                {deliver}
                true
            }})",
            stack_words(tags, &tags.to_string(), unit),
            simulated(nfa, tags, alphabet, unit)
        ),
    };
    emit!(
        unit.code,
        "
        {INLINE}
        pub fn {name}(text: &[u8], (start, end): span::Span, first: usize, out: &mut [usize]) -> bool {{
            {body}
        }}"
    );
    find_tags
}

/// Statements that fill `out`, from the slot numbered `first` on, given `start`, `end` and `tags`.
fn deliver(groups: &Groups, first: &str, unit: &mut Unit) -> String {
    if groups.slots.len() <= MOST_LISTED_SLOTS {
        let slots = groups.slots.chunks(2).map(|pair| format!("{}, {},\n", slot(pair[0]), slot(pair[1])));
        return format!("let slots = [\n{}];\nslots::deliver(&slots, {first}, out);", join(slots, ""));
    }
    let entries = groups.slots.iter().flat_map(|slot| match *slot {
        Slot::AfterStart(gap) => [AFTER_START, gap],
        Slot::BeforeEnd(gap) => [BEFORE_END, gap],
        Slot::AfterTag(tag, gap) => [AFTER_TAG + tag, gap],
    });
    let table = unit.table("SLOTS", &entries.flat_map(|word| (word as u32).to_le_bytes()).collect::<Vec<u8>>());
    let tags = if groups.tags == 0 { "&[]" } else { "tags" };
    format!("slots::deliver_from(&{table}, (start, end), {tags}, {first}, out);")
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
    unit.constant("TAGGED", &format!("groups::Tagged<'static, {words}>"), &value)
}
