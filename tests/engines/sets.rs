//! Sets, against their patterns run one by one.

use ere::Tier;
use ere_core::Options;
use ere_testkit::random::{Generator, Shape};
use ere_testkit::seed;
use ere_testkit::sets::{self, SetCase};

fn random_set(generator: &mut Generator, count: usize) -> SetCase {
    let shapes = [Shape::Any, Shape::Inner, Shape::Words, Shape::Fields, Shape::Run];
    let options = generator.case(Shape::Run, 0).options;
    let pattern = |index: usize| {
        if index.is_multiple_of(4) { generator.pattern(shapes[index / 4 % 5]) } else { generator.rule() }
    };
    let patterns: Vec<String> = (0..count).map(pattern).collect();
    let any: Vec<String> = patterns.iter().map(|pattern| format!("(?:{pattern})")).collect();
    SetCase { texts: generator.case_for(any.join("|"), Shape::Words, 30).texts, patterns, options }
}

#[test]
fn random_sets() {
    let mut cases = Vec::new();
    for mut generator in [Generator::new(seed()), Generator::perl(seed())] {
        cases.extend([1, 3, 8, 9, 20, 40, 90].map(|count| random_set(&mut generator, count)));
    }
    let compiled: Vec<_> = cases.iter().map(SetCase::compile).collect();
    let branches = || compiled.iter().flat_map(|set| &set.branches).map(|branch| &branch.1);
    assert!(branches().any(|branch| branch.head.reverse.is_some()) && branches().any(|branch| branch.is_anchored));
    assert!(branches().any(|branch| branch.verifier.automaton.backtracker.is_some()));
    assert!(
        compiled.iter().any(|set| set.pairs.as_ref().is_some_and(|pairs| pairs.count() > 64) && !set.alone.is_empty())
    );
    sets::check(&cases);
}

fn filtered(patterns: &[&str], texts: Vec<Vec<u8>>) -> SetCase {
    let options = Options { tier: Some(Tier::Split), ..Options::default() };
    SetCase { patterns: patterns.iter().map(|&pattern| pattern.into()).collect(), options, texts }
}

#[test]
fn a_factor_is_found_at_every_offset_from_either_end() {
    let texts = (0..20).flat_map(|before| (0..20).map(move |after| ["-".repeat(before), "-".repeat(after)]));
    let texts = texts.flat_map(|sides| ["zq", "quizzical", "quizzica"].map(|word| sides.join(word).into_bytes()));
    sets::check(&[filtered(&["zq", "quizzical", "^quiz", "ical$", r"zq\x00"], texts.collect())]);
}

#[test]
fn a_pattern_that_keeps_failing_is_settled_in_linear_time() {
    let patterns = ["[a-z]+zq[0-9]", "zq.*!", r"^.*zq\?", "[A-Z].*zqk", "zq[a-z]*@|z[a-z]*#"];
    let texts = |end: &str| [4_000, 40_000].map(|length| ("zqk".repeat(length / 3) + end).into_bytes()).to_vec();
    let cases = ["", "zq1!zq?"].map(|end| filtered(&patterns, texts(end)));
    assert!(cases[0].compile().branches.len() >= patterns.len());
    for (case, answers) in cases.iter().zip(sets::answers(&cases)) {
        assert_eq!(answers[1].matches, case.one_by_one()[1]);
        assert!(answers[1].steps >= 39_000 && answers[1].steps <= 11 * answers[0].steps, "{answers:?}");
    }
}
