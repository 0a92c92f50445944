//! Finds the groups of a match, with the tagged automaton run from its data.

use crate::conditions::{self, asker};
use ere_core::automata::conditions::Conditions;
use ere_core::automata::lookup::AlphabetTables;
use ere_core::groups::tagged_dfa::{TaggedDfa, Value};
use ere_core::groups::{ByBranch, GroupEngine, Groups, Inside, Slot};
use ere_runtime::engine::automata::alphabet::Place;
use ere_runtime::engine::automata::conditions::Memo;
use ere_runtime::engine::backtrack::backtracker;
use ere_runtime::engine::captures::branches as engine;
use ere_runtime::engine::captures::groups::Tagged;
use ere_runtime::engine::captures::insides;
use ere_runtime::engine::captures::slots::{Out, copy_from};
use ere_runtime::engine::span::{NONE, Span};
use std::panic::{RefUnwindSafe, UnwindSafe};

/// So many tags and registers need no heap.
const INLINE_REGISTERS: usize = 32;

/// Works like the engine's `WriteSlots`, with all the slots. They are [`NONE`] for a group that is unset.
pub type WriteAll<'a> =
    dyn Fn(&[u8], Span, &mut [usize], &mut Memo) -> usize + Send + Sync + UnwindSafe + RefUnwindSafe + 'a;

pub fn slot_writer<'a>(groups: &'a Groups, conditions: &'a Conditions) -> Box<WriteAll<'a>> {
    let outer = outer_writer(groups, conditions);
    if groups.insides.is_empty() {
        return outer;
    }
    let inner = Vec::from_iter(groups.insides.iter().map(|inside| (inside, slot_writer(&inside.groups, conditions))));
    Box::new(move |text, span, out, memo| {
        let mut slots = vec![NONE; groups.slots.len()];
        let end = outer(text, span, &mut slots, memo);
        for (Inside { first, chars_back, checker, groups }, write) in &inner {
            let mut all = vec![NONE; groups.slots.len()];
            insides::fill(&mut slots[2 * first..], &mut all[2..].to_vec(), |at, own| {
                let start = insides::step_back(&checker.packed_alphabet().view(), text, at, *chars_back);
                let end = conditions::run(conditions, checker, text, start, false, memo).end;
                write(text, Span { start, end }, &mut all, memo);
                own.copy_from_slice(&all[2..]);
            });
        }
        copy_from(&slots, 0, out);
        end
    })
}

fn outer_writer<'a>(groups: &'a Groups, conditions: &'a Conditions) -> Box<WriteAll<'a>> {
    match &groups.engine {
        GroupEngine::Branches(choice) => by_branch(choice, conditions),
        GroupEngine::Offsets => by_tags(groups, 0, |_, span, _, _| span.end),
        GroupEngine::Dfa(alphabet, dfa) => {
            let tables = alphabet.shared_tables();
            by_tags(groups, groups.tags, move |text, span, tags, _| {
                run_tagged_dfa(dfa, &tables, text, span).map_or(NONE, |found| {
                    tags.copy_from_slice(&found);
                    span.end
                })
            })
        }
        GroupEngine::Table(alphabet, table) => {
            let tables = alphabet.shared_tables();
            by_tags(groups, table.registers, move |text, span, registers, memo| {
                table.view(&tables).run(text, span, registers, &mut asker(conditions, alphabet, text, memo))
            })
        }
        GroupEngine::Nfa(alphabet, tagged, quick) => {
            let (tables, nodes, threads) = (alphabet.shared_tables(), tagged.nfa.tables(alphabet), tagged.threads());
            by_tags(groups, groups.tags, move |text, span, tags, memo| {
                let engine = Tagged::<0> { nfa: nodes.view(&tables), depth: tagged.depth, threads };
                let is_found =
                    quick.as_ref().is_some_and(|quick| backtracker::write_tags(&quick.view(&tables), text, span, tags))
                        || engine.run(text, span, tags, &mut asker(conditions, alphabet, text, memo));
                if is_found { span.end } else { NONE }
            })
        }
    }
}

/// `run` works on `count` registers, of which the tags are the first, and returns the end of the match.
fn by_tags<'a>(
    groups: &'a Groups,
    count: usize,
    run: impl Fn(&[u8], Span, &mut [usize], &mut Memo) -> usize + Send + Sync + UnwindSafe + RefUnwindSafe + 'a,
) -> Box<WriteAll<'a>> {
    Box::new(move |text, span, slots, memo| {
        let (mut inline, mut spilled) = ([NONE; INLINE_REGISTERS], Vec::new());
        let tags = inline.get_mut(..count).unwrap_or_else(|| {
            spilled.resize(count, NONE);
            &mut spilled
        });
        let end = run(text, span, tags, memo);
        if end != NONE {
            for (value, slot) in slots.iter_mut().zip(&groups.slots) {
                *value = match *slot {
                    Slot::AfterStart(gap) => span.start + gap,
                    Slot::BeforeEnd(gap) => end - gap,
                    Slot::AfterTag(tag, gap) => tags[tag] + gap,
                };
            }
        }
        end
    })
}

/// Calls `write` for a match with `count` groups, and hands the slots on to `out`.
pub fn write_out(write: &WriteAll, count: usize, text: &[u8], span: Span, out: Out) -> usize {
    let Out::From(skipped, out) = out else { return NONE };
    let mut slots = vec![NONE; 2 * count];
    let end = write(text, span, &mut slots, &mut Memo::default());
    copy_from(&slots, skipped, out);
    end
}

fn by_branch<'a>(choice: &'a ByBranch, conditions: &'a Conditions) -> Box<WriteAll<'a>> {
    let branches = choice.branches.iter().map(|&(first, ref groups)| {
        let (write, count) = (slot_writer(groups, conditions), groups.slots.len() / 2);
        let write = move |text: &[u8], span: Span, out: Out| write_out(&*write, count, text, span, out);
        engine::BranchGroups { write, first, count: count - 1 }
    });
    let (branches, tables) = (Vec::from_iter(branches), choice.alphabet.shared_tables());
    Box::new(move |text, span, slots, _| {
        let engine =
            engine::ByBranch { table: &choice.table.view(&tables), winners: &choice.winners, branches: &branches };
        engine.write(text, span, Out::From(0, slots))
    })
}

fn run_tagged_dfa(
    dfa: &TaggedDfa,
    alphabet: &AlphabetTables,
    text: &[u8],
    Span { start: mut at, end }: Span,
) -> Option<Vec<usize>> {
    let alphabet = alphabet.view();
    let mut state = &dfa.states[dfa.starts[alphabet.kind_before(text, at) as usize]?.index()];
    let mut registers = rustc_hash::FxHashMap::default();
    loop {
        let place @ Place { length, .. } = alphabet.place(text, at, 0);
        let evaluate = |value: &Value| match value {
            Value::Register(register) => registers.get(register).copied().unwrap_or(NONE),
            Value::Here => at,
            Value::Unset => NONE,
        };
        if at >= end {
            return Some(state.results[place.after as usize].as_ref()?.iter().map(evaluate).collect());
        }
        let edge = state.edges.iter().find(|edge| edge.class.index() == place.class)?;
        let assigned: Vec<(usize, usize)> =
            edge.assignments.iter().map(|one| (one.register, evaluate(&one.value))).collect();
        registers.extend(assigned);
        (state, at) = (&dfa.states[edge.target.index()], at + length);
    }
}
