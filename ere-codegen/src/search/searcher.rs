//! The fields of a `searcher::Searcher` after its filter, and the fallback that they name.

use super::automaton::{self, scratch};
use super::split;
use crate::code::{byte_ranges, join, optional};
use crate::unit::Unit;
use ere_core::automata::tiers::{Automata, Engine};
use ere_core::plan::Plan;
use ere_core::plan::retries::Retries;
use ere_runtime::engine::search::guard::SLOW_FALLBACK;

/// The fields for a pattern whose `RunFn` is called `run`.
pub fn planned(automata: &Automata, plan: &Plan, run: &str, unit: &mut Unit) -> String {
    let boundary_from = (plan.lengths.min == 0 && automata.alphabet.utf8).then_some("utf8::boundary_from");
    let mut fallback = plan.retries.is_guarded.then(|| fallback(automata, &plan.retries, unit));
    if let (Engine::Split(split), true, Some(simulate)) = (&automata.engine, plan.uses_pairs, &fallback) {
        fallback = Some(split::search(split, simulate, unit));
    }
    fields(plan.tries_starts(automata).then_some(run), fallback, &plan.retries, boundary_from)
}

/// The fields for a branch, with the functions that they name.
pub fn of_branch(automata: &Automata, retries: &Retries, unit: &mut Unit) -> String {
    let run = automaton::write(automata, unit);
    fields(Some(&run), retries.is_guarded.then(|| fallback(automata, retries, unit)), retries, None)
}

fn fields(run: Option<&str>, fallback: Option<String>, retries: &Retries, boundary_from: Option<&str>) -> String {
    let prices = if retries.prices() == SLOW_FALLBACK { "SLOW" } else { "QUICK" };
    format!(
        "automaton: {},\nfallback: {},\nprices: guard::{prices}_FALLBACK,\nleading: {},\nboundary_from: {},",
        optional(run),
        optional(fallback.as_deref()),
        skip(&retries.leading),
        optional(boundary_from),
    )
}

/// An `Option` of a `skip::Skip`.
pub fn skip(ranges: &[(u8, u8)]) -> String {
    optional((!ranges.is_empty()).then(|| format!("(skip::skip_while, {})", byte_ranges(ranges))).as_deref())
}

/// Adds a `Fallback`, and gives its name.
fn fallback(Automata { alphabet, nfa, engine, .. }: &Automata, retries: &Retries, unit: &mut Unit) -> String {
    let mut body = String::new();
    if !retries.required.is_empty() {
        let sets = join(retries.required.iter().map(|set| byte_ranges(set)), ", ");
        body = format!("guard.require(text, start, &[{sets}])?;\n");
    }
    let simulate = |automaton: String, states: usize, unit: &mut Unit| {
        format!("simulate::run({automaton}, text, start, any, guard, &mut {})", scratch(states, unit))
    };
    body += &match (&retries.unanchored, engine) {
        (Some(unanchored), _) => {
            let (forward, reverse) =
                (unit.dfa_table(&unanchored.forward, alphabet), unit.dfa_table(&unanchored.reverse, alphabet));
            format!(
                "unanchored::UnanchoredDfa {{ forward: {forward}, reverse: {reverse} }}.run(text, start, any, guard)"
            )
        }
        (_, Engine::Direct(dfa, table) | Engine::Table(dfa, table)) => {
            simulate(unit.dfa_table(table, alphabet), dfa.states.len(), unit)
        }
        (_, Engine::BitParallel(masks)) => {
            let skip = format!(
                "let start = simulate::skip_ahead({}, text, start, guard)?;\n",
                unit.bit_parallel(masks, alphabet)
            );
            skip + &simulate(unit.nfa(nfa, alphabet), nfa.nodes.len(), unit)
        }
        (_, Engine::Split(_) | Engine::Nfa) => simulate(unit.nfa(nfa, alphabet), nfa.nodes.len(), unit),
    };
    add_fallback("Runs from every start at once, which is linear on any text.", &body, unit)
}

/// Adds a `Fallback` with this comment and this body, and gives its name.
pub fn add_fallback(comment: &str, body: &str, unit: &mut Unit) -> String {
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
