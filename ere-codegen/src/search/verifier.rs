//! Prints a verifier: its automaton, its fallback, and the branches of a split pattern, which are verifiers too.

use super::{dfa, filter};
use crate::code::{byte_ranges, join, optional};
use crate::unit::Unit;
use ere_core::plan::fallback::fits_stack;
use ere_core::program::{Anchored, Automaton, Branch, Fallback, FallbackEngine, Split, Verifier};
use ere_runtime::engine::search::guard::SLOW_FALLBACK;
use ere_runtime::engine::search::simulate;

/// A module has at most one split pattern, whose constant has this name.
pub(super) const SPLIT: &str = "SPLIT";
/// Its branches have no fallbacks, so the function that simulates them all is the first to be called so.
pub(super) const SPLIT_FALLBACK: &str = "fallback";

/// What [`write()`] added.
pub struct Written {
    /// The name of the automaton's `RunFn`.
    pub run: String,
    /// The fields of a `searcher::Searcher` after its filter.
    pub fields: String,
}

/// Adds the functions of `verifier`.
pub fn write(verifier: &Verifier, unit: &mut Unit) -> Written {
    let run = automaton(&verifier.automaton, unit);
    let fallback = verifier.fallback.as_ref().map(|own| fallback(own, &verifier.automaton, unit));
    let fields = format!(
        "automaton: {},\nfallback: {},\nprices: guard::{}_FALLBACK,\nleading: {},\nboundary_from: {},",
        optional(verifier.tries_starts.then_some(&*run)),
        optional(fallback.as_deref()),
        if verifier.prices() == SLOW_FALLBACK { "SLOW" } else { "QUICK" },
        filter::skip(&verifier.leading),
        optional(verifier.aligns_starts.then_some("utf8::boundary_from")),
    );
    Written { run, fields }
}

/// Adds a `RunFn`, and gives its name.
pub fn automaton(automaton: &Automaton, unit: &mut Unit) -> String {
    anchored(&automaton.anchored, automaton, unit)
}

fn anchored(form: &Anchored, automaton @ Automaton { alphabet, nfa, .. }: &Automaton, unit: &mut Unit) -> String {
    let call = match form {
        Anchored::Direct(minimal, _) => return dfa::write(minimal, alphabet, unit),
        Anchored::Table(_, table) => format!("{}.run(text, at, any)", unit.dfa_table(table, alphabet)),
        Anchored::Split(own) => format!("{}.run(text, at, any)", split(own, nfa.is_leftmost_first, unit)),
        Anchored::BitParallel(masks) => format!("{}.run(text, at, any)", unit.bit_parallel(masks, alphabet)),
        Anchored::Screened(masks) => {
            let simulation = anchored(&Anchored::Nfa, automaton, unit);
            format!("{}.screen({simulation}, text, at, any)", unit.bit_parallel(masks, alphabet))
        }
        Anchored::Nfa => {
            let scratch = scratch(nfa.nodes.len(), unit);
            format!("simulate::run_anchored({}, text, at, any, &mut {scratch})", unit.nfa(nfa, alphabet))
        }
        Anchored::Relaxed(relaxed, exact) => {
            let (exact, table) = (anchored(exact, automaton, unit), unit.dfa_table(&relaxed.table, alphabet));
            format!("{table}.run_relaxed({}, {exact}, text, at, any)", relaxed.exact)
        }
    };
    // A simulation's scratch stays out of the frames of the quicker automata.
    let (name, inline) = (unit.fresh_name("run"), if let Anchored::Nfa = form { "#[inline(never)]\n" } else { "" });
    emit!(unit.code, "\n{inline}fn {name}(text: &[u8], at: usize, any: bool) -> anchored::Run {{\n{call}\n}}");
    name
}

/// Adds a `Fallback`, and gives its name.
fn fallback(fallback: &Fallback, Automaton { alphabet, nfa, anchored, .. }: &Automaton, unit: &mut Unit) -> String {
    const ARGUMENTS: &str = "text, start, any, guard";
    let call = match &fallback.engine {
        FallbackEngine::Unanchored(dfa) => {
            let [forward, reverse] = [&dfa.forward, &dfa.reverse].map(|table| unit.dfa_table(table, alphabet));
            format!("unanchored::UnanchoredDfa {{ forward: {forward}, reverse: {reverse} }}.run({ARGUMENTS})")
        }
        FallbackEngine::Dfa(table) => {
            let scratch = scratch(table.states(), unit);
            format!("simulate::run({}, {ARGUMENTS}, &mut {scratch})", unit.dfa_table(table, alphabet))
        }
        FallbackEngine::Nfa => {
            let scratch = scratch(nfa.nodes.len(), unit);
            format!("simulate::run({}, {ARGUMENTS}, &mut {scratch})", unit.nfa(nfa, alphabet))
        }
        FallbackEngine::Screened(masks) => {
            let (masks, scratch) = (unit.bit_parallel(masks, alphabet), scratch(nfa.nodes.len(), unit));
            format!("simulate::run_screened({}, {masks}, {ARGUMENTS}, &mut {scratch})", unit.nfa(nfa, alphabet))
        }
    };
    let sets = join(fallback.required.iter().map(|set| byte_ranges(set)), ", ");
    let body = if sets.is_empty() { call } else { format!("guard.require(text, start, &[{sets}])?;\n{call}") };
    let linear = add_fallback("Runs from every start at once, which is linear on any text.", &body, unit);
    let (Anchored::Split(split), true) = (anchored, fallback.by_branches) else { return linear };
    let call = format!("{SPLIT}.search({}, {linear}, |_, _| (), {ARGUMENTS})", filter::factors(&split.pairs, unit));
    add_fallback("Tries each branch where the filter finds a factor of it.", &call, unit)
}

fn add_fallback(comment: &str, body: &str, unit: &mut Unit) -> String {
    unit.needed_parts.push("scratch");
    let name = unit.fresh_name("fallback");
    emit!(
        unit.code,
        "
        /// {comment}
        #[inline(never)]
        fn {name}(text: &[u8], start: usize, any: bool, guard: &mut guard::Guard) -> Result<span::Span, usize> {{
            {body}
        }}"
    );
    name
}

/// An expression for the scratch of a simulation of so many states. It is empty if the heap must serve.
pub(super) fn scratch(states: usize, unit: &mut Unit) -> String {
    unit.needed_parts.push("scratch");
    unit.scratch_words = unit.scratch_words.max(simulate::scratch_words(states));
    if fits_stack(states) {
        return format!("[0; simulate::scratch_words({states})]");
    }
    (unit.uses_heap, unit.needs_heap) = (true, true);
    "[]".into()
}

/// Adds the branches, and gives the name of a constant `&split::Split`.
fn split(split: &Split, is_leftmost_first: bool, unit: &mut Unit) -> String {
    unit.has_many_alphabets = true;
    let branches = join(split.branches.iter().map(|one| branch(one, unit) + ",\n"), "");
    let value = format!("&split::Split {{\nbranches: &[\n{branches}],\nis_leftmost_first: {is_leftmost_first},\n}}");
    unit.constant(SPLIT, "&split::Split<'static>", &value)
}

/// An expression for a `split::Branch`.
pub fn branch(Branch { head, is_anchored, verifier }: &Branch, unit: &mut Unit) -> String {
    let (head, fields) = (filter::head(head, unit), write(verifier, unit).fields);
    let searcher = format!("searcher::Searcher {{\nfilter: filter::Everywhere,\n{fields}\n}}");
    format!("split::Branch {{\nhead: {head},\nis_anchored: {is_anchored},\nsearcher: {searcher},\n}}")
}
