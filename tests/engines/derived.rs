//! Texts that take every transition of a pattern's automaton, and end or go invalid in every state, through every
//! tier and form.

use crate::compiled::random_cases;
use crate::interpreted::TIERS;
use ere::Tier;
use ere_testkit::compiled::Build;
use ere_testkit::random::Generator;
use ere_testkit::seed;
use ere_testkit::sets::{self, SetCase};
use ere_testkit::{Case, derived, exhaustive, interpreted, plain};

const ASSERTIONS: [&str; 9] =
    [r"\b", r"\B", r"\<", r"\>", r"\b{start-half}", r"\b{end-half}", r"(?-u:\B)", "(?m:^)", "(?mR:$)"];

fn derive(cases: impl IntoIterator<Item = Case>) -> Vec<Case> {
    cases.into_iter().filter_map(|case| derived::case(&case)).collect()
}

/// Each assertion at the start, in the middle and at the end of a match, and at the end of a group.
fn with_assertions() -> Vec<Case> {
    let forms = ["@[a-]", "[a-]@[a-]?", "[a-]@", "(x*)([a-]+)@", "([a-]+?)@(.*)"];
    let patterns = ASSERTIONS.iter().flat_map(|assertion| forms.map(|form| form.replace('@', assertion)));
    derive(patterns.map(|pattern| Case::new::<&str>(&pattern, "perl", [])))
}

/// Small patterns whose last parts can be empty, or longer than a filter looks.
fn with_tails() -> Vec<Case> {
    let patterns = exhaustive::patterns(2, &["[^,]", "(.{8})", "x", r"\b"], &["?"]);
    let patterns = patterns.iter().flat_map(|tail| [format!("[^,]({tail})x?"), format!("[a-z]{{2,4}}({tail})")]);
    derive(patterns.map(|pattern| Case::new::<&str>(&pattern, "", [])))
}

fn random(offset: u64, each: usize) -> Vec<Case> {
    let generators = [Generator::new(seed() + offset), Generator::perl(seed() + offset)];
    derive(generators.into_iter().flat_map(|generator| random_cases(generator, each)))
}

#[test]
fn the_texts_end_and_go_invalid_in_every_state() {
    let texts = derived::case(&Case::new::<&str>("ab", "", [])).unwrap().texts;
    for text in [&b""[..], b"a", b"ab", b"\xFFab", b"a\xFFb", b"ab\xFF", b"aab", "aéb".as_bytes()] {
        assert!(texts.contains(&text.to_vec()), "{text:?}");
    }
}

#[test]
fn in_every_tier_of_the_interpreter() {
    let cases = [with_assertions(), with_tails(), random(900, 25)].concat();
    assert!(cases.len() > 300);
    cases.iter().for_each(|case| interpreted::check(case, &TIERS));
}

#[test]
fn in_direct_code() {
    // Of three cases in a row, two are written as a macro has them and one as a file does.
    let cases = with_assertions();
    Build::default().check(&[&cases[..], &cases[1..], &random(1_000, 3)].concat());
}

#[test]
fn in_plain_code() {
    assert!(plain::check([with_assertions(), random(1_100, 3)].concat()) > 30);
}

#[test]
#[ignore = "slow, so left to .ci/run"]
fn in_the_other_tiers_as_generated_code() {
    let cases = [with_assertions(), with_tails(), random(1_200, 2)].concat();
    let forced = cases.iter().zip(TIERS.into_iter().cycle()).filter_map(|(case, tier)| case.in_tier(tier));
    Build::default().check(&forced.collect::<Vec<Case>>());
}

#[test]
fn in_sets() {
    let mut sets = Vec::new();
    for cases in [with_assertions(), with_tails()] {
        for (some, tier) in cases.chunks(8).zip([Some(Tier::Split), Some(Tier::Split), None].into_iter().cycle()) {
            sets.push(SetCase {
                patterns: some.iter().map(|case| case.pattern.clone()).collect(),
                options: ere_core::Options { tier, ..some[0].options.clone() },
                texts: some.iter().flat_map(|case| case.texts.clone()).collect(),
            });
        }
    }
    sets::check(&sets);
}
