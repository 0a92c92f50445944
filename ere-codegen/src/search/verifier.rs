//! Prints a verifier: its automaton, its fallback, and the branches of a split pattern, which are verifiers too.

use super::{asking, backtracker, conditions, dfa, filter};
use crate::code::{byte_ranges, join, optional, position};
use crate::unit::Unit;
use ere_core::automata::alphabet::Alphabet;
use ere_core::automata::sieve::Sieve;
use ere_core::hir::Side;
use ere_core::program::{Anchored, Automaton, Branch, Fallback, FallbackEngine, Split, Verifier};
use ere_runtime::engine::search::guard::{QUICK_FALLBACK, SLOW_FALLBACK};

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
    let Functions { run, exact, with_memo } = functions(&verifier.automaton, unit);
    let mut fallback = verifier.fallback.as_ref().map(|own| fallback(own, &verifier.automaton, &exact, unit));
    if let (Some(linear), Some(with_memo), true) = (&fallback, with_memo, verifier.tries_in_fallback()) {
        let body = format!(
            "if guard.is_tripped(start) {{\nreturn {linear}(text, start, any, guard);\n}}
            let run = {with_memo}(text, start, any, &mut guard.scratch().memo);
            guard.charge(start, run, guard::SLOW_FALLBACK)"
        );
        fallback = Some(add_fallback("Tries one start, with the memo that the guard keeps.", &body, unit));
    }
    let fields = format!(
        "automaton: {},\nfallback: {},\nprices: guard::{}_FALLBACK,\nleading: {},\nresumes: {},\nboundary_from: {},",
        optional((verifier.tries_starts && !verifier.tries_in_fallback()).then_some(&*run)),
        optional(fallback.as_deref()),
        match verifier.prices() {
            SLOW_FALLBACK => "SLOW",
            QUICK_FALLBACK => "QUICK",
            _ => "BACKTRACKING",
        },
        filter::skip(&verifier.leading),
        verifier.resumes,
        optional(verifier.aligns_starts.then_some("utf8::boundary_from")),
    );
    Written { run, fields }
}

/// Adds a `RunFn`, and gives its name.
pub fn automaton(automaton: &Automaton, unit: &mut Unit) -> String {
    functions(automaton, unit).run
}

/// The names of an automaton's functions.
struct Functions {
    run: String,
    /// The same without its backtracker.
    exact: String,
    /// The same with a memo, if it asks.
    with_memo: Option<String>,
}

fn functions(automaton: &Automaton, unit: &mut Unit) -> Functions {
    if !automaton.nfa.has_tests() || matches!(automaton.anchored, Anchored::Split(_)) {
        let exact = anchored(&automaton.anchored, automaton, unit);
        let Some(program) = &automaton.backtracker else {
            return Functions { run: exact.clone(), exact, with_memo: None };
        };
        let call = format!(
            "backtracker::run({}, {exact}, text, at, any)",
            backtracker::constant(program, &automaton.alphabet, unit)
        );
        let mut run = add_run("", &call, unit);
        if let Some(own) = &automaton.sieve {
            run = add_run("", &format!("{}.run({run}, text, at, any)", sieve(own, &automaton.alphabet, unit)), unit);
        }
        return Functions { run, exact, with_memo: None };
    }
    let with_memo = with_tests(&automaton.anchored, automaton, unit);
    let run = add_run("", &format!("{with_memo}(text, at, any, &mut conditions::Memo::default())"), unit);
    Functions { exact: run.clone(), run, with_memo: Some(with_memo) }
}

fn with_tests(form: &Anchored, automaton @ Automaton { alphabet, nfa, .. }: &Automaton, unit: &mut Unit) -> String {
    let body = match form {
        Anchored::Asking { dfa, is_direct: true } => asking::direct(dfa, alphabet, unit),
        Anchored::Asking { dfa, .. } => asking::by_table(dfa, Side::Ahead, alphabet, unit),
        Anchored::Screened(masks) => {
            let simulation = with_tests(&Anchored::Nfa, automaton, unit);
            format!(
                "{}.screen_tests(text, at, || {simulation}(text, at, any, memo))",
                unit.bit_parallel(masks, alphabet)
            )
        }
        _ => conditions::simulated(&unit.nfa(nfa, alphabet), nfa.nodes.len(), &unit.asker(alphabet), unit),
    };
    conditions::add_run(
        "run_asking",
        if let Anchored::Nfa = form { "#[inline(never)]" } else { "#[inline]" },
        &body,
        unit,
    )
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
        Anchored::Nfa | Anchored::Asking { .. } => {
            let scratch = unit.scratch(nfa.nodes.len());
            format!("simulate::run_anchored({}, text, at, any, &mut {scratch})", unit.nfa(nfa, alphabet))
        }
    };
    // A simulation's scratch stays out of the frames of the quicker automata.
    add_run(if let Anchored::Nfa = form { "#[inline(never)]\n" } else { "" }, &call, unit)
}

fn add_run(attribute: &str, body: &str, unit: &mut Unit) -> String {
    let name = unit.fresh_name("run");
    emit!(unit.code, "\n{attribute}fn {name}(text: &[u8], at: usize, any: bool) -> anchored::Run {{\n{body}\n}}");
    name
}

/// Adds a `Fallback`, and gives its name. `exact` names the `RunFn` of `automaton` without its backtracker.
fn fallback(fallback: &Fallback, automaton: &Automaton, exact: &str, unit: &mut Unit) -> String {
    const ARGUMENTS: &str = "text, start, any, guard";
    let Automaton { alphabet, nfa, anchored, .. } = automaton;
    let answered = |stepped: String, states: usize, unit: &mut Unit| {
        unit.needed_parts.push("memo");
        let (ask, scratch) = (unit.asker(alphabet), unit.scratch(states));
        format!(
            "guard.with_memo(|guard, memo| simulate::run(&asking::Answered::new({stepped}, &mut {ask}), {ARGUMENTS}, &mut {scratch}))"
        )
    };
    let call = match &fallback.engine {
        FallbackEngine::Retry => format!("guard.charge(start, {exact}(text, start, any), guard::SLOW_FALLBACK)"),
        FallbackEngine::Asking(dfa) => answered(asking::table(dfa, alphabet, unit), dfa.states.len(), unit),
        FallbackEngine::Nfa if nfa.has_tests() => answered(unit.nfa(nfa, alphabet), nfa.nodes.len(), unit),
        FallbackEngine::Unanchored(dfa) => {
            let [forward, reverse] = [&dfa.forward, &dfa.reverse].map(|table| unit.dfa_table(table, alphabet));
            format!("unanchored::UnanchoredDfa {{ forward: {forward}, reverse: {reverse} }}.run({ARGUMENTS})")
        }
        FallbackEngine::Dfa(table) => {
            let scratch = unit.scratch(table.states());
            format!("simulate::run({}, {ARGUMENTS}, &mut {scratch})", unit.dfa_table(table, alphabet))
        }
        FallbackEngine::Nfa => {
            let scratch = unit.scratch(nfa.nodes.len());
            format!("simulate::run({}, {ARGUMENTS}, &mut {scratch})", unit.nfa(nfa, alphabet))
        }
    };
    let mut quicker = Vec::new();
    if let Some(own) = &fallback.sieve {
        quicker.push(format!("{}.search({ARGUMENTS})", sieve(own, alphabet, unit)));
    }
    if let Some(program) = &fallback.backtracker {
        quicker.push(format!("backtracker::search({}, {ARGUMENTS})", backtracker::constant(program, alphabet, unit)));
    }
    if fallback.retries_first() {
        quicker.push(format!("guard.retry(start, || {exact}(text, start, any))"));
    }
    let first = |call: &String| format!("if let Some(verdict) = {call} {{\nreturn verdict;\n}}\n");
    let call = join(quicker.iter().map(first), "") + &call;
    let sets = join(fallback.required.iter().map(|set| byte_ranges(set)), ", ");
    let body = if sets.is_empty() { call } else { format!("guard.require(text, start, &[{sets}])?;\n{call}") };
    let linear = add_fallback("Runs from every start at once, which is linear on any text.", &body, unit);
    let (Anchored::Split(split), true) = (anchored, fallback.by_branches) else { return linear };
    let call = format!("{SPLIT}.search({}, {linear}, |_, _| (), {ARGUMENTS})", filter::factors(&split.pairs, unit));
    add_fallback("Tries each branch where the filter finds a factor of it.", &call, unit)
}

/// The name of a constant `&sieve::Sieve`.
fn sieve(Sieve { table, longest, exact_within }: &Sieve, alphabet: &Alphabet, unit: &mut Unit) -> String {
    let (table, longest, exact_within) = (unit.dfa_table(table, alphabet), position(*longest), position(*exact_within));
    let value = format!("&sieve::Sieve {{ table: {table}, longest: {longest}, exact_within: {exact_within} }}");
    unit.constant("SIEVE", "&sieve::Sieve<'static>", &value)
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

/// Adds the branches, and gives the name of a constant `&split::Split`.
fn split(split: &Split, is_leftmost_first: bool, unit: &mut Unit) -> String {
    unit.has_many_alphabets = true;
    let branches = join(split.branches.iter().map(|one| branch(one, unit) + ",\n"), "");
    let value = format!("&split::Split {{\nbranches: &[\n{branches}],\nis_leftmost_first: {is_leftmost_first},\n}}");
    unit.constant(SPLIT, "&split::Split<'static>", &value)
}

/// An expression for a `split::Branch`.
pub fn branch(branch @ Branch { head, is_anchored, is_loose, verifier }: &Branch, unit: &mut Unit) -> String {
    let (head, fields) = (filter::head(head, unit), write(verifier, unit).fields);
    let searches_quickly = branch.searches_quickly();
    let searcher = format!("searcher::Searcher {{\nfilter: filter::Everywhere,\n{fields}\n}}");
    format!(
        "split::Branch {{\nhead: {head},\nis_anchored: {is_anchored},\nis_loose: {is_loose},\nsearches_quickly: {searches_quickly},\nsearcher: {searcher},\n}}"
    )
}
