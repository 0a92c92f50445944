//! The strategies that only large patterns select.

use ere::Tier;
use ere_core::Compiled;
use ere_core::filter::factor::Factor;
use ere_core::groups::GroupEngine;
use ere_testkit::compiled::Build;
use ere_testkit::random::{Generator, Shape};
use ere_testkit::seed;
use ere_testkit::{Case, interpreted};

/// Checks so many cases in each dialect that are `selected`, and some of them as compiled code too.
fn check(shape: Shape, tier: Option<Tier>, count: usize, is_selected: fn(&Compiled) -> bool) {
    let mut compiled = Vec::new();
    for mut generator in [Generator::new(seed()), Generator::perl(seed())] {
        let forced = |mut case: Case| {
            case.options.tier = tier;
            ere_core::compile(&case.pattern, &case.options).is_ok_and(|compiled| is_selected(&compiled)).then_some(case)
        };
        let cases: Vec<Case> =
            (0..10 * count).map(|_| generator.case(shape, 12)).filter_map(forced).take(count).collect();
        assert_eq!(cases.len(), count);
        for case in &cases {
            case.assert_same(&interpreted::answers(case, tier).unwrap(), &case.expected(), "interpreted");
        }
        compiled.extend(cases.into_iter().take(6));
    }
    Build::default().check(&compiled);
}

#[test]
fn pairs_of_bytes() {
    check(Shape::Keywords, None, 15, |compiled| {
        matches!(compiled.program.search.filter.factor(), Some(Factor::Pairs(_)))
    });
}

#[test]
fn split_choices_and_their_groups() {
    check(Shape::Rules, Some(Tier::Split), 50, |compiled| compiled.program.search.is_by_branches());
}

#[test]
fn large_counts_by_the_backtracker() {
    check(Shape::Counted, None, 4, |compiled| compiled.automaton().backtracker.is_some());
}

#[test]
fn a_count_is_exact_on_both_sides_of_its_bound() {
    let texts = (45..56).flat_map(|gap| ["a", "é"].map(|filler| format!("a{}bbcc", filler.repeat(gap))));
    let texts: Vec<String> = texts.collect();
    let cases = [("a.{0,50}b.{0,60}c.{0,70}c", ""), ("a.{0,50}?b.{0,60}c.{0,70}?c", "perl")];
    let cases = cases.map(|(pattern, switches)| Case::new(pattern, switches, &texts));
    assert!(
        cases.iter().all(|case| ere_core::compile(&case.pattern, &case.options)
            .unwrap()
            .automaton()
            .backtracker
            .is_some())
    );
    Build::default().check(&cases);
}

#[test]
fn groups_go_by_branch_where_there_are_many() {
    let letters: Vec<String> = ('a'..='t').map(|letter| format!("({letter}+)(-)?")).collect();
    let patterns = [
        letters.join("|"),
        format!(r"\b(?:{}|x)\b", letters.join("|")),
        "(a+)|(b+)".into(),
        format!("({})", letters.join("|")),
    ];
    let cases = patterns.map(|pattern| Case::new(&pattern, "", ["aa- t x tt-b", "k"]));
    let is_by_branch = |case: &Case| {
        let compiled = ere_core::compile(&case.pattern, &case.options).unwrap();
        matches!(compiled.program.groups.engine, GroupEngine::Branches(_))
    };
    assert_eq!(cases.each_ref().map(is_by_branch), [true, true, false, false]);
    Build::default().check(&cases);
}

#[test]
fn runs_longer_than_a_window() {
    let texts = ["a", "ж", "aж😀"]
        .into_iter()
        .flat_map(|unit| [19, 59, 60, 61, 99, 100, 101, 140, 205].map(|count| unit.repeat(count)));
    let texts: Vec<String> = texts.flat_map(|run| [format!(" {run} {run}"), run]).collect();
    let cases =
        ["[^ ]{100}", "[^ ]{61,}", "[^ ]{3,70}", "[a-z]{64,128}"].map(|pattern| Case::new(pattern, "perl", &texts));
    assert!(cases.iter().all(|case| ere_core::compile(&case.pattern, &case.options).unwrap().program.runs.is_some()));
    Build::default().check(&cases);
}

#[test]
fn more_groups_than_one_pass_of_the_simulation_follows() {
    for generator in [Generator::new(seed()), Generator::perl(seed())] {
        for mut case in crate::compiled::random_cases(generator, 12) {
            case.pattern = "()".repeat(17) + "(" + &case.pattern + if case.options.perl { "(?x)\n)" } else { ")" };
            interpreted::check(&case, &[Tier::Nfa]);
        }
    }
}

#[test]
fn the_steps_for_groups_grow_no_faster_than_their_number() {
    let cases = [300, 1_200].map(|count| Case::new(&"(a*)".repeat(count), "perl", ["a".repeat(50)]));
    let program = Build::default().compile(&cases.map(|case| case.in_tier(Tier::Nfa).unwrap()));
    let steps = program.steps();
    assert!(steps[1][0].groups <= 5 * steps[0][0].groups, "{steps:?}");
    assert_eq!(program.answers("best")[1][0].groups[0][1..3], [Some((0, 50)), Some((50, 50))]);
}
