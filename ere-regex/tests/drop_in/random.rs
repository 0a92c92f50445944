//! Random patterns and calls, against the `regex` crate and the reference for POSIX.

use ere_regex::bytes::RegexBuilder;
use ere_testkit::drop_in::{Calls, Use};
use ere_testkit::random::{Generator, Shape};
use ere_testkit::{exhaustive, seed};
use fastrand::Rng;

const USES: &[Use] = &[Use::Fresh, Use::Hot, Use::Cramped];

fn check(shapes: &[Shape], rounds: usize) {
    let (mut generator, mut rng) = (Generator::perl(seed()), Rng::with_seed(seed()));
    for round in 0..rounds {
        let cases = Vec::from_iter((0..rng.usize(1..4)).map(|_| generator.case(shapes[round % shapes.len()], 3)));
        let flags = if rng.bool() { 0 } else { rng.u8(..) & rng.u8(..) };
        let patterns = cases.iter().map(|case| case.pattern.clone()).collect();
        Calls { patterns, flags, texts: cases.into_iter().flat_map(|case| case.texts).collect() }.assert_agree(USES);
    }
}

#[test]
fn random_patterns_of_every_shape() {
    check(&Shape::ALL, 160);
}

#[test]
#[ignore = "slow, so left to .ci/run"]
fn large_random_patterns() {
    check(&[Shape::Keywords, Shape::Rules, Shape::Counted], 24);
}

#[test]
fn scraps_of_syntax_are_taken_or_refused_alike() {
    let scraps = r"a b é ( ( ) ) [ ] [^ { } {2} {2,1} {,3} * + ? | ^ $ . - && \ \d \b \B \1 \141 \xFF \p{Nope} \pN \b{end} (?i) (?-u) (?x) (?: (?P<name> (?<name> (?z [:alpha:] #";
    let (scraps, mut rng) = (Vec::from_iter(scraps.split(' ').chain([" ", "\n"])), Rng::with_seed(seed()));
    let texts: Vec<Vec<u8>> = vec!["ab é1\n{a-b}".into(), b"a\xFFb".into(), Vec::new()];
    for _ in 0..3_000 {
        let pattern: String = (0..rng.usize(..7)).map(|_| scraps[rng.usize(..scraps.len())]).collect();
        let flags = rng.u8(..) & rng.u8(..) & rng.u8(..);
        Calls { patterns: vec![pattern], flags, texts: texts.clone() }.assert_agree(&[Use::Fresh]);
    }
}

#[test]
fn every_small_pattern_with_empty_matches() {
    let texts = exhaustive::texts(2, &[b"a", b" ", "€".as_bytes()]);
    for pattern in exhaustive::patterns(3, &["a", "€", "(?:)", "$", r"(?-u:\B)"], &["*", "??"]) {
        Calls { patterns: vec![pattern], flags: 0, texts: texts.clone() }.assert_agree(&[Use::Fresh, Use::Hot]);
    }
}

#[test]
fn posix_answers_are_those_of_the_reference() {
    let (mut generator, filler) = (Generator::new(seed()), vec![b'~'; 1 << 20]);
    for round in 0..600 {
        let case = generator.case(Shape::ALL[round % Shape::ALL.len()], 4);
        if case.options.ascii && !case.options.bytes {
            continue;
        }
        let mut builder = RegexBuilder::new(&case.pattern);
        builder.posix(true).case_insensitive(case.options.ignore_case).multi_line(case.options.newline);
        let (regex, expected) = (builder.unicode(!case.options.bytes).build().unwrap(), case.expected());
        // The later passes have a filter, and most of them a tagged DFA.
        for _ in 0..20 {
            for (text, expected) in case.texts.iter().zip(&expected) {
                let spans = |groups: ere_regex::bytes::Captures| {
                    Vec::from_iter(groups.iter().map(|group| group.map(|found| (found.start(), found.end()))))
                };
                let found = (
                    regex.is_match(text),
                    regex.captures(text).map(spans),
                    regex.captures_iter(text).map(spans).collect(),
                );
                let expected = (expected.is_match, expected.groups.first().cloned(), expected.groups.clone());
                assert_eq!(found, expected, "{case:?} on {}", text.escape_ascii());
            }
            _ = regex.find_iter(&filler);
        }
    }
}

#[test]
fn flags_that_posix_lacks_are_refused_by_name() {
    let fault = ere_regex::RegexBuilder::new("a").posix(true).swap_greed(true).build().unwrap_err();
    assert_eq!(fault.to_string(), "POSIX has no counterpart to `swap_greed`; drop it, or `posix`");
    let fault = ere_regex::RegexBuilder::new("ab(").posix(true).build().unwrap_err();
    assert!(fault.to_string().starts_with("unclosed group\n  | ab(\n  |   ^"), "{fault}");
}
