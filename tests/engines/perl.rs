//! The `perl` dialect against the `regex` crate.

use crate::compiled::random_cases;
use crate::interpreted::{TIERS, check_every_strategy, strategies};
use ere::Tier;
use ere_codegen::Matcher;
use ere_testkit::compiled::Build;
use ere_testkit::peer::Peer;
use ere_testkit::random::{Generator, Shape};
use ere_testkit::seed;
use ere_testkit::{Case, exhaustive, interpreted};
use std::collections::BTreeMap;

#[test]
fn every_small_pattern_with_lazy_repeats_and_empty_loops() {
    let texts = exhaustive::texts(3, &[b"a", b"b"]);
    for pattern in exhaustive::patterns(4, &["a", "b", "(?:)"], &["*", "+", "?", "*?", "+?", "??", "{2,}"]) {
        interpreted::check(&Case::new(&pattern, "perl", &texts), &[Tier::Nfa]);
    }
}

#[test]
fn every_pair_of_assertions_between_every_pair_of_characters() {
    let texts = exhaustive::texts(2, &[b"a", b"\n", b"\r", b" ", "é".as_bytes(), "€".as_bytes(), b"\xFF"]);
    let words = [r"\b", r"\B", r"\<", r"\>", r"\b{start-half}", r"\b{end-half}"];
    let mut assertions = ["^", "$", "(?m:^)", "(?m:$)", "(?mR:^)", "(?mR:$)"].map(String::from).to_vec();
    assertions.extend(words.iter().flat_map(|word| [word.to_string(), format!("(?-u:{word})")]));
    for (first, second) in assertions.iter().flat_map(|first| assertions.iter().map(move |second| (first, second))) {
        for pattern in [format!("{first}{second}"), format!("({first})|(?s:.){second}")] {
            interpreted::check(&Case::new(&pattern, "perl", &texts), &TIERS);
        }
    }
}

#[test]
fn random_patterns_in_every_tier_and_strategy() {
    check_every_strategy(Generator::perl(seed()), 120);
}

#[test]
#[ignore = "slow, so left to .ci/run"]
fn compiled_code_with_each_filter() {
    let (mut generator, mut met) = (Generator::perl(seed() + 100), BTreeMap::new());
    let mut cases = random_cases(Generator::perl(seed() + 200), 10);
    // Those that prefer a shorter match take paths of their own, so each strategy must meet some.
    for (shape, mut case) in (0..100).flat_map(|_| Shape::ALL).map(|shape| (shape, generator.case(shape, 12))) {
        // Long words are seldom the start of each other.
        case.pattern += if matches!(shape, Shape::Words) { "[a-z ]??" } else { "" };
        let prefers = ere_core::compile(&case.pattern, &case.options).unwrap().program.full_match.is_some();
        let strategies: Vec<_> = strategies(&case).into_iter().filter(|&one| prefers || one == "runs").collect();
        if strategies.iter().any(|one| met.get(one).is_none_or(|&count| count < 4)) {
            strategies.into_iter().for_each(|one| *met.entry(one).or_insert(0) += 1);
            cases.push(case);
        }
    }
    // A pattern that ends at the end of the text has no choice of match.
    assert!(met.len() == 14 && !met.contains_key("text end"), "some strategy was not tried: {met:?}");
    Build::default().check(&cases);
}

#[test]
fn compiled_code_in_forced_tiers() {
    let cases = random_cases(Generator::perl(seed() + 300), 8);
    let forced = cases.iter().zip(TIERS.into_iter().cycle()).filter_map(|(case, tier)| case.in_tier(tier));
    Build::default().check(&forced.collect::<Vec<_>>());
}

#[test]
fn the_same_texts_are_patterns() {
    let pieces = r"a é k . ( ) (?: (?i) (?-u) (?u) (?x) (?<n> [ [^ ] - && ~~ [:alpha:] * ? {2} {0} {,2} | ^ # \ \w \W \d \pL \P{Greek} \p{sc!=Greek} \p{Nope} \xFF \x{FF} \b \1";
    let (pieces, mut rng) = (pieces.split(' ').chain([" "]).collect::<Vec<_>>(), fastrand::Rng::with_seed(seed()));
    let texts: [&[u8]; 3] = ["aék K\u{212A}-#α٣ÿ".as_bytes(), b"aa\xFF", b""];
    let mut accepted = 0;
    for round in 0..6_000 {
        let pattern: String = (0..rng.usize(1..7)).map(|_| pieces[rng.usize(..pieces.len())]).collect();
        let case = Case::new(&pattern, if round % 3 == 0 { "perl bytes" } else { "perl" }, texts);
        let theirs = if case.options.bytes {
            Peer::new(&pattern, &case.options).is_ok()
        } else {
            regex::Regex::new(&pattern).is_ok()
        };
        match ere_core::syntax::parse(&pattern, &case.options) {
            Ok(_) if theirs => {
                accepted += 1;
                interpreted::check(&case, &[]);
            }
            Err(fault) if !theirs || fault.message.contains("Unicode word boundary") => assert!(fault.span.is_some()),
            ours => panic!("{pattern:?} {:?}: {:?}", case.options.switched_on(), ours.err()),
        }
    }
    assert!(accepted > 1_000, "only {accepted} were patterns");
}

#[test]
fn where_the_dialects_agree_so_does_the_code() {
    for pattern in [
        "needle",
        "[0-9]+",
        "Samwise|Sam",
        "(?:a|b)*abb",
        "([a-z]+)@([a-z]+)x?",
        r#""[^"]*""#,
        "a|bc*",
        "[a-z]+ ([a-z]*)$",
    ] {
        let code = |perl: bool| {
            let source = Matcher::new(pattern).perl(perl).generate().unwrap();
            source.lines().filter(|line| !line.trim_start().starts_with("//")).collect::<Vec<_>>().join("\n")
        };
        assert!(code(false) == code(true), "{pattern}");
    }
}

#[test]
fn only_a_pattern_that_prefers_a_shorter_match_gets_automata_of_its_own() {
    let prefers = |pattern: &str| {
        let case = Case::new(pattern, "perl", [""]);
        ere_core::compile(pattern, &case.options).unwrap().program.full_match.is_some()
    };
    assert_eq!(["Sam|Samwise", "<.+?>", "a??", "(?U)a+", "a?(ab)?"].map(prefers), [true; 5]);
    assert_eq!(["Samwise|Sam", "<[^>]+?>", ".*?$", "[ab]*a[ab]{30}", r"\w+@\w+"].map(prefers), [false; 5]);
}

#[test]
fn escaped_text_matches_itself_alone() {
    let text: String = ('\0'..='\u{FF}').chain("€😀".chars()).collect();
    for switches in ["", "perl", "escapes"] {
        let case = Case::new(&ere_codegen::escape(&text), switches, [&text, &text.replace('.', ",")]);
        assert_eq!(ere_core::compile(&case.pattern, &case.options).unwrap().warnings, []);
        let answers = interpreted::answers(&case, None).unwrap();
        assert_eq!((answers[0].is_full_match, answers[1].is_match), (true, false));
    }
}
