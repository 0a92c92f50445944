//! Sets, against their patterns run one by one.

use ere::Tier;
use ere_core::Options;
use ere_testkit::random::{Generator, Shape};
use ere_testkit::sets::{self, SetCase};
use ere_testkit::{exhaustive, seed};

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
    assert!(branches().any(|branch| branch.head.reverse.is_some()));
    assert!(compiled.iter().any(|set| !set.joint.is_empty()));
    assert!(branches().any(|branch| branch.verifier.automaton.backtracker.is_some()));
    assert!(
        compiled.iter().any(|set| set.pairs.as_ref().is_some_and(|pairs| pairs.count() > 64) && !set.alone.is_empty())
    );
    sets::check(&cases);
}

#[test]
fn patterns_that_share_a_dfa() {
    let mut cases = Vec::new();
    for mut generator in [Generator::new(seed() + 1), Generator::perl(seed() + 1)] {
        for anchor in ["^", ""] {
            let mut case = random_set(&mut generator, 1);
            case.patterns = (0..12).map(|_| format!("{anchor}({})", generator.pattern(Shape::Run))).collect();
            case.texts = generator.case_for(case.patterns.join("|"), Shape::Run, 30).texts;
            cases.push(case);
        }
    }
    let words = ["a", "ab", r"a\b", r"\Bb", "é$", "[^a]b", "a[^a]", r"b\>"].map(|word| format!("[a-z]{word}"));
    let texts = exhaustive::texts(4, &[b"a", b"b", "é".as_bytes(), b"\xC3"]);
    cases.push(SetCase { patterns: words.into(), options: Options::default(), texts });
    assert!(cases.iter().filter(|case| !case.compile().joint.is_empty()).count() >= 3);
    sets::check(&cases);
}

#[test]
fn the_end_of_a_first_part_is_not_taken_for_that_of_the_text() {
    let texts =
        (500..520).flat_map(|length| ["ab", "aé", "a b"].map(|word| "-".repeat(length) + word + &"x".repeat(5_000)));
    let patterns = ["ab?$", r"a[bé]?\>", r"\<b\>"].map(String::from).into();
    sets::check(&[SetCase { patterns, options: Options::default(), texts: texts.map(String::into_bytes).collect() }]);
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
    assert!(cases[0].compile().branches.iter().any(|branch| branch.1.is_anchored));
    for (case, answers) in cases.iter().zip(sets::answers(&cases)) {
        assert_eq!(answers[1].matches, case.one_by_one()[1]);
        assert!(answers[1].steps >= 39_000 && answers[1].steps <= 11 * answers[0].steps, "{answers:?}");
    }
}
