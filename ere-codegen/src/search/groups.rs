//! The functions that find the groups of a match.

use super::{backtracker, conditions, tagged_dfa};
use crate::code::{join, string};
use crate::direct::inlining;
use crate::unit::Unit;
use ere_core::automata::alphabet::Alphabet;
use ere_core::automata::nfa::TaggedNfa;
use ere_core::groups::tagged_table::TaggedTable;
use ere_core::groups::{ByBranch, GroupEngine, Groups, Inside, Slot};
use ere_core::{Compiled, limits};
use ere_runtime::engine::captures::groups::scratch_words;
use ere_runtime::engine::captures::slots::{AFTER_START, AFTER_TAG, BEFORE_END};

/// With more slots than this, a table says where each comes from.
const MOST_LISTED_SLOTS: usize = 128;
/// From so many slots on, keeping them in registers is worth a copy of the tagged DFA in each caller.
const FEWEST_INLINED_SLOTS: usize = 8;
const MEMO: &str = ", memo: &mut conditions::Memo";
const NO_MATCH: &str = "if end == span::NONE {\nreturn end;\n}";

/// The path of the function that writes the slots of a whole pattern.
pub(super) fn writer(compiled: &Compiled) -> &'static str {
    if compiled.group_count() > 1 { "write_slots" } else { "slots::write_whole" }
}

/// The name and the number of each named group, as the elements of an array.
pub(super) fn names(compiled: &Compiled) -> String {
    let names = compiled.syntax.groups.iter().take(compiled.group_count()).enumerate();
    join(names.filter_map(|(index, name)| Some(format!("({}, {index})", string(name.as_ref()?)))), ", ")
}

/// Adds a function called `name`, with the signature of the runtime's `WriteSlots`.
///
/// For a pattern with tests it also adds one that takes a memo, whose name has `_remembering` after that.
pub fn write_slots(name: &str, groups: &Groups, unit: &mut Unit) {
    if !groups.has_tests {
        return by_engine(name, "", groups, unit);
    }
    let inner = format!("{name}_remembering");
    with_insides(&inner, groups, unit);
    let call = format!("{inner}(text, span, out, &mut conditions::Memo::default())");
    emit!(unit.code, "\npub fn {name}(text: &[u8], span: span::Span, out: slots::Out) -> usize {{\n{call}\n}}");
}

fn with_insides(name: &str, groups: &Groups, unit: &mut Unit) {
    if groups.insides.is_empty() {
        return by_engine(name, MEMO, groups, unit);
    }
    let (outer, mut fills) = (unit.fresh_name("write_outside"), String::new());
    by_engine(&outer, MEMO, groups, unit);
    for Inside { first, chars_back, checker, groups } in &groups.insides {
        let (inner, run) = (unit.fresh_name("write_inside"), conditions::checker(checker, unit));
        with_insides(&inner, groups, unit);
        fills += &format!(
            "insides::fill(&mut slots[{}..], &mut [0; {}], |at, own| {{
                let start = insides::step_back(&{}, text, at, {chars_back});
                {inner}(text, span::Span::new(start, {run}(text, start, false, memo).end), slots::Out::From(2, own), memo);
            }});\n",
            2 * first,
            groups.slots.len() - 2,
            unit.alphabet(&checker.alphabet),
        );
    }
    emit!(
        unit.code,
        "
        pub fn {name}(text: &[u8], span: span::Span, out: slots::Out{MEMO}) -> usize {{
            let mut slots = [span::NONE; {}];
            let end = {outer}(text, span, slots::Out::From(0, &mut slots), memo);
            {NO_MATCH}
            {fills}slots::deliver(slots, out)
        }}",
        groups.slots.len()
    );
}

/// Adds the function that runs the engine of `groups`. It has `more_parameters` than a `WriteSlots`.
fn by_engine(name: &str, more_parameters: &str, groups: &Groups, unit: &mut Unit) {
    let (deliver, tags) = (deliver(groups, unit), groups.tags);
    let (inline, body) = match &groups.engine {
        GroupEngine::Offsets => (Some("#[inline]"), deliver),
        GroupEngine::Dfa(alphabet, dfa) => {
            let inline = (groups.slots.len() >= FEWEST_INLINED_SLOTS).then(|| inlining(dfa.states.len()));
            (inline, format!("{}{NO_MATCH}\n{deliver}", tagged_dfa::statements(dfa, alphabet, unit)))
        }
        GroupEngine::Table(alphabet, table) => {
            let run = format!(
                "let end = {}.run(text, span, &mut tags, &mut {});",
                from_table(table, alphabet, unit),
                unit.asker(alphabet)
            );
            (None, format!("let mut tags = [span::NONE; {}];\n{run}\n{NO_MATCH}\n{deliver}", table.registers))
        }
        GroupEngine::Branches(choice) => (None, format!("{}.write(text, span, out)", by_branch(choice, unit))),
        GroupEngine::Nfa(alphabet, nfa, quick) => {
            let (words, tagged) = (stack_words(tags, &tags.to_string(), unit), simulated(nfa, tags, alphabet, unit));
            let quick = quick.as_ref().map(|program| backtracker::constant(program, alphabet, unit));
            let quick = quick
                .map(|program| format!("!backtracker::write_tags({program}, text, span, tags) && "))
                .unwrap_or_default();
            let none = format!(
                "if {quick}!{tagged}.run(text, span, tags, &mut {}) {{\nreturn span::NONE;\n}}",
                unit.asker(alphabet)
            );
            (None, format!("slots::with_tags::<{words}>({tags}, |tags| {{\n{none}\n{deliver}\n}})"))
        }
    };
    emit!(
        unit.code,
        "
        {}pub fn {name}(text: &[u8], span @ span::Span {{ start, end }}: span::Span, out: slots::Out{more_parameters}) -> usize {{
            {body}
        }}",
        inline.map(|attribute| format!("{attribute}\n")).unwrap_or_default()
    );
}

/// An expression that fills `out`, given `start`, `end` and `tags`.
fn deliver(groups: &Groups, unit: &mut Unit) -> String {
    if groups.slots.len() <= MOST_LISTED_SLOTS {
        let slots = groups.slots.chunks(2).map(|pair| format!("{}, {},\n", slot(pair[0]), slot(pair[1])));
        return format!("let slots = [\n{}];\nslots::deliver(slots, out)", join(slots, ""));
    }
    let entries = groups.slots.iter().flat_map(|slot| match *slot {
        Slot::AfterStart(gap) => [AFTER_START, gap],
        Slot::BeforeEnd(gap) => [BEFORE_END, gap],
        Slot::AfterTag(tag, gap) => [AFTER_TAG + tag, gap],
    });
    let table = unit.table("SLOTS", &entries.flat_map(|word| (word as u32).to_le_bytes()).collect::<Vec<u8>>());
    let tags = if groups.tags == 0 { "&[]" } else { "&tags" };
    format!("slots::deliver_by(&{table}, span::Span {{ start, end }}, {tags}, out)")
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

fn by_branch(ByBranch { alphabet, table, winners, branches }: &ByBranch, unit: &mut Unit) -> String {
    // Most of a lexer's rules are one group, and so can share a function.
    let (mut by_offsets, mut entries) = (Vec::<(&[Slot], String)>::new(), String::new());
    for (first, groups) in branches {
        let is_offsets = matches!(groups.engine, GroupEngine::Offsets);
        let known = by_offsets.iter().find(|known| is_offsets && known.0 == groups.slots).map(|known| known.1.clone());
        let name = known.unwrap_or_else(|| {
            let name = unit.fresh_name("write_branch");
            write_slots(&name, groups, unit);
            by_offsets.extend(is_offsets.then(|| (&groups.slots[..], name.clone())));
            name
        });
        entries += &format!(
            "branches::BranchGroups {{ write: {name}, first: {first}, count: {} }},\n",
            groups.slots.len() / 2 - 1
        );
    }
    let fields = format!("table: {},\nwinners: &{}", unit.dfa_table(table, alphabet), unit.table("WINNERS", winners));
    let value = format!("&branches::ByBranch {{\n{fields},\nbranches: &[\n{entries}],\n}}");
    unit.constant("BY_BRANCH", "&branches::ByBranch<'static>", &value)
}

fn from_table(table: &TaggedTable, alphabet: &Alphabet, unit: &mut Unit) -> String {
    let (cells, moves) = (unit.table("TAGGED_CELLS", &table.cells), unit.table("MOVES", &table.moves));
    let fields = format!("alphabet: {},\ncells: &{cells},\nmoves: &{moves}", unit.alphabet(alphabet));
    let value =
        format!("&tagged_table::TaggedTable {{\n{fields},\nstarts: {:?},\ntags: {},\n}}", table.starts, table.tags);
    unit.constant("TAGGED", "&tagged_table::TaggedTable<'static>", &value)
}

fn simulated(tagged: &TaggedNfa, tags: usize, alphabet: &Alphabet, unit: &mut Unit) -> String {
    let (nodes, depth, threads) = (tagged.nfa.nodes.len(), tagged.depth, tagged.threads());
    let expression = format!("groups::scratch_words({nodes}, {depth}, {threads}, {tags})");
    let count = scratch_words(nodes, depth, threads, tags);
    unit.scratch_words = unit.scratch_words.max(count + tags);
    let words = stack_words(count, &expression, unit);
    let value =
        format!("groups::Tagged {{ nfa: *{}, depth: {depth}, threads: {threads} }}", unit.nfa(&tagged.nfa, alphabet));
    unit.constant("TAGGED", &format!("groups::Tagged<'static, {words}>"), &value)
}
