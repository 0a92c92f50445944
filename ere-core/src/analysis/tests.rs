use super::shortest::shortest_match;
use super::{Example, Setting};
use crate::program::Automaton;
use crate::{Compiled, Lint, Options, Tier, compile};

fn compiled(pattern: &str) -> Compiled {
    compile(pattern, &Options::default()).unwrap()
}

/// The match stands between angle brackets if it needs neighbours.
fn shown(example: Option<Example>) -> Option<String> {
    let Example { before, text, after } = example?;
    let is_whole = before.is_empty() && after.is_empty();
    String::from_utf8(if is_whole { text } else { [before, b"<".into(), text, b">".into(), after].concat() }).ok()
}

fn shortest(pattern: &str, setting: Setting) -> Option<String> {
    let Automaton { nfa, alphabet, .. } = compiled(pattern).program.search.verifier.automaton;
    shown(shortest_match(&nfa, &alphabet, setting))
}

#[test]
fn the_shortest_match_is_short_and_readable() {
    let cases = [
        ("(a|b)*abb", "abb"),
        ("x*", ""),
        ("abc|de|fgh", "de"),
        (r".\s[^a-z]\d", "a A0"),
        ("a^b|cde", "cde"),
        (r"a\b.", "a!"),
        (r"\p{Han}é", "⺀é"),
    ];
    for (pattern, text) in cases {
        assert_eq!(shortest(pattern, Setting::WholeText).as_deref(), Some(text), "{pattern}");
    }
}

#[test]
fn a_match_that_needs_neighbours_gets_them() {
    assert_eq!(shortest(r"\Bx\B", Setting::WholeText), None);
    assert_eq!(shortest(r"\Bx\B", Setting::Anywhere).as_deref(), Some("a<x>a"));
}

#[test]
fn every_tier_warns_of_a_pattern_that_never_matches() {
    let never = ["a^b", "a$b", r"a\bb", r"\b\B", r"\<-", r"a\>b", r"x\P{Any}", "(a$|b$)c+"];
    let sometimes = ["a*^b", "$^", r"\Ba", r"x\P{Any}?", r"a\b-", "a^b|c", ""];
    for &tier in Tier::ALL {
        let fits = |pattern: &&&str| tier != Tier::Split || ![r"\b\B", "$^", ""].contains(pattern);
        for pattern in never.iter().chain(&sometimes).filter(fits) {
            let warnings = compile(pattern, &Options { tier: Some(tier), ..Options::default() }).unwrap().warnings;
            let warned = warnings.iter().any(|warning| warning.lint == Lint::NeverMatches);
            assert_eq!(warned, never.contains(pattern), "{pattern} in {tier}");
        }
    }
}

#[test]
fn the_warning_points_at_the_obstacle() {
    let place = |pattern: &str| compiled(pattern).warnings[0].diagnostic.span.map(|span| span.start..span.end);
    assert_eq!(place("^a^b$"), Some(2..3));
    assert_eq!(place(r"^cost: $[0-9]+\b"), Some(7..8));
    assert_eq!(place(r"a(b\P{Any})+"), Some(3..10));
    assert_eq!(place("a^b^c"), None);
}
