//! Streams: however a text is cut, its pieces are those of the whole, and they take linear time.

use crate::compiled::random_cases;
use crate::interpreted::TIERS;
use crate::linear::{PERL_TRAPS, TRAPS, cases};
use ere::Tier;
use ere_testkit::random::{Generator, Shape};
use ere_testkit::seed;
use ere_testkit::streams::{check_interpreted, compiled_steps};
use ere_testkit::{Case, exhaustive, interpreted};

pub fn check_in_every_tier(case: &Case) {
    let expected = case.expected();
    check_interpreted(case, &expected);
    TIERS[1..].iter().filter_map(|&tier| case.in_tier(tier)).for_each(|case| check_interpreted(&case, &expected));
}

#[test]
fn every_small_pattern_with_assertions() {
    let texts = exhaustive::texts(3, &[b"a", b"\n", "é".as_bytes(), b"\xC3"]);
    for pattern in exhaustive::patterns(3, &["a", ".", "^", "$", r"\b", r"\B"], &["*", "?"]) {
        let case = Case::new(&pattern, "newline", &texts);
        let expected = case.expected();
        check_interpreted(&case, &expected);
        check_interpreted(&case.in_tier(Tier::Nfa).unwrap(), &expected);
    }
}

#[test]
fn line_ends_of_two_bytes_and_groups_that_look_ahead() {
    let texts = exhaustive::texts(4, &[b"a", b"\r", b"\n", b"\xF0\x9F"]);
    for pattern in ["(?mR)^", "(?mR)$", "(?mR)^a*$", r"(?mR)\r$|^\n", "(a$)|(a)", r"a(\b)?", r"(?m)a(?:($)|)"] {
        check_in_every_tier(&Case::new(pattern, "perl", &texts));
    }
}

#[test]
fn random_patterns_in_every_tier() {
    for mut generator in [Generator::new(seed() + 900), Generator::perl(seed() + 900)] {
        [Shape::ALL; 12].concat().into_iter().for_each(|shape| check_in_every_tier(&generator.case(shape, 4)));
    }
}

/// The filter is used only far from the end of a chunk, so these texts are long. The reference would be too slow.
#[test]
fn long_texts_behind_every_filter() {
    for mut generator in [Generator::new(seed() + 1000), Generator::perl(seed() + 1000)] {
        for shape in [Shape::ALL; 25].concat().into_iter().chain([Shape::Keywords, Shape::Rules, Shape::Counted]) {
            let mut case = generator.case(shape, 8);
            case.texts = vec![case.texts.concat(), case.texts.join(&[b'~'; 70][..])];
            check_interpreted(&case, &interpreted::answers(&case, None).unwrap());
        }
    }
}

#[test]
fn compiled_code_gives_the_matches_of_the_whole_text() {
    let mut cases =
        [random_cases(Generator::new(seed() + 1100), 4), random_cases(Generator::perl(seed() + 1100), 3)].concat();
    cases.iter_mut().for_each(|case| case.texts.push(case.texts.concat()));
    let tiers = [Tier::Table, Tier::Split, Tier::BitParallel, Tier::Nfa].into_iter().cycle();
    let forced = Vec::from_iter(cases.iter().step_by(3).zip(tiers).filter_map(|(case, tier)| case.in_tier(tier)));
    // Direct code compares a literal at once, and so stops before the end of a chunk that cuts the literal.
    let gap = format!("<{}Sherlock Holmes was here>", "x".repeat(290));
    cases.push(Case::new("<x*Sherlock Holmes was here>", "", (0..50).map(|shift| " ".repeat(shift) + &gap)));
    cases.extend(forced);
    assert_eq!(compiled_steps(&cases).len(), cases.len());
}

fn assert_linear(cases: &[Case]) {
    for (case, steps) in cases.iter().zip(compiled_steps(cases)) {
        assert!(steps[1][0] >= 49_000, "{}: the steps were not counted", case.pattern);
        for (short, long) in steps[0].iter().zip(&steps[1]) {
            assert!(*long <= 12 * short + 100, "{} in {:?}: {steps:?}", case.pattern, case.options.tier);
        }
    }
}

/// Matches that stay open to the end, that fail long after their start, and that cover each other's open starts.
const OPEN_MATCHES: [(&str, [&str; 3]); 6] = [
    ("a*b|a", ["", "a", ""]),
    ("a*b|a", ["", "a", "c"]),
    ("(a+)", ["", "a", ""]),
    ("ab|b.*x", ["", "ab", ""]),
    ("a.*x|b[^y]*z|c[^!]*w", ["abc", "é", "y!"]),
    ("a{1,40}b", ["", "a", ""]),
];

#[test]
fn a_match_that_stays_open_takes_linear_time() {
    let cases = [cases(&OPEN_MATCHES, ""), cases(&OPEN_MATCHES[..2], "perl")].concat();
    assert_linear(&Vec::from_iter(cases.iter().flat_map(|case| [case.clone(), case.in_tier(Tier::Nfa).unwrap()])));
}

#[test]
#[ignore = "slow, so left to .ci/run"]
fn so_do_the_traps_of_whole_texts() {
    assert_linear(&[cases(&TRAPS, ""), cases(&PERL_TRAPS, "perl")].concat());
}
