//! Shows the conditions of a pattern with looks, and the DFA that asks about them.

use super::automaton::{Accept, ShownAutomaton, ShownEdge, ShownState, Start};
use super::condition::Side as Neighbour;
use super::facts::Facts;
use super::label::{counted, shortened};
use super::stages::Stages;
use super::tree::operator;
use ere_core::automata::alphabet::ClassId;
use ere_core::automata::asking::{AskingDfa, Step};
use ere_core::automata::conditions::Conditions;
use ere_core::hir::{Hir, Look, Side};
use serde_json::json;

/// The list of conditions is cut after this many.
const MOST_LISTED: usize = 12;
/// A condition's pattern is cut after this many characters.
const LONGEST_PATTERN: usize = 48;

/// Adds the conditions, and the memory that they take.
pub fn facts(facts: &mut Facts, conditions: &Conditions, stages: &Stages) {
    if conditions.deciders.is_empty() {
        return;
    }
    let (mut lines, mut objects) = (Vec::new(), Vec::new());
    for (number, decider) in (1..).zip(&conditions.deciders) {
        let (tree, is_remembered) = (&decider.condition.tree, decider.remembered.is_some());
        let (side, pattern) =
            (if decider.condition.side == Side::Ahead { "ahead" } else { "behind" }, spelled(tree, stages));
        let length =
            tree.chars().max.map_or("any length".into(), |most| format!("up to {}", counted(most, "character")));
        let remembered = if is_remembered { ", remembered" } else { "" };
        lines.push(format!("look {number}: {} {side} ({length}{remembered})", shortened(&pattern, LONGEST_PATTERN)));
        objects.push(
            json!({"side": side, "pattern": pattern, "max_characters": tree.chars().max, "remembered": is_remembered}),
        );
    }
    if lines.len() > MOST_LISTED {
        lines.splice(MOST_LISTED.., [format!("and {} more", lines.len() - MOST_LISTED)]);
    }
    facts.add("looks", lines.join("\n"), "looks", objects.into());
    let bits = conditions.deciders.iter().filter(|decider| decider.remembered.is_some()).count();
    let memory = match bits {
        0 => "constant, since every look is bounded".into(),
        _ => format!("up to {} on the heap for each byte of text, for the unbounded looks", counted(bits, "bit")),
    };
    facts.add("memory", memory, "heap_bits_per_byte", json!(bits));
}

/// Writes a simplified tree as a pattern.
fn spelled(hir: &Hir, stages: &Stages) -> String {
    let parts = || hir.children().iter().map(|part| spelled(part, stages));
    match hir {
        Hir::Set(set) => stages.labeller.set(set),
        Hir::Look(look) => stages.conditions.name(*look, Look::ALWAYS).unwrap_or_default(),
        Hir::Test(test) => format!("({})", stages.conditions.test_name(&test.condition, test.holds)),
        Hir::Alternation(_) => format!("({})", Vec::from_iter(parts()).join("|")),
        Hir::Repeat { sub, min, max, lazy } => match **sub {
            Hir::Concat(_) | Hir::Repeat { .. } => format!("({}){}", spelled(sub, stages), operator(*min, *max, *lazy)),
            _ => spelled(sub, stages) + &operator(*min, *max, *lazy),
        },
        _ => parts().collect(),
    }
}

/// Converts `dfa`. Its questions are shown as further states, whose edges read nothing.
pub fn asking<'a>(dfa: &AskingDfa, stages: &'a Stages) -> ShownAutomaton<'a> {
    let mut automaton = ShownAutomaton { is_deterministic: true, ..stages.empty("minimal DFA", None) };
    let starts = Neighbour::Behind.cases(dfa.starts).into_iter();
    automaton.starts.extend(starts.map(|(state, condition)| Start { state: state.index(), condition }));
    let target = |step: Step| match step {
        Step::Read { next, .. } => next.map(|state| state.index()),
        Step::Ask(question) => Some(dfa.states.len() + question),
    };
    let accepts = |step: Step| matches!(step, Step::Read { accepts: true, .. });
    let accept = |condition: Option<String>| Accept { rule: None, condition };
    for (name, steps) in dfa.states.iter().enumerate() {
        let (mut state, at_end) = (ShownState { name, ..ShownState::default() }, steps[steps.len() - 1]);
        let classes = |wanted: &dyn Fn(Step) -> bool| -> Vec<ClassId> {
            stages.alphabet.ids().take(steps.len() - 2).filter(|class| wanted(steps[class.index()])).collect()
        };
        let mut targets: Vec<usize> = steps[..steps.len() - 2].iter().filter_map(|&step| target(step)).collect();
        ere_core::sort::distinct(&mut targets);
        for to in targets {
            let set = Some(automaton.sets.number(&classes(&|step| target(step) == Some(to))));
            state.edges.push(ShownEdge { set, condition: None, to });
        }
        state.edges.extend(target(at_end).map(|to| ShownEdge { set: None, condition: Some("at the end".into()), to }));
        if steps.iter().all(|&step| accepts(step)) {
            state.accepts.push(accept(None));
        } else {
            let before = stages.alphabet.chars_of(classes(&accepts));
            state.accepts.extend(accepts(at_end).then(|| accept(Some("at the end".into()))));
            state
                .accepts
                .extend((!before.is_empty()).then(|| accept(Some(format!("before {}", stages.labeller.set(&before))))));
        }
        automaton.states.push(state);
    }
    for (name, question) in (dfa.states.len()..).zip(&dfa.questions) {
        let mut state = ShownState { name, ..ShownState::default() };
        for (step, holds) in [(question.yes, true), (question.no, false)] {
            let test = stages.test_name(question.condition, holds);
            state.accepts.extend(accepts(step).then(|| accept(Some(format!("where it asks, if {test}")))));
            state.edges.extend(target(step).map(|to| ShownEdge { set: None, condition: Some(test), to }));
        }
        automaton.states.push(state);
    }
    automaton
}
