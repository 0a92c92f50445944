//! The plain file for a pattern whose automata are all direct code and need no guard. It has a
//! search loop of a few lines. Any other pattern calls the engine's loop, with no filter.

use super::embed::Engine;
use super::longest::{self, NO_MATCH, Node, Source};
use super::template::{self, program};
use crate::code::{self, Code, join};
use crate::direct::Entry;
use crate::search::tagged_dfa::assign;
use crate::unit::Unit;
use ere_core::Compiled;
use ere_core::automata::alphabet::Alphabet;
use ere_core::automata::dfa::{Dfa, Starts};
use ere_core::filter::offer::Filter;
use ere_core::groups::tagged_dfa::{self, TaggedDfa, Value};
use ere_core::groups::{GroupEngine, Groups, Slot};
use ere_core::program::{Anchored, Automaton, Program};

const NEXT_CHAR: &str = "char_at(text, at)";

/// The items of the file, if the pattern is of this kind.
pub fn items(compiled: &Compiled, has_main: bool) -> Option<String> {
    let (Program { search, full_match, groups, .. }, mut unit) = (&compiled.program, Unit::plain());
    let Automaton { alphabet, anchored, .. } = compiled.automaton();
    let (Anchored::Direct(dfa, _), None) = (anchored, &search.verifier.fallback) else { return None };
    let which = if full_match.is_some() { "preferred" } else { "longest" };
    emit!(unit.code, "/// The minimal DFA. It gives the end of the {which} match that starts at `at`.");
    matching("run", dfa, alphabet, &mut unit);
    if let Some(full_match) = full_match {
        let dfa = full_match.anchored.dfa().filter(|dfa| dfa.fits_direct_code())?;
        unit.code.lines("\n/// The same for the longest match, which decides a full match.");
        matching("run_longest", dfa, &full_match.alphabet, &mut unit);
    }
    match &groups.engine {
        _ if groups.has_tests => return None,
        GroupEngine::Offsets => {}
        GroupEngine::Dfa(alphabet, dfa) => tagging(dfa, alphabet, &mut unit),
        GroupEngine::Table(..) | GroupEngine::Nfa(..) | GroupEngine::Branches(_) => return None,
    }

    let (spans, is_anchored) = (spans(groups), matches!(search.filter, Filter::TextStart));
    let checks_boundary = search.lengths.min == 0 && alphabet.utf8 && !is_anchored;
    let flags = [
        ("anchored", is_anchored),
        ("empty", search.lengths.min == 0),
        ("boundary", checks_boundary),
        ("leading", !search.verifier.leading.is_empty()),
        ("tags", groups.tags > 0),
        ("optional", spans.contains("group(")),
        ("decoder", checks_boundary || unit.code.as_str().contains(NEXT_CHAR)),
    ];
    let values = [
        ("GROUPS", &*compiled.group_count().to_string()),
        ("LONGEST", if full_match.is_some() { "run_longest" } else { "run" }),
        ("LEADING", &code::ranges(&search.verifier.leading, code::byte)),
        ("SPANS", &spans),
    ];
    emit!(unit.code, "\n{}", template::fill(include_str!("templates/plain.rs.txt"), &values, &flags));
    if has_main {
        unit.code.blank();
        unit.code.block(&program(true, "is_match(line)"));
    }
    Some(module(&unit.finish(), has_main))
}

fn module(items: &str, has_main: bool) -> String {
    let mut file = Code::default();
    file.lines(
        "#[allow(unused_imports, unreachable_pub)]
        pub use self::ere_matcher::{captures, find, find_iter, is_full_match, is_match, GROUPS};",
    );
    if has_main {
        file.lines("\nfn main() -> std::process::ExitCode {\nere_matcher::main()\n}");
    }
    file.lines(
        "
        #[allow(unused, unreachable_pub, unused_qualifications)]
        #[allow(clippy::all, clippy::pedantic, clippy::nursery, clippy::restriction)]
        mod ere_matcher {",
    );
    file.block(items);
    Engine { is_plain: true, ..Engine::default() }.write_behind(items, &mut file);
    file.lines("}");
    file.finish()
}

fn body(nodes: &[Node], starts: Starts, alphabet: &Alphabet, unit: &mut Unit) -> String {
    let entry = Entry::by_kind_before(starts, NO_MATCH, alphabet, unit);
    longest::body(nodes, entry, Source { alphabet, is_valid_utf8: false, next_char: NEXT_CHAR }, unit)
}

fn matching(name: &str, dfa: &Dfa, alphabet: &Alphabet, unit: &mut Unit) {
    let body = body(&longest::nodes(dfa, |_| "at".into()), dfa.entries[0], alphabet, unit);
    emit!(unit.code, "fn {name}(text: &[u8], mut at: usize) -> Option<usize> {{\n{body}\n}}");
}

fn tagging(dfa: &TaggedDfa, alphabet: &Alphabet, unit: &mut Unit) {
    let result = |tags: &Vec<Value>| format!("[{}]", join(tags.iter().map(value), ", "));
    let one_byte_on = |tag: &Value| if *tag == Value::Here { "at + 1".into() } else { value(tag) };
    let shortcut = |tags: &Vec<Value>| format!("[{}]", join(tags.iter().map(one_byte_on), ", "));
    let edge = |edge: &tagged_dfa::TaggedEdge| (edge.class, assign(&edge.assignments, value).code, edge.target.index());
    let node = |state: &tagged_dfa::TaggedState| Node {
        results: state.results.each_ref().map(|tags| tags.as_ref().map(result)),
        edges: state.edges.iter().map(edge).collect(),
        shortcut: state.results[0].as_ref().filter(|_| state.edges.is_empty() && !state.looks_ahead()).map(shortcut),
    };
    let body = body(&dfa.states.iter().map(node).collect::<Vec<Node>>(), dfa.starts, alphabet, unit);
    let marks = dfa.registers().last().map(|last| format!("let mut marks = [UNSET; {}];\n", last + 1));
    emit!(
        unit.code,
        "
        /// The tagged DFA. It reads the match at `at` again, and gives the places where groups begin
        /// and end that do not follow from others.
        fn find_tags(text: &[u8], mut at: usize) -> Option<[usize; {}]> {{
            {}{body}
        }}",
        dfa.tags,
        marks.unwrap_or_default()
    );
}

fn value(value: &Value) -> String {
    match value {
        Value::Register(register) => format!("marks[{register}]"),
        Value::Here => "at".into(),
        Value::Unset => "UNSET".into(),
    }
}

/// The array of groups, given `start`, `end` and `tags`.
fn spans(groups: &Groups) -> String {
    let place = |slot: Slot| match slot {
        Slot::AfterStart(0) => "start".into(),
        Slot::BeforeEnd(0) => "end".into(),
        Slot::AfterTag(tag, 0) => format!("tags[{tag}]"),
        Slot::AfterStart(gap) => format!("start + {gap}"),
        Slot::BeforeEnd(gap) => format!("end - {gap}"),
        Slot::AfterTag(tag, gap) => format!("tags[{tag}] + {gap}"),
    };
    let spans = groups.slots.chunks(2).map(|pair| match pair {
        [Slot::AfterTag(_, 0), Slot::AfterTag(_, 0)] => format!("group({}..{})", place(pair[0]), place(pair[1])),
        _ => format!("Some({}..{})", place(pair[0]), place(pair[1])),
    });
    code::array(spans.collect())
}
