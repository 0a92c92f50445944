//! Compares the languages of two patterns, by running their minimal DFAs side by side.

use ere_core::analysis::example::{Example, PathEnd, Setting, Speller, Trail};
use ere_core::automata::alphabet::{Alphabet, ClassId};
use ere_core::automata::dfa::{Dfa, StateId};
use ere_core::automata::minimize::minimize;
use ere_core::automata::nfa::Nfa;
use ere_core::automata::product::{Acceptance, Factors};
use ere_core::automata::subset::{Budget, SubsetDfa, determinize};
use ere_core::automata::thompson;
use ere_core::hir::Hir;
use ere_core::limits;
use ere_core::{Diagnostic, Options};
use rustc_hash::FxHashSet;
use std::collections::VecDeque;

const BUDGET: Budget = Budget { states: limits::compare::DFA_STATES, work: limits::compare::DFA_WORK };
const DFA_LIMIT: &str = "300,000 states or 40,000,000 steps for each DFA";

/// A shortest text that only the first pattern matches, and one that only the second does.
pub type Differences = [Option<Example>; 2];

/// The differences between two simplified trees. Patterns with none are equal.
pub fn differences(patterns: [&Hir; 2], options: &Options, setting: Setting) -> Result<Differences, Diagnostic> {
    if setting == Setting::WholeText && patterns.iter().any(|hir| hir.has_tests()) {
        let factors = Factors::new(&patterns, Acceptance::Whole, options)?;
        let dfa = |side: usize| product(&factors, side, Acceptance::Whole, BUDGET);
        return search(&[dfa(0)?, dfa(1)?], &factors.alphabet, setting);
    }
    compare(patterns, options, setting, |hir, alphabet| thompson::build([hir], alphabet))
}

/// For two trees of the `perl` dialect that are not simplified, the texts of which only one prefers
/// to match the whole.
pub fn differences_in_preference(patterns: [&Hir; 2], options: &Options) -> Result<Differences, Diagnostic> {
    compare(patterns, options, Setting::WholeText, |hir, alphabet| {
        thompson::build_ordered(hir, alphabet, &[], options).nfa
    })
}

/// A shortest text that contains a match of a simplified tree with tests, if there is one.
pub fn shortest_text(hir: &Hir, options: &Options) -> Result<Option<Vec<u8>>, Diagnostic> {
    let factors = Factors::new(&[hir], Acceptance::Anywhere, options)?;
    let dfa = product(&factors, 0, Acceptance::Anywhere, Budget::for_nfa(&factors.nfa))?;
    let none = Dfa { states: Vec::new(), entries: vec![Default::default()] };
    let [found, _] = search(&[dfa, none], &factors.alphabet, Setting::WholeText)?;
    Ok(found.map(|example| example.text))
}

fn product(factors: &Factors, pattern: usize, acceptance: Acceptance, budget: Budget) -> Result<Dfa, Diagnostic> {
    let product = factors.product(&[vec![factors.nfa.starts[pattern]]], acceptance, budget);
    Ok(product.ok_or_else(|| too_large(DFA_LIMIT))?.dfa)
}

fn compare(
    patterns: [&Hir; 2],
    options: &Options,
    setting: Setting,
    build: impl Fn(&Hir, &Alphabet) -> Nfa,
) -> Result<Differences, Diagnostic> {
    if patterns[0] == patterns[1] {
        return Ok([None, None]);
    } else if patterns.iter().any(|hir| hir.has_tests()) {
        return Err(Diagnostic::whole(
            "patterns with looks are compared only on whole texts",
            "compare what they accept",
        ));
    }
    let alphabet = Alphabet::new(patterns, options)?;
    let dfa = |hir: &Hir| {
        let nfa = build(hir, &alphabet);
        let SubsetDfa { dfa, .. } = determinize(&nfa, &alphabet, std::slice::from_ref(&nfa.starts), BUDGET)
            .ok_or_else(|| too_large(DFA_LIMIT))?;
        Ok(minimize(&dfa).dfa)
    };
    search(&[dfa(patterns[0])?, dfa(patterns[1])?], &alphabet, setting)
}

fn too_large(limit: &str) -> Diagnostic {
    Diagnostic::whole(
        format!("the comparison is over the limit of {limit}"),
        "use smaller counts, or compare only the parts that differ",
    )
}

/// A breadth-first search of the product automaton, in which a side that has died is `None`.
fn search(dfas: &[Dfa; 2], alphabet: &Alphabet, setting: Setting) -> Result<Differences, Diagnostic> {
    let (speller, mut trail) = (Speller::new(alphabet), Trail::default());
    let neighbours = setting.neighbours(alphabet);
    let mut seen: FxHashSet<[Option<StateId>; 2]> = FxHashSet::default();
    let mut queue = VecDeque::new();
    for &before in &neighbours {
        let pair = [0, 1].map(|side| dfas[side].entries[0][before as usize]);
        if seen.insert(pair) {
            queue.push_back((pair, PathEnd::Start(before)));
        }
    }

    let (mut found, mut moves): (Differences, usize) = ([None, None], 0);
    while let Some((pair, step)) = queue.pop_front() {
        let states = [0, 1].map(|side| pair[side].map(|state| &dfas[side].states[state.index()]));
        if (0..2).all(|side| found[side].is_some() || states[side].is_none()) {
            continue;
        }
        for &after in &neighbours {
            let accepts = states.map(|state| state.is_some_and(|state| state.accepts[after as usize].is_some()));
            if accepts[0] != accepts[1] {
                found[usize::from(accepts[1])].get_or_insert_with(|| trail.example(step, after, &speller));
            }
        }
        let mut classes: Vec<ClassId> =
            states.iter().flatten().flat_map(|state| &state.edges).map(|edge| edge.class).collect();
        classes.sort_by_key(|&class| speller.rank(class));
        classes.dedup();
        moves += classes.len();
        for class in classes {
            let next = states.map(|state| state?.next(class));
            if seen.insert(next) {
                queue.push_back((next, trail.extend(step, class)));
            }
        }
        if seen.len() > limits::compare::PAIRS || moves > limits::compare::MOVES {
            return Err(too_large("2,000,000 pairs of states or 20,000,000 moves between them"));
        }
    }
    Ok(found)
}

#[cfg(test)]
mod tests {
    use super::*;
    use ere_core::{Compiled, compile};

    fn compiled(pattern: &str) -> Compiled {
        compile(pattern, &Options::default()).unwrap()
    }

    /// The match stands between angle brackets if it needs neighbours.
    fn shown(example: Option<Example>) -> Option<String> {
        let Example { before, text, after } = example?;
        let is_whole = before.is_empty() && after.is_empty();
        String::from_utf8(if is_whole { text } else { [before, b"<".into(), text, b">".into(), after].concat() }).ok()
    }

    fn compared(a: &str, b: &str, setting: Setting) -> [Option<String>; 2] {
        differences([&compiled(a).hir, &compiled(b).hir], &Options::default(), setting).unwrap().map(shown)
    }

    #[test]
    fn equal_languages_have_no_differences() {
        for (a, b) in
            [("(a|b)*", "(a*b*)*"), ("a(ba)*", "(ab)*a"), ("a^b", r"\b\B"), (r"\d", "[0-4]|[5-9]"), ("^a$", "a")]
        {
            assert_eq!(compared(a, b, Setting::WholeText), [None, None], "{a} and {b}");
        }
    }

    #[test]
    fn differences_are_shortest() {
        assert_eq!(compared("a*", "a+", Setting::WholeText), [Some(String::new()), None]);
        assert_eq!(compared("a{2,4}", "a{2,}", Setting::WholeText), [None, Some("aaaaa".into())]);
        assert_eq!(compared("(aa)+", "(aaa)+", Setting::WholeText), [Some("aa".into()), Some("aaa".into())]);
    }

    #[test]
    fn assertions_differ_inside_a_longer_text() {
        assert_eq!(compared(r"x", r"x\b", Setting::Anywhere), [Some("<x>a".into()), None]);
        assert_eq!(compared(r"\<x", r"\bx", Setting::Anywhere), [None, None]);
    }
}
