//! Generated code, compiled by rustc and run in each kernel form.

use ere::Tier;
use ere_core::groups::GroupEngine;
use ere_testkit::compiled::Build;
use ere_testkit::random::{Generator, Shape};
use ere_testkit::seed;
use ere_testkit::{Case, exhaustive};

pub fn random_cases(mut generator: Generator, each: usize) -> Vec<Case> {
    (0..each).flat_map(|_| Shape::ALL).map(|shape| generator.case(shape, 16)).collect()
}

#[test]
fn every_small_pattern() {
    let texts = exhaustive::texts(4, &[b"a", "é".as_bytes(), b" "]);
    let patterns = exhaustive::patterns(3, &["a", ".", "$", r"\b"], &["*", "?"]);
    Build::default().check(&patterns.iter().map(|pattern| Case::new(pattern, "", &texts)).collect::<Vec<_>>());
}

#[test]
fn random_patterns() {
    Build::default().check(&random_cases(Generator::new(seed() + 100), 20));
}

#[test]
#[ignore = "slow, so left to .ci/run"]
fn random_patterns_optimised() {
    Build { optimize: true, ..Build::default() }.check(&random_cases(Generator::new(seed() + 200), 4));
}

#[test]
#[ignore = "slow, so left to .ci/run"]
fn random_patterns_in_the_portable_form() {
    Build { safe: true, ..Build::default() }.check(&random_cases(Generator::new(seed() + 300), 10));
}

#[test]
fn random_patterns_as_a_debug_build_runs_them() {
    let cases = [random_cases(Generator::new(seed() + 600), 7), random_cases(Generator::perl(seed() + 600), 3)];
    Build { as_debug: true, ..Build::default() }.check(&cases.concat());
}

#[test]
fn a_tagged_dfa_is_a_table_only_where_it_is_large() {
    let texts = ["Package a Package b was not found in the search path was not found in the search path.", "Package"];
    let cases = [".*Package (.*) was not found in the search path.*", "(a|ab)(c|bcd)(d*)", "(x+)y{300}(z*)"]
        .map(|pattern| Case::new(pattern, "", texts));
    let is_table = |case: &Case| {
        let compiled = ere_core::compile(&case.pattern, &case.options).unwrap();
        matches!(compiled.program.groups.engine, GroupEngine::Table(..))
    };
    assert_eq!(cases.each_ref().map(is_table), [true, false, false]);
    assert!(is_table(&cases[1].in_tier(Tier::Table).unwrap()));
    Build::default().check(&cases);
}

#[test]
fn random_patterns_in_forced_tiers() {
    let tiers = [Tier::Table, Tier::BitParallel, Tier::Nfa].into_iter().cycle();
    let cases = random_cases(Generator::new(seed() + 400), 12);
    Build::default().check(&cases.iter().zip(tiers).filter_map(|(case, tier)| case.in_tier(tier)).collect::<Vec<_>>());
}

#[test]
#[ignore = "slow, so left to .ci/run"]
fn random_patterns_whose_first_start_markers_find() {
    let mut generator = Generator::new(seed() + 500);
    let selects = |case: &Case| ere_core::compile(&case.pattern, &case.options).unwrap().program.starts.is_some();
    let mut cases: Vec<Case> =
        std::iter::repeat_with(|| generator.case(Shape::Fields, 40)).filter(selects).take(40).collect();
    for (index, text) in cases.iter_mut().flat_map(|case| &mut case.texts).enumerate() {
        // Markers leave long texts, and some that are not ASCII, to the filter.
        text.retain(|byte| byte.is_ascii() || index % 7 == 0);
        text.truncate(index % 101);
    }
    Build::default().check(&cases);
}

#[test]
fn automata_that_do_not_nest() {
    let letters = || ('a'..='z').chain('A'..='Z').chain('0'..='9');
    let words: String = letters().chain(letters().rev()).collect();
    let texts = [words.clone(), words.replace(['c', 'Q'], ""), "abbabaabbbabaaabbc".repeat(9), "ab".repeat(150) + "c"];
    let patterns = [
        // Loops with several ways in.
        "(a|b)*a(a|b){5}c".to_owned(),
        // Loops in a row, each inside the one before.
        "(ab)*c?".repeat(3) + &letters().chain(letters().rev()).map(|c| format!("{c}(--)*")).collect::<String>(),
        // Many states that one state dominates.
        letters().take(45).map(|c| format!("{c}?")).collect(),
        "[ab]{1,300}c".to_owned(),
    ];
    let cases = patterns.map(|pattern| Case::new(&pattern, "", &texts).in_tier(Tier::Direct).unwrap());
    Build::default().check(&cases);
}
