//! The builders' `fancy`, against the backtracking reference.

use ere_regex::bytes::{Captures, RegexSetBuilder};
use ere_regex::{Error, RegexBuilder};
use ere_testkit::random::Generator;
use ere_testkit::{Case, seed};

#[test]
fn random_patterns_give_the_answers_of_the_reference() {
    let (mut generator, filler) = (Generator::new(seed()), vec![b'~'; 1 << 16]);
    // On bytes an empty match may split a character, which it does not in the reference.
    let suits = |case: &Case| !case.options.bytes && !case.options.newline && !case.options.ignore_case;
    let is_comparable = |text: &Vec<u8>| text.is_ascii();
    for round in 0..300 {
        let mut cases = Vec::from_iter(std::iter::repeat_with(|| generator.fancy_case(6, true)).filter(suits).take(2));
        let texts = Vec::from_iter(cases.iter().flat_map(|case| case.texts.clone()).filter(is_comparable));
        cases.iter_mut().for_each(|case| case.texts = texts.clone());
        let (expected, cache) =
            (Vec::from_iter(cases.iter().map(Case::expected)), if round % 3 == 0 { 0 } else { 1 << 20 });
        let regex =
            ere_regex::bytes::RegexBuilder::new(&cases[0].pattern).fancy(true).dfa_size_limit(cache).build().unwrap();
        let set = RegexSetBuilder::new(cases.iter().map(|case| &case.pattern)).fancy(true).build().unwrap();
        // The second pass has a filter.
        for _ in 0..2 {
            for (index, text) in texts.iter().enumerate() {
                let spans = |groups: Captures| {
                    Vec::from_iter(groups.iter().map(|group| group.map(|found| (found.start(), found.end()))))
                };
                let (own, matches) = (&expected[0][index], set.matches(text));
                let found = (regex.captures(text).map(spans), Vec::from_iter(regex.captures_iter(text).map(spans)));
                assert_eq!(
                    found,
                    (own.groups.first().cloned(), own.groups.clone()),
                    "{cases:?} on {}",
                    text.escape_ascii()
                );
                let verdicts = [regex.is_match(text), matches.matched(0), matches.matched(1)];
                assert_eq!(
                    verdicts,
                    [own.is_match, own.is_match, expected[1][index].is_match],
                    "{cases:?} on {}",
                    text.escape_ascii()
                );
            }
            _ = (regex.is_match(&filler), set.is_match(&filler));
        }
    }
}

#[test]
fn iteration_is_linear_on_the_traps() {
    // If each match checked its look afresh, each of these would take 10^10 steps or more.
    let text = "a".repeat(200_000) + "z";
    for (pattern, count) in [
        ("a(?=.*z)", 200_000),
        ("(?<!x.*)a", 200_000),
        ("(?>a*)b", 0),
        ("(?=(a+)+b)a", 0),
        ("(a+?)(?=a*z)(a??)", 200_000),
    ] {
        let regex = RegexBuilder::new(pattern).fancy(true).build().unwrap();
        assert_eq!([regex.find_iter(&text).count(), regex.captures_iter(&text).count()], [count; 2], "{pattern}");
    }
}

#[test]
fn refusals_name_their_cause() {
    let fault = RegexBuilder::new(r"(a)\1").fancy(true).build().unwrap_err();
    assert!(matches!(&fault, Error::Syntax(message) if message.contains("back-references")), "{fault}");
    assert!(RegexBuilder::new("a(?=b)").build().unwrap_err().to_string().contains("`fancy(true)`"));
    let fault = RegexBuilder::new(&("(?=a.".repeat(40) + &")".repeat(40))).fancy(true).build().unwrap_err();
    assert!(matches!(&fault, Error::Syntax(message) if message.contains("32 levels")), "{fault}");
    assert!(RegexBuilder::new("a").fancy(true).posix(true).build().is_err());
}
