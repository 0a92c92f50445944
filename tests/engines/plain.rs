//! Plain code: whole files where they search by themselves, and on the engine's loop otherwise.

use crate::compiled::random_cases;
use ere::Tier;
use ere_testkit::random::Generator;
use ere_testkit::seed;
use ere_testkit::{Case, exhaustive, plain};

#[test]
fn every_small_pattern() {
    let texts = exhaustive::texts(4, &[b"a", "é".as_bytes(), b" ", b"\xC3"]);
    let patterns = exhaustive::patterns(2, &["a", ".", "é", "$", r"\b"], &["*", "?"]);
    let cases = |switches| patterns.iter().map(|pattern| Case::new(pattern, switches, &texts)).collect::<Vec<_>>();
    assert!(plain::check([cases(""), cases("ascii")].concat()) > patterns.len());
}

#[test]
fn random_patterns() {
    assert!(plain::check(random_cases(Generator::new(seed() + 600), 12)) > 30);
}

#[test]
#[ignore = "slow, so left to .ci/run"]
fn random_patterns_under_perl() {
    assert!(plain::check(random_cases(Generator::perl(seed() + 700), 12)) > 30);
}

#[test]
fn random_patterns_in_forced_tiers() {
    let cases = random_cases(Generator::new(seed() + 800), 4);
    plain::check(cases.iter().zip(Tier::ALL.iter().cycle()).filter_map(|(case, &tier)| case.in_tier(tier)));
}
