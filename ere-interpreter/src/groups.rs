//! Finds the groups of a match, with the tagged automaton run from its data.

use ere_core::automata::lookup::AlphabetTables;
use ere_core::groups::tagged_dfa::{TaggedDfa, Value};
use ere_core::groups::{ByBranch, GroupEngine, Groups, Slot};
use ere_runtime::engine::automata::alphabet::Place;
use ere_runtime::engine::captures::branches as engine;
use ere_runtime::engine::captures::groups::Tagged;
use ere_runtime::engine::captures::slots::{Out, copy_from};
use ere_runtime::engine::span::{NONE, Span};
use std::panic::RefUnwindSafe;

pub type FindSlots<'a> = dyn Fn(&[u8], Span) -> Option<Vec<usize>> + Sync + RefUnwindSafe + 'a;

/// A function from a text and the span of a match to the slots of its `count` groups, with [`NONE`] for a group that is unset.
pub fn slot_finder(groups: &Groups, count: usize) -> Box<FindSlots<'_>> {
    let find_tags: Box<FindSlots> = match &groups.engine {
        GroupEngine::Branches(choice) => return by_branch(choice, count),
        GroupEngine::Offsets => Box::new(|_, _| Some(Vec::new())),
        GroupEngine::Dfa(alphabet, dfa) => {
            let tables = alphabet.tables();
            Box::new(move |text, span| run_tagged_dfa(dfa, &tables, text, span))
        }
        GroupEngine::Table(alphabet, table) => {
            let tables = alphabet.tables();
            Box::new(move |text, span| {
                let mut registers = vec![NONE; table.registers];
                (table.view(&tables).run(text, span, &mut registers) == span.end).then_some(registers)
            })
        }
        GroupEngine::Nfa(alphabet, tagged) => {
            let (tables, nodes, threads) = (alphabet.tables(), tagged.nfa.tables(alphabet), tagged.threads());
            Box::new(move |text, span| {
                let mut tags = vec![NONE; groups.tags];
                let engine = Tagged::<0> { nfa: nodes.view(&tables), depth: tagged.depth, threads };
                engine.run(text, span, &mut tags).then_some(tags)
            })
        }
    };
    Box::new(move |text, span| Some(slots_from(groups, &find_tags(text, span)?, span)))
}

fn by_branch(choice: &ByBranch, count: usize) -> Box<FindSlots<'_>> {
    let branches = choice.branches.iter().map(|&(first, ref groups)| {
        let find = slot_finder(groups, groups.slots.len() / 2);
        let write = move |text: &[u8], span: Span, out: Out| match (find(text, span), out) {
            (Some(slots), Out::From(skipped, out)) => {
                copy_from(&slots, skipped, out);
                span.end
            }
            _ => NONE,
        };
        engine::BranchGroups { write, first, count: groups.slots.len() / 2 - 1 }
    });
    let branches: Vec<_> = branches.collect();
    let tables = choice.alphabet.tables();
    Box::new(move |text, span| {
        let (table, mut slots) = (&choice.table.view(&tables), vec![NONE; 2 * count]);
        let engine = engine::ByBranch { table, winners: &choice.winners, branches: &branches };
        (engine.write(text, span, Out::From(0, &mut slots)) == span.end).then_some(slots)
    })
}

fn slots_from(groups: &Groups, tags: &[usize], span: Span) -> Vec<usize> {
    let value = |slot: &Slot| match *slot {
        Slot::AfterStart(gap) => span.start + gap,
        Slot::BeforeEnd(gap) => span.end - gap,
        Slot::AfterTag(tag, gap) => tags[tag] + gap,
    };
    groups.slots.iter().map(value).collect()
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
